"""Reads grammars in the syntax of CG-3."""
