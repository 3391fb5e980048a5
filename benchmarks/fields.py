"""German fields against those that dependency trees imply, for text that has no gold fields.

    python benchmarks/fields.py TREES.conllu [--tags] [--errors]

A finite clause's tree shows its brackets, and with them the field of each verb and argument. The figure is
the share of those words whose innermost field is that one. The trees have errors of their own.
"""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from pathlib import Path

from spacy_hybrid.analysis import Sentence
from spacy_hybrid.cli.train import read_trees
from spacy_hybrid.grammar_files.folders import GrammarFolder
from spacy_hybrid.pipeline.stages import Chain
from spacy_hybrid.pipeline.table import STAGES
from spacy_hybrid.treebank.gold import GoldTree

_PHRASES = ("nsubj", "obj", "iobj", "obl", "expl", "advmod")
_VERBS = ("VERB", "AUX")


def implied(tree: GoldTree) -> Iterator[tuple[int, str]]:
    for head, reading in enumerate(tree.readings):
        verbs = [*tree.dependents(head, "aux"), *tree.dependents(head, "cop")]
        verbs += [head] if reading.pos in _VERBS else []
        finite = [verb for verb in verbs if "VerbForm=Fin" in tree.readings[verb].feats]
        if len(finite) == 1 and tree.relations[head] not in ("aux", "cop"):
            yield from _of_clause(tree, head, finite[0], verbs)


def _of_clause(tree: GoldTree, head: int, finite: int, verbs: list[int]) -> Iterator[tuple[int, str]]:
    phrases = [child for child in tree.children[head] if tree.relations[child] in _PHRASES]
    openers = [word for word in tree.dependents(head, "mark") if tree.readings[word].pos == "SCONJ"]
    openers += [
        word for word in phrases if "Rel" in tree.readings[word].feats and tree.relations[head] == "acl"
    ]
    if openers and min(openers) + 1 < finite:
        left, right = min(openers), verbs
    elif tree.relations[head] in ("root", "parataxis") or any(word > finite for word in phrases):
        particles = [word for word in tree.dependents(head, "compound") if word > finite]
        left, right = finite, [verb for verb in (*verbs, *particles) if verb > finite]
    else:
        return  # a conjunct may share its left bracket
    yield left, "LK"
    yield from ((verb, "RK") for verb in right)
    for word in phrases:
        if word < left == finite:
            yield word, "VF"
        elif word > left and tree.readings[word].pos not in _VERBS:
            yield word, "NF" if right and word > max(right) else "MF"


def _bracketed(sentence: Sentence) -> str:
    words = [word.form for word in sentence.words]
    for clause in reversed(sentence.clauses):
        for label, start, end in clause.fields:
            words[start] = f"[{label} {words[start]}"
            words[end - 1] += "]"
    return " ".join(words)


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    options.add_argument("trees", type=Path)
    options.add_argument("--tags", action="store_true", help="give the pipeline the file's fine tags")
    options.add_argument("--errors", action="store_true")
    args = options.parse_args()
    gold = read_trees(args.trees)
    sentences = [
        Sentence(one.text, [word if args.tags else word._replace(xpos="") for word in one.words])
        for one in gold
    ]
    Chain(GrammarFolder.open("de"), list(STAGES)[:-1]).run([sentences])
    right = total = 0
    for tree, sentence in zip(map(GoldTree, gold), sentences, strict=True):
        found = [around[-1].label if around else "" for around in sentence.fields()]
        expected = dict(implied(tree))
        wrong = [
            f"{sentence.words[word].form}:{label}" for word, label in expected.items() if found[word] != label
        ]
        right, total = right + len(expected) - len(wrong), total + len(expected)
        if wrong and args.errors:
            print(*wrong, "|", _bracketed(sentence))
    print(f"{100 * right / total:.1f}% of {total} words")


if __name__ == "__main__":
    main()
