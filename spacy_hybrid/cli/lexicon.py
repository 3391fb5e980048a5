"""`spacy-hybrid lexicon`."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ..errors import HybridError
from ..grammar_files.folders import GrammarFolder
from ..training.writing import prepare_folder, replace_file
from .options import Input, Lang, loader, read_files

if TYPE_CHECKING:
    from ..training.text_counts import TextCounts


def lexicon(
    lang: Lang,
    lists: Annotated[
        list[Path],
        typer.Argument(metavar="LIST...", help="Word lists: a lemma, UPOS, a form and FEATS on each line."),
    ],
    output: Annotated[
        Path, typer.Option("--output", "-o", help="The grammar folder to write to. A new one extends LANG.")
    ],
    text: Annotated[
        list[Path] | None,
        typer.Option(help="Running text, with a paragraph or a sentence on each line. May be repeated."),
    ] = None,
    counts: Annotated[
        Path | None,
        typer.Option(help="Keep what --text shows in this file, or without --text, read it here."),
    ] = None,
) -> None:
    """Induce the large lexicon from word lists and running text, and print the lemmas that no class fits."""
    from ..morphology.lexicon import LEXICON_FILE
    from ..training.lexicon import induce_lexicon
    from ..training.word_lists import read_word_list

    folder = GrammarFolder.open(lang)
    if not (listed := list(read_files(lists, read_word_list))):
        raise HybridError(f"{lists[0]}: the word list is empty")
    prepare_folder(output, folder)
    induced = induce_lexicon(folder, listed, _text_counts(folder, text, counts))
    replace_file(output / LEXICON_FILE, induced.data)
    sys.stdout.writelines(f"{line}\n" for line in induced.report)
    kinds = ", ".join(f"{count:,} {pos}" for pos, count in induced.lemmas.most_common())
    print(f"wrote {induced.lemmas.total():,} lemmas to {output / LEXICON_FILE}: {kinds}", file=sys.stderr)


def _text_counts(folder: GrammarFolder, texts: list[Path] | None, kept: Path | None) -> TextCounts:
    from ..training.text_counts import TextCounts, count_text

    if not texts:
        return TextCounts.from_bytes(kept.read_bytes(), str(kept)) if kept else TextCounts()
    documents = read_files(texts, loader(Input.lines, folder))
    counts = count_text(folder, (sentence for document in documents for sentence in document.sentences))
    if kept:
        replace_file(kept, counts.to_bytes())
    return counts
