"""Slips in how a folder extends another: what it displaces, what nothing reads, and what it leaves empty."""

from __future__ import annotations

import re
from collections.abc import Iterator
from fnmatch import fnmatchcase
from pathlib import Path

from ..cg.tagger import ADDED_FILE, HEURISTICS_FILE, RULES_FILE
from ..grammar_files.folders import GrammarFolder
from ..grammar_files.patterns import load_tagset
from ..grammar_files.sources import suggestion
from ..grammar_files.valency import VALENCY_FILE
from ..morphology.spelling_settings import SPELLING_FILE, SpellingSettings
from ..pipeline.stages import engine
from ..pipeline.table import STAGES
from .edits import own_path
from .origins import Finding, Origin

_INCLUDE = re.compile(r"^\s*INCLUDE\s+(?:STATIC\s+)?([^;\n]+?)\s*;", re.MULTILINE | re.IGNORECASE)
_GRAMMAR_SUFFIXES = (".tsv", ".tfs", ".sug", ".topo", ".twol", ".wfc", ".ana", ".pref")
_REPLACING_SETTINGS = ("weak_stops", "hosts")
_CLASS = re.compile(r"(?<!\")<[a-z][a-z-]*>")


def inheritance_slips(folder: GrammarFolder) -> Iterator[Finding]:
    """A shipped language displaces its family's files on purpose, so only a user's folder is looked at."""
    if home := own_path(folder):
        parent = GrammarFolder(folder.name, folder.layers[:-1])
        for check in (
            _displaced_rules,
            _displaced_settings,
            _displaced_frames,
            _unread_files,
            _empty_classes,
        ):
            for file, line, message in check(folder, parent):
                yield Finding(Origin(file, str(home / file), line), message)


_Slips = Iterator[tuple[str, int, str]]
"""Each is a file of the user's folder, a line, and a message."""


def _own_files(folder: GrammarFolder) -> list[str]:
    _, files = folder.layers[-1]
    return list(files)


def _displaced_rules(folder: GrammarFolder, parent: GrammarFolder) -> _Slips:
    # A folder that extends a family, and no language, is meant to have rules of its own.
    for file in _own_files(folder) if parent.data(RULES_FILE) else ():
        if file.endswith(".cg3") and file != ADDED_FILE and parent.data(file):
            owner = Path(parent.source(file).name).parent.name
            yield (
                file,
                1,
                f"this file displaces all of {owner}/{file}; to add rules, put them in {ADDED_FILE}",
            )


def _displaced_settings(folder: GrammarFolder, parent: GrammarFolder) -> _Slips:
    if SPELLING_FILE in _own_files(folder):
        *inherited, own = SpellingSettings(folder).layers
        for key in _REPLACING_SETTINGS:
            if key in own and any(layer.get(key) for layer in inherited):
                text = folder.source(SPELLING_FILE).text
                yield SPELLING_FILE, text.count("\n", 0, text.find(key)) + 1, f"{key} displaces the parent's"


def _displaced_frames(folder: GrammarFolder, parent: GrammarFolder) -> _Slips:
    if VALENCY_FILE not in _own_files(folder):
        return
    inherited, own = load_tagset(parent).valency.entries, load_tagset(folder).valency.entries
    seen = set()
    for line, (lemmas, pos, *_) in folder.source(VALENCY_FILE).rows(*["cell"] * 5, optional=2):
        for word in ((lemma, pos) for lemma in lemmas.lower().split()):
            if word in inherited and word not in seen and len(inherited[word].frames) > len(own[word].frames):
                count = len(inherited[word].frames)
                yield VALENCY_FILE, line, f"this displaces the parent's {count} frames of '{word[0]}'"
            seen.add(word)


def _unread_files(folder: GrammarFolder, parent: GrammarFolder) -> _Slips:
    included = [file for file in (RULES_FILE, HEURISTICS_FILE, ADDED_FILE) if folder.data(file)]
    for file in included:
        for source in folder.sources(file) if file == ADDED_FILE else folder.sources(file)[-1:]:
            included += [name for name in _INCLUDE.findall(source.text) if name not in included]
    inherited = {name for _, files in parent.layers for name in files}
    for file in _own_files(folder):
        if file.endswith(".cg3") and file not in (*included, ADDED_FILE):
            yield file, 1, f"nothing includes this file; write INCLUDE {file} ; in {ADDED_FILE}"
        elif file.endswith(_GRAMMAR_SUFFIXES) and not _is_read(file) and file not in inherited:
            yield file, 1, f"nothing reads a file of this name{suggestion(file, inherited)}"


def _is_read(file: str) -> bool:
    patterns = [pattern for stage in STAGES.values() for pattern in stage.files]
    return file.startswith("induced-") or any(fnmatchcase(file, pattern) for pattern in patterns)


def _empty_classes(folder: GrammarFolder, parent: GrammarFolder) -> _Slips:
    """For a new language: a shipped one has filled what it needs."""
    if parent.data(RULES_FILE) or len(parent.layers) < 2:
        return
    _, family_files = parent.layers[-1]
    rules = [parent.source(f).text for f in family_files if f.endswith((".tfs", ".sug", ".topo"))]
    rules += {rule.source.text for rule in engine("cg", folder).grammar.rules}
    tested = {name for text in rules for name in _CLASS.findall(text)}
    # A line without members says that the language has none.
    own = folder.source("classes.tsv").text if "classes.tsv" in _own_files(folder) else ""
    declared = {line.partition("\t")[0] for line in own.splitlines()}
    if empty := sorted((tested - declared) & load_tagset(folder).empty_classes()):
        yield "classes.tsv", 1, f"the family's rules test these classes, which are empty: {' '.join(empty)}"
