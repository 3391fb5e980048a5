"""Compiles the hot modules with mypyc for a wheel. If that fails, the wheel has them as plain Python.

SPACY_HYBRID_PURE=1 skips the attempt. An editable install is never compiled, so that edits take effect.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

_PACKAGE = "spacy_hybrid"
_SETUP = """
import sys
from mypyc.build import mypycify
from setuptools import setup

options = ["--ignore-missing-imports", "--follow-imports=silent", "--no-site-packages", "--config-file="]
modules = mypycify([*options, *sys.argv[1:]], opt_level="1", debug_level="0", group_name="spacy_hybrid.hot")
setup(name="hot", packages=[], ext_modules=modules, script_args=["build_ext", "--inplace"])
"""


class Compiler(BuildHookInterface):
    _scratch: tempfile.TemporaryDirectory | None = None

    def initialize(self, version: str, build_data: dict) -> None:
        if version == "editable" or os.environ.get("SPACY_HYBRID_PURE"):
            return
        self._scratch = tempfile.TemporaryDirectory()
        scratch = Path(self._scratch.name)
        shutil.copytree(Path(self.root, _PACKAGE), scratch / _PACKAGE)
        files = [f"{_PACKAGE}/{module}.py" for module in self.config["modules"]]
        done = subprocess.run(
            [sys.executable, "-c", _SETUP, *files], cwd=scratch, capture_output=True, text=True
        )
        if done.returncode:
            self.app.display_warning(f"Not compiled, and so a little slower: {done.stderr[-500:]}")
            return
        for path in (scratch / _PACKAGE).rglob(f"*{EXTENSION_SUFFIXES[0]}"):
            build_data["force_include"][str(path)] = path.relative_to(scratch).as_posix()
        build_data.update(infer_tag=True, pure_python=False)

    def finalize(self, version: str, build_data: dict, artifact_path: str) -> None:
        if self._scratch:
            self._scratch.cleanup()
