"""From a lemma and features to forms: those of the word lists, and those that the rules build."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property, partial

from ..analysis.words import split_features
from .analyser import Analyser
from .words import LONGEST_WORD, Spelt

# A form with one of these is given only when it is asked for.
_MARKED = frozenset({"Typo", "Abbr", "Foreign", "Style"})
_RULE_COST = 1.0
# A form that is this much dearer than the best is there to be analysed, not to be written.
_BEAM = 2.5


class Inflector:
    def __init__(self, analyser: Analyser) -> None:
        self._analyser, self._words = analyser, analyser.words

    @cached_property
    def _listed(self) -> dict[tuple[str, str], list[tuple[str, float, str]]]:
        lexicon = self._analyser.lexicon
        found: dict[tuple[str, str], list[tuple[str, float, str]]] = {}
        for form in lexicon.forms():
            for reading in lexicon.readings(form):
                # A form seen once may be a slip, and yields to the rules.
                seen = lexicon.frequency(form, reading[:3]) + 2 * lexicon.is_listed(form)
                cost = 2.5 * _RULE_COST / (1 + seen)
                found.setdefault((reading.lemma.lower(), reading.pos), []).append((reading.feats, cost, form))
        return found

    def _paradigm(self, lemma: str, pos: str) -> Iterator[tuple[str, float, Spelt]]:
        listed = self._listed.get((lemma, pos), ())
        yield from ((feats, cost, partial(list, [form])) for feats, cost, form in listed)
        built = list(self._words.forms(lemma, pos)) if len(lemma) <= LONGEST_WORD else []
        yield from ((feats, cost + _RULE_COST, spell) for feats, cost, spell in built)
        if not (listed or built):
            yield from (
                (r.feats, r.cost, partial(list, [lemma]))
                for r in self._analyser.analyse(lemma, True)
                if r[:2] == (lemma, pos)
            )

    def inflect(self, written: str, pos: str, feats: str) -> list[str]:
        """Of the forms that no feature rules out, those that show most of the features."""
        lemma = self._analyser.spelling.standard(written)
        wanted = {name: set(value.split(",")) for name, value in split_features(feats).items()}
        ranked = []
        for own_feats, cost, spell in self._paradigm(lemma.lower(), pos):
            own = split_features(own_feats)
            shared = [name for name in own if name in wanted]
            if all(wanted[name].intersection(own[name].split(",")) for name in shared) and _MARKED.isdisjoint(
                own.keys() - wanted.keys()
            ):
                inflectional = self._words.morphs.tags.names.intersection(shared) - {"Gender"}
                unasked = "Degree" not in wanted and own.get("Degree", "Pos") != "Pos"
                ranked.append(
                    ((unasked, -len(inflectional)), cost + 0.1 * (len(own) - 2 * len(shared)), spell)
                )
        ranked.sort(key=lambda entry: entry[:2])
        forms = [
            form
            for shown, cost, spell in ranked
            if shown == ranked[0][0] and cost <= ranked[0][1] + _BEAM + _RULE_COST
            for form in spell()
        ]
        if not ranked and "Gender" in wanted and (lemma.lower(), pos) not in self._words.stems.lemmas:
            # The gender of an unknown lemma is a guess, and the caller knows better.
            return self.inflect(written, pos, "|".join(f for f in feats.split("|") if "Gender=" not in f))
        if pos == "PROPN" and not ranked:
            return [written]
        capital = lemma[0].isupper() or pos in self._analyser.spelling.capitalized
        return list(dict.fromkeys(_cased(form, lemma) if capital else form for form in forms))


def _cased(form: str, lemma: str) -> str:
    """With the lemma's capitals, as far as the two agree."""
    pairs = zip(form, lemma.lower(), strict=False)
    same = next(
        (place for place, (one, other) in enumerate(pairs) if one != other), min(len(form), len(lemma))
    )
    form = lemma[:same] + form[same:]
    return form[:1].upper() + form[1:]
