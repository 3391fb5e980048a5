"""The commands that Typer reads."""

from __future__ import annotations

import typer

from ..cg.flags import PURPOSE
from .abbreviations import abbreviations
from .cg import cg
from .cg_proc import cg_proc
from .check import check
from .corpus.command import corpus
from .evaluate import evaluate
from .explain import explain
from .lexicon import lexicon
from .new import new
from .parse import parse
from .serve import serve
from .train import train
from .train_large import train_large
from .valency import valency
from .words import analyze, inflect

app = typer.Typer(
    help="Grammar-based parsing for spaCy.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
for command in (
    parse,
    corpus,
    analyze,
    inflect,
    new,
    explain,
    serve,
    check,
    evaluate,
    train,
    train_large,
    lexicon,
    valency,
    abbreviations,
):
    app.command()(command)

_OWN_FLAGS = {"allow_extra_args": True, "ignore_unknown_options": True, "help_option_names": []}


@app.command("cg", help=PURPOSE, context_settings=_OWN_FLAGS)
def _cg(context: typer.Context) -> None:
    cg(context.args)


@app.command("cg-proc", help=cg_proc.__doc__, context_settings=_OWN_FLAGS)
def _cg_proc(context: typer.Context) -> None:
    cg_proc(context.args)
