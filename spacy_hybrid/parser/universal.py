"""Brings a derivation's arcs into line with Universal Dependencies, where a treebank's own habits differ."""

from __future__ import annotations

from collections.abc import Sequence

from ..analysis import ROOT, Dependency, Reading

_OBJECT = "obj"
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
        result[word] = Dependency(head, label)
        if label == _OBJECT:
            objects.setdefault(head, []).append(word)
    for verb, words in objects.items():
        # The one that stays is that which can be nothing else, and a noun before a pronoun.
        words.sort(key=lambda word: (bool(other_labels[word]), readings[word].pos == "PRON"))
        for word in words[1:]:
            fallback = "iobj" if readings[word].pos == "PRON" else "obl"
            result[word] = Dependency(verb, next(iter(other_labels[word]), fallback))
    return result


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
