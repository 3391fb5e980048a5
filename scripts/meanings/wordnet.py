"""Classes from Princeton's WordNet 3.0, and from the wordnets that share its synsets."""

from __future__ import annotations

import lzma
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

from votes import Votes

# WordNet sorts its synsets into numbered lexicographer files, which its manual lists under lexnames(5).
_FILES = {
    4: "act", 5: "animal", 6: "artifact", 7: "attribute", 8: "body", 9: "idea", 10: "communication",
    11: "event", 12: "feeling", 13: "food", 14: "group", 15: "place", 16: "idea", 17: "object", 18: "human",
    19: "phenomenon", 20: "plant", 21: "money", 22: "process", 23: "amount", 24: "relation", 25: "shape",
    26: "state", 27: "substance", 28: "period",
}  # fmt: skip
# Synsets, by offset, that give their class to all below them. The nearest one counts.
_BRANCHES = {
    "00007846": "human",  # person
    "02472293": "human",  # homo, which is filed under animals
    "00015388": "animal",
    "00017222": "plant",
    "00021265": "food",
    "00021939": "artifact",
    "00024720": "state",
    "00026192": "feeling",
    "00027167": "place",
    "00029378": "event",
    "00030358": "act",
    "00031264": "group",
    "08008335": "institution",  # organization
    "07965085": "institution",  # body
    "08208560": "group",  # team
    "07941170": "idea",  # biological group: a genus cannot act
    "07938773": "idea",  # arrangement
    "07951464": "object",  # collection
    "08435388": "idea",  # system
    "03100490": "vehicle",  # conveyance
    "02913152": "building",
    "04105893": "building",  # room
    "03546340": "building",  # housing
    "03297735": "building",  # establishment
    "02914991": "building",  # building complex
    "03315023": "building",  # facility
    "04096066": "place",  # road
    "09287968": "place",  # geological formation
    "09225146": "place",  # body of water
    "09334396": "place",  # dry land
    "03563967": "instrument",  # implement
    "03183080": "instrument",  # device
    "03294048": "instrument",  # equipment
    "03247620": "substance",  # drug
    "06362953": "text",  # writing
    "06589574": "text",  # publication
    "06263609": "text",  # print media
    "13604718": "money",  # monetary unit
}
_HYPERNYM, _INSTANCE = "@", "@i"
# A word for a thing often has a rare, figurative sense for a person: a mole, a star.
_FIGURATIVE = 0.4


class _Synset(NamedTuple):
    file: int
    words: list[str]
    parents: list[str]
    is_instance: bool


def _records(path: Path) -> list[list[str]]:
    """The fields of each line after the licence."""
    return [line.split() for line in path.read_text("utf-8").splitlines() if not line.startswith(" ")]


def _synset(fields: list[str]) -> _Synset:
    """Reads a line of data.noun, whose layout is in wndb(5)."""
    _, file, _, word_count, *rest = fields[: fields.index("|")]
    end = 2 * int(word_count, 16)
    pointers = rest[end + 1 :]
    kinds, targets = pointers[0::4], pointers[1::4]
    parents = [target for kind, target in zip(kinds, targets, strict=True) if kind in (_HYPERNYM, _INSTANCE)]
    return _Synset(int(file), rest[:end:2], parents, _INSTANCE in kinds)


class WordNet:
    def __init__(self, folder: Path) -> None:
        self._synsets = {fields[0]: _synset(fields) for fields in _records(folder / "data.noun")}
        counts = {}
        for key, rank, count in _records(folder / "cntlist.rev"):
            lemma, _, sense = key.partition("%")
            if sense.startswith("1:"):
                counts[lemma, int(rank)] = int(count)
        # For each English noun, how often each of its synsets was seen in text. The first sense is first.
        self._senses: dict[str, dict[str, int]] = {}
        for lemma, _, sense_count, *rest in _records(folder / "index.noun"):
            offsets = rest[-int(sense_count) :]
            self._senses[lemma] = {o: counts.get((lemma, rank), 0) for rank, o in enumerate(offsets, 1)}

    def _class_of(self, offset: str) -> str:
        """The nearest branch's class, or else the file's."""
        own, level = self._synsets[offset], [offset]
        while level:
            for above in level:
                # A branch refines a file, and does not take a synset from another one.
                if above in _BRANCHES and (above == offset or self._synsets[above].file == own.file):
                    return _BRANCHES[above]
            level = [parent for above in level for parent in self._synsets[above].parents]
        return _FILES.get(own.file, "")

    def _weights(self, lemma: str) -> dict[str, float]:
        """How likely each sense of an English noun is. Without counts, their order says a little."""
        return {
            offset: count + 1 / rank for rank, (offset, count) in enumerate(self._senses[lemma].items(), 1)
        }

    def _vote(self, weights: dict[str, float]) -> Votes:
        votes: Votes = defaultdict(float)
        for offset, weight in weights.items():
            if name := self._class_of(offset):
                votes[name] += weight
        return dict(votes)

    def english(self) -> dict[str, Votes]:
        """Common nouns of one word."""
        found = {}
        for lemma in self._senses:
            if lemma.replace("-", "").isalpha() and len(lemma) > 2:
                weights = {o: w for o, w in self._weights(lemma).items() if self._is_sense_of_noun(lemma, o)}
                if votes := self._vote(weights):
                    found[lemma] = votes
        return found

    def _is_sense_of_noun(self, lemma: str, offset: str) -> bool:
        """Names are left out. Words for peoples have a capital too, and stay."""
        synset = self._synsets[offset]
        return lemma in synset.words or (self._class_of(offset) == "human" and not synset.is_instance)

    def english_names(self) -> dict[str, str]:
        """Places and people whose name was seen in text, and has them as its first sense."""
        found = {}
        for lemma, senses in self._senses.items():
            offset, count = next(iter(senses.items()))
            name = self._class_of(offset)
            if count and lemma.isalpha() and self._synsets[offset].is_instance and name in ("place", "human"):
                found[lemma.capitalize()] = name
        return found

    def translated(self, path: Path) -> dict[str, Votes]:
        """The nouns of another language, from lines such as `02084071-n<tab>gos`."""
        weights: dict[str, dict[str, float]] = defaultdict(dict)
        with lzma.open(path, "rt", encoding="utf-8") as lines:
            for line in lines:
                synset, _, lemma = line.rstrip("\n").partition("\t")
                offset, _, pos = synset.partition("-")
                is_noun = pos == "n" and offset in self._synsets and not self._synsets[offset].is_instance
                if is_noun and lemma.islower() and " " not in lemma and len(lemma) > 2:
                    weights[lemma][offset] = self._prominence(offset)
        return {lemma: votes for lemma, own in weights.items() if (votes := self._vote(own))}

    def _prominence(self, offset: str) -> float:
        """High for a synset that is common in English text, and is the main sense of one of its words."""
        words = sorted({word.lower() for word in self._synsets[offset].words})
        count = sum(self._senses[word][offset] for word in words)
        share = max(self._weights(word)[offset] / sum(self._weights(word).values()) for word in words)
        prominence = ((count + 0.5) * share) ** 0.6
        if self._class_of(offset) == "human" and not count:
            return prominence * _FIGURATIVE
        return prominence
