"""Candidate heads and their costs by rule, for when there is no ranker."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce
from operator import or_
from typing import Any, NamedTuple

from ..analysis import ROOT, Arc, Reading, Sentence
from ..analysis.context import chunk_tags, clause_tags, innermost_clauses
from ..grammar_files.folders import GrammarFolder
from ..grammar_files.notation import pattern, read
from ..grammar_files.patterns import Classifier, Pattern, TagSet
from ..grammar_files.sources import Source
from ..kernels.bits import bit
from ..kernels.cache import Cache

PREFERENCES_FILE = "preferences.pref"
_SYNTAX = r"""
start: preference*
preference: "prefer" NAME PATTERN ["next" PATTERN] search labels costs [OPTION] "."
search: SIDE [SCOPE] PATTERN ["barrier" PATTERN] | "root"
labels: "as" NAME [NUMBER] ("," NAME [NUMBER])*
costs: "costs" NUMBER+
SIDE: "left" | "right"
SCOPE: "inside" | "outside"
OPTION: "promote" | "always"
NAME: /[a-z][a-z0-9_:]*/
%ignore /%[^\n]*/
"""

_Heads = dict[int, dict[str, float]]
"""A word's candidate heads, with the whole cost of each label."""


class _Preference(NamedTuple):
    """Patterns are bits of the classifier's answer, and 0 where there is none."""

    dependent: int
    following: int
    step: int  # 0 for the root
    scope: str
    head: int
    barrier: int
    labels: dict[str, float]
    costs: list[float]  # of the nearest head, of the next, and so on
    option: str | None


class Preferences:
    def __init__(self, folder: GrammarFolder, tagset: TagSet, horizon: int) -> None:
        """A search for a head ends at the `horizon`, which keeps time linear in a very long sentence."""
        self._tagset, self._horizon = tagset, horizon
        self._patterns: list[Pattern] = []
        sources = folder.sources(PREFERENCES_FILE)
        # A language's preference replaces its family's of the same name.
        stated: dict[Any, Any] = {
            tree.children[0]: (s, *tree.children[1:]) for s in sources for tree in read(_SYNTAX, s)
        }
        self._preferences = [self._read(*parts) for parts in stated.values()]
        self._classifier = Classifier(tagset, self._patterns)
        self._plain = sum(bit(place) for place, p in enumerate(self._patterns) if not _needs_context(p))
        self._names = Cache(self._find_names, 20_000)

    def _read(self, source: Source, *parts: Any) -> _Preference:
        def bit_of(token: Any) -> int:
            if token is None:
                return 0
            self._patterns.append(pattern(self._tagset, source, token))
            return bit(len(self._patterns) - 1)

        dependent, following, search, labels, costs, option = parts
        side, scope, head, barrier = search.children or ("", "", None, None)
        named = zip(labels.children[::2], labels.children[1::2], strict=True)
        return _Preference(
            dependent=bit_of(dependent),
            following=bit_of(following),
            step={"left": -1, "right": 1}.get(side, 0),
            scope=str(scope or ""),
            head=bit_of(head),
            barrier=bit_of(barrier),
            labels={str(name): float(cost or 0) for name, cost in named},
            costs=[float(cost) for cost in costs.children],
            option=str(option or ""),
        )

    def arcs(self, sentence: Sentence) -> list[list[Arc]]:
        return [_regrets(heads) for heads in self._table(sentence, self._preferences)]

    def beside_ranker(self, sentence: Sentence) -> dict[int, list[Arc]]:
        """What the lines marked `always` offer: heads too rare in a treebank for a ranker to learn."""
        standing = [preference for preference in self._preferences if preference.option == "always"]
        plain = [
            self._classifier.bits(w.form, c[0]) for w, c in zip(sentence.words, sentence.cohorts, strict=True)
        ]
        present = reduce(or_, plain, ~self._plain)
        # Patterns that ask for no chunk or field tell at once that most sentences have no use for a line.
        standing = [p for p in standing if not (p.dependent | p.head | p.following) & ~present]
        table = self._table(sentence, standing) if standing else []
        return {
            word: [Arc(head, 0.0, labels) for head, labels in heads.items()]
            for word, heads in enumerate(table)
            if heads
        }

    def _find_names(self, form: str, reading: Reading) -> list[str]:
        return [reading.lemma, *sorted(self._tagset.classes & self._tagset.tags(form, reading))]

    def _table(self, sentence: Sentence, preferences: list[_Preference]) -> list[_Heads]:
        names = [self._names(w.form, c[0]) for w, c in zip(sentence.words, sentence.cohorts, strict=True)]
        context = zip(
            sentence.words,
            sentence.cohorts,
            chunk_tags(sentence, names),
            clause_tags(sentence, names),
            strict=True,
        )
        bits = [
            self._classifier.bits(w.form, c[0], c[0].functions + chunk + clause)
            for w, c, chunk, clause in context
        ]
        owners, promoted = innermost_clauses(sentence), []
        table: list[_Heads] = [{} for _ in bits]
        for word, (own, following) in enumerate(zip(bits, [*bits[1:], 0], strict=False)):
            for preference in preferences:
                if own & preference.dependent and following & preference.following == preference.following:
                    heads = _heads(sentence, bits, owners, word, preference, self._horizon)
                    for cost, head in zip(preference.costs, heads, strict=False):
                        _offer(table[word], head, preference.labels, cost)
                        if preference.option == "promote" and head != ROOT:
                            promoted.append((word, head, cost))
        for word, head, cost in promoted:
            _promote(table, word, head, cost)
        return table


