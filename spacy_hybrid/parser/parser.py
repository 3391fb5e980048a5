"""Parses a sentence: candidate arcs, lifting, search, and an honest status."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from math import inf
from typing import NamedTuple

from ..analysis import ROOT, Arc, Dependency, Parse, Sentence
from ..analysis.evidence import with_evidence
from ..analysis.limits import LIMITS, passed_limit
from ..grammar_files.expressions import Expressions
from ..grammar_files.folders import GrammarFolder
from .categories import Categories
from .chart import OTHER_LABELS, Chart
from .forest import Cover, best_derivation, best_derivations, fragments
from .grammar import Grammar
from .guidance import guided
from .items import Leaf
from .layout import Layout
from .lifting import Lifter
from .preferences import Preferences, merged
from .readout import FIXED, Readout
from .reanalysis import Reanalyses
from .strategies import Strategies

_MOST_CATEGORIES = 60_000
_OF_FRAMES = ("uniqueness", "coherence", "completeness")
_ARGUMENTS = ("nsubj", "obj", "iobj")
_STOPS = ("PunctType=Peri", "PunctType=Qest", "PunctType=Excl")

_REASONS = LIMITS | {
    "step_budget": "the search ran out of steps, and left these fragments",
    "no_derivation": "no rule makes a sentence of these fragments",
}


class _Task(NamedTuple):
    """What all the searches of one sentence share."""

    sentence: Sentence
    words: list[Leaf]
    phrases: list[Leaf]  # the set phrases, whose costs depend on the arcs
    layout: Layout


class Parser:
    """The table `[search]` in the core folder's parameters.toml explains the bounds and costs used here."""

    def __init__(self, folder: GrammarFolder) -> None:
        self.grammar = Grammar(folder)
        self._expressions = Expressions(folder)
        self._knobs = self.grammar.parameters.search
        self._preferences = Preferences(folder, self.grammar.tagset, self._knobs.head_horizon)
        self._strategies = Strategies(folder, self.grammar)
        self.reanalyses = Reanalyses(folder, self.grammar.tagset)
        self._forget()

    def _forget(self) -> None:
        self._categories = Categories(self.grammar)
        self._lifter = Lifter(self.grammar, self._categories, self._expressions)

    def annotate(self, sentence: Sentence) -> None:
        if len(self._categories) > _MOST_CATEGORIES:
            self._forget()
        if passed := passed_limit(sentence):
            sentence.parse = self._unparsed(sentence, passed)
            return
        task = self._task(sentence)
        chart, cover = self._best_chart(task)
        if parse := self.best_parse(sentence, chart):
            sentence.parse = self._retry_for_frames(sentence, chart, parse)
        else:
            cause = "step_budget" if chart.exhausted else "no_derivation"
            sentence.parse = self._partial(sentence, chart, cover, cause)

    def _best_chart(self, task: _Task) -> tuple[Chart, Cover]:
        arcs = self._candidates(task.sentence)
        chart = self._first_search(task, arcs)
        self._retry_with_open_fields(task.sentence, chart)
        cover = Cover(0.0, []) if chart.goals else fragments(chart, self._knobs)
        return self._retry_with_more_heads(task, arcs, chart, cover), cover

    def broken_conditions(self, sentence: Sentence) -> list[str]:
        """The names of the statements that refuse the sentence's best derivation."""
        chart, _ = self._best_chart(self._task(sentence))
        readout = Readout(self.grammar, self._categories, sentence, chart)
        for cost, root, item in chart.goals[:1]:
            readout.whole(cost, root, best_derivation(item))
        return readout.refused_by

    def _first_search(self, task: _Task, arcs: Sequence[Sequence[Arc]]) -> Chart:
        """Over the candidate heads, and with no phrase across a closed field."""
        sentence = task.sentence
        return self._search(task, arcs, self._regret_limit(sentence), self._effort(sentence), strict=True)

    def _retry_with_open_fields(self, sentence: Sentence, chart: Chart) -> None:
        """The fields may be wrong. If they stood in the way of a cheap parse, go on across them."""
        if chart.kept_closed and not _has_parse_below(chart, self._knobs.open_fields_regret):
            self._go_on(sentence, chart, chart.goals[0].cost if chart.goals else self._regret_limit(sentence))

    def _go_on(self, sentence: Sentence, chart: Chart, limit: float, exhaustive: bool = False) -> None:
        """From where the search has stopped, with new steps and no closed field."""
        chart.reopen(limit)
        chart.search(len(chart.items) + self._steps(sentence) * self._effort(sentence), exhaustive)

    def _retry_with_more_heads(
        self, task: _Task, arcs: Sequence[Sequence[Arc]], chart: Chart, cover: Cover
    ) -> Chart:
        """The ranker may be wrong. If the grammar cannot agree with it, offer the preferences' heads too."""
        sentence = task.sentence
        if not sentence.arcs or chart.exhausted or _has_parse_below(chart, self._knobs.more_heads_regret):
            return chart
        if not (doubtful := self._doubtful_words(sentence, cover)):
            return chart
        limit = self._regret_limit(sentence)
        if chart.goals:
            limit = chart.goals[0].cost
        elif len(doubtful) == len(sentence.words):
            limit += self._knobs.short_sentence_slack
        widened = self._widened(sentence, arcs, doubtful, self._knobs.repair_cost)
        retried = self._search(task, widened, limit, self._effort(sentence))
        return retried if retried.goals else chart

    def _retry_for_frames(self, sentence: Sentence, chart: Chart, parse: Parse) -> Parse:
        """The cheapest derivation may break a frame that a slightly dearer one keeps."""
        if not parse.problems or any(problem.constraint not in _OF_FRAMES for problem in parse.problems):
            return parse
        limit = parse.cost + self._knobs.frame_regret
        self._go_on(sentence, chart, limit, exhaustive=True)
        punctuation = [reading.pos == "PUNCT" for reading in parse.readings]
        for cost, root, derivation in best_derivations(chart, self._knobs.frame_derivations, punctuation):
            if cost > limit:
                break
            other = Readout(self.grammar, self._categories, sentence, chart).whole(cost, root, derivation)
            if not other.problems and _argument_count(other) >= _argument_count(parse):
                return other
        return parse

    def _doubtful_words(self, sentence: Sentence, cover: Cover) -> Sequence[int]:
        """Every word of a short sentence, and in a long one those that were left stranded."""
        if len(sentence.words) <= self._knobs.short_sentence_words:
            return range(len(sentence.words))
        stranded = [piece if isinstance(piece, int) else piece.item.anchor for piece in cover.pieces]
        return stranded if len(stranded) <= self._knobs.most_stranded_words else ()

    def _regret_limit(self, sentence: Sentence) -> float:
        knobs, size = self._knobs, len(sentence.words)
        if not sentence.arcs:
            return knobs.max_regret_without_ranker
        if size <= knobs.short_sentence_words:
            return knobs.max_regret
        return min(knobs.max_regret, knobs.long_sentence_regret * max(1.0, size / knobs.long_sentence_words))

    def _effort(self, sentence: Sentence, with_ranker: int = 1) -> int:
        return with_ranker if sentence.arcs else self._knobs.effort_without_ranker

    def _partial(self, sentence: Sentence, chart: Chart, cover: Cover, cause: str) -> Parse:
        readout = Readout(self.grammar, self._categories, sentence, chart)
        return readout.partial(cover.cost, cover.pieces, cause, _REASONS[cause])

    def _unparsed(self, sentence: Sentence, cause: str) -> Parse:
        """Every word hangs from the first."""
        words = range(len(sentence.words))
        arcs = [[Arc(0 if word else ROOT, 0.0, {})] for word in words]
        layout = Layout((), self._categories, sentence)
        chart = Chart(self._categories, self._knobs, arcs, layout, limit=0.0, strict=False)
        return self._partial(sentence, chart, Cover(0.0, list(words)), cause)

    def parses(self, sentence: Sentence, n: int, pins: Mapping[int, Dependency] | None = None) -> list[Parse]:
        """The sentence's own parse, and then the cheapest others from a wider search."""
        own = sentence.parse
        assert own is not None
        if own.status == "partial":
            return [own]
        arcs = self._candidates(sentence)
        if sentence.arcs:
            arcs = self._widened(sentence, arcs, range(len(sentence.words)), self._knobs.further_head_cost)
        chart = self.exhaustive_chart(
            sentence, self._pinned(arcs, pins or {}), own.cost + self._knobs.further_parses_regret
        )
        punctuation = [reading.pos == "PUNCT" for reading in own.readings]
        found = {_gist(own, punctuation): own}
        # More than are wanted, since some will prove relaxed, or the same but for subtypes of labels.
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
        knobs, every_word = self._knobs, range(len(sentence.words))
        widened = self._widened(sentence, self._candidates(sentence), every_word, knobs.repair_cost)
        arcs = self._pinned(widened, pins)
        if exhaustive:
            return self.exhaustive_chart(sentence, arcs, knobs.further_parses_regret)
        effort = self._effort(sentence, knobs.pinned_effort)
        return self._search(self._task(sentence), arcs, knobs.pinned_regret, effort)

    def exhaustive_chart(self, sentence: Sentence, arcs: Sequence[Sequence[Arc]], limit: float) -> Chart:
        """Every derivation over these arcs that regrets no more than the limit, as far as the steps reach."""
        return self._search(
            self._task(sentence), arcs, limit, self._knobs.further_parses_effort, exhaustive=True
        )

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
        arcs = guided(sentence, sentence.arcs, self._knobs)
        for word, others in self._preferences.beside_ranker(sentence).items():
            arcs[word] = merged(arcs[word], others, self._knobs.standing_head_cost)
        return self.reanalyses.apply(sentence, self._strategies.apply(sentence, arcs))

    def _widened(
        self, sentence: Sentence, arcs: Sequence[Sequence[Arc]], words: Sequence[int], price: float
    ) -> list[Sequence[Arc]]:
        """These words may also take, at a price, the heads and labels that the preferences offer."""
        preferred = self._preferences.arcs(sentence)
        # Where a mark hangs follows from the rest, and must not count against a reanalysis.
        prices = [0.0 if cohort[0].pos == "PUNCT" else price for cohort in sentence.cohorts]
        return [merged(own, preferred[i], prices[i]) if i in words else own for i, own in enumerate(arcs)]

    def _pinned(self, arcs: Sequence[Sequence[Arc]], pins: Mapping[int, Dependency]) -> list[Sequence[Arc]]:
        pinned = list(arcs)
        for word, (head, label) in pins.items():
            offered = next((arc.labels for arc in arcs[word] if arc.head == head), {})
            if label:
                labels = {label: 0.0, OTHER_LABELS: inf}
            elif offered:
                labels = offered | {OTHER_LABELS: self._knobs.repair_cost}
            else:
                labels = {OTHER_LABELS: 0.0}
            pinned[word] = [Arc(head, 0.0, labels)]
        return pinned

    def _task(self, sentence: Sentence) -> _Task:
        words, phrases = self._lifter.word_leaves(sentence, self._knobs), self._lifter.phrase_leaves(sentence)
        if not sentence.arcs:
            # Without a ranker's opinion, a set phrase is preferred to its words taken one by one.
            in_phrases = {word for leaf in phrases for word in range(leaf.start + 1, leaf.end)}
            for leaf in words:
                if leaf.start in in_phrases:
                    leaf.cost += self._knobs.set_phrase_cost
        return _Task(sentence, words, phrases, Layout(self.grammar.requirements, self._categories, sentence))

    def _search(
        self,
        task: _Task,
        arcs: Sequence[Sequence[Arc]],
        limit: float,
        effort: int,
        *,
        strict: bool = False,
        exhaustive: bool = False,
    ) -> Chart:
        knobs, sentence = self._knobs, task.sentence
        chart = Chart(self._categories, knobs, arcs, task.layout, limit, strict, _final_stop(sentence))
        chart.add_leaves(task.words)
        chart.add_leaves(self._priced_phrases(task, chart))
        chart.search(self._steps(sentence) * effort, exhaustive)
        return chart

    def _steps(self, sentence: Sentence) -> int:
        return self._knobs.steps_per_sentence + self._knobs.steps_per_word * len(sentence.words)

    def _priced_phrases(self, task: _Task, chart: Chart) -> Iterator[Leaf]:
        phrase_cost = self._knobs.set_phrase_cost
        for leaf in task.phrases:
            others, cost = range(leaf.start + 1, leaf.end), leaf.cost
            if any(OTHER_LABELS in arc.labels for word in others for arc in chart.options[word]):
                continue  # a pinned word cannot hide in a set phrase
            for word in others if task.sentence.arcs else ():
                arc = chart.arc(word, leaf.start)
                cost += (
                    min(arc.cost + arc.labels.get(FIXED, phrase_cost), phrase_cost) if arc else phrase_cost
                )
            yield Leaf(leaf.start, leaf.end, leaf.reading, leaf.lexeme, cost)


def _final_stop(sentence: Sentence) -> int:
    """A stop that hung from an inner phrase would pull the words before it into that phrase."""
    last = len(sentence.words) - 1
    return last if any(stop in sentence.cohorts[last][0].feats for stop in _STOPS) else -1


def _has_parse_below(chart: Chart, regret: float) -> bool:
    return bool(chart.goals) and chart.goals[0].cost < regret


def _argument_count(parse: Parse) -> int:
    return sum(label.startswith(_ARGUMENTS) for _, label in parse.dependencies)


def _gist(parse: Parse, ignored: Sequence[bool]) -> tuple:
    arcs = zip(parse.dependencies, ignored, strict=True)
    return tuple((head, label.partition(":")[0]) for (head, label), skip in arcs if not skip)
