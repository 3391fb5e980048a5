"""Chooses antecedents: constraints first, then a rule that binds, then the preferences."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from math import exp, log
from operator import add
from typing import NamedTuple

from ..analysis import Anaphor, Referent, Sentence
from ..grammar_files.folders import GrammarFolder
from ..grammar_files.tag_bits import Selector
from ..kernels.bits import places
from ..kernels.cache import Cache
from .discourse import Discourse
from .mentions import REPETITION, SENSE, Entity, Mention, MentionFinder
from .rules import Fact, Rules

_NEAREST, _NEAR = Fact.nearest.value, Fact.near.value
_NEAR_CANDIDATES, _RUNNERS_UP, _REASONS = 3, 3, 3


class Option(NamedTuple):
    """A candidate that no rule refuses."""

    mention: Mention
    held: int  # a bit for each preference that holds of it


class _Choice(NamedTuple):
    reasons: list[str]  # the names of the rules that decided
    ranking: list[tuple[Mention, float]]  # the likeliest candidates with their probabilities, the best first

    @property
    def antecedent(self) -> Mention:
        mention, _ = self.ranking[0]
        return mention


Observer = Callable[[Mention, Sequence[Option]], Sequence[Option] | None]
"""Sees an anaphor and its options. If it returns some of them, the choice is among those."""


class _Scale:
    """The weights of the rules, for one kind of anaphor."""

    def __init__(self, weights: Sequence[float]) -> None:
        self.weights = weights
        self.score = Cache(lambda held: sum([weights[place] for place in places(held)]), 10_000)


class Resolver:
    """The anaphora stage. A set of rules is an integer, with a bit for each of `rules.pairs`."""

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
        self.trust = rules.trust
        self.reweigh(rules.weights, rules.changes_by_kind)

    def reweigh(self, weights: Sequence[float], changes_by_kind: Mapping[str, Sequence[float]]) -> None:
        self._scales = {}
        for kind in (rule.name for rule in self.rules.anaphors):
            changes = changes_by_kind.get(kind)
            self._scales[kind] = _Scale(list(map(add, weights, changes)) if changes else weights)

    def _selector(self, part: str) -> Callable[[int], int]:
        """A function from the tags of an anaphor or antecedent, or from facts, to the rules that fit."""
        return Selector([getattr(rule, part) for rule in self.rules.pairs]).passed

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
            # All are resolved before any is stored, since a later link may lead on from an earlier one.
            choices = [(anaphor, self._resolve(anaphor, discourse, observe)) for anaphor in anaphors]
            stored = [_stored(anaphor, choice) for anaphor, choice in choices if choice]
            sentence.anaphors = sorted([anaphor for anaphor in stored if anaphor.referents])
            discourse.leave(scene)

    def _resolve(self, anaphor: Mention, discourse: Discourse, observe: Observer | None) -> _Choice | None:
        """Links the anaphor to its antecedent, if it has one."""
        assert anaphor.rule
        own = self._of_anaphor(anaphor.bits)
        options, choice = self._options(anaphor, own, discourse)
        if not choice and options and anaphor.rule.manner != REPETITION:
            if observe:
                options = list(observe(anaphor, options) or options)
            scale = self._scales[anaphor.rule.name]
            trust = self.trust.get(anaphor.rule.name, 1.0)
            choice = self._rank(options, scale, scale.score(own & self._abstaining), trust)
        if not choice:
            return None
        if anaphor.rule.manner == SENSE:
            anaphor.antecedent = choice.antecedent
        else:
            discourse.join(anaphor, choice.antecedent)
        return choice

    def _options(
        self, anaphor: Mention, own: int, discourse: Discourse
    ) -> tuple[list[Option], _Choice | None]:
        """The candidates that no rule refuses, and the one that the earliest rule binds."""
        options: list[Option] = []
        binding, binder = 0, None
        for mention, facts in discourse.candidates(anaphor):
            if len(options) < _NEAR_CANDIDATES:
                facts |= _NEAR if options else _NEAREST
            held = own & self._of_antecedent(mention.bits | mention.entity.bits) & self._of_facts(facts)
            if held & self._refusing:
                continue
            if rules := held & self._binding:
                earliest = rules & -rules  # the lowest bit
                if not binding or earliest < binding:
                    binding, binder = earliest, mention
            if mention.is_referent or mention.scene is not anaphor.scene or mention.place < anaphor.place:
                options.append(Option(mention, held & self._preferring))
        if not binder:
            return options, None
        return options, _Choice([self.rules.pairs[binding.bit_length() - 1].name], [(binder, 1.0)])

    def _rank(self, options: list[Option], scale: _Scale, threshold: float, trust: float) -> _Choice | None:
        """An entity has the odds of all its mentions. Its best noun stands for it, or else its best pronoun.

        `threshold` is the score of having no antecedent, and `trust` scales the probabilities.
        """
        options = sorted(options, key=lambda option: -scale.score(option.held))
        top = max(scale.score(options[0].held), threshold)
        odds: dict[Entity, float] = {}
        best: dict[Entity, Option] = {}
        nouns: dict[Entity, Mention] = {}
        for option in options:
            entity = option.mention.entity
            odds[entity] = odds.get(entity, 0.0) + exp(scale.score(option.held) - top)
            best.setdefault(entity, option)
            if option.mention.is_referent:
                nouns.setdefault(entity, option.mention)
        ranked = sorted(odds, key=odds.__getitem__, reverse=True)[: 1 + _RUNNERS_UP]
        winner, *runners_up = ranked
        if not odds[winner] or log(odds[winner]) + top < threshold:
            return None
        total = sum(odds.values()) + exp(threshold - top)
        rivals = best[runners_up[0]].held if runners_up else 0
        ranking = [
            (nouns.get(entity, best[entity].mention), trust * odds[entity] / total) for entity in ranked
        ]
        return _Choice(self._reasons(best[winner].held, rivals, scale.weights), ranking)

    def _reasons(self, held: int, rivals: int, weights: Sequence[float]) -> list[str]:
        """What speaks most for the winner and not for the runner-up, or failing that for both."""
        for bits in (held & ~rivals, held):
            if weighty := [place for place in places(bits) if weights[place] > 0]:
                weighty.sort(key=weights.__getitem__, reverse=True)
                return [self.rules.pairs[place].name for place in weighty[:_REASONS]]
        return ["not_refused"]


def _stored(anaphor: Mention, choice: _Choice) -> Anaphor:
    """A link goes to the noun, past any pronouns. If there is none, it goes to the first overt pronoun."""
    assert anaphor.rule
    referents = []
    for mention, probability in choice.ranking:
        noun = mention.noun
        if not noun.is_silent:
            back = anaphor.scene.number - noun.scene.number
            text = noun.scene.sentence.spelling(*(bounds := noun.bounds()))
            referents.append(Referent(back, noun.word, *bounds, round(probability, 3), text))
        elif not referents:
            break
    rule = anaphor.rule
    return Anaphor(
        anaphor.bearer, *anaphor.bounds(), rule.name, rule.manner, ", ".join(choice.reasons), tuple(referents)
    )
