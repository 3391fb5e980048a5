"""`python -m spacy hybrid`. spaCy imports this for each of its commands, so it imports little."""

from __future__ import annotations

import typer
from spacy.cli import app

from . import main


@app.command(
    "hybrid",
    context_settings={"allow_extra_args": True, "ignore_unknown_options": True, "help_option_names": []},
)
def hybrid(context: typer.Context) -> None:
    """Grammar-based parsing: the commands of spacy-hybrid."""
    main(context.args)
