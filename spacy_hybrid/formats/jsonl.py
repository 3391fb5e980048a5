"""JSON Lines: an object for each sentence, with every layer that it has."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from typing import Any

from ..analysis import Document, Sentence
from ..views import objects as views
from ..views.predications import Passage, passage_text, predications

FORMAT = 1
# JSON allows these as they are, but many readers end a line at them.
_LINE_BREAKS = {code: f"\\u{code:04x}" for code in (0x85, 0x2028, 0x2029)}


def dump(documents: Iterable[Document], first_number: int = 0) -> Iterator[str]:
    number, offset = first_number, 0
    for name, sentences, unfinished in documents:
        for sentence in sentences:
            line: dict[str, Any] = {"format": FORMAT, "document": number}
            if name:
                line["id"] = name
            line["text"] = sentence.text.rstrip()
            line |= _layers(sentence, offset) | _discourse(sentence)
            offset += len(sentence.text)
            yield json.dumps(line, ensure_ascii=False).translate(_LINE_BREAKS) + "\n"
        if not unfinished:
            number, offset = number + 1, 0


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
        layers["diagnosis"] = [
            {"constraint": p.constraint, "words": p.words, "message": p.message} for p in parse.problems
        ]
        layers["phrases"] = [phrase._asdict() for phrase in parse.phrases]
        layers["fstructures"] = parse.fstructures
    return layers


def _discourse(sentence: Sentence) -> dict[str, Any]:
    def phrase(found: Passage | None) -> dict[str, Any] | None:
        if found is None:
            return None
        return found._asdict() | {"text": passage_text(sentence, found)}

    anaphors = []
    for word, anaphor in sentence.antecedents().items():
        chosen, *others = [referent._asdict() for referent in anaphor.referents]
        anaphors.append(
            {
                "word": word,
                "kind": anaphor.kind,
                "reason": anaphor.reason,
                "antecedent": chosen,
                "runners_up": others,
            }
        )
    frames = []
    for frame in predications(sentence):
        arguments = [
            {
                "function": argument.function,
                "role": argument.role,
                "label": argument.label,
                "preposition": argument.preposition,
                "span": phrase(argument.phrase),
                "referent": phrase(argument.referent),
            }
            for argument in frame.arguments
        ]
        own = frame._asdict() | {"arguments": arguments, "source": phrase(frame.source)}
        own["word"], own["gapped"] = own.pop("position"), frame.word is None
        frames.append(own)
    return {"anaphors": anaphors, "frames": frames}
