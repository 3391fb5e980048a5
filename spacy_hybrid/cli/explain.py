"""`spacy-hybrid explain`."""

from __future__ import annotations

from itertools import groupby
from typing import Annotated

import typer

from ..analysis import Document
from ..errors import HybridError
from .options import Genre, Lang, Ranker, RankerName, open_grammar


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
) -> None:
    """Name the rule behind each tag, chunk, field and phrase. A word is its form, or its number from 1."""
    from ..formats import tree
    from ..pipeline.stages import Chain, available_stages
    from ..pipeline.text import TextReader
    from ..workbench import why_not as answers
    from ..workbench.reasons import excerpt, reasons
    from ..workbench.study import Bench, read_attachment

    folder = open_grammar(lang, genre, ranker)
    bench = Bench(folder, available_stages(folder))
    text = text.encode(errors="replace").decode()
    [document] = Chain(folder, bench.stages).annotate([Document("", TextReader(folder).sentences(text))])
    if len(document.sentences) != 1 and (why_not or attach or tag):
        raise HybridError(
            f"a pin or a question needs one sentence, but this text has {len(document.sentences)}"
        )
    for best in document.sentences:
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
        for layer, found in groupby(
            reasons(sentence, bench.history(sentence), bench.origins), lambda r: r.layer
        ):
            print(
                layer, *[f"  {excerpt(sentence, r.words)}: {r.claim}  ({r.origin})" for r in found], sep="\n"
            )
