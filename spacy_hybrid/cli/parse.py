"""`spacy-hybrid parse`."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from enum import StrEnum
from functools import partial
from typing import Annotated

import typer

from .options import (
    Disable,
    Files,
    Genre,
    Input,
    Lang,
    Ranker,
    RankerName,
    Source,
    StageName,
    Until,
    chosen_stages,
    loader,
    open_grammar,
    read_files,
)


class Output(StrEnum):
    tree = "tree"
    conllu = "conllu"
    jsonl = "jsonl"
    csv = "csv"
    html = "html"
    cg = "cg"
    sgml = "sgml"
    docbin = "docbin"


def parse(
    lang: Lang,
    files: Files = None,
    source: Source = Input.text,
    target: Annotated[Output, typer.Option("--to", help="The format of the output.")] = Output.tree,
    until: Until = StageName.anaphora,
    disable: Disable = None,
    genre: Genre = None,
    ranker: Ranker = RankerName.default,
) -> None:
    """Parse text."""
    from ..formats import cohorts, conllu, frame_table, jsonl, tree
    from ..formats.sgml import Sgml
    from ..pipeline.stages import Chain
    from ..workbench import picture
    from ..workbench.study import Bench

    folder = open_grammar(lang, genre, ranker)
    chain, load = Chain(folder, stages := chosen_stages(until, disable)), loader(source, folder)
    documents = chain.annotate(read_files(files or (), load))
    if target == Output.docbin:
        from ..components import docbin

        sys.stdout.buffer.write(docbin.dump(documents, folder))
        return
    writers: dict[str, Callable[..., Iterator[str]]] = {
        "tree": tree.dump,
        "conllu": conllu.dump,
        "jsonl": jsonl.dump,
        "csv": frame_table.dump,
        "cg": cohorts.dump,
    }
    writers["html"] = partial(picture.dump, Bench(folder, stages))
    dump = Sgml(folder).dump if target == Output.sgml else writers[target]
    for piece in dump(documents):
        sys.stdout.write(piece)
    sys.stdout.flush()
