"""From a lemma and features to forms: those of the word lists, and those that the rules build."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property, partial
from typing import NamedTuple

from ..analysis.words import split_features
from .analyser import Analyser
from .words import LONGEST_WORD

# A form with one of these is given only when it is asked for.
_MARKED = frozenset({"Typo", "Abbr", "Foreign", "Style"})
# Asked for, these choose a form as an inflection does.
_STYLES = frozenset({"Abbr", "Style"})
_RULE_COST = 1.0
_UNSEEN_COST, _SIGHTINGS_OF_A_LISTED_FORM = 2.5, 2
# A feature that was not asked for costs this, and one that was takes as much off.
_FEATURE_COST = 0.1
# A form that is this much dearer than the best is there to be analysed, not to be written.
_BEAM = 2.5


class _Option(NamedTuple):
    feats: str
    cost: float
    spell: Callable[[], list[str]]


class _Fit(NamedTuple):
    """How well a form answers a request. Lower is better, and the first fields count first."""

    has_unasked_degree: bool
    features_not_shown: int
    cost: float


class Inflector:
    def __init__(self, analyser: Analyser) -> None:
        self._analyser, self._words = analyser, analyser.words

    @cached_property
    def _listed_forms(self) -> dict[tuple[str, str], tuple[str, ...]]:
        found: dict[tuple[str, str], tuple[str, ...]] = {}
        for form, (lemma, pos, _) in self._analyser.forms.entries():
            if form not in (known := found.get((lemma.lower(), pos), ())):
                found[lemma.lower(), pos] = (*known, form)
        return found

    def _listed(self, lemma: str, pos: str) -> list[_Option]:
        forms, found = self._analyser.forms, []
        for form in self._listed_forms.get((lemma, pos), ()):
            for reading in forms.readings(form):
                is_other = (reading.lemma.lower(), reading.pos) != (lemma, pos)
                if is_other or self._analyser.known.is_overruled(form, reading):
                    continue
                # A form seen once may be a slip, and yields to the rules.
                seen = forms.frequency(form, (reading.lemma, reading.pos, reading.feats))
                if forms.is_listed(form):
                    seen += _SIGHTINGS_OF_A_LISTED_FORM
                found.append(_Option(reading.feats, _UNSEEN_COST / (1 + seen), partial(list, [form])))
        return found

    def _paradigm(self, lemma: str, pos: str) -> Iterator[_Option]:
        listed = self._listed(lemma, pos)
        built = list(self._words.forms(lemma, pos)) if len(lemma) <= LONGEST_WORD else []
        yield from listed
        yield from (_Option(form.feats, form.cost + _RULE_COST, form.spell) for form in built)
        if not (listed or built):
            for reading in self._analyser.cohort(lemma, True):
                if (reading.lemma, reading.pos) == (lemma, pos):
                    yield _Option(reading.feats, reading.cost, partial(list, [lemma]))

    def _fit(self, option: _Option, wanted: dict[str, set[str]]) -> _Fit | None:
        own = split_features(option.feats)
        shared = [name for name in own if name in wanted]
        if any(wanted[name].isdisjoint(own[name].split(",")) for name in shared):
            return None
        if not _MARKED.isdisjoint(own.keys() - wanted.keys()):
            return None
        inflectional = self._words.morphs.tags.names.intersection(shared) - {"Gender"}
        inflectional |= _STYLES.intersection(shared)
        return _Fit(
            "Degree" not in wanted and own.get("Degree", "Pos") != "Pos",
            len(wanted) - len(inflectional),
            option.cost + _FEATURE_COST * (len(own) - 2 * len(shared)),
        )

    def _may_lack_a_gender(self, lemma: str, pos: str) -> bool:
        """Unless a written line settles the gender, the caller may know better than a guess or a list."""
        return (lemma, pos) not in self._words.stems.written

    def _is_only_a_verb(self, lemma: str) -> bool:
        stems = self._words.stems
        return bool(stems.find(lemma, "VERB")) and not stems.find(lemma, "ADJ")

    def inflect(self, written: str, pos: str, feats: str) -> list[str]:
        """Of the forms that no feature rules out, those that show most of the features."""
        lemma = self._analyser.spelling.standard(written)
        if pos == "ADJ" and "VerbForm=Part" in feats and self._is_only_a_verb(lemma.lower()):
            # Some treebanks give a participle that serves as an adjective its verb's lemma.
            return self.inflect(written, "VERB", _as_participle(feats))
        wanted = {name: set(value.split(",")) for name, value in split_features(feats).items()}
        options = self._paradigm(lemma.lower(), pos)
        fitting = [(fit, option) for option in options if (fit := self._fit(option, wanted))]
        if not fitting:
            if "Gender" in wanted and self._may_lack_a_gender(lemma.lower(), pos):
                return self.inflect(written, pos, "|".join(f for f in feats.split("|") if "Gender=" not in f))
            # Ptan marks a noun that has only a plural, which is then its lemma.
            return [written] if pos == "PROPN" or "Ptan" in wanted.get("Number", ()) else []
        fitting.sort(key=lambda entry: entry[0])
        best, _ = fitting[0]
        worst = best._replace(cost=best.cost + _BEAM + _RULE_COST)
        forms = [form for fit, option in fitting if fit <= worst for form in option.spell()]
        if "Inf" in wanted.get("VerbForm", ()):
            forms.sort(key=lambda form: form != lemma)  # a treebank may have only a clipped infinitive
        capital = lemma[0].isupper() or pos in self._analyser.spelling.capitalized
        return list(dict.fromkeys(_cased(form, lemma) if capital else form for form in forms))


def _as_participle(feats: str) -> str:
    agreement = [feature for feature in feats.split("|") if feature.startswith(("Gender=", "Number="))]
    return "|".join([*agreement, "Tense=Past", "VerbForm=Part"])


def _cased(form: str, lemma: str) -> str:
    """With the lemma's capitals, as far as the two agree."""
    pairs = zip(form, lemma.lower(), strict=False)
    same = next(
        (place for place, (one, other) in enumerate(pairs) if one != other), min(len(form), len(lemma))
    )
    form = lemma[:same] + form[same:]
    return form[:1].upper() + form[1:]
