"""How often each rule is used on a corpus, how often wrongly, and why sentences lack a full parse."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from ..analysis import Sentence
from ..cg.runtime.change import Change
from ..pipeline.stages import engine
from ..treebank.chunk_errors import LABELS
from ..treebank.chunks import treebank_chunks
from ..treebank.gold import GoldTree
from .origins import Origin
from .reasons import change_origin, chunk_origin, nodes_of, phrase_origin
from .study import Bench

_SHORTEST_SHOWN = 3


class UsedRule(NamedTuple):
    layer: str
    origin: Origin


_Use = tuple[str, Origin, bool | None]
"""A layer, a rule, and whether the use is a mistake, if the corpus can tell."""


class Usage:
    def __init__(self, bench: Bench) -> None:
        self._bench = bench
        self.uses: Counter[UsedRule] = Counter()
        self.mistakes: Counter[UsedRule] = Counter()
        self.causes: Counter[str] = Counter()
        self.shortest: dict[str, list[str]] = {}
        self.sentences = 0
        for rule in engine("cg", bench.folder).grammar.rules:
            change = Change(rule.action, rule.name, rule.source.name, rule.line, removed=(), added=())
            self.uses[UsedRule("tags", change_origin(change))] = 0
        for rule in engine("parser", bench.folder).grammar.rules:
            self.uses[UsedRule("phrases", bench.origins.of("rule", rule.name))] = 0

    def add(self, sentence: Sentence, gold: GoldTree | None) -> None:
        self.sentences += 1
        for layer, origin, is_wrong in self._uses(sentence, gold):
            used = UsedRule(layer, origin)
            self.uses[used] += 1
            if is_wrong is not None:
                # A rule that the corpus has judged gets a count, even of 0.
                self.mistakes[used] += 1 if is_wrong else 0
        if cause := _cause(sentence):
            self.causes[cause] += 1
            texts = [*self.shortest.get(cause, ()), " ".join(sentence.text.split())]
            self.shortest[cause] = sorted(texts, key=len)[:_SHORTEST_SHOWN]

    def _uses(self, sentence: Sentence, gold: GoldTree | None) -> Iterator[_Use]:
        origins, history = self._bench.origins, self._bench.history(sentence)
        for word, changes in enumerate(history.changes):
            culprits = (
                _culprits(changes, gold, word, {t for r in history.kept[word] for t in (r.pos, *r.functions)})
                if gold
                else []
            )
            yield from (("tags", change_origin(c), c in culprits if gold else None) for c in changes)
        extents = treebank_chunks(gold, [word.form for word in sentence.words]) if gold else []
        wanted = {(label, _content(sentence, start, end)) for label, start, end in extents}
        for chunk in sentence.chunks:
            is_judged = gold and chunk.label in LABELS
            is_wrong = (chunk.label, _content(sentence, chunk.start, chunk.end)) not in wanted
            yield "chunks", chunk_origin(origins, chunk), is_wrong if is_judged else None
        yield from (("fields", origins.of("region", clause.rule), None) for clause in sentence.clauses)
        for phrase, _, head, dependent in nodes_of(sentence.parse) if sentence.parse else ():
            if dependent is not None:
                arc = head, sentence.dependencies[dependent].label.partition(":")[0]
                yield (
                    "phrases",
                    phrase_origin(origins, phrase),
                    arc != (gold.heads[dependent], gold.relations[dependent]) if gold else None,
                )
        for anaphor in sentence.antecedents().values():
            yield from (
                ("anaphora", origins.of("anaphora", name), None) for name in anaphor.reason.split(", ")
            )


def _content(sentence: Sentence, start: int, end: int) -> tuple[int, ...]:
    return tuple(word for word in range(start, end) if sentence.best_reading(word).pos != "PUNCT")


def _culprits(changes: list[Change], gold: GoldTree, word: int, left: set[str]) -> list[Change]:
    """The rule that took the right part of speech away, or else took or withheld the right function."""
    pos, function = gold.readings[word].pos, gold.function(word)
    if pos not in left:
        return [change for change in changes if any(pos in line.split() for line in change.removed)][-1:]
    if function and function not in left:
        removing = [c for c in changes if any(f"@{function}" in line.split() for line in c.removed)]
        return (
            removing[-1:]
            or [c for c in changes if c.action == "MAP" and any(pos in a.split() for a in c.added)][:1]
        )
    return []


def _cause(sentence: Sentence) -> str | None:
    """Where there is no derivation, the labels of the first two fragments tell the gaps apart."""
    if not sentence.parse or sentence.parse.status == "full":
        return None
    phrases, constraint = sentence.parse.phrases, sentence.parse.problems[-1].constraint
    labels = [phrases[place].label for place in phrases[-1].daughters]
    return f"{constraint}: {' | '.join(labels[:2])}" if constraint == "no_derivation" else constraint
