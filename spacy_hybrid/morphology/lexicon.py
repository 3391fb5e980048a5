"""The word lists: the one that a linguist writes, and the one induced from a treebank."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable

from ..analysis import Reading, Sentence
from ..analysis.words import plain_spelling, split_features
from ..folders import GrammarFolder

WORDS_FILE = "words.tsv"
INDUCED_FILE = "induced-words.tsv"
_NO_FEATURES = "_"
# Counted for each listed reading, so that one that the treebank lacks has a finite cost.
_PRIOR_COUNT = 0.5
# An induced reading this many times rarer than the likeliest is a slip, and would disarm careful rules.
_SLIP = 200


def gender(feats: str) -> str:
    return split_features(feats).get("Gender", "")


class Lexicon:
    def __init__(self, folder: GrammarFolder) -> None:
        self._listed: dict[str, list[tuple[str, str, str]]] = {}
        self._induced: dict[str, dict[tuple[str, str, str], int]] = {}
        self.lemmas: dict[tuple[str, str], set[str]] = {}  # with the genders that they have been seen in
        for source in folder.sources(WORDS_FILE):
            for line, (forms, lemma, pos, feats) in source.rows(
                "forms", "lemma", "UPOS", "FEATS", optional=1
            ):
                source.check_pos(pos, line)
                if feats and not all("=" in item for item in feats.split("|")):
                    raise source.error(f"FEATS must look like Name=Value|Name=Value, but is '{feats}'", line)
                for form in forms.split():
                    entry = (form if lemma == "=" else lemma, pos, feats)
                    self._listed.setdefault(plain_spelling(form), []).append(entry)
                    self._note_lemma(*entry)
        for source in folder.sources(INDUCED_FILE)[-1:]:
            for line, (form, lemma, pos, feats, count) in source.rows(
                "form", "lemma", "UPOS", "FEATS", "count"
            ):
                source.check_pos(pos, line)
                if not count.isdecimal():
                    raise source.error(f"the count must be a whole number, but is '{count}'", line)
                self._induced.setdefault(form, {})[lemma, pos, feats.strip(_NO_FEATURES)] = int(count)
                self._note_lemma(lemma, pos, feats)

    def _note_lemma(self, lemma: str, pos: str, feats: str) -> None:
        self.lemmas.setdefault((lemma, pos), set()).add(gender(feats))

    def is_listed(self, form: str) -> bool:
        return form in self._listed

    def frequency(self, form: str) -> int:
        return sum(self._induced.get(form, {}).values())

    def readings(self, form: str) -> list[Reading]:
        """Where both lists know a form in one part of speech, the linguist's entry stands."""
        induced, listed = self._induced.get(form, {}), self._listed.get(form, ())
        settled = {pos for _, pos, _ in listed}
        counts = {entry: induced.get(entry, 0) + _PRIOR_COUNT for entry in listed}
        floor = max(induced.values(), default=0) / _SLIP
        counts |= {
            entry: count for entry, count in induced.items() if entry[1] not in settled and count > floor
        }
        most = max(counts.values(), default=1)
        return [Reading(*entry, cost=round(math.log(most / count), 2)) for entry, count in counts.items()]


def induce_words(treebank: Iterable[Sentence]) -> str:
    """The text of the induced list. It leaves out what a word's shape tells: names and numbers."""
    counts: Counter[tuple[str, str, str, str]] = Counter()
    for sentence in treebank:
        for word, (reading, *_) in zip(sentence.words, sentence.given, strict=True):
            form = plain_spelling(word.form)
            is_name = reading.pos == "PROPN" and not form.islower()
            if reading.pos and not is_name and form[0].isalpha() and not any(map(str.isdigit, form)):
                counts[form.lower(), (reading.lemma or form).lower(), reading.pos, reading.feats] += 1
    # Treebanks leave features out inside set phrases. Such a reading would agree with anything.
    described = {(form, pos) for form, _, pos, feats in counts if feats}
    rows = [
        f"{form}\t{lemma}\t{pos}\t{feats or _NO_FEATURES}\t{count}\n"
        for (form, lemma, pos, feats), count in sorted(counts.items())
        if feats or (form, pos) not in described
    ]
    return "# Written by `spacy-hybrid train`: form, lemma, UPOS, FEATS, count.\n" + "".join(rows)
