"""Learns the anaphora rules' weights from documents whose mentions are marked by offsets, and prints them.

    python scripts/induce_anaphora.py es DOCUMENTS.jsonl.xz > induced-anaphora.tsv

A line is a document with `text`, `nouns` and `anaphors`. Each of those has a `span` and an `entity`. An
anaphor's `kind` is `pronoun` or `dropped`, and its entity is null if no earlier noun names it.
For a corpus in CoNLL-U, use `spacy-hybrid train --anaphora`.
"""

import sys
from pathlib import Path

from marked_documents import parsed_documents

from spacy_hybrid.analysis import Sentence
from spacy_hybrid.anaphora import Resolver
from spacy_hybrid.anaphora.mentions import Mention
from spacy_hybrid.anaphora.rules import WEIGHTS_FILE
from spacy_hybrid.grammar_files.folders import GrammarFolder
from spacy_hybrid.training.anaphora import learn_weights
from spacy_hybrid.treebank.marked import Marked


def with_entities(document: Marked) -> list[Sentence]:
    """A word's entities are written `ENTITY` for a noun, and `KIND ENTITY` for an anaphor."""
    names: dict[int, set[str]] = {}
    for mention in (*document.marks["nouns"], *document.marks["anaphors"]):
        name = f"{mention.get('kind', '')} {mention['entity']}".strip()
        for offset in range(*mention["span"]):
            names.setdefault(offset, set()).add(name)
    for sentence, offsets in document.with_offsets():
        sentence.given_entities = [frozenset(names.get(offset, ())) for offset in offsets]
    return document.sentences


def gold(anaphor: Mention) -> frozenset[str] | None:
    kind = "dropped " if anaphor.is_silent else "pronoun "
    names = anaphor.scene.sentence.given_entities[anaphor.bearer]
    return frozenset(name.removeprefix(kind) for name in names if name.startswith(kind)) or None


def main(lang: str, corpus: Path) -> None:
    folder = GrammarFolder.open(lang)
    resolver = Resolver(folder.rules_only().only(lambda name: name != WEIGHTS_FILE))
    documents = [
        with_entities(document)
        for document in parsed_documents(folder, corpus)
        if any(anaphor["entity"] for anaphor in document.marks.get("anaphors", ()))
    ]
    print(learn_weights(resolver, documents, gold), end="")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(sys.argv[1], Path(sys.argv[2]))
