"""Chooses antecedents: constraints first, then a rule that binds, then the preferences."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache
from math import exp, log

from ..analysis import Anaphor, Referent, Sentence
from ..grammar_files.folders import GrammarFolder
from .discourse import Discourse
from .mentions import REPETITION, SENSE, Entity, Mention, MentionFinder
from .rules import Fact, Rules

_NEAREST, _NEAR = Fact.nearest.value, Fact.near.value
_NEAR_CANDIDATES, _RUNNERS_UP, _REASONS = 3, 3, 3

Option = tuple[Mention, int]
"""A candidate, with a bit for each rule that holds of it."""
Observer = Callable[[Mention, Sequence[Option], int], None]
"""Sees an anaphor, its options, and the rules that speak for leaving it without an antecedent."""


def places(bits: int) -> list[int]:
    return [place for place, digit in enumerate(reversed(f"{bits:b}")) if digit == "1"]


class Resolver:
    def __init__(self, folder: GrammarFolder) -> None:
        self.rules = rules = Rules(folder)
        self._finder = MentionFinder(rules)
        self._binding, self._refusing, self._preferring, self._abstaining = (
            sum(1 << place for place, rule in enumerate(rules.pairs) if rule.statement == statement)
            for statement in ("bind", "refuse", "prefer", "abstain")
        )
        self._of_anaphor, self._of_antecedent, self._of_facts = map(
            self._selector, ("anaphor", "antecedent", "facts")
        )
        self.reweigh(rules.weights)

    def reweigh(self, weights: Sequence[float]) -> None:
        self._weights = weights
        self._score = lru_cache(maxsize=50_000)(lambda held: sum([weights[place] for place in places(held)]))

    def _selector(self, part: str) -> Callable[[int], int]:
        """From the bits of that part to those of the rules that accept it."""
        tests = [getattr(rule, part) for rule in self.rules.pairs]
        tested = 0
        for test in tests:
            for mask in (*test.wanted, test.refused):
                tested |= mask

        @lru_cache(maxsize=20_000)
        def accepting(bits: int) -> int:
            return sum([1 << place for place, test in enumerate(tests) if test.holds(bits)])

        return lambda bits: accepting(bits & tested)

    def annotate(
        self,
        sentences: Sequence[Sentence],
        observe: Observer | None = None,
        discourse: Discourse | None = None,
    ) -> None:
        """The sentences are one document, or go on with this discourse."""
        discourse = discourse or Discourse(self.rules.tagset)
        for sentence in sentences:
            scene = self._finder.scene(sentence, discourse.length)
            discourse.enter(scene)
            anaphors = [mention for mention in scene.mentions if mention.rule]
            # Names first, so that a pronoun before one knows whose it is.
            anaphors.sort(key=lambda mention: not mention.is_referent)
            choices = [(anaphor, *self._resolve(anaphor, discourse, observe)) for anaphor in anaphors]
            stored = [_stored(*choice) for choice in choices if choice[2]]
            sentence.anaphors = sorted([anaphor for anaphor in stored if anaphor.referents])
            discourse.leave(scene)

    def _resolve(
        self, anaphor: Mention, discourse: Discourse, observe: Observer | None
    ) -> tuple[list[str], list[tuple[Mention, float]]]:
        """The names of the rules that decided, and the likeliest candidates with their probabilities."""
        assert anaphor.rule
        own = self._of_anaphor(anaphor.bits)
        options, bound = self._options(anaphor, own, discourse)
        ranking: list[tuple[Mention, float]] = []
        if bound:
            reasons, ranking = [bound[0]], [(bound[1], 1.0)]
        elif options and anaphor.rule.manner != REPETITION:
            if observe:
                observe(anaphor, options, own & self._abstaining)
            reasons, ranking = self._rank(options, self._score(own & self._abstaining))
        if not ranking:
            return [], []
        if anaphor.rule.manner == SENSE:
            anaphor.antecedent = ranking[0][0]
        else:
            discourse.join(anaphor, ranking[0][0])
        return reasons, ranking

    def _options(
        self, anaphor: Mention, own: int, discourse: Discourse
    ) -> tuple[list[Option], tuple[str, Mention] | None]:
        """The candidates that no rule refuses, and the one that the earliest rule binds."""
        options: list[Option] = []
        binding, binder = 0, None
        for mention, facts in discourse.candidates(anaphor):
            if len(options) < _NEAR_CANDIDATES:
                facts |= _NEAR if options else _NEAREST
            held = own & self._of_antecedent(mention.bits | mention.entity.bits) & self._of_facts(facts)
            if held & self._refusing:
                continue
            if (rules := held & self._binding) and (not binding or rules & -rules < binding):
                binding, binder = rules & -rules, mention
            if mention.is_referent or mention.scene is not anaphor.scene or mention.place < anaphor.place:
                options.append((mention, held & self._preferring))
        return options, (self.rules.pairs[binding.bit_length() - 1].name, binder) if binder else None

    def _rank(self, options: list[Option], threshold: float) -> tuple[list[str], list[tuple[Mention, float]]]:
        """An entity has the odds of all its mentions, and its best mention stands for it."""
        scored = sorted(
            [(self._score(held), mention, held) for mention, held in options], key=lambda s: -s[0]
        )
        top = max(scored[0][0], threshold)
        odds: dict[Entity, float] = {}
        best: dict[Entity, Option] = {}
        for score, mention, held in scored:
            odds[mention.entity] = odds.get(mention.entity, 0.0) + exp(score - top)
            best.setdefault(mention.entity, (mention, held))
        ranked = sorted(odds, key=odds.__getitem__, reverse=True)[: 1 + _RUNNERS_UP]
        if not odds[ranked[0]] or log(odds[ranked[0]]) + top < threshold:
            return [], []
        total = sum(odds.values()) + exp(threshold - top)
        held, rivals = best[ranked[0]][1], best[ranked[1]][1] if ranked[1:] else 0
        return self._reasons(held, rivals), [(best[entity][0], odds[entity] / total) for entity in ranked]

    def _reasons(self, held: int, rivals: int) -> list[str]:
        """What speaks most for the winner and not for the runner-up, or failing that for both."""
        for bits in (held & ~rivals, held):
            if weighty := [place for place in places(bits) if self._weights[place] > 0]:
                weighty.sort(key=self._weights.__getitem__, reverse=True)
                return [self.rules.pairs[place].name for place in weighty[:_REASONS]]
        return ["not_refused"]


def _stored(anaphor: Mention, reasons: list[str], ranking: list[tuple[Mention, float]]) -> Anaphor:
    """A link goes to the noun, past any pronouns. If there is none, it goes to the first overt pronoun."""
    assert anaphor.rule
    referents = []
    for mention, probability in ranking:
        noun = mention.noun
        if not noun.is_silent:
            back = anaphor.scene.number - noun.scene.number
            text = noun.scene.sentence.spelling(*(bounds := noun.bounds()))
            referents.append(Referent(back, noun.word, *bounds, round(probability, 3), text))
        elif not referents:
            break
    rule = anaphor.rule
    return Anaphor(
        anaphor.bearer, *anaphor.bounds(), rule.name, rule.manner, ", ".join(reasons), tuple(referents)
    )
