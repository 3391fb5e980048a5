"""Grammar-based parsing for spaCy. The names below are public, and the modules are private."""

from .errors import GrammarError, HybridError, InputError
from .loading import load, register_extensions
from .unification import FeatureStructure, Signature

__all__ = [
    "FeatureStructure",
    "GrammarError",
    "HybridError",
    "InputError",
    "Signature",
    "load",
    "register_extensions",
]
