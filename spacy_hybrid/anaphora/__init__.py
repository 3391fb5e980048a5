"""Finds antecedents, by the constraints and preferences of a grammar."""

from .resolver import Resolver

__all__ = ["Resolver"]
