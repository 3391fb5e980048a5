"""The rule, file and line behind each part of an analysis."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..analysis import Chunk, Parse, Phrase, Sentence
from ..analysis.slots import slot_structure
from ..cg.runtime.change import Change
from .origins import Origin, Origins
from .study import History


class Reason(NamedTuple):
    layer: str
    words: Sequence[int]
    claim: str
    origin: Origin


class Node(NamedTuple):
    """A phrase with its words, its head word, and the head word of its other daughter."""

    phrase: Phrase
    words: list[int]
    head: int
    dependent: int | None


def nodes_of(parse: Parse) -> list[Node]:
    nodes: list[Node] = []
    for phrase in parse.phrases:
        words = sorted([*phrase.words, *[word for place in phrase.daughters for word in nodes[place].words]])
        heads = [nodes[place].head for place in phrase.daughters] or [min(words, default=0)]
        # The daughter whose head hangs from a word outside the phrase comes first.
        heads.sort(key=lambda word: word < len(parse.dependencies) and parse.dependencies[word].head in words)
        is_join = len(heads) == 2 and bool(phrase.rule)
        nodes.append(Node(phrase, words, heads[0], heads[1] if is_join else None))
    return nodes


def phrase_origin(origins: Origins, phrase: Phrase) -> Origin:
    if not phrase.daughters:
        kind = "entry"
    elif len(phrase.daughters) == 1:
        kind = "root"
    else:
        kind = "rule"
    return origins.of(kind, phrase.rule or "no rule")


def chunk_origin(origins: Origins, chunk: Chunk) -> Origin:
    """Of the outermost category that does more than pass another one on."""
    slot = slot_structure(chunk)
    while len(slot.slots) == 1 and slot.slots[0].slots:
        slot = slot.slots[0]
    return origins.of("category", slot.category)


def change_origin(change: Change) -> Origin:
    return Origin(
        f"{change.action}:{change.name}" if change.name else change.action, change.file, change.line
    )


def change_claim(change: Change) -> str:
    """In terms of tags where a rule only maps or prunes them, and otherwise of readings."""
    before, after = (
        {tag for line in lines for tag in line.split()} for lines in (change.removed, change.added)
    )
    if change.added:
        return (
            f"gets {' '.join(sorted(after - before))}"
            if after - before
            else f"loses {' '.join(sorted(before - after))}"
        )
    if change.removed and all(" @" in line for line in change.removed):
        return f"loses {' '.join(sorted(tag for tag in before if tag[0] == '@'))}"
    return "is not " + " or ".join(
        " ".join(tag for tag in line.split() if tag[0] != "<") for line in change.removed
    )


def reasons(sentence: Sentence, history: History, origins: Origins) -> Iterator[Reason]:
    for index, word in enumerate(sentence.words):
        reading = sentence.best_reading(index)
        claim = f'"{reading.lemma}" {reading.pos} {reading.feats}'.rstrip()
        is_given = bool(word.xpos or (sentence.given and any(hint.pos for hint in sentence.given[index])))
        origin = Origin("given", "", 0) if is_given else origins.of_reading(word.form, reading)
        yield Reason("tags", [index], claim, origin)
        if meaning := origins.of_meaning(reading):
            yield Reason("tags", [index], f"is {meaning.name}", meaning._replace(name="semantic class"))
        yield from (
            Reason("tags", [index], change_claim(c), change_origin(c)) for c in history.changes[index]
        )
    for chunk in sentence.chunks:
        yield Reason("chunks", range(chunk.start, chunk.end), chunk.label, chunk_origin(origins, chunk))
    for clause in sentence.clauses:
        for label, start, end in clause.fields:
            yield Reason(
                "fields", range(start, end), f"{label} of {clause.kind}", origins.of("region", clause.rule)
            )
    nodes = reversed(nodes_of(sentence.parse)) if sentence.parse else ()
    for phrase, words, _, _ in sorted(nodes, key=lambda node: (node.words[:1], -len(node.words))):
        yield Reason("phrases", words, phrase.label, phrase_origin(origins, phrase))
    for index, anaphor in sentence.antecedents().items():
        for name in anaphor.reason.split(", "):
            yield Reason(
                "anaphora", [index], f"refers to {anaphor.referents[0].text}", origins.of("anaphora", name)
            )


def excerpt(sentence: Sentence, words: Sequence[int]) -> str:
    forms = [sentence.words[word].form for word in words]
    return " ".join(forms if len(forms) <= 5 else [*forms[:2], "…", *forms[-2:]])
