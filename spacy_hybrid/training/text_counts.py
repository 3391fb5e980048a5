"""What running text says of each form: how often it is each part of speech, and which articles it takes."""

from __future__ import annotations

import json
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice

from tqdm import tqdm

from ..analysis import Sentence
from ..analysis.limits import passed_limit
from ..analysis.words import split_features
from ..errors import HybridError
from ..grammar_files.folders import GrammarFolder
from ..morphology import Analyser
from ..pipeline.stages import engine

FORMAT = 1
# A part of speech that the ranker gives a word less chance than this is only noise.
_LEAST_CHANCE = 0.03
_SENTENCES_PER_BATCH = 200


def _table() -> defaultdict[str, Counter[str]]:
    return defaultdict(Counter)


@dataclass
class TextCounts:
    """Forms are in lower case. A use that may be either of two parts of speech counts in part for each."""

    words: int = 0
    uses: defaultdict[str, Counter[str]] = field(default_factory=_table)  # by form and part of speech
    genders: defaultdict[str, Counter[str]] = field(default_factory=_table)  # of the determiner before it

    def add(self, sentence: Sentence, chances: Sequence[Mapping[str, float]], analyser: Analyser) -> None:
        """`chances` has, for each word, the probability of each part of speech."""
        gender, is_opening = None, True
        for word, own in zip(sentence.words, chances, strict=True):
            self.words += 1
            form, likeliest = analyser.spelling.standard(word.form).lower(), max(own, key=own.__getitem__)
            if form[:1].isalpha():
                uses = {pos: chance for pos, chance in own.items() if chance >= _LEAST_CHANCE}
                if is_opening or word.form.islower():
                    uses.pop("PROPN", None)  # only a capital that nothing else explains shows a name
                self.uses[form].update(uses)
            if gender and likeliest == "NOUN":
                self.genders[form][gender] += 1
            gender = _gender_of_determiner(form, analyser) if likeliest == "DET" else None
            is_opening = likeliest == "PUNCT" and word.form != ","

    def count(self, form: str, parts_of_speech: Iterable[str]) -> float:
        uses = self.uses.get(form)
        return sum(uses[pos] for pos in parts_of_speech) if uses else 0.0

    def to_bytes(self) -> bytes:
        uses = {form: {pos: round(n, 2) for pos, n in own.items()} for form, own in self.uses.items()}
        stored = {"format": FORMAT, "words": self.words, "uses": uses, "genders": self.genders}
        return json.dumps(stored).encode()

    @classmethod
    def from_bytes(cls, data: bytes, name: str) -> TextCounts:
        try:
            stored = json.loads(data)
            if stored["format"] != FORMAT:
                raise HybridError(f"{name}: counts format {stored['format']} needs a newer spacy-hybrid")
            counts = cls(stored["words"])
            counts.uses.update((form, Counter(own)) for form, own in stored["uses"].items())
            counts.genders.update((form, Counter(own)) for form, own in stored["genders"].items())
        except (ValueError, KeyError, TypeError, AttributeError):
            raise HybridError(f"{name}: this is not a file of counts, or it is damaged") from None
        return counts


def count_text(folder: GrammarFolder, sentences: Iterable[Sentence]) -> TextCounts:
    """The folder's ranker judges each word by its context alone, so an earlier lexicon cannot mislead it."""
    # Thinc is slow to import, and stored counts do without it.

    ranker, analyser = engine("ranker", folder), engine("morphology", folder)
    counts = TextCounts()
    usable = (sentence for sentence in sentences if not passed_limit(sentence))
    with tqdm(desc="text", unit=" words", disable=None) as progress:
        while batch := list(islice(usable, _SENTENCES_PER_BATCH)):
            for sentence, chances in zip(batch, ranker.parts_of_speech(batch), strict=True):
                counts.add(sentence, chances, analyser)
            progress.update(counts.words - progress.n)
    return counts


def _gender_of_determiner(form: str, analyser: Analyser) -> str | None:
    """None unless all its readings as a determiner have the same one."""
    readings = [reading for reading in analyser.cohort(form, False) if reading.pos == "DET"]
    genders = {split_features(reading.feats).get("Gender") for reading in readings}
    return genders.pop() if len(genders) == 1 else None
