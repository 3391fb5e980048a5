"""Words per second of `hybrid_chunker` alone on tagged Docs, beside a small spaCy pipeline, on one core.

    python benchmarks/chunker.py LANG TRAIN.conllu TEST.conllu

The Docs have the treebank's words and tags. Both sides first read TRAIN, and are timed on TEST.
It also times lists of conjuncts, whose cost per conjunct should not grow with their length.
"""

from __future__ import annotations

import argparse
import os
import time
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from speed import ONE_CORE, RELEASED, SENTENCES_PER_DOC

os.environ |= ONE_CORE

import spacy
from spacy.language import Language
from spacy.tokens import Doc


class Row(NamedTuple):
    """The first cells of a CoNLL-U line."""

    id: str
    form: str
    lemma: str
    upos: str
    xpos: str
    feats: str


def read(treebank: Path) -> list[list[Row]]:
    blocks = treebank.read_text(encoding="utf-8").strip().split("\n\n")
    rows = ([line.split("\t") for line in block.splitlines()] for block in blocks)
    return [
        [Row(*cells[: len(Row._fields)]) for cells in sentence if cells[0].isdecimal()] for sentence in rows
    ]


def documents(nlp: Language, sentences: list[list[Row]], tagged: bool) -> list[Doc]:
    docs = []
    for first in range(0, len(sentences), SENTENCES_PER_DOC):
        rows = [row for sentence in sentences[first : first + SENTENCES_PER_DOC] for row in sentence]
        ids, forms, lemmas, upos, _, feats = map(list, zip(*rows, strict=True))
        tags = {"lemmas": lemmas, "pos": upos, "morphs": feats, "sent_starts": [n == "1" for n in ids]}
        docs.append(Doc(nlp.vocab, forms, **(tags if tagged else {})))
    return docs


def speed(nlp: Language, docs: list[Doc]) -> float:
    start = time.process_time()
    words = sum(map(len, nlp.pipe(docs)))
    return words / (time.process_time() - start)


def conjuncts(sentences: list[list[Row]], count: int) -> list[Row]:
    """Nouns with commas between them, and the commonest conjunction before the last."""
    rows = [row for sentence in sentences for row in sentence]
    links = [row for row in rows if row.upos == "CCONJ"]
    [(form, _)] = Counter(row.form for row in links).most_common(1)
    link = next(row for row in links if row.form == form)
    comma = next(row for row in rows if row.form == ",")
    noun = next(row for row in rows if row.upos == "NOUN")
    listed = [*[noun, comma] * (count - 2), noun, link, noun]
    return [row._replace(id=str(place)) for place, row in enumerate(listed, 1)]


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    options.add_argument("lang")
    options.add_argument("train", type=Path)
    options.add_argument("test", type=Path)
    options.add_argument("--peer", help="another spaCy pipeline than the released one")
    args = options.parse_args()
    train, test = read(args.train), read(args.test)
    peer = spacy.load(args.peer or RELEASED[args.lang])
    ours = spacy.blank(args.lang)
    ours.add_pipe("hybrid_chunker")
    speeds = {}
    for name, nlp in (("spaCy", peer), ("hybrid_chunker", ours)):
        speed(nlp, documents(nlp, train, nlp is ours))
        speeds[name] = speed(nlp, documents(nlp, test, nlp is ours))
        print(f"{name:<16}{speeds[name]:>8.0f} words a second")
    print(f"ratio {speeds['hybrid_chunker'] / speeds['spaCy']:.2f}")
    for count in (100, 300, 1000, 3000):
        rate = max(speed(ours, documents(ours, [conjuncts(train, count)], True)) for _ in range(3))
        print(f"{count:>5} conjuncts {2e6 / rate:>6.1f} microseconds each")


if __name__ == "__main__":
    main()
