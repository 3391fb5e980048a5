"""Subjects, objects and lemmas from running text, beside spaCy's released pipeline for the language.

    python benchmarks/released.py LANG TEST.conllu [--ranker large]

The released pipelines have three schemes of labels, which also differ about heads. So the figures
ask only what all agree on: which words are subjects, and which nouns are objects with no preposition.
"""

from __future__ import annotations

import argparse
import json
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import spacy
from spacy.language import Language
from speed import RELEASED, SENTENCES_PER_DOC

import spacy_hybrid
from spacy_hybrid.analysis import Sentence
from spacy_hybrid.cli.options import read_treebank
from spacy_hybrid.treebank.gold import GoldTree

# In Universal Dependencies, ClearNLP and TIGER.
_SUBJECTS = {"nsubj", "nsubjpass", "sb"}
_OBJECTS = {"obj", "dobj", "oa"}
_NOUNS = {"NOUN", "PROPN"}
_INFLECTED = {"NOUN", "VERB", "ADJ"}


class Word(NamedTuple):
    label: str
    pos: str
    lemma: str
    has_preposition: bool


Words = dict[int, Word]
"""By the place in the text where each begins."""


def gold_texts(treebank: Path) -> Iterator[tuple[str, Words]]:
    sentences: list[Sentence] = [s for document in read_treebank(treebank) for s in document.sentences]
    for first in range(0, len(sentences), SENTENCES_PER_DOC):
        text, words = "", Words()
        for sentence in sentences[first : first + SENTENCES_PER_DOC]:
            gold = GoldTree(sentence)
            marked = {head for head, label in zip(gold.heads, gold.labels, strict=True) if label == "case"}
            for place, word in enumerate(sentence.words):
                reading, label = gold.readings[place], gold.labels[place].partition(":")[0]
                words.setdefault(
                    len(text) + word.start, Word(label, reading.pos, reading.lemma, place in marked)
                )
            text += sentence.text.rstrip() + " "
        yield text, words


def parsed(nlp: Language, text: str) -> Words:
    return {
        token.idx: Word(
            token.dep_.partition(":")[0],
            token.pos_,
            token.lemma_,
            any(child.dep_ == "case" for child in token.children),
        )
        for token in nlp(text)
    }


def subjects(words: Words) -> set[int]:
    return {start for start, word in words.items() if word.label in _SUBJECTS}


def objects(words: Words) -> set[int]:
    bare_nouns = {start for start, word in words.items() if word.pos in _NOUNS and not word.has_preposition}
    return {start for start in bare_nouns if words[start].label in _OBJECTS}


def scores(pipeline: str, lang: str, treebank: Path) -> dict[str, float]:
    """`pipeline` is one of our rankers, or else the name of a spaCy pipeline."""
    nlp = (
        spacy_hybrid.load(lang, ranker=pipeline) if pipeline in ("default", "large") else spacy.load(pipeline)
    )
    pairs = [(gold, parsed(nlp, text)) for text, gold in gold_texts(treebank)]
    figures = {}
    for chosen in (subjects, objects):
        right = sum(len(chosen(gold) & chosen(found)) for gold, found in pairs)
        both = sum(len(chosen(gold)) + len(chosen(found)) for gold, found in pairs)
        figures[chosen.__name__] = 200 * right / both
    lemmas = [
        start in found and found[start].lemma.lower().split()[:1] == word.lemma.lower().split()[:1]
        for gold, found in pairs
        for start, word in gold.items()
        if word.pos in _INFLECTED
    ]
    return figures | {"lemmas": 100 * sum(lemmas) / len(lemmas)}


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    options.add_argument("lang", choices=RELEASED)
    options.add_argument("test", type=Path)
    options.add_argument("--ranker", choices=("default", "large"), default="default")
    args = options.parse_args()
    for pipeline in (RELEASED[args.lang], args.ranker):
        print(pipeline, json.dumps(scores(pipeline, args.lang, args.test)))


if __name__ == "__main__":
    main()
