"""Words that come with tags. What the input says of a word stands, and the analysis fills in the rest."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence

from ..analysis import Cohort, Reading
from ..analysis.words import TAGGED
from ..grammar_files.tagtable import TagTable
from ..kernels.cache import Cache
from .cohorts import distinct

_TAGGED_BONUS, _NEW_READING_COST = 3.0, 4.0


def has_hints(given: Cohort) -> bool:
    """Input with blank columns gives readings that say nothing."""
    return any(hint.lemma or hint.pos or hint.feats or hint.functions for hint in given)


def favouring(own: Cohort, told: Cohort) -> Cohort:
    """All our readings, with those marked and made cheaper that have another tagger's part of speech.

    The tagger's own reading joins them if we have none such, or only a guess.
    """
    wanted = {reading.pos for reading in told}
    known = {reading.pos for reading in own if not reading.guessed}
    added = [r._replace(cost=_NEW_READING_COST, guessed=True) for r in told if r.pos not in known]
    return distinct(
        reading._replace(cost=reading.cost - _TAGGED_BONUS, tags=(*reading.tags, TAGGED))
        if reading.pos in wanted
        else reading
        for reading in (*own, *added)
    )


class GivenTags:
    def __init__(
        self,
        table: TagTable,
        inflecting: Collection[str],
        cohort: Callable[[str, bool], Cohort],
        listed: Callable[[str], Sequence[Reading]],
        of_pos: Callable[[str, str], Sequence[Reading]],
    ) -> None:
        """The calls give a form's readings: all, those that the lists have, and those in a part of speech.

        `inflecting` are the parts of speech in which the lists alone will not do.
        """
        self._table, self._inflecting = table, inflecting
        self._cohort, self._listed, self._of_pos = cohort, listed, of_pos
        self.narrow = Cache(self._narrow, 40_000)

    def _narrow(self, form: str, opening: bool, xpos: str, given: Cohort) -> Cohort:
        if given and all(hint.lemma and hint.pos and hint.feats for hint in given):
            return given
        if given and all(hint.pos == "PROPN" for hint in given):
            return tuple([hint._replace(lemma=hint.lemma or form) for hint in given])
        if given and all(hint.lemma and hint.pos and hint.pos not in self._inflecting for hint in given):
            return distinct(reading for hint in given for reading in self._complete_from_lists(form, hint))
        cohort = self._cohort(form, opening)
        if xpos and not any(hint.pos for hint in given) and (meanings := self._table.meanings(xpos)):
            options = [r for pos in dict.fromkeys(m.pos for m in meanings) for r in cohort if r.pos == pos]
            narrowed = self._table.narrow(meanings, options or self._of_pos(form, meanings[0].pos))
            cohort = distinct(reading._replace(tags=()) for reading in narrowed)
        if has_hints(given):
            cohort = distinct(reading for hint in given for reading in self._complete(form, hint, cohort))
        return cohort

    def _complete_from_lists(self, form: str, hint: Reading) -> Iterator[Reading]:
        listed = [reading for reading in self._listed(form) if reading.pos == hint.pos]
        return self._complete(form, hint, listed or [hint])

    def _complete(self, form: str, hint: Reading, cohort: Sequence[Reading]) -> Iterator[Reading]:
        fitting = [r for r in cohort if r.pos == hint.pos or not hint.pos] or self._of_pos(form, hint.pos)
        fitting = [reading for reading in fitting if reading.lemma == hint.lemma] or fitting
        fitting = [reading for reading in fitting if hint.feats and reading.feats == hint.feats] or fitting
        for reading in fitting:
            if hint.pos:
                reading = reading._replace(guessed=False, tags=())
            yield reading._replace(
                lemma=hint.lemma or reading.lemma, feats=hint.feats or reading.feats, functions=hint.functions
            )
