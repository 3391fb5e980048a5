"""Holds a derivation to the grammar's well-formedness conditions, which name faults and change no arc."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..analysis import Problem, Reading
from ..analysis.words import join_features, split_features
from ..grammar_files.folders import GrammarFolder
from ..grammar_files.patterns import TagSet
from .condition_reader import CONDITIONS_FILE, NAMED_WORD, ConditionReader, Refusal
from .tree_matching import Bindings, Derived, TreeMatcher


class Conditions:
    def __init__(self, folder: GrammarFolder, tagset: TagSet) -> None:
        reader = ConditionReader(folder, tagset, CONDITIONS_FILE)
        self._refusals, self.examples = reader.refusals, reader.examples
        self._matcher = TreeMatcher(reader, tagset, [refusal.shape for refusal in reader.refusals])

    def faults(self, derived: Derived) -> Iterator[tuple[str, Problem]]:
        """Each with the name of the statement that found it."""
        for place, bound in self._matcher.matches(derived):
            refusal = self._refusals[place]
            yield refusal.name, _problem(refusal, bound, derived)


def wanted_features(reading: Reading, feats: str, model: Reading | None, copied: Sequence[str]) -> str:
    """The reading's features, changed to `feats` and to those that it copies from the model.

    A new verb form keeps nothing of the old one.
    """
    given = split_features(feats)
    wanted = given if "VerbForm" in given else split_features(reading.feats) | given
    if model:
        own = {"Person": "3"} | split_features(model.feats)
        wanted = wanted | {name: own[name] for name in copied if name in own}
    return join_features(f"{name}={value}" for name, value in wanted.items())


def _problem(refusal: Refusal, bound: Bindings, derived: Derived) -> Problem:
    words = derived.sentence.words
    message = NAMED_WORD.sub(lambda match: f"'{words[bound[match[1]]].form}'", refusal.message)
    named = NAMED_WORD.findall(refusal.message) or [refusal.shape.variable]
    problem = Problem(refusal.constraint, tuple(sorted({bound[name] for name in named})), message)
    if not (mend := refusal.mend):
        return problem
    model = derived.readings[bound[mend.model]] if mend.model else None
    word = bound[mend.variable]
    return problem._replace(
        mend=(word, wanted_features(derived.readings[word], mend.feats, model, mend.copied))
    )