def _needs_context(words: Pattern) -> bool:
    """Tags of functions, chunks and fields have capitals."""
    return any(tag[0] == "@" and not tag.islower() for tags in words.wanted for tag in tags)


def _heads(
    sentence: Sentence, bits: list[int], owners: list[int], word: int, preference: _Preference, horizon: int
) -> Iterator[int]:
    if not (step := preference.step):
        yield ROOT
        return
    clause = sentence.clauses[owners[word]] if owners[word] >= 0 else None
    stop = min(len(bits), word + horizon) if step > 0 else max(-1, word - horizon)
    for other in range(word + step, stop, step):
        if clause and preference.scope == "inside" and owners[other] != owners[word]:
            continue
        if clause and preference.scope == "outside" and clause.start <= other < clause.end:
            continue
        if bits[other] & preference.head:
            yield other
        if bits[other] & preference.barrier:
            return


def _offer(heads: _Heads, head: int, labels: dict[str, float], cost: float) -> None:
    known = heads.setdefault(head, {})
    for label, extra in labels.items():
        known[label] = min(cost + extra, known.get(label, cost + extra))


def _promote(table: list[_Heads], word: int, head: int, cost: float) -> None:
    """The head may stand in for the word, above and below, as a predicate does for its copula."""
    for other, labels in table[word].items():
        if other != head and (
            other == ROOT or (other < word) != (head < word) or abs(other - word) > abs(head - word)
        ):
            _offer(table[head], other, labels, cost)
    for other, heads in enumerate(table):
        if other != head and word in heads:
            _offer(heads, head, heads[word], cost)


def merged(own: Sequence[Arc], others: Sequence[Arc], price: float) -> list[Arc]:
    heads: _Heads = {}
    for head, cost, labels in own:
        _offer(heads, head, labels, cost)
    for head, cost, labels in others:
        _offer(heads, head, labels, price + cost)
    return _regrets(heads)


def _regrets(heads: _Heads) -> list[Arc]:
    ranked = sorted((min(labels.values()), head) for head, labels in heads.items())
    least = min((cost for cost, _ in ranked), default=0.0)
    return [
        Arc(head, cost - least, {name: own - cost for name, own in heads[head].items()})
        for cost, head in ranked
    ]
