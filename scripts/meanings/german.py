"""Classes of German nouns, from Wiktionary: by their feminine forms and by the heads of compounds."""

from __future__ import annotations

import csv
from collections import defaultdict
from pathlib import Path

from spacy_hybrid.grammar_files.sources import Source

_RULES_FILE = Path(__file__).with_name("german.tsv")
_NOUN, _ADJECTIVAL = "Substantiv", "adjektivische Deklination"
_GENDERS_OF_PEOPLE = {"m", "f"}
_SHORTEST_PART = 3
_PLAIN_VOWELS = str.maketrans("äöü", "aou")


class Wiktionary:
    def __init__(self, path: Path) -> None:
        """Reads nouns.csv of the package german-nouns."""
        self.genders: dict[str, set[str]] = defaultdict(set)  # of the common nouns
        self._adjectival: set[str] = set()
        self._plurals: dict[str, set[str]] = defaultdict(set)
        with path.open(encoding="utf-8", newline="") as file:
            for row in csv.DictReader(file):
                self._add(row)
        self._rules: dict[str, list[str]] = defaultdict(list)
        source = Source.decode(str(_RULES_FILE), _RULES_FILE.read_bytes())
        for _, (kind, words) in source.rows("kind", "words"):
            self._rules[kind] += words.split()
        self._as_head = dict.fromkeys(self._rules["unclear"], "")
        for kind, words in self._rules.items():
            if kind.startswith("<"):
                self._as_head |= dict.fromkeys(words, kind[1:-1])
        self._modifiers = {*self.genders, *(form for forms in self._plurals.values() for form in forms)}

    def _add(self, row: dict[str, str]) -> None:
        kinds, lemma = set(row["pos"].split(",")), row["lemma"]
        genders = {value for column, value in row.items() if column.startswith("genus") and value}
        if not lemma.replace("-", "").isalpha() or lemma.startswith("-"):
            return
        if kinds <= {_NOUN, _ADJECTIVAL}:
            self.genders[lemma.lower()] |= genders
            if plural := row["nominativ plural"] or row["nominativ plural 1"]:
                self._plurals[lemma.lower()].add(plural.lower())
            if _ADJECTIVAL in kinds and genders <= _GENDERS_OF_PEOPLE:
                self._adjectival.add(lemma.lower())

    def classes(self, written: dict[str, str], carried: dict[str, str]) -> dict[str, str]:
        """The class of each noun that has one, and an empty one where its head is unclear.

        `carried` has those that cognates suggest.
        """
        known = self._people(written) | written
        found: dict[str, str] = {}
        # The short nouns come first, since they are the heads of the long ones.
        for lemma in sorted(self.genders, key=len):
            head = self._head(lemma)
            if lemma in known:
                found[lemma] = known[lemma]
            elif head in self._as_head:
                found[lemma] = self._as_head[head]
            elif name := found.get(head) or carried.get(lemma):
                found[lemma] = name
        return found

    def _people(self, written: dict[str, str]) -> dict[str, str]:
        """A noun with a feminine form names a person, unless it is known as an animal's name."""
        found = dict.fromkeys(self._adjectival, "human")
        [suffix], [plural] = self._rules["feminine"], self._rules["feminine plural"]
        for lemma, plurals in self._plurals.items():
            stem = lemma.removesuffix(suffix)
            if stem + plural not in plurals:
                continue
            masculines = self._masculines(stem)
            is_animal = any(written.get(masculine) == "animal" for masculine in masculines)
            found |= dict.fromkeys([lemma, *masculines], "animal" if is_animal else "human")
        return found

    def _masculines(self, stem: str) -> list[str]:
        """The masculine noun may have an ending that the feminine drops, and may lack its last umlaut."""
        for spelling in (stem, stem[:-5] + stem[-5:].translate(_PLAIN_VOWELS)):
            for ending in ("", *self._rules["masculine"]):
                if "m" in self.genders.get(spelling + ending, ()):
                    return [spelling + ending]
        return []

    def _head(self, lemma: str) -> str:
        """The longest noun that ends this one, has its gender, and follows a word."""
        for start in range(_SHORTEST_PART, len(lemma) - _SHORTEST_PART + 1):
            modifier, head = lemma[:start], lemma[start:]
            if head in self.genders and self._is_modifier(modifier):
                genders = self.genders[head]
                if genders & self.genders[lemma] or not self.genders[lemma]:
                    return head
        return ""

    def _is_modifier(self, word: str) -> bool:
        if word in self._rules["prefix"]:
            return False
        if word.endswith("-") or word in self._rules["modifier"]:
            return True
        stems = {word.removesuffix(link) for link in self._rules["link"]}
        stems |= {word, *(word + ending for ending in self._rules["dropped"])}
        return any(len(stem) >= _SHORTEST_PART and stem in self._modifiers for stem in stems)
