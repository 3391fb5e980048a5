"""Word lists from other sources, as evidence of how each lemma inflects."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import regex

from ..analysis.words import FEATS, UNIVERSAL_POS
from ..errors import InputError
from ..grammar_files.sources import suggestion
from ..morphology.forms import NO_FEATURES

# Letters, with perhaps a hyphen, an apostrophe or a raised dot between them.
ONE_WORD = regex.compile(r"\p{L}+(?:[-'·]\p{L}+)*")


class Attestation(NamedTuple):
    """A form that a source gives a lemma. With empty `feats` it may fill any cell of the paradigm."""

    form: str
    feats: str = ""


class ListedForm(NamedTuple):
    lemma: str
    pos: str
    attestation: Attestation


Evidence = dict[tuple[str, str], Counter[Attestation]]
"""By lemma in lower case and part of speech, each form with the number of rows that give it."""


def read_word_list(lines: Iterable[str], name: str) -> Iterator[ListedForm]:
    """Each line has a lemma and its UPOS, and may go on with a form and its FEATS."""
    for number, line in enumerate(lines, 1):
        if not line.strip() or line.startswith("#"):
            continue
        cells = [cell.strip() for cell in line.strip().split("\t")]
        if not 2 <= len(cells) <= 4:
            raise InputError("expected a lemma, UPOS, a form and FEATS, set apart by tabs", name, number)
        lemma, pos, form, feats = (*cells, "", "")[:4]
        if pos not in UNIVERSAL_POS:
            raise InputError(f"'{pos}' is not a part of speech{suggestion(pos, UNIVERSAL_POS)}", name, number)
        if feats not in ("", NO_FEATURES) and not regex.fullmatch(FEATS, feats):
            raise InputError(f"FEATS must look like Name=Value|Name=Value, but is '{feats}'", name, number)
        yield ListedForm(lemma, pos, Attestation(form or lemma, "" if feats == NO_FEATURES else feats))
