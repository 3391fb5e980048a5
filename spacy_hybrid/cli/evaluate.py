"""`spacy-hybrid evaluate`."""

from __future__ import annotations

import json
import random
from enum import StrEnum
from typing import Annotated

import typer

from ..analysis import Document, Sentence
from ..folders import GrammarFolder
from ..formats.assembly import SentenceBuilder
from ..parameters import in_genre
from .options import Disable, Genre, Lang, StageName, Treebank, Until, chosen_stages, read_treebank

# The words of a shorter sentence too often make another sentence.
_SHORTEST_SALAD = 15


class Given(StrEnum):
    text = "text"
    words = "words"
    tags = "tags"
    shuffled = "shuffled"


def evaluate(
    lang: Lang,
    treebank: Treebank,
    given: Annotated[Given, typer.Option(help="What the parser sees of the treebank.")] = Given.text,
    until: Until = StageName.anaphora,
    disable: Disable = None,
    genre: Genre = None,
    examples: Annotated[int, typer.Option(min=0, help="Show so many chunk errors of each class.")] = 3,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
) -> None:
    """Score a grammar on a treebank."""
    from ..chunk_errors import KINDS, compare_chunks
    from ..evaluation import score, score_pronouns
    from ..formats.text import TextReader
    from ..stages import Chain

    folder = in_genre(GrammarFolder.open(lang), genre)
    documents = read_treebank(treebank)
    gold = [sentence for document in documents for sentence in document.sentences]
    chain = Chain(folder, chosen_stages(until, disable))
    if given == Given.text:
        reader = TextReader(folder)
        blind = [reader.sentences(" ".join(s.text.rstrip() for s in d.sentences)) for d in documents]
    elif given == Given.shuffled:
        chance = random.Random(0)
        blind = [[_shuffled(sentence, chance) for sentence in gold if len(sentence.words) >= _SHORTEST_SALAD]]
        gold = []
    else:
        blind = [[_blind(sentence, given == Given.tags) for sentence in d.sentences] for d in documents]
    parsed = chain.annotate(Document("", sentences) for sentences in blind)
    system = [sentence for document in parsed for sentence in document.sentences]
    chunk_scores, errors = compare_chunks(gold, system)
    scores = score(gold, system) | chunk_scores | score_pronouns(documents if gold else [], system)
    shown = {kind: _varied([str(e) for e in errors if e.kind == kind], examples) for kind in KINDS}
    if as_json:
        print(json.dumps(scores | ({"chunk_examples": shown} if errors and examples else {})))
        return
    for name, value in scores.items():
        print(f"{name:<22}{value:>7{'d' if isinstance(value, int) else '.2f'}}")
        for example in shown.get(name.removesuffix("_errors"), ()):
            print(f"    {example}")


def _varied(examples: list[str], count: int) -> list[str]:
    """At even steps, so that they come from several labels."""
    return examples[:: max(1, len(examples) // max(1, count))][:count]


def _shuffled(gold: Sentence, chance: random.Random) -> Sentence:
    """Word salad, which a grammar should refuse. The final stop stays."""
    builder = SentenceBuilder()
    for word in [*chance.sample(list(gold.words[:-1]), len(gold.words) - 1), gold.words[-1]]:
        builder.open_token(word.form)
        builder.add_word(word.form, ())
    return builder.finish()


def _blind(gold: Sentence, with_tags: bool) -> Sentence:
    if with_tags:
        return Sentence(gold.text, gold.words, given=gold.given)
    return Sentence(gold.text, [word._replace(xpos="") for word in gold.words])
