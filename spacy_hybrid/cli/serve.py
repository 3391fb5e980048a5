"""`spacy-hybrid serve`."""

from __future__ import annotations

import logging
import sys
from typing import Annotated

import typer

from ..errors import HybridError
from ..grammar_files.folders import GrammarFolder, languages, locate
from .options import needs_extra

_LOOPBACK = ["127.0.0.1", "localhost"]


def serve(
    grammars: Annotated[
        list[str] | None,
        typer.Argument(metavar="[LANG...]", help="Grammar folders to offer before the shipped ones."),
    ] = None,
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="With 0, any that is free.")] = 8000,
) -> None:
    """Open the workbench: a local page that shows a parse, and follows your edits to the grammar."""
    with needs_extra("serve"):
        from waitress import create_server

        from ..workbench.server import LARGEST_REQUEST, make_app

    for name in grammars or ():
        if not locate(name):
            GrammarFolder.open(name)  # for its error; a mistake in a rule shows in the page
    app = make_app([*(grammars or ()), *languages()], _LOOPBACK if host in _LOOPBACK else None)
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    try:
        server = create_server(app, host=host, port=port, max_request_body_size=LARGEST_REQUEST)
    except (OSError, ValueError) as error:
        raise HybridError(f"cannot listen on {host}:{port} ({error}); try another --host or --port") from None
    port = getattr(server, "effective_port", port)
    print(f"The workbench is at http://{host}:{port}/ until you press Ctrl-C.", file=sys.stderr, flush=True)
    server.run()
