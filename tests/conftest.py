import io
import shutil
import sys
from functools import cache
from importlib.machinery import EXTENSION_SUFFIXES
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import settings
from teachers import SpellingEncoder, tiny_folder, treebank

import spacy_hybrid
from spacy_hybrid.cli import main
from spacy_hybrid.grammar_files.folders import shipped

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=150)
settings.load_profile("seeded")


def pytest_sessionstart():
    """A compiled kernel hides its source, so an edit would go untested."""
    for types in (Path(__file__).parents[1] / "spacy_hybrid").rglob("*.pxd"):
        edited = max(types.stat().st_mtime, types.with_suffix(".py").stat().st_mtime)
        for compiled in types.parent.glob(f"{types.stem}{EXTENSION_SUFFIXES[0]}"):
            if compiled.stat().st_mtime < edited:
                pytest.exit(f"{types.with_suffix('.py')} has changed: run `python hatch_build.py`", 1)


@pytest.fixture(autouse=True)
def usual_precision(monkeypatch):
    monkeypatch.delenv("SPACY_HYBRID_16_BITS", raising=False)


@pytest.fixture(scope="session")
def load():
    return cache(spacy_hybrid.load)


@pytest.fixture(scope="session")
def nlp(load):
    return load("ca")


@pytest.fixture
def grammar(tmp_path):
    """A user's copy of the Catalan folder."""
    return shutil.copytree(shipped("grammars") / "ca", tmp_path / "mine")


class Outcome(NamedTuple):
    out: str
    error: str  # empty after a success


@pytest.fixture
def command(monkeypatch, capsys):
    """Runs `spacy-hybrid` in this process. Any exception but an exit fails the test."""

    def run(*arguments, stdin=""):
        data = stdin if isinstance(stdin, bytes) else stdin.encode()
        monkeypatch.setattr(sys, "argv", ["spacy-hybrid", *map(str, arguments)])
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
        with pytest.raises(SystemExit) as stopped:
            main()
        printed = capsys.readouterr()
        return Outcome(printed.out, f"{stopped.value.code}{printed.err}" if stopped.value.code else "")

    return run


@pytest.fixture
def encoder(monkeypatch):
    """Stands in for every pretrained encoder."""
    stand_in = SpellingEncoder()
    monkeypatch.setattr("spacy_hybrid.ranker.large._shared_encoder", lambda name: stand_in)
    return stand_in


@pytest.fixture(scope="session")
def large_folder(tmp_path_factory):
    """A tiny English folder whose large ranker calls a subject `doer`, and in Catalan `agent`."""
    root = tmp_path_factory.mktemp("large")
    treebanks = []
    for language, label in (("en", "doer"), ("ca", "agent")):
        (root / f"{language}.conllu").write_text(treebank(label))
        treebanks.append(f"{tiny_folder(root / language, language)}={root / language}.conllu")
    with pytest.MonkeyPatch.context() as patch, pytest.raises(SystemExit, match=r"^0$"):
        patch.setattr("spacy_hybrid.ranker.large._shared_encoder", lambda name: SpellingEncoder())
        main(["train-large", *treebanks, "--output", str(root / "mine"), "--epochs", "12"])
    return root / "mine"
