"""Typed feature structures: a hierarchy, unification, a notation, and printing."""

from .signature import Signature
from .structures import FeatureStructure

__all__ = ["FeatureStructure", "Signature"]
