"""How much likelier than usual a kind of head takes a prepositional phrase, as counted in trees."""

from __future__ import annotations

from .folders import GrammarFolder

ATTACHMENTS_FILE = "induced-attachments.tsv"
ANY = "*"
_VERB, _NOUNS = "VERB", ("NOUN", "PROPN")


def head_kind(pos: str, meaning: str) -> str:
    """A verb, or a noun's semantic class. Empty for any other word, of which nothing is counted."""
    if pos == _VERB:
        return _VERB
    return meaning if pos in _NOUNS else ""


class Attachments:
    def __init__(self, folder: GrammarFolder) -> None:
        self._lifts: dict[tuple[str, str, str], float] = {}
        for source in folder.sources(ATTACHMENTS_FILE)[-1:]:
            for line, (preposition, noun, head, lift) in source.rows("preposition", "class", "head", "lift"):
                try:
                    self._lifts[preposition, noun, head] = float(lift)
                except ValueError:
                    raise source.error(f"expected a number, but found '{lift}'", line) from None

    def lift(self, preposition: str, noun: str, head: str) -> float:
        """As a logarithm, and so 0 where nothing is known. `noun` is the class of the phrase's noun."""
        found = self._lifts.get((preposition, noun, head))
        return self._lifts.get((preposition, ANY, head), 0.0) if found is None else found
