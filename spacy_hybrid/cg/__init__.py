"""Constraint Grammar in the syntax of CG-3."""

from .tagger import Tagger

__all__ = ["Tagger"]
