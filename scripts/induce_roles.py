"""Learns which PropBank label each verb gives to each of its functions, and prints induced-roles.tsv.

    python scripts/induce_roles.py LANG ROLES.jsonl.xz [--frames FRAMES.tsv.xz] > induced-roles.tsv

A line of ROLES is a document with `text` and `predicates`. A predicate has its offset `at`, and `roles`,
each with a `label` and `spans`. The text is parsed, so the list is fitted to our own functions. It holds
only the lines that do better than the wider ones, and than the defaults of roles.tsv.

A line of FRAMES has a roleset, its verbs, an argument's number, its function, and its roles in VerbNet.
The frames speak for what the documents do not show.
"""

import argparse
import lzma
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from marked_documents import parsed_documents

from spacy_hybrid.analysis import ROOT
from spacy_hybrid.grammar_files.folders import GrammarFolder
from spacy_hybrid.grammar_files.patterns import load_tagset
from spacy_hybrid.parser.roles import (
    ANY_VERB,
    INDUCED_ROLES_FILE,
    NO_LABEL,
    Filler,
    Labeller,
    Slot,
    is_numbered,
)
from spacy_hybrid.treebank.marked import Marked

_HEADING = (
    "# Written by scripts/induce_roles.py: verb, function, the verb's use or the phrase's marker, label.\n"
)
# A right label gains 1. A wrong one loses this much more than none does.
_WRONG_LABEL = 0.7
# What a line must gain on the corpus: one for a verb, and one for all verbs.
_LEAST_GAIN, _LEAST_GENERAL_GAIN = 1.0, 3.0
# The corpus marks no other circumstances, so it cannot tell their labels from none.
_MARKED_CIRCUMSTANCES = ("ARGM-TMP", "ARGM-LOC")
# A subject or a clause without a label is a fault of the parse, and no fact about the verb.
_MAY_LACK_LABEL = ("OBL", "XCOMP", "OBJ2")


class _Example(NamedTuple):
    filler: Filler
    label: str


def induce(labeller: Labeller, documents: Iterable[Marked], known: dict[Slot, str]) -> dict[Slot, str]:
    """A decision list, from the widest slots to the narrowest. `known` is what it starts from."""
    by_slot: defaultdict[Slot, list[_Example]] = defaultdict(list)
    for document in documents:
        for example in _examples(labeller, document):
            for slot in example.filler.slots:
                by_slot[slot].append(example)
    labels = dict(known)
    for slot in sorted(by_slot, key=lambda slot: _narrowness(slot, by_slot[slot])):
        examples = by_slot[slot]
        so_far = sum(_worth(_label(labels, one.filler), one.label) for one in examples)
        worths = {
            label: sum(_worth(label, one.label) for one in examples)
            for label in sorted({one.label for one in examples})
            if label != NO_LABEL or slot.function in _MAY_LACK_LABEL
        }
        best = max(worths, key=worths.__getitem__, default=None)
        if best and worths[best] - so_far >= (_LEAST_GENERAL_GAIN if slot.verb == ANY_VERB else _LEAST_GAIN):
            labels[slot] = best
    return labels


def _narrowness(slot: Slot, examples: Sequence[_Example]) -> tuple[bool, int]:
    """Whether it is one verb's, and how many slots are tried after it."""
    after = max(len(one.filler.slots) - one.filler.slots.index(slot) for one in examples)
    return slot.verb != ANY_VERB, after


def _label(labels: dict[Slot, str], filler: Filler) -> str:
    return next((labels[slot] for slot in filler.slots if slot in labels), filler.default)


def _worth(label: str, right: str) -> float:
    if not is_numbered(label) and label not in _MARKED_CIRCUMSTANCES:
        return 0.0
    return 1.0 if label == right else -_WRONG_LABEL


def _examples(labeller: Labeller, document: Marked) -> Iterator[_Example]:
    predicates = {one["at"]: one for one in document.marks["predicates"]}
    for sentence, offsets in document.with_offsets():
        if not (parse := sentence.parse):
            continue
        copulas = {head: word for word, (head, label) in enumerate(parse.dependencies) if label == "cop"}
        for place, fillers in labeller.fillers(sentence, parse):
            word = parse.anchors[place]
            if word == ROOT or not (predicate := predicates.get(offsets[copulas.get(word, word)])):
                continue
            for filler in fillers:
                named = parse.fstructures[filler.place].get("ANTECEDENT", filler.place)
                heads = [offsets[w] for w in (parse.anchors[filler.place], parse.anchors[named]) if w != ROOT]
                if heads and not filler.written:
                    yield _Example(filler, _marked_label(predicate["roles"], heads))


def _marked_label(roles: Sequence[dict], heads: Sequence[int]) -> str:
    for role in roles:
        if any(start <= head < end for start, end in role["spans"] for head in heads):
            return role["label"]
    return NO_LABEL


def slots_of_frames(path: Path) -> Iterator[tuple[Slot, str]]:
    """Where a verb's first roleset departs from a subject that is ARG0 and an object that is ARG1."""
    rolesets: defaultdict[str, dict[str, str]] = defaultdict(dict)
    for line in lzma.decompress(path.read_bytes()).decode().splitlines():
        roleset, _, number, _, names = line.split("\t")
        if roleset.endswith(".01"):
            rolesets[roleset.removesuffix(".01")][number] = names
    for verb, arguments in rolesets.items():
        if "0" not in arguments and "1" in arguments:
            yield Slot(verb, "SUBJ", "intransitive"), "ARG1"
            if "2" in arguments:
                yield Slot(verb, "SUBJ", "transitive"), "ARG1"
                yield Slot(verb, "OBJ", "transitive"), "ARG2"
                yield Slot(verb, "SUBJ", "passive"), "ARG1"
        elif "patient" in arguments.get("1", "").split(",") and "result" in ",".join(arguments.values()):
            yield Slot(verb, "SUBJ", "intransitive thing"), "ARG1"  # a change of state: "the ice melted"


def table(labels: dict[Slot, str]) -> str:
    rows = ["\t".join([*slot, label]) + "\n" for slot, label in sorted(labels.items())]
    return _HEADING + "".join(row for row in rows if row[0].isalpha() or row[0] == ANY_VERB)


def main(lang: str, roles: Path, frames: Path | None) -> None:
    folder = GrammarFolder.open(lang)
    labeller = Labeller(folder.only(INDUCED_ROLES_FILE.__ne__), load_tagset(folder))
    known = dict(slots_of_frames(frames)) if frames else {}
    print(table(induce(labeller, parsed_documents(folder, roles), known)), end="")


if __name__ == "__main__":
    options = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    options.add_argument("lang")
    options.add_argument("roles", type=Path)
    options.add_argument("--frames", type=Path)
    args = options.parse_args()
    main(args.lang, args.roles, args.frames)
