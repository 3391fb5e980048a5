"""Slot Unification Grammar: partial parsing into chunks with slot structures."""

from .chunker import Chunker

__all__ = ["Chunker"]
