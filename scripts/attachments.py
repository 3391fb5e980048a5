"""Counts in trees which kinds of head take which prepositional phrases.

python scripts/attachments.py es train.conllu labelled/*.conllu > grammars/es/induced-attachments.tsv
"""

from __future__ import annotations

import argparse
from pathlib import Path

from spacy_hybrid.cli.options import read_treebank
from spacy_hybrid.grammar_files.folders import GrammarFolder
from spacy_hybrid.grammar_files.patterns import load_tagset
from spacy_hybrid.training.attachments import AttachmentLearner


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    options.add_argument("lang")
    options.add_argument("files", nargs="+", type=Path, help="CoNLL-U")
    args = options.parse_args()
    learner = AttachmentLearner(load_tagset(GrammarFolder.open(args.lang)))
    for path in args.files:
        for document in read_treebank(path):
            for sentence in document.sentences:
                learner.read(sentence)
    print("# Written by scripts/attachments.py: preposition, its noun's class, kind of head, lift.")
    for row in learner.rows():
        print(*row, sep="\t")


if __name__ == "__main__":
    main()
