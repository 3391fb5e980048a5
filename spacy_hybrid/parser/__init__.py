"""The unification parser: from tagged words to a phrase tree, f-structures and dependencies."""

from .parser import Parser

__all__ = ["Parser"]
