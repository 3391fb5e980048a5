"""What the commands share."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

import typer

from ..analysis import Document
from ..analysis.sentence import whole_documents
from ..decoding import decode_lines
from ..errors import HybridError
from ..formats import conllu
from ..grammar_files.folders import GrammarFolder
from ..grammar_files.parameters import in_genre
from ..pipeline.table import STAGES
from ..ranker.choice import RANKERS, with_ranker

Loader = Callable[[Iterable[str], str], Iterator[Document]]
_Item = TypeVar("_Item")


if TYPE_CHECKING:
    StageName = Any
    RankerName = Any
else:
    # Typer takes its choices from an enumeration.
    StageName = StrEnum("StageName", list(STAGES))
    RankerName = StrEnum("RankerName", RANKERS)


class Input(StrEnum):
    text = "text"
    lines = "lines"
    conllu = "conllu"
    cg = "cg"
    sgml = "sgml"


Source = Annotated[Input, typer.Option("--from", help="The format of the input.")]
Lang = Annotated[str, typer.Argument(metavar="LANG", help="A language code, or a grammar folder.")]
Files = Annotated[list[Path] | None, typer.Argument(metavar="[FILE...]", help="Standard input if none.")]
Treebank = Annotated[Path, typer.Argument(metavar="TREEBANK", help="A CoNLL-U file.")]
Until = Annotated[StageName, typer.Option(help="Stop after this stage.")]
Genre = Annotated[str | None, typer.Option(help="Switch on the rules of a genre, such as headline.")]
Disable = Annotated[list[StageName] | None, typer.Option(help="Skip this stage. May be repeated.")]
Ranker = Annotated[
    RankerName, typer.Option(help="The large one is more accurate and slower, and needs the extra 'large'.")
]


def open_grammar(lang: str, genre: str | None, ranker: RankerName) -> GrammarFolder:
    return with_ranker(in_genre(GrammarFolder.open(lang), genre), ranker.value)


def chosen_stages(until: StageName, disable: Sequence[StageName] | None) -> list[str]:
    stages = list(StageName)
    return [stage.value for stage in stages[: stages.index(until) + 1] if stage not in (disable or ())]


def read_files(
    paths: Sequence[Path], load: Callable[[Iterable[str], str], Iterator[_Item]]
) -> Iterator[_Item]:
    """Standard input stands in for no file, and for `-`."""
    for path in paths or [Path("-")]:
        if str(path) == "-":
            yield from load(decode_lines(sys.stdin.buffer, "<stdin>"), "<stdin>")
            continue
        try:
            stream = path.open("rb")
        except OSError as error:
            raise HybridError(f"{path}: {error.strerror}") from None
        with stream:
            yield from load(decode_lines(stream, str(path)), str(path))


def read_treebank(path: Path) -> list[Document]:
    if not (documents := list(whole_documents(read_files([path], conllu.load)))):
        raise HybridError(f"{path}: the treebank has no sentences")
    return documents


def loader(source: Input, folder: GrammarFolder) -> Loader:
    from ..formats import cohorts
    from ..formats.sgml import Sgml
    from ..pipeline.text import TextReader

    match source:
        case Input.text:
            return TextReader(folder).load
        case Input.lines:
            return TextReader(folder).load_lines
        case Input.sgml:
            return Sgml(folder).load
    return conllu.load if source == Input.conllu else cohorts.load


@contextmanager
def needs_extra(name: str) -> Iterator[None]:
    try:
        yield
    except ModuleNotFoundError as error:
        raise HybridError(
            f"this command needs {error.name}: in the clone, run pip install '.[{name}]'"
        ) from None
