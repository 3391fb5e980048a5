"""`spacy-hybrid evaluate`."""

from __future__ import annotations

import json
import random
from enum import StrEnum
from typing import Annotated, Any

import typer

from ..analysis import Document, Sentence
from ..errors import HybridError
from ..formats.assembly import SentenceBuilder
from ..grammar_files.folders import GrammarFolder
from ..treebank.marked import Marked, is_marked_corpus, read_marks
from .options import (
    Disable,
    Genre,
    Lang,
    Ranker,
    RankerName,
    StageName,
    Treebank,
    Until,
    chosen_stages,
    open_grammar,
    read_treebank,
)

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
    against: Annotated[
        str | None, typer.Option(metavar="LANG", help="Compare with this earlier grammar.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
    ranker: Ranker = RankerName.default,
) -> None:
    """Score a grammar on a treebank or on a corpus of roles, or compare two."""
    from ..treebank.chunk_errors import KINDS, compare_chunks
    from ..treebank.scoring import changed_sentences, score, score_pronouns

    if is_marked_corpus(treebank):
        if given != Given.text:
            raise HybridError(f"{treebank}: --given needs a treebank, and this is a corpus of roles")
        marks, stages = read_marks(treebank), chosen_stages(until, disable)
        now = _role_scores(open_grammar(lang, genre, ranker), stages, marks)
        if against:
            before = _role_scores(open_grammar(against, genre, ranker), stages, marks)
            _print_comparison(before, now, None, as_json)
        else:
            _print_scores(now, {}, as_json)
        return

    documents = read_treebank(treebank)
    gold = [] if given == Given.shuffled else [s for document in documents for s in document.sentences]

    def run(name: str) -> tuple[list[Sentence], dict[str, float], list]:
        system = _parsed(open_grammar(name, genre, ranker), chosen_stages(until, disable), documents, given)
        chunk_scores, errors = compare_chunks(gold, system)
        return (
            system,
            score(gold, system) | chunk_scores | score_pronouns(documents if gold else [], system),
            errors,
        )

    system, scores, errors = run(lang)
    if against:
        earlier, earlier_scores, _ = run(against)
        _print_comparison(earlier_scores, scores, changed_sentences(gold, earlier, system), as_json)
        return
    shown = {kind: _varied([str(e) for e in errors if e.kind == kind], examples) for kind in KINDS}
    _print_scores(scores, shown if errors and examples else {}, as_json)


def _role_scores(folder: GrammarFolder, stages: list[str], corpus: list[dict[str, Any]]) -> dict[str, float]:
    from ..pipeline.stages import Chain
    from ..pipeline.text import TextReader
    from ..training.role_scores import score_roles

    reader = TextReader(folder)
    parsed = Chain(folder, stages).annotate(Document("", reader.sentences(marks["text"])) for marks in corpus)
    return score_roles(Marked(marks, one.sentences) for marks, one in zip(corpus, parsed, strict=True))


def _print_scores(scores: dict[str, float], shown: dict[str, list[str]], as_json: bool) -> None:
    if as_json:
        print(json.dumps(scores | ({"chunk_examples": shown} if shown else {})))
        return
    for name, value in scores.items():
        print(f"{name:<22}{value:>7{'d' if isinstance(value, int) else '.2f'}}")
        for example in shown.get(name.removesuffix("_errors"), ()):
            print(f"    {example}")


def _parsed(
    folder: GrammarFolder, stages: list[str], documents: list[Document], given: Given
) -> list[Sentence]:
    from ..pipeline.stages import Chain
    from ..pipeline.text import TextReader

    if given == Given.text:
        reader = TextReader(folder)
        blind = [reader.sentences(_running_text(d)) for d in documents]
    elif given == Given.shuffled:
        chance = random.Random(0)
        blind = [
            [_shuffled(s, chance) for d in documents for s in d.sentences if len(s.words) >= _SHORTEST_SALAD]
        ]
    else:
        blind = [[_blind(sentence, given == Given.tags) for sentence in d.sentences] for d in documents]
    parsed = Chain(folder, stages).annotate(Document("", sentences) for sentences in blind)
    return [sentence for document in parsed for sentence in document.sentences]


def _print_comparison(
    before: dict[str, float], after: dict[str, float], changes: list[tuple[int, str]] | None, as_json: bool
) -> None:
    groups = {}
    if changes is not None:
        groups["better"] = [(change, text) for change, text in reversed(changes) if change > 0]
        groups["worse"] = [(change, text) for change, text in changes if change < 0]
    if as_json:
        listed = {name: [{"change": c, "text": text} for c, text in rows] for name, rows in groups.items()}
        print(json.dumps(after | {"against": before} | listed))
        return
    print(f"{'':<22}{'against':>9}{'now':>9}{'change':>9}")
    for name in (name for name in after if name in before):
        print(f"{name:<22}{before[name]:>9.2f}{after[name]:>9.2f}{after[name] - before[name]:>+9.2f}")
    for name, rows in groups.items():
        print(f"\n{name}: {len(rows)}", *[f"{change:>+5}  {text}" for change, text in rows], sep="\n")


def _varied(examples: list[str], count: int) -> list[str]:
    """At even steps, so that they come from several labels."""
    return examples[:: max(1, len(examples) // max(1, count))][:count]


def _running_text(gold: Document) -> str:
    pieces = []
    for sentence in gold.sentences:
        opens_paragraph = any(line.lstrip("# ").startswith("newpar") for line in sentence.comments)
        pieces += ["\n\n" if opens_paragraph else " ", sentence.text.rstrip()]
    return "".join(pieces[1:])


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
