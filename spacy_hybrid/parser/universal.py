"""Brings a derivation's arcs into line with Universal Dependencies, where a treebank's own habits differ."""

from __future__ import annotations

from collections.abc import Sequence

from ..analysis import ROOT, Dependency, Reading
from ..analysis.words import feature_tags

_OBJECT, _PREDICATE = "obj", "xcomp"
_NOMINAL = ("NOUN", "PROPN", "PRON", "NUM", "SYM")
# What a word of the first kind may not have under it. Such a dependent goes to the word above.
_NOT_UNDER = {
    "det": ("nummod", "amod", "mark"),
    **dict.fromkeys(
        ("case", "mark", "cc"), ("det", "nummod", "amod", "nmod", "case", "mark", "obj", "nsubj")
    ),
    **dict.fromkeys(("aux", "cop"), ("advmod", "mark", "obl", "obj", "nsubj", "advcl", "aux", "case", "det")),
}


def conformed(
    tree: Sequence[Dependency], readings: Sequence[Reading], other_labels: Sequence[Sequence[str]]
) -> list[Dependency]:
    """`other_labels` has, for each word, the further labels of its function, the likeliest first."""
    result = list(tree)
    in_set_phrase = {head for head, label in tree if label == "fixed"}
    objects: dict[int, list[int]] = {}
    for word, (head, label) in enumerate(tree):
        if head == ROOT:
            continue
        relation = label.partition(":")[0]
        if relation in _NOT_UNDER.get(tree[head].label.partition(":")[0], ()):
            head = tree[head].head
        if word not in in_set_phrase:
            label = _label_for(relation, readings[word].pos) or label
        if (head, label) != tree[word]:
            result[word] = Dependency(head, label)
        if label == _OBJECT:
            objects.setdefault(head, []).append(word)
    for verb, words in objects.items():
        # A predicate gives way first, then a pronoun, and then whatever has another label.
        words.sort(
            key=lambda w: (_PREDICATE in other_labels[w], readings[w].pos == "PRON", bool(other_labels[w]))
        )
        for word in words[1:]:
            result[word] = Dependency(verb, _label_of_second_object(readings[word], other_labels[word]))
    return result


def _label_of_second_object(reading: Reading, others: Sequence[str]) -> str:
    if _PREDICATE in others:
        return _PREDICATE
    if reading.pos != "PRON":
        return next(iter(others), "obl")
    features = feature_tags(reading.feats)
    if "Case=Loc" in features or "Case=Gen" in features:
        return "obl"
    # An accusative of the third person only doubles the phrase.
    return "expl" if "Person=3" in features and "Case=Acc" in features else "iobj"


def _label_for(relation: str, pos: str) -> str:
    """Another label, if this relation may not have a word of this part of speech."""
    if relation == "advmod" and pos in _NOMINAL:
        return "obl"
    if relation == "advmod" and pos in ("ADP", "SCONJ"):
        return "mark"
    if relation == "nummod" and pos not in ("NUM", "NOUN", "SYM"):
        return "det" if pos in ("DET", "PRON") else "nmod"
    if relation == "det" and pos not in ("DET", "PRON"):
        return {"ADJ": "amod", "NUM": "nummod"}.get(pos, "nmod")
    if pos == "PUNCT":
        return "punct"
    return "dep" if relation == "punct" else ""
