"""Writes a grammar's induced-meanings.tsv: the class of each noun's first sense in WordNet."""

from __future__ import annotations

import argparse
import textwrap
from pathlib import Path
from typing import NamedTuple

# WordNet sorts its senses into numbered lexicographer files, which its manual lists under lexnames(5).
_CLASSES = {
    4: "act", 5: "animal", 6: "artifact", 7: "attribute", 8: "body", 9: "idea", 10: "communication",
    11: "event", 12: "feeling", 13: "food", 14: "group", 15: "place", 17: "object", 18: "human",
    19: "phenomenon", 20: "plant", 21: "money", 22: "process", 23: "amount", 24: "relation", 25: "shape",
    26: "state", 27: "substance", 28: "period",
}  # fmt: skip
_INSTANCE_POINTER = "@i"


def _records(path: Path) -> list[list[str]]:
    return [line.split() for line in path.read_text().splitlines() if not line.startswith(" ")]


class _Sense(NamedTuple):
    kind: str | None  # our name for its lexicographer file
    words: list[str]
    is_instance: bool  # it is a name, and no common noun


def _senses(wordnet: Path) -> dict[str, _Sense]:
    """By their offsets. The manual describes the fields under wndb(5)."""
    senses = {}
    for offset, file_number, _, word_count, *rest in _records(wordnet / "data.noun"):
        words = rest[: 2 * int(word_count, 16) : 2]
        senses[offset] = _Sense(_CLASSES.get(int(file_number)), words, _INSTANCE_POINTER in rest)
    return senses


def meanings(wordnet: Path) -> dict[tuple[str, str], list[str]]:
    """Only of nouns whose senses WordNet has counted in text, since otherwise the first is arbitrary."""
    senses = _senses(wordnet)
    found: dict[tuple[str, str], list[str]] = {}
    for lemma, _, sense_count, *rest in _records(wordnet / "index.noun"):
        counted_senses, first_offset, *_ = rest[-int(sense_count) - 1 :]
        sense = senses[first_offset]
        if sense.kind and lemma.isalpha() and len(lemma) > 2 and int(counted_senses):
            if lemma in sense.words:
                found.setdefault((sense.kind, "NOUN"), []).append(lemma)
            elif sense.is_instance and sense.kind in ("place", "human"):
                found.setdefault((sense.kind, "PROPN"), []).append(lemma.capitalize())
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wordnet", type=Path, help="the folder with index.noun and data.noun")
    print("# Written by scripts/wordnet_meanings.py. A line in meanings.tsv overrides these.")
    for (name, pos), lemmas in sorted(meanings(parser.parse_args().wordnet).items()):
        for line in textwrap.wrap(" ".join(lemmas), 90):
            print(f"<{name}>\t{pos}\t{line}")


if __name__ == "__main__":
    main()
