"""The chunks that a Universal Dependencies tree implies, against which the chunker is scored."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ..analysis.layers import ROOT
from .gold import GoldTree

_NAME_PARTS = frozenset({"flat", "compound", "fixed", "goeswith"})
_INSIDE = _NAME_PARTS | {"det", "nummod", "amod"}
_MARKERS = frozenset({"case", "cc", "mark", "parataxis"})
_OF_A_CLAUSE = frozenset(
    {"nsubj", "csubj", "cop", "aux", "expl", "obl", "iobj", "advcl", "advmod", "discourse"}
)
_POSSESSORS = ("nmod:poss", "nmod:desc")


class Extent(NamedTuple):
    label: str
    start: int
    end: int  # the word after the last


def treebank_chunks(tree: GoldTree, forms: list[str]) -> list[Extent]:
    """The NP, PP, FULL and VG chunks of a sentence with this tree and these words."""
    return [*_simple(tree, forms), *_complete(tree), *_verb_groups(tree)]


def _below(tree: GoldTree, tops: list[int]) -> list[int]:
    """These words and all that depend on them, governors first."""
    found, seen = list(tops), set(tops)
    for word in found:
        found += [child for child in tree.children[word] if child not in seen]
        seen.update(tree.children[word])
    return found


def _kernel(tree: GoldTree, head: int) -> set[int]:
    """The words of a simple noun phrase: the head, its determiners, numbers, adjectives and name parts."""
    pending, words = [head], {head}
    while pending:
        word = pending.pop()
        for child in tree.children[word]:
            relation = tree.relations[child]
            extends_attribute = (
                tree.relations[word] in ("amod", "nummod")
                and relation in ("advmod", "conj")
                and tree.readings[child].pos != "VERB"
            )
            owns = tree.labels[child] in _POSSESSORS and child < word
            if child not in words and (relation in _INSIDE or extends_attribute or owns):
                words.add(child)
                if relation in _NAME_PARTS:
                    words.update(tree.dependents(child, "case"))
                elif extends_attribute:
                    words.update(tree.dependents(child, "cc"))
                pending.append(child)
    return words


def _simple(tree: GoldTree, forms: list[str]) -> Iterator[Extent]:
    """NP chunks, which do not overlap, and a PP for each that has a preposition."""
    phrases = []
    for head in filter(tree.heads_noun_phrase, range(len(forms))):
        words, end = _kernel(tree, head), head + 1
        while end in words or (end + 1 in words and forms[end] in ("-", ",")):
            end += 1
        phrases.append((min(words), -end, head))
    free = 0
    for start, negated_end, head in sorted(phrases):
        if start >= free:
            markers, opening = set(_below(tree, tree.dependents(head, "case"))), start
            while opening - 1 in markers and opening > free:
                opening -= 1
            free = -negated_end
            yield Extent("NP", start, free)
            if opening < start:
                yield Extent("PP", opening, free)


def _complete(tree: GoldTree) -> Iterator[Extent]:
    """FULL chunks: the noun phrases inside no other, with all their complements."""
    taken: set[int] = set()
    for head in _below(tree, [word for word, governor in enumerate(tree.heads) if governor == ROOT]):
        if head in taken or not tree.heads_noun_phrase(head):
            continue
        own = set(_below(tree, [c for c in tree.children[head] if _is_part(tree, head, c)])) - taken
        start, end = head, head + 1
        while start - 1 in own:
            start -= 1
        while end in own:
            end += 1
        words = [word for word in range(start, end) if word == head or tree.readings[word].pos != "PUNCT"]
        taken.update(range(words[0], words[-1] + 1))
        yield Extent("FULL", words[0], words[-1] + 1)


def _is_part(tree: GoldTree, head: int, child: int) -> bool:
    """A noun that is a predicate also governs its clause, which is no part of its phrase."""
    relation = tree.relations[child]
    if relation == "conj":
        return tree.heads_noun_phrase(child) and not tree.dependents(child, "cop")
    return relation not in _MARKERS and not (relation in _OF_A_CLAUSE and tree.dependents(head, "cop"))


def _verb_groups(tree: GoldTree) -> Iterator[Extent]:
    for head, reading in enumerate(tree.readings):
        verbs = tree.dependents(head, "aux") + tree.dependents(head, "cop")
        if reading.pos in ("VERB", "AUX") and tree.relations[head] not in _INSIDE | {"aux", "cop", "case"}:
            verbs.append(head)
        joining = {*verbs, *tree.dependents(head, "advmod")}
        while verbs:
            start = end = min(verbs)
            while end in joining:
                end += 1
            yield Extent("VG", start, max(verb for verb in verbs if verb < end) + 1)
            verbs = [verb for verb in verbs if verb >= end]
