"""Grammar-based parsing for spaCy. The names below are public, and the modules are private."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .errors import GrammarError, GrammarWarning, HybridError, InputError, InputWarning

if TYPE_CHECKING:
    from .cg.standalone import ConstraintGrammar
    from .loading import load, register_extensions, render, restore_spans
    from .morphology.standalone import Morphology
    from .sug.functions import chunk_function
    from .unification import FeatureStructure, Signature

# These are imported on first use, so that `spacy-hybrid cg` starts quickly.
_HOMES = {
    "ConstraintGrammar": "cg.standalone",
    "load": "loading",
    "register_extensions": "loading",
    "render": "loading",
    "restore_spans": "loading",
    "Morphology": "morphology.standalone",
    "chunk_function": "sug.functions",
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


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module '{__name__}' has no attribute '{name}'")
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)


def __dir__() -> list[str]:
    return __all__
