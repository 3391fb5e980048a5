"""Finds the classes, and the irregular stems, under which the word grammar generates a lemma's forms."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cache, lru_cache
from typing import NamedTuple

from ..analysis.words import split_features
from ..morphology.lexemes import Lexeme
from ..morphology.lexicon import LemmaLine
from ..morphology.morphs import Cell
from ..morphology.words import Inflection, Words
from .word_lists import Attestation

# Two-level rules seldom look further into a stem, so lemmas that differ only before that inflect alike.
_CONTEXT = 4
_MOST_REPAIRS, _STEMS_TRIED = 3, 4
_PLACEHOLDER = "x"

Forms = frozenset[Attestation]


class Fit(NamedTuple):
    line: LemmaLine
    missed: Forms  # what it does not generate
    strain: int = 0  # how often it departs from a listed declension in what it prefers or adds


class ClassFitter:
    def __init__(self, words: Words) -> None:
        self._words, self._stems = words, words.stems
        self.paradigm = lru_cache(maxsize=50)(self._paradigm)
        self._genders: dict[str, frozenset[str]] = {}
        self._agree = cache(self._find_agreement)
        self._missed_by_ending: dict[tuple, dict[str, Fit]] = {}

    def of_each_class(self, lemma: str, pos: str, forms: Forms) -> list[Fit]:
        """One for each combination of classes that a written line has and that the lemma's ending allows."""
        cut = max(0, _shared_beginning(lemma, forms) - _CONTEXT)
        beginning, ending = lemma[:cut], lemma[cut:]
        endings = frozenset([Attestation(one.form[cut:], one.feats) for one in forms])
        if (misses := self._missed_by_ending.get(key := (ending, pos, endings))) is None:
            misses = self._missed_by_ending[key] = {}
            listed_genders = {split_features(one.feats).get("Gender", "") for one in forms} - {""}
            for classes in self._stems.combinations.get(pos, ()):
                with suppress(ValueError):
                    if pos != "NOUN" or self._may_have_gender(ending, classes, listed_genders):
                        misses[classes] = self.fit(LemmaLine(ending, pos, (classes,)), endings)
        restored = {one: Attestation(beginning + one.form, one.feats) for one in endings}
        return [
            Fit(
                LemmaLine(lemma, pos, (classes,)),
                frozenset([restored[one] for one in fit.missed]),
                fit.strain,
            )
            for classes, fit in misses.items()
        ]

    def _may_have_gender(self, noun: str, classes: str, listed: set[str]) -> bool:
        own = self.genders(noun, "NOUN", classes)
        return not listed or "" in own or not own.isdisjoint(listed)

    def fit(self, line: LemmaLine, forms: Forms) -> Fit:
        paradigm = self.paradigm(line)
        missed = [
            one
            for one in forms
            if not any(self._agree(cell.feats, one.feats) and one.form in cell.spell() for cell in paradigm)
        ]
        return Fit(line, frozenset(missed), 0 if missed else self._strain(paradigm, forms))

    def _strain(self, paradigm: Sequence[Inflection], forms: Forms) -> int:
        """A list that gives cases is taken to give the usual form of each, in every number that there is."""
        declined = [one for one in forms if "Case=" in one.feats]
        if not declined:
            return 0
        numbers = {split_features(one.feats).get("Number") for one in declined}
        strain = len({split_features(cell.feats).get("Number") for cell in paradigm} - numbers)
        for one in declined:
            cells = [cell for cell in paradigm if self._agree(cell.feats, one.feats)]
            if one.form not in min(cells, key=lambda cell: cell.cost).spell():
                strain += 1
        return strain

    def _paradigm(self, line: LemmaLine) -> list[Inflection]:
        if not (line.classes or line.irregular):
            return list(self._words.forms(line.lemma, line.pos))
        lexemes = self._stems.lexemes_of(line)
        return [cell for lexeme in lexemes for cell in self._words.forms(line.lemma, line.pos, lexeme)]

    def is_borne_out(self, line: LemmaLine, forms: Forms) -> bool:
        """Whether the line gives one of the listed forms in each cell for which there are any."""
        paradigm, inflected = self.paradigm(line), [one for one in forms if "Number=" in one.feats]
        for feats in {cell.feats for cell in paradigm}:
            listed = {one.form for one in inflected if self._agree(feats, one.feats)}
            if listed and not any(cell.feats == feats and listed & {*cell.spell()} for cell in paradigm):
                return False
        return True

    def spellings(self, line: LemmaLine) -> set[str]:
        return {form for cell in self.paradigm(line) for form in cell.spell()}

    def _find_agreement(self, own: str, listed: str) -> bool:
        """A feature that only one side has is no clash."""
        wanted = split_features(listed)
        return all(value in wanted.get(name, value).split(",") for name, value in split_features(own).items())

    def with_allomorphs(self, fit: Fit, forms: Forms) -> Fit:
        """Adds the irregular stems that explain most of what the line misses."""
        for _ in range(_MOST_REPAIRS):
            if not fit.missed:
                break
            best = fit
            for item in self._likely_allomorphs(fit):
                with suppress(ValueError):
                    trial = self.fit(fit.line._replace(irregular=(*fit.line.irregular, item)), forms)
                    best = min(best, trial, key=lambda one: len(one.missed))
            if best is fit:
                break
            fit = best
        return fit

    def _likely_allomorphs(self, fit: Fit) -> list[str]:
        """What is left of the missed forms without the endings that each kind of stem takes."""
        votes: Counter[str] = Counter()
        for name in self._words.morphs.allomorphs:
            for cell in self._cells_of_allomorph(fit.line, name):
                ending = "".join(suffix.text[1:] for suffix in cell.suffixes)
                votes.update(
                    f"{name}={one.form.removesuffix(ending)}"
                    for one in fit.missed
                    if one.form.endswith(ending) and one.form != ending and self._agree(cell.feats, one.feats)
                )
        return sorted(votes, key=lambda item: (-votes[item], item))[:_STEMS_TRIED]

    def _cells_of_allomorph(self, line: LemmaLine, name: str) -> list[Inflection]:
        try:
            paradigm = self.paradigm(line._replace(irregular=(f"{name}={_PLACEHOLDER}",)))
        except ValueError:
            return []
        cells = [cell for cell in paradigm if cell.stem.text == _PLACEHOLDER]
        # One that serves every cell is of another part of speech, whose grades this one's endings ignore.
        return cells if {cell.feats for cell in cells} != {cell.feats for cell in paradigm} else []

    def with_cells(self, fit: Fit, forms: Forms, irregular: Iterable[Attestation]) -> Fit:
        """Writes these forms into the rows of the paradigm, beside the regular ones that are attested."""
        paradigm = [cell for cell in self.paradigm(fit.line) if cell.suffixes]
        cells: dict[Cell, dict[str, None]] = {}
        for one in sorted(irregular):
            for cell in paradigm:
                if one.feats and self._agree(cell.feats, one.feats):
                    kept = sorted(
                        {o.form for o in forms if self._agree(cell.feats, o.feats)} & {*cell.spell()}
                    )
                    cells.setdefault(cell.suffixes[-1].cell, {}).update(dict.fromkeys([*kept, one.form]))
        if not cells:
            return fit
        try:
            trial = self.fit(fit.line._replace(irregular=(*fit.line.irregular, *_rows(cells))), forms)
        except ValueError:
            return fit
        return trial if len(trial.missed) < len(fit.missed) else fit

    def genders(self, lemma: str, pos: str, classes: str) -> frozenset[str]:
        """Those of the class's forms, with an empty one for a form that leaves it open."""
        if classes not in self._genders:
            paradigm = self.paradigm(LemmaLine(lemma, pos, (classes,)))
            self._genders[classes] = frozenset(split_features(c.feats).get("Gender", "") for c in paradigm)
        return self._genders[classes]

    def inherited(self, lemma: str, pos: str) -> Sequence[Lexeme]:
        """What a line without classes would give the lemma."""
        return self._words.structure(lemma, pos).lexemes


def _shared_beginning(lemma: str, forms: Forms) -> int:
    length = len(lemma)
    for one in forms:
        while not one.form.startswith(lemma[:length]):
            length -= 1
    return length


def _rows(cells: dict[Cell, dict[str, None]]) -> list[str]:
    """As stems.tsv writes them, such as `noun=,uomini`."""
    rows: dict[str, list[str]] = {}
    for (name, place), forms in sorted(cells.items()):
        row = rows.setdefault(name, [])
        row += [""] * (place - len(row)) + ["/".join(forms)]
    return [f"{name}={','.join(row)}" for name, row in rows.items()]
