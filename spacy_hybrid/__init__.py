"""Grammar-based parsing for spaCy. The names below are public, and the modules are private."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from . import old_paths
from .errors import GrammarError, GrammarWarning, HybridError, InputError, InputWarning

if TYPE_CHECKING:
    from .api import load, register_extensions, render, restore_spans
    from .cg.standalone import ConstraintGrammar
    from .chunker.functions import chunk_function
    from .morphology.standalone import Morphology
    from .unification import FeatureStructure, Signature

# These are imported on first use, so that `spacy-hybrid cg` starts quickly.
_HOMES = {
    "ConstraintGrammar": "cg.standalone",
    "load": "api",
    "register_extensions": "api",
    "render": "api",
    "restore_spans": "api",
    "Morphology": "morphology.standalone",
    "chunk_function": "chunker.functions",
    "FeatureStructure": "unification",
    "Signature": "unification",
}

__all__ = [
    "ConstraintGrammar",
    "FeatureStructure",
    "GrammarError",
    "GrammarWarning",
    "HybridError",
    "InputError",
    "InputWarning",
    "Morphology",
    "Signature",
    "chunk_function",
    "load",
    "register_extensions",
    "render",
    "restore_spans",
]

old_paths.install()


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module '{__name__}' has no attribute '{name}'")
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)


def __dir__() -> list[str]:
    return __all__
