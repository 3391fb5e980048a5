"""Compiles the kernels with Cython. Where that fails they stay plain Python, which gives the same results.

A kernel is a module with a .pxd file beside it. SPACY_HYBRID_PURE=1 skips the attempt. After you edit a
kernel in a clone, run this file to compile it again:

    python hatch_build.py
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
_DIRECTIVES = {
    "language_level": 3,
    "annotation_typing": False,  # the .pxd files give all the C types
    "auto_pickle": False,
    # A slip in a kernel raises an error, and neither crashes nor gives a wrong result.
    "boundscheck": True,
    "nonecheck": True,
    "overflowcheck": True,
}
# More optimisation gains little and doubles the time. Without fused arithmetic, costs are as in plain Python.
_FLAGS = [] if sys.platform == "win32" else ["-O1", "-g0", "-ffp-contract=off"]


def compile_in_place() -> None:
    """The kernels under the current folder that have changed."""
    from Cython.Build import cythonize
    from setuptools import Extension, setup

    flags = _FLAGS + os.environ.get("SPACY_HYBRID_CFLAGS", "").split()
    extensions = [
        Extension(
            ".".join(path.with_suffix("").parts), [str(path.with_suffix(".py"))], extra_compile_args=flags
        )
        for path in sorted(Path(_PACKAGE).rglob("*.pxd"))
    ]
    jobs = os.cpu_count() or 1
    modules = cythonize(
        extensions, build_dir="build", nthreads=jobs, compiler_directives=_DIRECTIVES, quiet=True
    )
    arguments = ["--quiet", "build_ext", "--inplace", f"--parallel={jobs}"]
    setup(name="kernels", packages=[], ext_modules=modules, script_args=arguments)


class Compiler(BuildHookInterface):
    _scratch: tempfile.TemporaryDirectory | None = None

    def initialize(self, version: str, build_data: dict) -> None:
        if os.environ.get("SPACY_HYBRID_PURE"):
            return
        self._scratch = tempfile.TemporaryDirectory()
        scratch = Path(self._scratch.name)
        compiled = f"*{EXTENSION_SUFFIXES[0]}"
        shutil.copytree(
            Path(self.root, _PACKAGE), scratch / _PACKAGE, ignore=shutil.ignore_patterns(compiled)
        )
        done = subprocess.run([sys.executable, __file__], cwd=scratch, capture_output=True, text=True)
        if done.returncode:
            self.app.display_warning(f"Not compiled, and so several times slower: {done.stderr[-500:]}")
            return
        for path in (scratch / _PACKAGE).rglob(compiled):
            name = path.relative_to(scratch).as_posix()
            if version == "editable":
                Path(self.root, name).unlink(missing_ok=True)  # a running program may have it open
                shutil.copy(path, Path(self.root, name))
            else:
                build_data["force_include"][str(path)] = name
        build_data.update(infer_tag=True, pure_python=False)

    def finalize(self, version: str, build_data: dict, artifact_path: str) -> None:
        if self._scratch:
            self._scratch.cleanup()


if __name__ == "__main__":
    compile_in_place()
