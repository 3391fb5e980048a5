"""Tags, and the patterns over them that every notation shares: `[DET|PRON "el" !Poss=Yes @DN]`."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from ..analysis import Reading
from ..analysis.words import UNIVERSAL_POS, feature_tags, plain_spelling
from .folders import GrammarFolder
from .sources import Source, suggestion
from .valency import LEARNT_FILE, VALENCY_FILE, Valency

CLASSES_FILE, MEANINGS_FILE, INDUCED_MEANINGS_FILE = "classes.tsv", "meanings.tsv", "induced-meanings.tsv"
NAMES_FILE = "names.tsv"
PATTERN = r'\[(?:"(?:\\.|[^"\\\n])*"|[^\]"\[])*\]'
_BUILT_IN_CLASSES = frozenset({"<capital>", "<guessed>"})
_TAG = re.compile(r'"(?:\\.|[^"\\])*"|[^\s|!"]+')
_TERM = re.compile(rf"!?(?:{_TAG.pattern})(?:\|(?:{_TAG.pattern}))*|(\S)")

Tags = frozenset[str]


class Pattern(NamedTuple):
    wanted: tuple[Tags, ...]  # one tag of each
    refused: Tags

    def matches(self, tags: Tags) -> bool:
        return self.refused.isdisjoint(tags) and not any(map(tags.isdisjoint, self.wanted))


def _tested_by(patterns: Sequence[Pattern]) -> Tags:
    return frozenset().union(*[tags for p in patterns for tags in (*p.wanted, p.refused)])


class TagSet:
    """Gives readings their tags: part of speech, features, lemma, form, word classes and functions."""

    def __init__(self, folder: GrammarFolder) -> None:
        self._members: dict[tuple[str, str], set[str]] = {}
        self.classes = set(_BUILT_IN_CLASSES)
        self._meanings: dict[tuple[str, str], str] = {}
        self._defined: list[tuple[str, Pattern]] = []
        for file in (NAMES_FILE, CLASSES_FILE, INDUCED_MEANINGS_FILE, MEANINGS_FILE):
            for source in folder.sources(file):
                for line, (name, kinds, lemmas) in source.rows("class", "UPOS", "lemmas", optional=1):
                    self._add(
                        source, line, name, kinds, lemmas, is_meaning=file not in (NAMES_FILE, CLASSES_FILE)
                    )
        self.valency = Valency(folder)
        for name, pos, lemma in self.valency.word_classes():
            self._members.setdefault((pos, lemma), set()).add(name)
        for source, line, name in self.valency.classes_used:
            if name not in self.classes:
                raise source.error(f"there is no class {name}{suggestion(name, self.classes)}", line)
        self._tested = _tested_by([words for _, words in self._defined])
        self._implied = lru_cache(maxsize=10_000)(self._find_implied)
        self._tags = lru_cache(maxsize=50_000)(self._collect)

    def _add(self, source: Source, line: int, name: str, kinds: str, lemmas: str, is_meaning: bool) -> None:
        """In place of parts of speech and lemmas, a line may have a pattern."""
        if not re.fullmatch(r"<[^\s<>]+>", name):
            raise source.error(f"a class is written in angle brackets, as in <{name}>", line)
        self.classes.add(name)
        if kinds.startswith("["):
            self._defined.append((name, self.pattern_in_row(source, line, kinds)))
            return
        for kind in kinds.split():
            source.check_pos(kind, line)
            for lemma in lemmas.split():
                self._members.setdefault((kind, lemma), set()).add(name)
                if is_meaning:
                    self._meanings[kind, lemma] = name[1:-1]

    def meaning(self, reading: Reading) -> str:
        """The semantic class on the last line that has the lemma, or nothing."""
        lemma = plain_spelling(reading.lemma)
        return self._meanings.get((reading.pos, lemma if reading.pos == "PROPN" else lemma.lower()), "")

    def is_first_name(self, form: str) -> bool:
        """Whether `names.tsv` lists this form, as it is spelt, as a first name."""
        return not self._members.get(("PROPN", plain_spelling(form)), set()).isdisjoint(
            ("<male>", "<female>")
        )

    def tags(self, form: str, reading: Reading) -> Tags:
        """All but the function tags."""
        return self._tags(form, reading[0], reading[1], reading[2], reading[5])

    def _collect(self, form: str, lemma: str, pos: str, feats: str, guessed: bool) -> Tags:
        form, lemma = plain_spelling(form), plain_spelling(lemma)
        tags = {pos, f'"{lemma}"', f'"<{form.lower()}>"', *feature_tags(feats)}
        if pos != "PROPN":
            lemma = lemma.lower()
            tags.add(f'"{lemma}"')
        if form[:1].isupper():
            tags.add("<capital>")
        if guessed:
            tags.add("<guessed>")
        tags.update(self._members.get((pos, lemma), ()), self._members.get((pos, f"<{form.lower()}>"), ()))
        return self._implied(self._tested & tags).union(tags)

    def _find_implied(self, tags: Tags) -> Tags:
        """A pattern may build on the classes that earlier patterns define."""
        for name, words in self._defined:
            if words.matches(tags):
                tags |= {name}
        return tags

    def pattern(self, source: Source, start: int, end: int) -> Pattern:
        """Read the pattern at these offsets, brackets included."""
        wanted: list[Tags] = []
        refused: set[str] = set()
        for term in _TERM.finditer(source.text, start + 1, end - 1):
            if term[1]:
                raise source.error_at(f"unexpected '{term[1]}' in a pattern", term.start())
            tags = frozenset(self._tag(source, tag) for tag in _TAG.finditer(source.text, *term.span()))
            if term[0].startswith("!"):
                refused |= tags
            else:
                wanted.append(tags)
        return Pattern(tuple(wanted), frozenset(refused))

    def pattern_in_row(self, source: Source, line: int, cell: str) -> Pattern:
        if not re.fullmatch(PATTERN, cell):
            raise source.error(f"expected a pattern in square brackets, but found '{cell}'", line)
        start = source.text.index(cell, sum(len(row) + 1 for row in source.text.split("\n", line - 1)[:-1]))
        return self.pattern(source, start, start + len(cell))

    def _tag(self, source: Source, match: re.Match[str]) -> str:
        tag = match[0]
        if tag.startswith('"'):
            return re.sub(r"\\(.)", r"\1", tag)
        if tag.startswith("<") and tag not in self.classes:
            cause = f"{CLASSES_FILE} has no class {tag}{suggestion(tag, self.classes)}"
            raise source.error_at(cause, match.start())
        if tag[0] not in "<@" and "=" not in tag and tag not in UNIVERSAL_POS:
            cause = f"'{tag}' is not a part of speech{suggestion(tag, UNIVERSAL_POS)}"
            raise source.error_at(cause, match.start())
        return tag


_shared_tagset = lru_cache(maxsize=8)(TagSet)


def load_tagset(folder: GrammarFolder) -> TagSet:
    """The stages share one, and so what it remembers of each word."""
    files = CLASSES_FILE, MEANINGS_FILE, INDUCED_MEANINGS_FILE, NAMES_FILE, VALENCY_FILE, LEARNT_FILE
    return _shared_tagset(folder.only(files.__contains__))


class Classifier:
    """Tests a list of patterns at once. Bit *n* of the answer stands for pattern *n*."""

    def __init__(self, tagset: TagSet, patterns: Sequence[Pattern]) -> None:
        self._tagset, self._patterns = tagset, patterns
        self._tested = _tested_by(patterns)
        self._word_bits = lru_cache(maxsize=50_000)(self._classify_word)
        self._tag_bits = lru_cache(maxsize=10_000)(self._classify_tags)

    def bits(self, form: str, reading: Reading, functions: tuple[str, ...] = ()) -> int:
        return self._word_bits(self._tagset.tags(form, reading), functions + reading.tags)

    def _classify_word(self, tags: Tags, functions: tuple[str, ...]) -> int:
        return self._tag_bits(self._tested.intersection([*tags, *[f"@{name}" for name in functions]]))

    def _classify_tags(self, tags: Tags) -> int:
        return sum(1 << place for place, pattern in enumerate(self._patterns) if pattern.matches(tags))
