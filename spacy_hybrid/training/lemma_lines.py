"""Decides each lemma's line, from the forms that word lists give it and from running text."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import groupby

from ..analysis.words import split_features
from ..morphology.lexicon import LemmaLine
from ..morphology.words import Words
from .class_fitting import ClassFitter, Fit, Forms
from .text_counts import TextCounts
from .word_lists import Attestation, Evidence

# Articles give a noun each gender that has this share of them. To add to a list's, it takes several.
_SHARE_OF_A_GENDER, _ARTICLES_AGAINST_A_LIST = 0.25, 4
_MOST_CLASSES = 3
# With so many forms listed, or a declension, classes that fit equally well differ in no form that matters.
_WHOLE_PARADIGM = 8
_SEEN, _SHARE_OF_A_VARIANT = 0.5, 0.3
# A class is told from an ending of up to this length that at least so many other lemmas have.
_LONGEST_ENDING, _LEMMAS_OF_AN_ENDING = 6, 6


class LineMaker:
    def __init__(self, words: Words, text: TextCounts) -> None:
        """`words` learns each lemma, since longer ones may be built on it."""
        self._words, self._text, self._fitter = words, text, ClassFitter(words)
        self._text_forms = sorted(text.uses)
        self._listed = set(words.stems.written)
        self._by_ending: defaultdict[tuple[str, str], Counter[str]] = defaultdict(Counter)
        self.lines: dict[tuple[str, str], LemmaLine] = {}
        self.misfits: list[Fit] = []  # those that were left out have no line

    def add(self, evidence: Evidence, advance: Callable[[], object]) -> None:
        """`advance` is called for each lemma."""
        self._listed.update((one.form, pos) for (_, pos), forms in evidence.items() for one in forms)
        undecided: dict[tuple[str, str], list[str]] = {}
        ordered = sorted(evidence, key=lambda key: (len(key[0]), key))
        for _, of_one_length in groupby(ordered, key=lambda key: len(key[0])):
            lines = []
            for lemma, pos in of_one_length:
                advance()
                forms = frozenset(evidence[lemma, pos])
                line, rivals = self._decide(
                    lemma, pos, self._with_articles(lemma, forms) if pos == "NOUN" else forms
                )
                if line:
                    lines.append(line)
                    self.lines[lemma, pos] = line
                if len(rivals) > 1:
                    undecided[lemma, pos] = rivals
                elif line:
                    self._note_ending(line)
            self._words.learn(lines)
        for (lemma, pos), rivals in undecided.items():
            self.lines[lemma, pos] = LemmaLine(lemma, pos, self._likeliest_by_ending(lemma, pos, rivals))

    def _with_articles(self, lemma: str, forms: Forms) -> Forms:
        articles: Counter[str] = Counter()
        for form in {one.form for one in forms}:
            articles.update(self._text.genders.get(form, ()))
        listed = {split_features(one.feats).get("Gender") for one in forms} - {None}
        least = max(_SHARE_OF_A_GENDER * articles.total(), _ARTICLES_AGAINST_A_LIST if listed else 1)
        shown = [gender for gender, count in articles.items() if count >= least and gender not in listed]
        return forms.union(Attestation(lemma, f"Gender={gender}") for gender in shown)

    def _decide(self, lemma: str, pos: str, forms: Forms) -> tuple[LemmaLine | None, list[str]]:
        """The line, and the classes that fit as well as its own where nothing tells them apart."""
        fits = [fit for fit in self._fitter.of_each_class(lemma, pos, forms) if self._is_earned(fit, forms)]
        tied = _best(fits)
        # Taking a noun apart is slow, and needless where its forms leave no doubt.
        if pos != "NOUN" or len(tied) != 1 or tied[0].missed:
            tied = self._narrowed(lemma, pos, forms, tied)
        if not tied:
            self.misfits.append(Fit(LemmaLine(lemma, pos), forms))
            return None, []
        if not tied[0].missed:
            return tied[0].line, [fit.line.classes[0] for fit in tied if fit.line.classes]
        fit = self._repaired(tied[0], fits, forms)
        if fit.missed:
            self.misfits.append(fit)
        return (fit.line if 2 * len(fit.missed) <= len(forms) else None), []

    def _is_earned(self, fit: Fit, forms: Forms) -> bool:
        """A noun class with three genders fits many a noisy entry, so it has to fit several forms exactly."""
        line = fit.line
        if line.pos != "NOUN" or len(self._fitter.genders(line.lemma, line.pos, line.classes[0]) - {""}) < 3:
            return True
        return not fit.missed and len({one.form for one in forms}) > 1

    def _narrowed(self, lemma: str, pos: str, forms: Forms, tied: list[Fit]) -> list[Fit]:
        """Of classes that fit equally well: those that the text prefers, and then the inherited one."""
        inherited = [lexeme.classes for lexeme in self._fitter.inherited(lemma, pos)]
        # A line without classes needs an ending that has some, even where its last part is known.
        if inherited and self._words.stems.pattern(lemma, pos):
            default = self._fitter.fit(LemmaLine(lemma, pos), forms)
            if len(inherited) == 1 or not tied or len(default.missed) < len(tied[0].missed):
                tied = _best([default, *tied])
        is_whole = len(forms) >= _WHOLE_PARADIGM or any("Case=" in one.feats for one in forms)
        if len(tied) > 1 and not is_whole and self._may_be_in_text(lemma):
            seen = [self._forms_in_text(fit.line) for fit in tied]
            tied = [fit for fit, count in zip(tied, seen, strict=True) if count == max(seen)]
        if tied and not tied[0].line.classes:
            return tied[:1]
        # A class that leaves the gender open fits whatever the lists say, and so is the last choice.
        tied = [fit for fit in tied if self._fitter.genders(lemma, pos, fit.line.classes[0]) != {""}] or tied
        ranks = {classes: rank for rank, classes in enumerate(inherited)}
        return sorted(tied, key=lambda fit: ranks.get(fit.line.classes[0], len(ranks)))

    def _may_be_in_text(self, lemma: str) -> bool:
        beginning = lemma[: max(3, len(lemma) - 2)]
        place = bisect_left(self._text_forms, beginning)
        return any(form.startswith(beginning) for form in self._text_forms[place : place + 1])

    def _forms_in_text(self, line: LemmaLine) -> int:
        """Those that a list gives to any lemma tell nothing."""
        forms = [form for form in self._fitter.spellings(line) if (form, line.pos) not in self._listed]
        return sum(self._is_in_text(form, line.pos) for form in forms)

    def _is_in_text(self, form: str, pos: str) -> bool:
        return self._text.count(form, [pos]) >= _SEEN

    def _repaired(self, fit: Fit, fits: Sequence[Fit], forms: Forms) -> Fit:
        """By a second class, by irregular stems, and at last by whole forms."""
        if fit.line.pos == "VERB":
            return self._repaired_verb(fit, forms)
        if fit.line.pos == "NOUN":
            fit = self._with_more_classes(fit, fits, forms)
        noise = frozenset(one for one in fit.missed if self._has_commoner_rival(one, forms - fit.missed, fit))
        fit = self._fitter.with_allomorphs(Fit(fit.line, fit.missed - noise), forms - noise)
        fit = self._fitter.with_cells(fit, forms - noise, fit.missed)
        return Fit(fit.line, fit.missed | noise)

    def _has_commoner_rival(self, missed: Attestation, generated: Forms, fit: Fit) -> bool:
        """Where a list has the regular form too, an irregular one has to be about as common in the text."""
        uses = [
            self._text.count(one.form, [fit.line.pos]) for one in generated if one.feats == missed.feats != ""
        ]
        return bool(uses) and self._text.count(missed.form, [fit.line.pos]) <= _SHARE_OF_A_VARIANT * max(uses)

    def _repaired_verb(self, fit: Fit, forms: Forms) -> Fit:
        """Lists give many verbs wrong forms, made by a careless rule. So running text has to confirm them."""
        if not (confirmed := self._confirmed(fit)):
            return fit
        trial = self._fitter.with_allomorphs(fit, forms)
        if len({one.form for one in fit.missed - trial.missed}) > 1 and not confirmed <= trial.missed:
            fit = trial
        return self._fitter.with_cells(fit, forms, self._confirmed(fit))

    def _confirmed(self, fit: Fit) -> Forms:
        """The missed forms that the text has, and that are not the forms of another cell."""
        seen = [one for one in fit.missed if not self._text.words or self._is_in_text(one.form, "VERB")]
        regular = self._fitter.spellings(fit.line) if seen else set()
        return frozenset(one for one in seen if one.form not in regular)

    def _with_more_classes(self, fit: Fit, fits: Sequence[Fit], forms: Forms) -> Fit:
        """For a noun with two genders or two plurals. No class may bring a form that the lists contradict."""
        helpful = [one for one in fits if one is fit or not fit.missed <= one.missed]
        if len(helpful) < 2 or not fit.line.classes:
            return fit
        sound = [one for one in helpful if self._fitter.is_borne_out(one.line, forms)]
        if fit not in sound:
            return fit
        while fit.missed and len(fit.line.classes) < _MOST_CLASSES:
            more = min(sound, key=lambda one: len(one.missed & fit.missed))
            if fit.missed <= more.missed:
                break
            line = fit.line._replace(classes=fit.line.classes + more.line.classes)
            fit = Fit(line, fit.missed & more.missed)
        return fit

    def _note_ending(self, line: LemmaLine) -> None:
        classes = line.classes or [one.classes for one in self._fitter.inherited(line.lemma, line.pos)]
        for ending in _endings(line.lemma) if not line.irregular else ():
            self._by_ending[line.pos, ending].update(classes)

    def _likeliest_by_ending(self, lemma: str, pos: str, rivals: list[str]) -> tuple[str, ...]:
        """Going by the lemmas that left no doubt. Where those differ in gender, the lemma gets both."""
        for ending in _endings(lemma):
            counts = Counter({classes: self._by_ending[pos, ending][classes] for classes in rivals})
            if counts.total() >= _LEMMAS_OF_AN_ENDING:
                by_gender: dict[frozenset[str], str] = {}
                for classes, count in counts.most_common():
                    if not by_gender or count >= _SHARE_OF_A_GENDER * counts.total():
                        by_gender.setdefault(self._fitter.genders(lemma, pos, classes), classes)
                return tuple(by_gender.values())
        return (rivals[0],)


def _best(fits: Iterable[Fit]) -> list[Fit]:
    ranked = sorted(fits, key=_faults)
    return [fit for fit in ranked if _faults(fit) == _faults(ranked[0])]


def _faults(fit: Fit) -> tuple[int, int]:
    return len(fit.missed), fit.strain


def _endings(lemma: str) -> list[str]:
    """The longest first, down to the empty one."""
    return [lemma[start:] for start in range(max(0, len(lemma) - _LONGEST_ENDING), len(lemma) + 1)]
