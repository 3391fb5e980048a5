"""The `spacy-hybrid` command."""

from __future__ import annotations

import atexit
import gc
import io
import os
import sys
import warnings

from ..errors import HybridError

_OBJECTS_PER_COLLECTION = 500_000


def main(arguments: list[str] | None = None) -> None:
    # The matrices are small, so more threads only wait for each other.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", newline="\n")
    # The last collection would walk every grammar, only for the process to end.
    atexit.register(gc.freeze)
    # The command owns its process. Most of what it makes lives long, and looking for cycles in it is slow.
    thresholds = gc.get_threshold()
    gc.set_threshold(_OBJECTS_PER_COLLECTION, 10, 10)
    warnings.formatwarning = _warning_text
    try:
        _dispatch(sys.argv[1:] if arguments is None else arguments)
        sys.exit(0)
    except HybridError as error:
        sys.exit(f"spacy-hybrid: {error}")
    except BrokenPipeError:
        # Python would complain again when it flushes the output on its way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
    except KeyboardInterrupt:
        sys.exit(130)
    except OSError as error:
        sys.exit(f"spacy-hybrid: {f'{error.filename}: ' if error.filename else ''}{error.strerror}")
    finally:
        gc.set_threshold(*thresholds)


def _warning_text(message: Warning | str, *_: object, **__: object) -> str:
    """Without the line of Python that raised it."""
    return f"spacy-hybrid: warning: {message}\n"


def _dispatch(arguments: list[str]) -> None:
    """The two filters keep their peers' flags, and start without Typer and the parser."""
    if arguments[:1] == ["cg"]:
        from .cg import cg

        cg(arguments[1:])
    elif arguments[:1] == ["cg-proc"]:
        from .cg_proc import cg_proc

        cg_proc(arguments[1:])
    else:
        from .app import app

        app(arguments, prog_name="spacy-hybrid")
