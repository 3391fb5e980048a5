"""Learns the anaphora rules' weights from documents whose mentions are marked by offsets, and prints them.

    python scripts/induce_anaphora.py es DOCUMENTS.jsonl.xz > induced-anaphora.tsv

A line is a document with `text`, `nouns` and `anaphors`. Each of those has a `span` and an `entity`. An
anaphor's `kind` is `pronoun` or `dropped`, and its entity is null if no earlier noun names it.
For a corpus in CoNLL-U, use `spacy-hybrid train --anaphora`.
"""

import json
import lzma
import sys
from collections.abc import Iterator
from pathlib import Path

from spacy_hybrid.analysis import Sentence
from spacy_hybrid.anaphora import Resolver
from spacy_hybrid.anaphora.mentions import Mention
from spacy_hybrid.anaphora.rules import WEIGHTS_FILE
from spacy_hybrid.grammar_files.folders import GrammarFolder
from spacy_hybrid.pipeline.stages import Chain
from spacy_hybrid.pipeline.table import STAGES
from spacy_hybrid.pipeline.text import TextReader
from spacy_hybrid.training.anaphora import learn_weights


def parsed(folder: GrammarFolder, corpus: Path) -> Iterator[list[Sentence]]:
    """A word's entities are written `ENTITY` for a noun, and `KIND ENTITY` for an anaphor."""
    reader, chain = TextReader(folder), Chain(folder, [name for name in STAGES if name != "anaphora"])
    for document in map(json.loads, lzma.decompress(corpus.read_bytes()).splitlines()):
        if not any(anaphor["entity"] for anaphor in document.get("anaphors", ())):
            continue
        marks: dict[int, set[str]] = {}
        for mention in (*document["nouns"], *document["anaphors"]):
            name = f"{mention.get('kind', '')} {mention['entity']}".strip()
            for offset in range(*mention["span"]):
                marks.setdefault(offset, set()).add(name)
        sentences, start = reader.sentences(document["text"]), 0
        chain.run([sentences])
        for sentence in sentences:
            sentence.given_entities = [frozenset(marks.get(start + w.start, ())) for w in sentence.words]
            start += len(sentence.text)
        yield sentences


def gold(anaphor: Mention) -> frozenset[str] | None:
    kind = "dropped " if anaphor.is_silent else "pronoun "
    names = anaphor.scene.sentence.given_entities[anaphor.bearer]
    return frozenset(name.removeprefix(kind) for name in names if name.startswith(kind)) or None


def main(lang: str, corpus: Path) -> None:
    folder = GrammarFolder.open(lang)
    resolver = Resolver(folder.rules_only().only(lambda name: name != WEIGHTS_FILE))
    print(learn_weights(resolver, list(parsed(folder, corpus)), gold), end="")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(sys.argv[1], Path(sys.argv[2]))
