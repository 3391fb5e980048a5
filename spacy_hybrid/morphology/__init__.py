"""From tokens to sentences of syntactic words, each with all its readings."""

from .analyser import Analyser
from .spelling import Spelling

__all__ = ["Analyser", "Spelling"]
