"""Parses a sentence: candidate arcs, lifting, search, and an honest status."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from weakref import WeakValueDictionary

from ..analysis import Arc, Parse, Sentence
from ..errors import HybridError
from ..folders import GrammarFolder, locate
from .categories import Categories
from .chart import Chart
from .expressions import Expressions
from .forest import best_derivation, best_derivations, fragments
from .grammar import Grammar
from .guidance import guided
from .lifting import Leaf, Lifter
from .preferences import Preferences
from .readout import FIXED, Readout

# A derivation that regrets more than this is likelier a gap in the grammar than a reading of the sentence.
_MAX_REGRET = 11.0
_MAX_REGRET_OF_PREFERENCES = 20.0
_STEPS_PER_WORD = 30
_STEPS_PER_SENTENCE = 200
# How much further `parses` looks, and what a head costs there that only the preferences offer.
_WIDER_STEPS = 20
_WIDER_REGRET = 9.0
_UNRANKED_ARC_COST = 8.0
# What one word of a listed set phrase costs at most, if the ranker does not take it for one.
_SET_PHRASE_COST = 1.0
_MAX_MEMO_SIZE = 600_000

_LOADED: WeakValueDictionary[str, Parser] = WeakValueDictionary()


@lru_cache(maxsize=6)
def load_parser(folder: GrammarFolder) -> Parser:
    parser = _LOADED[folder.fingerprint] = Parser(folder)
    return parser


def parser_of(name: str, fingerprint: str) -> Parser:
    """The parser that made a stored parse."""
    if parser := _LOADED.get(fingerprint):
        return parser
    if not locate(name):
        raise HybridError(f"further parses need the grammar '{name}': load the pipeline that parsed this Doc")
    return load_parser(GrammarFolder.open(name).rules_only())


class Parser:
    def __init__(self, folder: GrammarFolder) -> None:
        self._identity = folder.name, folder.fingerprint
        self.grammar = Grammar(folder)
        self._expressions = Expressions(folder)
        self._preferences = Preferences(folder, self.grammar.tagset)
        self._forget()

    def _forget(self) -> None:
        self._categories = Categories(self.grammar)
        self._lifter = Lifter(self.grammar, self._categories, self._expressions)

    def annotate(self, sentence: Sentence) -> None:
        if self._categories.size > _MAX_MEMO_SIZE:
            self._forget()
        sentence.parse, sentence.grammar = None, self._identity
        arcs = guided(sentence, sentence.arcs) if sentence.arcs else self._preferences.arcs(sentence)
        chart = self._chart(sentence, arcs, 0.0)
        exhausted = chart.search(self._budget(sentence), first_only=True)
        readout = Readout(self.grammar, self._categories, sentence, arcs)
        if chart.goals:
            own, root, item = chart.goals[0]
            sentence.parse = readout.whole(item.cost + own, root, best_derivation(item))
            return
        if not sentence.words:
            cause = "no_words", "there are no words"
        elif exhausted:
            cause = "step_budget", "the search ran out of steps, and left these fragments"
        else:
            cause = "no_derivation", "no rule makes a sentence of these fragments"
        sentence.parse = readout.partial(*fragments(chart, len(sentence.words)), *cause)

    def parses(self, sentence: Sentence, n: int) -> list[Parse]:
        """The sentence's own parse, and then the cheapest others from a wider search."""
        own = sentence.parse
        assert own is not None
        if own.status == "partial":
            return [own]
        arcs = self._preferences.arcs(sentence)
        if sentence.arcs:
            arcs = list(map(_widened, guided(sentence, sentence.arcs), arcs))
        chart = self._chart(sentence, arcs, _WIDER_REGRET)
        chart.search(_WIDER_STEPS * self._budget(sentence), first_only=False)
        punctuation = [reading.pos == "PUNCT" for reading in own.readings]
        found = {_gist(own, punctuation): own}
        for cost, root, derivation in best_derivations(chart, 2 * n + 2, punctuation):
            parse = Readout(self.grammar, self._categories, sentence, arcs).whole(cost, root, derivation)
            if parse.status in ("full", own.status):
                found.setdefault(_gist(parse, punctuation), parse)
        return list(found.values())[:n]

    @staticmethod
    def _budget(sentence: Sentence) -> int:
        return _STEPS_PER_SENTENCE + _STEPS_PER_WORD * len(sentence.words) * (1 if sentence.arcs else 5)

    def _chart(self, sentence: Sentence, arcs: Sequence[Sequence[Arc]], slack: float) -> Chart:
        chart = Chart(
            self._categories, arcs, slack + (_MAX_REGRET if sentence.arcs else _MAX_REGRET_OF_PREFERENCES)
        )
        chart.add_leaves(self._priced(sentence, chart))
        return chart

    def _priced(self, sentence: Sentence, chart: Chart) -> Iterator[tuple[float, Leaf]]:
        for leaf in self._lifter.leaves(sentence):
            first, *others = leaf.words
            cost = leaf.lexeme.weight + (
                0.0 if others else leaf.reading.cost - sentence.cohorts[first][0].cost
            )
            for word in others if sentence.arcs else ():
                arc_cost, labels = chart.arcs[word].get(first, (0.0, {}))
                cost += min(arc_cost + labels.get(FIXED, _SET_PHRASE_COST), _SET_PHRASE_COST)
            yield cost, leaf


def _widened(ranked: Sequence[Arc], preferred: Sequence[Arc]) -> list[Arc]:
    """The ranker's heads and labels, and at a price those that only the preferences have."""
    arcs = {head: (head, _UNRANKED_ARC_COST + cost, labels) for head, cost, labels in preferred}
    arcs |= {arc[0]: arc for arc in ranked}
    return sorted(arcs.values(), key=lambda arc: arc[1])


def _gist(parse: Parse, ignored: Sequence[bool]) -> tuple:
    arcs = zip(parse.dependencies, ignored, strict=True)
    return tuple((head, label.partition(":")[0]) for (head, label), skip in arcs if not skip)
