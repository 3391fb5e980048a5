"""Writes a grammar's induced-meanings.tsv: the class of each noun's first sense in WordNet."""

from __future__ import annotations

import argparse
import textwrap
from pathlib import Path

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


def meanings(wordnet: Path) -> dict[tuple[str, str], list[str]]:
    """Only of nouns whose senses WordNet has counted in text, since otherwise the first is arbitrary."""
    senses = {fields[0]: fields for fields in _records(wordnet / "data.noun")}
    found: dict[tuple[str, str], list[str]] = {}
    for fields in _records(wordnet / "index.noun"):
        lemma, count = fields[0], int(fields[2])
        sense = senses[fields[-count]]
        name = _CLASSES.get(int(sense[1]))
        if name and lemma.isalpha() and len(lemma) > 2 and int(fields[-count - 1]):
            if lemma in sense[4 : 4 + 2 * int(sense[3], 16)]:
                found.setdefault((name, "NOUN"), []).append(lemma)
            elif _INSTANCE_POINTER in sense and name in ("place", "human"):
                found.setdefault((name, "PROPN"), []).append(lemma.capitalize())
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
