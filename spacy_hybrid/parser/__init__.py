"""The unification parser: from tagged words to a phrase tree, f-structures and dependencies."""

from .parser import load_parser, parser_of

__all__ = ["load_parser", "parser_of"]
