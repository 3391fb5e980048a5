"""The objects that users read an analysis through. Their pickles may name this module."""

from .objects import FStructure, Parse, Problem, Reading, Tree, Word

__all__ = ["FStructure", "Parse", "Problem", "Reading", "Tree", "Word"]
