"""Writes a language's word list for `spacy-hybrid lexicon`, from the sources that docs/lexicon.md names."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

import catalan
import english
import german
import italian
import spanish

_READERS = {"ca": catalan, "de": german, "en": english, "es": spanish, "it": italian}

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("lang", choices=_READERS)
parser.add_argument("sources", type=Path, help="the folder that holds them")
arguments = parser.parse_args()
try:
    for row in dict.fromkeys(_READERS[arguments.lang].rows(arguments.sources)):
        print(*row, sep="\t")
except OSError as error:
    sys.exit(f"{error.filename}: {error.strerror}")
