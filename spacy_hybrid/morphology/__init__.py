"""From tokens to sentences of syntactic words, each with all its readings."""

from .analyser import Analyser, load_analyser
from .spelling import Spelling

__all__ = ["Analyser", "Spelling", "load_analyser"]
