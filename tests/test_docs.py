"""The examples in the docs run."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = {
    path.name: path.read_text(encoding="utf-8") for path in [ROOT / "README.md", *ROOT.glob("docs/*.md")]
}


@pytest.mark.parametrize("page", [name for name, text in PAGES.items() if "```python" in text])
def test_examples_run_and_print_what_the_page_shows(page, capsys):
    names = {}
    for block in re.findall(r"```python\n(.*?)```", PAGES[page], re.DOTALL):
        exec(block, names)
        assert capsys.readouterr().out in PAGES[page]


@pytest.mark.skipif(os.name != "posix", reason="the tutorials are for a Unix shell")
@pytest.mark.parametrize("page", [name for name, text in PAGES.items() if "```console" in text])
def test_commands_print_what_the_page_shows(page, tmp_path):
    path = {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    session = "".join(re.findall(r"```console\n(.*?)```", PAGES[page], re.DOTALL))
    for step in re.split(r"^\$ ", session, flags=re.MULTILINE)[1:]:
        line, _, shown = step.partition("\n")
        done = subprocess.run(
            line, shell=True, cwd=tmp_path, env=os.environ | path, capture_output=True, text=True
        )
        assert (done.stdout, done.stderr) == (shown, "")
