"""Counts which PropBank label each verb gives to each of its functions, and prints induced-roles.tsv.

    python scripts/induce_roles.py ROLES.jsonl.xz TREES.conllu... [--frames FRAMES.tsv.xz] > induced-roles.tsv

A line of ROLES is a document with `text` and `predicates`. A predicate has its offset `at`, and `roles`,
each with a `label` and `spans`. The trees may come in any order, and are found in the documents by their
text. A line of FRAMES has a roleset, its verbs, an argument's number, its function, and its roles in VerbNet.
The frames speak for what the documents do not show.
"""

import argparse
import json
import lzma
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

from spacy_hybrid.analysis import Sentence
from spacy_hybrid.formats import conllu
from spacy_hybrid.parser.roles import Slot, verb_use
from spacy_hybrid.treebank.gold import GoldTree

_FUNCTIONS = {
    "nsubj": "SUBJ",
    "csubj": "SUBJ",
    "obj": "OBJ",
    "iobj": "OBJ2",
    "ccomp": "COMP",
    "xcomp": "XCOMP",
}
_LEAST_SHARE = 0.55
_LEAST_WITHOUT_LABEL = 3
_KEY_LENGTH = 12


def main(roles: Path, treebanks: list[Path], frames: Path | None) -> None:
    by_beginning: defaultdict[str, list[Sentence]] = defaultdict(list)
    for path in treebanks:
        for document in conllu.load(path.read_text("utf-8").splitlines(), str(path)):
            for sentence in document.sentences:
                by_beginning[sentence.text[:_KEY_LENGTH]].append(sentence)
    counts: defaultdict[Slot, Counter[str]] = defaultdict(Counter)
    for document in map(json.loads, lzma.decompress(roles.read_bytes()).splitlines()):
        text, predicates = document["text"], {one["at"]: one for one in document["predicates"]}
        for start in range(len(text)):
            candidates = by_beginning.get(text[start : start + _KEY_LENGTH], ())
            if sentence := next((s for s in candidates if text.startswith(s.text.strip(), start)), None):
                for slot, label in _labelled_slots(sentence, start, predicates):
                    counts[slot][label] += 1
    for slot, label in _slots_of_frames(frames) if frames else ():
        counts.setdefault(slot, Counter([label]))
    print(
        "# Written by scripts/induce_roles.py: verb, function, the verb's use or the phrase's marker, label."
    )
    for slot, labels in sorted(counts.items()):
        [(label, count)] = labels.most_common(1)
        # A circumstance is labelled by what it names, unless it is an adverb that always names one thing.
        is_general = label.startswith("ARGM") == (slot.verb == "*")
        is_sure = count >= (2 if slot.verb == "*" else 1) and count >= _LEAST_SHARE * labels.total()
        # An open clause may give a purpose, and a noun a measure. They then have no number.
        if label == "-":
            is_sure = is_sure and count >= _LEAST_WITHOUT_LABEL and slot.function in ("XCOMP", "OBJ")
        if is_general and is_sure and slot.verb[0] != "#":
            print(*slot, label, sep="\t")


def _slots_of_frames(path: Path) -> Iterator[tuple[Slot, str]]:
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
        elif "patient" in arguments.get("1", "").split(",") and "result" in ",".join(arguments.values()):
            yield Slot(verb, "SUBJ", "intransitive"), "ARG1"  # a change of state: "the ice melted"


def _labelled_slots(sentence: Sentence, offset: int, predicates: dict) -> Iterator[tuple[Slot, str]]:
    tree = GoldTree(sentence)
    for verb, children in enumerate(tree.children):
        predicate = predicates.get(offset + sentence.words[verb].start)
        if not predicate or tree.readings[verb].pos != "VERB" or sentence.words[verb].joined:
            continue
        lemma, use = _predicate(tree, verb), _use(tree, verb)
        for child in children:
            place = offset + sentence.words[child].start
            roles = (r["label"] for r in predicate["roles"] if any(a <= place < b for a, b in r["spans"]))
            label, relation = next(roles, "-"), tree.relations[child]
            markers = [tree.readings[word].lemma.lower() for word in tree.dependents(child, "case")]
            if relation in _FUNCTIONS:
                yield Slot(lemma, _FUNCTIONS[relation], use), label
            elif relation == "advmod":
                adverb = tree.readings[child].lemma.lower()
                yield Slot("*", "OBL", adverb), label
                yield Slot(lemma, "OBL", adverb), label
            if relation in ("obl", "obj") and markers:
                yield Slot(lemma, "OBL", markers[0]), label


def _predicate(tree: GoldTree, verb: int) -> str:
    particles = [word for word in tree.children[verb] if tree.labels[word] == "compound:prt"]
    return "_".join(tree.readings[word].lemma.lower() for word in [verb, *particles])


def _use(tree: GoldTree, verb: int) -> str:
    children = tree.children[verb]
    relations = {tree.relations[child] for child in children}
    is_passive = "Voice=Pass" in tree.readings[verb].feats or any(
        tree.labels[c] == "aux:pass" for c in children
    )
    is_reflexive = any(
        tree.relations[c] == "expl" and "Reflex=Yes" in tree.readings[c].feats for c in children
    )
    return verb_use(is_passive, is_reflexive, not relations.isdisjoint(("obj", "ccomp", "xcomp")))


if __name__ == "__main__":
    options = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    options.add_argument("roles", type=Path)
    options.add_argument("trees", nargs="+", type=Path)
    options.add_argument("--frames", type=Path)
    args = options.parse_args()
    main(args.roles, args.trees, args.frames)
