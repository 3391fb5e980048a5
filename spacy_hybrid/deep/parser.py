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
from .preferences import Preferences, offer, regrets
from .readout import FIXED, Readout

# A derivation that regrets more than this is likelier a gap in the grammar than a reading of the sentence.
_MAX_REGRET = 11.0
_MAX_REGRET_OF_PREFERENCES = 20.0
_STEPS_PER_WORD = 30
_STEPS_PER_SENTENCE = 200
# A failed search is tried once more, with further heads for the words that it left stranded.
_MOST_STRANDED = 8
_REPAIR_COST = 3.0
# How much further `parses` looks, and what a head costs there that only the preferences offer.
_WIDER_STEPS = 20
_WIDER_REGRET = 9.0
_UNRANKED_COST = 8.0
# What one word of a listed set phrase costs at most, if the ranker does not take it for one.
_SET_PHRASE_COST = 1.0
_MAX_MEMO_SIZE = 600_000

_REASONS = {
    "no_words": "there are no words",
    "step_budget": "the search ran out of steps, and left these fragments",
    "no_derivation": "no rule makes a sentence of these fragments",
}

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
        if not chart.goals:
            cost, pieces = fragments(chart, len(sentence.words))
            stranded = [piece if isinstance(piece, int) else piece.item.anchor for piece in pieces]
            if sentence.arcs and not exhausted and len(stranded) <= _MOST_STRANDED:
                wider = self._widened(sentence, arcs, stranded, _REPAIR_COST)
                chart = self._chart(sentence, wider, 0.0)
                chart.search(self._budget(sentence), first_only=True)
                arcs = wider if chart.goals else arcs
        readout = Readout(self.grammar, self._categories, sentence, arcs)
        if chart.goals:
            own, root, item = chart.goals[0]
            sentence.parse = readout.whole(item.cost + own, root, best_derivation(item))
        else:
            cause = "step_budget" if exhausted else "no_derivation" if sentence.words else "no_words"
            sentence.parse = readout.partial(cost, pieces, cause, _REASONS[cause])

    def parses(self, sentence: Sentence, n: int) -> list[Parse]:
        """The sentence's own parse, and then the cheapest others from a wider search."""
        own = sentence.parse
        assert own is not None
        if own.status == "partial":
            return [own]
        arcs: Sequence[Sequence[Arc]]
        if sentence.arcs:
            arcs = self._widened(sentence, guided(sentence, sentence.arcs), range(len(sentence.words)), _UNRANKED_COST)
        else:
            arcs = self._preferences.arcs(sentence)
        chart = self._chart(sentence, arcs, _WIDER_REGRET)
        chart.search(_WIDER_STEPS * self._budget(sentence), first_only=False)
        punctuation = [reading.pos == "PUNCT" for reading in own.readings]
        found = {_gist(own, punctuation): own}
        for cost, root, derivation in best_derivations(chart, 2 * n + 2, punctuation):
            parse = Readout(self.grammar, self._categories, sentence, arcs).whole(cost, root, derivation)
            if parse.status in ("full", own.status):
                # The two searches price some arcs differently, and the first has had its say.
                found.setdefault(_gist(parse, punctuation), parse._replace(cost=max(parse.cost, own.cost)))
        return list(found.values())[:n]

    def _widened(
        self, sentence: Sentence, arcs: Sequence[Sequence[Arc]], words: Sequence[int], price: float
    ) -> list[Sequence[Arc]]:
        """These words may also take, at a price, the heads and labels that the preferences offer."""
        preferred, widened = self._preferences.arcs(sentence), list(arcs)
        for word in words:
            heads = {head: {name: cost + extra for name, extra in labels.items()} for head, cost, labels in arcs[word]}
            for head, cost, labels in preferred[word]:
                offer(heads, head, labels, price + cost)
            widened[word] = regrets(heads)
        return widened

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
        """Without a ranker's opinion, a set phrase is preferred to its words taken one by one."""
        leaves = list(self._lifter.leaves(sentence))
        in_phrases = set() if sentence.arcs else {word for leaf in leaves for word in leaf.words[1:]}
        for leaf in leaves:
            first, *others = leaf.words
            cost = leaf.lexeme.weight
            if not others:
                cost += leaf.reading.cost - sentence.cohorts[first][0].cost + _SET_PHRASE_COST * (first in in_phrases)
            for word in others if sentence.arcs else ():
                arc_cost, labels = chart.arcs[word].get(first, (0.0, {}))
                cost += min(arc_cost + labels.get(FIXED, _SET_PHRASE_COST), _SET_PHRASE_COST)
            yield cost, leaf


def _gist(parse: Parse, ignored: Sequence[bool]) -> tuple:
    arcs = zip(parse.dependencies, ignored, strict=True)
    return tuple((head, label.partition(":")[0]) for (head, label), skip in arcs if not skip)
