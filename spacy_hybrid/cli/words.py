"""`spacy-hybrid analyze` and `spacy-hybrid inflect`."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator

from ..analysis.words import feature_tags
from ..errors import HybridError, InputError
from .options import Files, Lang, read_files


def analyze(lang: Lang, files: Files = None) -> None:
    """Give the readings of each word, one word to a line."""
    from ..morphology.standalone import Morphology

    morphology = Morphology(lang)

    def cohorts(lines: Iterable[str], name: str) -> Iterator[str]:
        for word in filter(None, (" ".join(line.split()) for line in lines)):
            rows = [f'"<{word}>"']
            for reading in morphology.analyze(word):
                for depth, part in enumerate([reading, *reading.following], 1):
                    tags = [
                        f'"{part.lemma}"',
                        part.pos,
                        *feature_tags(part.feats),
                        *["<guessed>"] * part.guessed,
                    ]
                    rows.append("\t" * depth + " ".join(tags))
            yield "\n".join(rows)

    _answer(read_files(files or (), cohorts))


def inflect(lang: Lang, files: Files = None) -> None:
    """Give the forms for each line of lemma, UPOS and FEATS, set apart by tabs."""
    from ..morphology.standalone import Morphology

    morphology = Morphology(lang)

    def forms(lines: Iterable[str], name: str) -> Iterator[str]:
        for number, line in enumerate(lines, 1):
            cells = [cell.strip() for cell in line.strip().split("\t")]
            if any(cells) and len(cells) not in (2, 3):
                raise InputError("expected a lemma, UPOS and FEATS, set apart by tabs", name, number)
            try:
                yield "\t".join(morphology.inflect(*cells)) if any(cells) else ""
            except HybridError as error:
                raise InputError(str(error), name, number) from None

    _answer(read_files(files or (), forms))


def _answer(answers: Iterable[str]) -> None:
    """Each at once, for a program that waits on the other end of a pipe."""
    for answer in answers:
        sys.stdout.write(answer + "\n")
        sys.stdout.flush()
