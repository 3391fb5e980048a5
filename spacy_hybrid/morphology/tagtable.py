"""The table between a language's own tags (XPOS) and universal parts of speech and features."""

from __future__ import annotations

from ..analysis import Cohort, Reading
from ..analysis.words import feature_tags, split_features
from ..folders import GrammarFolder

TAGSET_FILE = "tagset.tsv"


class TagTable:
    def __init__(self, folder: GrammarFolder) -> None:
        self.tags: dict[str, list[Reading]] = {}
        self._by_pos: dict[str, list[tuple[str, frozenset[str]]]] = {}
        for source in folder.sources(TAGSET_FILE):
            for line, (tag, parts_of_speech, feats) in source.rows("tag", "UPOS", "FEATS", optional=1):
                for pos in parts_of_speech.split():
                    source.check_pos(pos, line)
                    self.tags.setdefault(tag, []).append(Reading("", pos, feats))
                    self._by_pos.setdefault(pos, []).append((tag, frozenset(feature_tags(feats))))

    def narrow(self, tag: str, form: str, cohort: Cohort) -> Cohort:
        """A tag says less than a reading does, so it picks among the readings where it can."""
        meanings = self.tags.get(tag, ())
        fitting = tuple(reading for reading in cohort if any(_fits(reading, meaning) for meaning in meanings))
        lemmas = {reading.pos: reading.lemma for reading in reversed(cohort)}
        return fitting or tuple(m._replace(lemma=lemmas.get(m.pos, form)) for m in meanings) or cohort

    def tag(self, reading: Reading) -> str:
        """The most specific tag that is true of the reading."""
        present = feature_tags(reading.feats)
        true = [(tag, feats) for tag, feats in self._by_pos.get(reading.pos, ()) if feats.issubset(present)]
        return max(true, key=lambda row: len(row[1]))[0] if true else ""


def _fits(reading: Reading, meaning: Reading) -> bool:
    own = split_features(reading.feats)
    clashes = (
        name in own and value not in own[name].split(",")
        for name, value in split_features(meaning.feats).items()
    )
    return reading.pos == meaning.pos and not any(clashes)
