"""Parses a sentence: candidate arcs, lifting, search, and an honest status."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from math import inf

from ..analysis import ROOT, Arc, Cohort, Dependency, Parse, Reading, Sentence
from ..analysis.collector import collect_soon
from ..analysis.evidence import with_evidence
from ..analysis.limits import LIMITS, passed_limit
from ..grammar_files.expressions import Expressions
from ..grammar_files.folders import GrammarFolder
from .categories import Categories
from .chart import OTHER_LABELS, Chart
from .forest import Derivation, best_derivation, best_derivations, fragments
from .grammar import Grammar
from .guidance import guided
from .layout import Layout
from .lifting import Leaf, Lifter
from .preferences import Preferences, merged
from .readout import FIXED, Readout
from .strategies import Strategies

# A derivation that regrets more than this is likelier a gap in the grammar than a reading of the sentence.
_MAX_REGRET = 13.0
_MAX_REGRET_OF_PREFERENCES = 20.0
_STEPS_PER_WORD = 30
_STEPS_PER_SENTENCE = 600
_UNRANKED_STEPS = 5
_STANDING_COST = 1.0
# A search that fails or regrets much is tried again, with the preferences' heads on offer at a price: for
# every word of a short sentence, and in a long one for those that were left stranded.
_DOUBTFUL_REGRET = 5.0
# The fields may be wrong, so closed areas are opened where the parse that respects them regrets this much.
_DOUBTED_FIELDS = 2.0
_SHORT_SENTENCE = 14
# Past this length, the regret that a language allows grows with the sentence.
_LONG_SENTENCE = 36
_SHORT_SLACK = 9.0
_MOST_STRANDED = 8
_REPAIR_COST = 3.0
# How much further `parses` looks, and what a head costs there that only the preferences offer.
_WIDER_STEPS = 20
_WIDER_REGRET = 16.0
_UNRANKED_COST = 6.0
# A pin may force much else to change.
_PINNED_REGRET, _PINNED_STEPS = 30.0, 4
# What one word of a listed set phrase costs at most, if the ranker does not take it for one.
_SET_PHRASE_COST = 1.0
_MOST_CATEGORIES = 60_000
_STOPS = ("PunctType=Peri", "PunctType=Qest", "PunctType=Excl")

_REASONS = LIMITS | {
    "step_budget": "the search ran out of steps, and left these fragments",
    "no_derivation": "no rule makes a sentence of these fragments",
}


class Parser:
    def __init__(self, folder: GrammarFolder) -> None:
        self.grammar = Grammar(folder)
        self._expressions = Expressions(folder)
        self._preferences = Preferences(folder, self.grammar.tagset)
        self._strategies = Strategies(folder, self.grammar)
        self._long_regret = self.grammar.parameters.weights.get("long_sentence_regret", _MAX_REGRET)
        self._feature_weight = self.grammar.parameters.weights.get("feature_weight", 1.0)
        self._forget()

    def _forget(self) -> None:
        self._categories = Categories(self.grammar)
        self._lifter = Lifter(self.grammar, self._categories, self._expressions)

    def annotate(self, sentence: Sentence) -> None:
        self._categories.trim()
        if len(self._categories) > _MOST_CATEGORIES:
            self._forget()
            collect_soon()
        if passed := passed_limit(sentence):
            sentence.parse = self._unparsed(sentence, passed)
            return
        arcs = self._candidates(sentence)
        most = _MAX_REGRET
        if len(arcs) > _SHORT_SENTENCE:
            most = min(most, self._long_regret * max(1.0, len(arcs) / _LONG_SENTENCE))
        limit = most if sentence.arcs else _MAX_REGRET_OF_PREFERENCES
        chart = self._search(sentence, arcs, limit, strict=True)
        if chart.kept_closed and not (chart.goals and chart.goals[0].cost < _DOUBTED_FIELDS):
            second = self._search(sentence, arcs, chart.goals[0].cost if chart.goals else limit)
            chart = second if second.goals or not chart.goals else chart
        cover_cost, pieces = (0.0, []) if chart.goals else fragments(chart)
        if doubtful := self._doubtful_words(sentence, chart, pieces):
            limit = chart.goals[0].cost if chart.goals else most + _SHORT_SLACK * (len(doubtful) == len(arcs))
            second = self._search(sentence, self._widened(sentence, arcs, doubtful, _REPAIR_COST), limit)
            chart = second if second.goals else chart
        sentence.parse = self.best_parse(sentence, chart)
        if not sentence.parse:
            readout = Readout(self.grammar, self._categories, sentence, chart)
            cause = "step_budget" if chart.exhausted else "no_derivation"
            sentence.parse = readout.partial(cover_cost, pieces, cause, _REASONS[cause])

    def _unparsed(self, sentence: Sentence, cause: str) -> Parse:
        """Every word hangs from the first."""
        size = len(sentence.words)
        arcs: list[list[Arc]] = [[Arc(0 if word else ROOT, 0.0, {})] for word in range(size)]
        chart = Chart(self._categories, arcs, Layout((), self._categories, sentence), 0.0, strict=False)
        return Readout(self.grammar, self._categories, sentence, chart).partial(
            0.0, range(size), cause, _REASONS[cause]
        )

    @staticmethod
    def _doubtful_words(
        sentence: Sentence, chart: Chart, pieces: Sequence[Derivation | int]
    ) -> Sequence[int]:
        """Where the grammar and the ranker cannot agree, the ranker may be the one that is wrong."""
        if not sentence.arcs or chart.exhausted or (chart.goals and chart.goals[0].cost < _DOUBTFUL_REGRET):
            return ()
        if len(sentence.words) <= _SHORT_SENTENCE:
            return range(len(sentence.words))
        stranded = [piece if isinstance(piece, int) else piece.item.anchor for piece in pieces]
        return stranded if len(stranded) <= _MOST_STRANDED else ()

    def parses(self, sentence: Sentence, n: int, pins: Mapping[int, Dependency] | None = None) -> list[Parse]:
        """The sentence's own parse, and then the cheapest others from a wider search."""
        own = sentence.parse
        assert own is not None
        if own.status == "partial":
            return [own]
        arcs = self._candidates(sentence)
        if sentence.arcs:
            arcs = self._widened(sentence, arcs, range(len(sentence.words)), _UNRANKED_COST)
        chart = self._search(sentence, _pinned(arcs, pins), own.cost + _WIDER_REGRET, exhaustive=True)
        punctuation = [reading.pos == "PUNCT" for reading in own.readings]
        found = {_gist(own, punctuation): own}
        for cost, root, derivation in best_derivations(chart, 2 * n + 2, punctuation):
            parse = Readout(self.grammar, self._categories, sentence, chart).whole(cost, root, derivation)
            if parse.status in ("full", own.status):
                # The two searches price some arcs differently, and the first has had its say.
                found.setdefault(_gist(parse, punctuation), parse._replace(cost=max(parse.cost, own.cost)))
        return list(found.values())[:n]

    def wide_chart(
        self, sentence: Sentence, pins: Mapping[int, Dependency], exhaustive: bool = False
    ) -> Chart:
        """A search over every head on offer, but for the pinned words. An empty label pins none."""
        arcs = self._widened(sentence, self._candidates(sentence), range(len(sentence.words)), _REPAIR_COST)
        limit = _WIDER_REGRET if exhaustive else _PINNED_REGRET
        return self._search(sentence, _pinned(arcs, pins), limit, exhaustive=exhaustive, effort=_PINNED_STEPS)

    def best_parse(self, sentence: Sentence, chart: Chart) -> Parse | None:
        if not chart.goals:
            return None
        cost, root, item = chart.goals[0]
        return Readout(self.grammar, self._categories, sentence, chart).whole(
            cost, root, best_derivation(item)
        )

    def _candidates(self, sentence: Sentence) -> Sequence[Sequence[Arc]]:
        if not sentence.arcs:
            return self._strategies.apply(sentence, with_evidence(sentence, self._preferences.arcs(sentence)))
        arcs = guided(sentence, sentence.arcs)
        for word, others in self._preferences.beside_ranker(sentence).items():
            arcs[word] = merged(arcs[word], others, _STANDING_COST)
        return self._strategies.apply(sentence, arcs)

    def _widened(
        self, sentence: Sentence, arcs: Sequence[Sequence[Arc]], words: Sequence[int], price: float
    ) -> list[Sequence[Arc]]:
        """These words may also take, at a price, the heads and labels that the preferences offer."""
        preferred = self._preferences.arcs(sentence)
        # Where a mark hangs follows from the rest, and must not count against a reanalysis.
        prices = [0.0 if cohort[0].pos == "PUNCT" else price for cohort in sentence.cohorts]
        return [merged(own, preferred[i], prices[i]) if i in words else own for i, own in enumerate(arcs)]

    def _search(
        self,
        sentence: Sentence,
        arcs: Sequence[Sequence[Arc]],
        limit: float,
        *,
        strict: bool = False,
        exhaustive: bool = False,
        effort: int = 1,
    ) -> Chart:
        steps = _STEPS_PER_SENTENCE + _STEPS_PER_WORD * len(sentence.words)
        chart = Chart(
            self._categories,
            arcs,
            Layout(self.grammar.requirements, self._categories, sentence),
            limit,
            strict,
            _final_stop(sentence),
        )
        chart.add_leaves(self._priced(sentence, chart))
        chart.search(
            steps * (_WIDER_STEPS if exhaustive else effort if sentence.arcs else _UNRANKED_STEPS), exhaustive
        )
        return chart

    def _priced(self, sentence: Sentence, chart: Chart) -> Iterator[tuple[float, Leaf]]:
        """Without a ranker's opinion, a set phrase is preferred to its words taken one by one."""
        leaves = list(self._lifter.leaves(sentence))
        in_phrases = set() if sentence.arcs else {word for leaf in leaves for word in leaf.words[1:]}
        for leaf in leaves:
            first, *others = leaf.words
            if others and any(OTHER_LABELS in arc.labels for word in others for arc in chart.options[word]):
                continue  # a pinned word cannot hide in a set phrase
            cost = leaf.lexeme.weight
            if not others:
                cost += self._regret(leaf.reading, sentence.cohorts[first]) + _SET_PHRASE_COST * (
                    first in in_phrases
                )
            for word in others if sentence.arcs else ():
                arc_cost, labels = chart.arcs[word].get(first, (0.0, {}))
                cost += min(arc_cost + labels.get(FIXED, _SET_PHRASE_COST), _SET_PHRASE_COST)
            yield cost, leaf

    def _regret(self, reading: Reading, cohort: Cohort) -> float:
        """Features count less than parts of speech, since every word that agrees pays for the same doubt."""
        own = next(other.cost for other in cohort if other.pos == reading.pos)
        return own - cohort[0].cost + self._feature_weight * (reading.cost - own)


def _final_stop(sentence: Sentence) -> int:
    """A stop that hung from an inner phrase would pull the words before it into that phrase."""
    last = len(sentence.words) - 1
    return last if any(stop in sentence.cohorts[last][0].feats for stop in _STOPS) else -1


def _pinned(arcs: Sequence[Sequence[Arc]], pins: Mapping[int, Dependency] | None) -> list[Sequence[Arc]]:
    pinned = list(arcs)
    for word, (head, label) in (pins or {}).items():
        offered = next((labels for own, _, labels in arcs[word] if own == head), {})
        labels = (
            {label: 0.0, OTHER_LABELS: inf}
            if label
            else offered | {OTHER_LABELS: _REPAIR_COST * bool(offered)}
        )
        pinned[word] = [Arc(head, 0.0, labels)]
    return pinned


def _gist(parse: Parse, ignored: Sequence[bool]) -> tuple:
    arcs = zip(parse.dependencies, ignored, strict=True)
    return tuple((head, label.partition(":")[0]) for (head, label), skip in arcs if not skip)
