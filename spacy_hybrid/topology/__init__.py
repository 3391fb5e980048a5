"""Topological parsing: nested clauses, and the fields that they are made of."""

from .parser import FieldParser

__all__ = ["FieldParser"]
