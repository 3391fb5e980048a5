"""From a fact that does not hold to the stage that lost it, and to an edit that is seen to mend it."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

from ..analysis import Sentence
from ..errors import HybridError
from ..grammar_files.folders import GrammarFolder
from ..pipeline.stages import Chain
from ..pipeline.table import FACTS_FILE
from ..pipeline.text import TextReader
from .edits import Edit
from .facts import Fact, holds, written_case
from .study import Bench
from .suspects import Suspect, find, suspects
from .why_not import why_not

# Each try compiles a stage or two anew.
_MOST_TRIES = 8


class Advice(NamedTuple):
    lines: list[str]
    edit: Edit | None = None


def analysed(folder: GrammarFolder, stages: Sequence[str], text: str) -> list[Sentence]:
    sentences = TextReader(folder).sentences(text)
    Chain(folder, stages).run([sentences])
    return sentences


def advise(bench: Bench, text: str, fact: Fact) -> Advice:
    sentences = analysed(bench.folder, bench.stages, text)
    if holds(fact, sentences):
        return Advice([f"That holds already: {fact}"])
    tried = list(islice(suspects(bench, sentences, fact), _MOST_TRIES))
    for stage, cause, edit in tried:
        if edit and _mends(bench, text, fact, edit):
            return Advice([f"{stage}: {cause}.", f"This line in {edit.file} mends it:", f"    {edit}"], edit)
    return Advice(
        [*_without_edit(bench, sentences, fact, tried), "No edit of one line was found to mend it."]
    )


def save(folder: GrammarFolder, text: str, facts: Sequence[Fact], edit: Edit | None = None) -> str:
    """Writes the facts, and the edit if there is one. Returns a line that says so."""
    edits = [*([edit] if edit else []), Edit(FACTS_FILE, written_case(text, facts))]
    return f"Saved in {' and '.join(one.write_to(folder).name for one in edits)}."


def _mends(bench: Bench, text: str, fact: Fact, edit: Edit) -> bool:
    try:
        return holds(fact, analysed(edit.tried_on(bench.folder), bench.stages, text))
    except HybridError:  # the notation cannot spell this word, or the folder lacks the class
        return False


def _without_edit(bench: Bench, sentences: Sequence[Sentence], fact: Fact, tried: list[Suspect]) -> list[str]:
    if fact.is_arc and not fact.is_denied:
        head, word = (find(sentences, form) for form in fact.parts)
        if head.sentence is word.sentence:
            return list(why_not(bench, word.sentence, word.word, head.word, fact.kind))
    return [f"{stage}: {cause}." for stage, cause, _ in tried[:1]]
