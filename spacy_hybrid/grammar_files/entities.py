"""What the labels of another pipeline's named entities mean to the grammar."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from ..analysis.words import ENTITY
from .folders import GrammarFolder
from .sources import Source

ENTITIES_FILE = "entities.tsv"


class EntityClass(NamedTuple):
    tag: str  # which the readings of such an entity's words have
    name: str  # of the semantic class, with its angle brackets
    source: Source
    line: int


def entity_classes(folder: GrammarFolder) -> Iterator[EntityClass]:
    """A folder's own lines come last."""
    for source in folder.sources(ENTITIES_FILE):
        for line, (name, labels) in source.rows("class", "labels"):
            yield from (EntityClass(ENTITY + label, name, source, line) for label in labels.split())
