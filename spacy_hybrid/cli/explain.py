"""`spacy-hybrid explain`."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby
from typing import TYPE_CHECKING, Annotated

import typer

from ..analysis import Document, Sentence
from ..errors import HybridError
from .options import Genre, Lang, Ranker, RankerName, open_grammar

if TYPE_CHECKING:
    from ..workbench.study import Bench


def explain(
    lang: Lang,
    text: Annotated[str, typer.Argument(metavar="SENTENCE")],
    why_not: Annotated[
        str | None, typer.Option(metavar="WORD:HEAD", help="Say why the word does not depend on that head.")
    ] = None,
    attach: Annotated[
        list[str] | None, typer.Option(metavar="WORD:HEAD[:LABEL]", help="Pin a head. May be repeated.")
    ] = None,
    tag: Annotated[
        list[str] | None,
        typer.Option(metavar="WORD:TAG", help="Pin a tag such as VERB or @OBJ. May be repeated."),
    ] = None,
    genre: Genre = None,
    ranker: Ranker = RankerName.default,
    should: Annotated[
        str | None,
        typer.Option(
            metavar="FACT", help="What is right, as 'nsubj left Ann'. Says why not, and what to edit."
        ),
    ] = None,
    save: Annotated[bool, typer.Option("--save", help="Write that edit and the fact to the folder.")] = False,
    rules: Annotated[
        bool, typer.Option("--rules", help="List the rule behind each tag, chunk, field and phrase.")
    ] = False,
) -> None:
    """Show a parse, and say why it is not another. A word is its form, or its number from 1."""
    from ..formats import tree
    from ..pipeline.stages import available_stages
    from ..workbench import advice
    from ..workbench import why_not as answers
    from ..workbench.facts import read_fact
    from ..workbench.study import Bench, read_attachment

    folder = open_grammar(lang, genre, ranker)
    bench = Bench(folder, available_stages(folder))
    text = text.encode(errors="replace").decode()
    if save and not should:
        raise HybridError("--save needs a fact, given with --should")
    if should:
        fact = read_fact(should)
        lines, edit = advice.advise(bench, text, fact)
        print(*lines, sep="\n")
        if save:
            print(advice.save(folder, text, [fact], edit))
        return
    sentences = advice.analysed(folder, bench.stages, text)
    if len(sentences) != 1 and (why_not or attach or tag):
        raise HybridError(f"a pin or a question needs one sentence, but this text has {len(sentences)}")
    for best in sentences:
        sentence = (
            bench.pinned(best, bench.read_pins(best, attach or (), tag or ())) if attach or tag else best
        )
        if not sentence:
            raise HybridError("no parse agrees with the pins; --why-not gives the reason for one of them")
        if why_not:
            word, (head, label) = read_attachment(sentence, why_not)
            print(*answers.why_not(bench, sentence, word, head, label), sep="\n")
            continue
        print(*tree.dump([Document("", [sentence])]), end="")
        for line in _listing(bench, sentence) if rules else _notes(sentence):
            print(line)


def _notes(sentence: Sentence) -> Iterator[str]:
    """What the tree does not show, and what most often lies behind a wrong one."""
    for place, word in enumerate(sentence.words):
        if (reading := sentence.best_reading(place)).guessed and reading.pos != "PROPN":
            yield f"'{word.form}' is unknown, and was guessed to be the {reading.pos} '{reading.lemma}'."
    for place, anaphor in sentence.antecedents().items():
        yield f"'{sentence.words[place].form}' refers to '{anaphor.referents[0].text}'."


def _listing(bench: Bench, sentence: Sentence) -> Iterator[str]:
    from ..workbench.reasons import excerpt, reasons

    for layer, found in groupby(reasons(sentence, bench.history(sentence), bench.origins), lambda r: r.layer):
        yield layer
        yield from (f"  {excerpt(sentence, r.words)}: {r.claim}  ({r.origin})" for r in found)
