"""JSON Lines: an object for each sentence, with every layer that it has."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict
from typing import Any

from .. import views
from ..analysis import Document, Sentence
from ..predications import Phrase, predications

FORMAT = 1


def dump(documents: Iterable[Document]) -> Iterator[str]:
    for number, document in enumerate(documents):
        offset = 0
        for place, sentence in enumerate(document.sentences):
            line = {
                "format": FORMAT,
                "document": number,
                "text": sentence.text.rstrip(),
                **_layers(sentence, offset),
                **_discourse(document.sentences, place),
            }
            offset += len(sentence.text)
            yield json.dumps(line, ensure_ascii=False) + "\n"


def _layers(sentence: Sentence, offset: int) -> dict[str, Any]:
    layers: dict[str, Any] = {
        "words": [
            asdict(views.word(sentence, index)) | {"start": word.start, "end": word.end}
            for index, word in enumerate(sentence.words)
        ],
        "chunks": [
            {"label": c.label, "start": c.start, "end": c.end, "slots": views.slots(sentence, c, offset)}
            for c in sentence.chunks
        ],
        "loose": sentence.loose_words(),
        "clauses": [
            c._asdict() | {"fields": [field._asdict() for field in c.fields]} for c in sentence.clauses
        ],
    }
    if parse := sentence.parse:
        layers["status"] = parse.status
        layers["diagnosis"] = [problem._asdict() for problem in parse.problems]
        layers["phrases"] = [phrase._asdict() for phrase in parse.phrases]
        layers["fstructures"] = parse.fstructures
    return layers


def _discourse(sentences: Sequence[Sentence], place: int) -> dict[str, Any]:
    def phrase(found: Phrase | None) -> dict[str, Any] | None:
        return (
            found._asdict() | {"text": sentences[place - found.back].spelling(*found[1:])} if found else None
        )

    anaphors = []
    for word, anaphor in sentences[place].antecedents().items():
        chosen, *others = [
            r._asdict() | (phrase(Phrase(r.back, r.start, r.end)) or {}) for r in anaphor.referents
        ]
        anaphors.append(
            {
                "word": word,
                "kind": anaphor.kind,
                "reason": anaphor.reason,
                "antecedent": chosen,
                "runners_up": others,
            }
        )
    frames = [
        frame._asdict()
        | {
            "arguments": [
                {
                    "function": function,
                    "role": role,
                    "preposition": marker,
                    "span": phrase(own),
                    "referent": phrase(referent),
                }
                for function, role, marker, own, referent in frame.arguments
            ]
        }
        for frame in predications(sentences[place])
    ]
    return {"anaphors": anaphors, "frames": frames}
