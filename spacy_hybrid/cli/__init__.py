"""The `spacy-hybrid` command."""

from __future__ import annotations

import io
import os
import sys

import typer

from ..errors import HybridError
from .evaluate import evaluate
from .parse import parse
from .train import train

app = typer.Typer(
    help="Grammar-based parsing for spaCy.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
for command in (parse, evaluate, train):
    app.command()(command)


def main() -> None:
    # The matrices are small, so more threads only wait for each other.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", newline="\n")
    try:
        app(prog_name="spacy-hybrid")
    except HybridError as error:
        sys.exit(f"spacy-hybrid: {error}")
    except OSError as error:
        sys.exit(f"spacy-hybrid: {f'{error.filename}: ' if error.filename else ''}{error.strerror}")
