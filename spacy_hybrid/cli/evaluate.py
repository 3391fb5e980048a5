"""`spacy-hybrid evaluate`."""

from __future__ import annotations

import json
from enum import StrEnum
from typing import Annotated

import typer

from ..analysis import Document, Sentence
from ..folders import GrammarFolder
from .options import Disable, Lang, StageName, Treebank, Until, chosen_stages, read_treebank


class Given(StrEnum):
    text = "text"
    words = "words"
    tags = "tags"


def evaluate(
    lang: Lang,
    treebank: Treebank,
    given: Annotated[Given, typer.Option(help="What the parser sees of the treebank.")] = Given.text,
    until: Until = StageName.parser,
    disable: Disable = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Score a grammar on a treebank."""
    from ..evaluation import score
    from ..formats.text import TextReader
    from ..stages import Chain

    folder = GrammarFolder.open(lang)
    gold = read_treebank(treebank)
    chain = Chain(folder, chosen_stages(until, disable))
    if given == Given.text:
        reader = TextReader(folder)
        blind = [reader.sentences(" ".join(s.text.rstrip() for s in document.sentences)) for document in gold]
    else:
        blind = [
            [_blind(sentence, given == Given.tags) for sentence in document.sentences] for document in gold
        ]
    system = chain.annotate(Document("", sentences) for sentences in blind)
    scores = score(*([s for document in side for s in document.sentences] for side in (gold, system)))
    print(
        json.dumps(scores)
        if as_json
        else "\n".join(f"{name:<15}{value:>7.2f}" for name, value in scores.items())
    )


def _blind(gold: Sentence, with_tags: bool) -> Sentence:
    if with_tags:
        return Sentence(gold.text, gold.words, given=gold.given)
    return Sentence(gold.text, [word._replace(xpos="") for word in gold.words])
