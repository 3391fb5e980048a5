"""Tags, and the patterns over them that every notation shares: `[DET|PRON "el" !Poss=Yes @DN]`."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from ..analysis import Reading
from ..analysis.emoji import is_emoji
from ..analysis.words import UNIVERSAL_POS, feature_tags, plain_spelling
from ..kernels.settled import settled
from .entities import ENTITIES_FILE, entity_classes
from .folders import GrammarFolder
from .sources import Source, suggestion
from .tag_bits import Selector, TagBits
from .valency import INDUCED_FILE, LEARNT_FILE, VALENCY_FILE, Valency
from .word_classes import CLASSES_FILE, FILES, OF_PEOPLE, Meaning, WordClasses

PATTERN = r'\[(?:"(?:\\.|[^"\\\n])*"|[^\]"\[])*\]'
_BUILT_IN_CLASSES = frozenset({"<capital>", "<emoticon>", "<guessed>"})
# A tag is a quoted lemma or form, or else a bare word.
_TAG = re.compile(r'"(?:\\.|[^"\\])*"|[^\s|!"]+')
# A term is a choice of tags, which `!` may refuse. Any other character is a mistake.
_TERM = re.compile(rf"!?(?:{_TAG.pattern})(?:\|(?:{_TAG.pattern}))*|(?P<stray>\S)")

Tags = frozenset[str]


class Pattern(NamedTuple):
    """A test of a word's tags. It needs one tag from each of the `wanted` sets, and none of the `refused`."""

    wanted: tuple[Tags, ...]
    refused: Tags

    def matches(self, tags: Tags) -> bool:
        wanted, refused = self
        for options in wanted:
            if tags.isdisjoint(options):
                return False
        return refused.isdisjoint(tags)


def _tested_by(patterns: Sequence[Pattern]) -> Tags:
    """The tags that matter to any of the patterns. Words that share these get the same answers."""
    tested: set[str] = set()
    for pattern in patterns:
        tested.update(pattern.refused, *pattern.wanted)
    return frozenset(tested)


def _as_listed(lemma: str, pos: str) -> str:
    """The tables have names as they are spelt, and other lemmas in lower case."""
    lemma = plain_spelling(lemma)
    return lemma if pos == "PROPN" else lemma.lower()


# An unknown word has many readings and seldom comes again, so few of them are remembered.
_WORDS_KEPT, _GUESSES_KEPT = 20_000, 2_000


def _remember(memo: dict, key: object, value: Any, most: int) -> Any:
    """A memo that is full starts afresh."""
    if len(memo) >= most:
        memo.clear()
    memo[key] = value
    return value


class TagSet:
    """Gives readings their tags (part of speech, features, lemma, form, word classes), and reads patterns."""

    def __init__(self, folder: GrammarFolder) -> None:
        self._words = WordClasses(folder)
        self.classes = {*_BUILT_IN_CLASSES, *self._words.names}
        self._defined: list[tuple[str, Pattern]] = []
        for name, cell, source, line in self._words.definitions:
            self.classes.add(name)
            self._defined.append((name, self.pattern_in_row(source, line, cell)))
        self.valency = Valency(folder)
        for name, pos, lemma in self.valency.word_classes():
            self._words.add(name, pos, lemma)
        for source, line, name in self.valency.classes_used:
            self._check_class(name, source, line)
        self._entities: dict[str, Meaning] = {}
        for tag, name, source, line in entity_classes(folder):
            self._check_class(name, source, line)
            self._entities[tag] = Meaning(name[1:-1], source.name, line)
        self._tested = _tested_by([pattern for _, pattern in self._defined])
        self._implied: dict[Tags, Tags] = {}
        self._tags: dict[tuple, Tags] = {}
        self._guessed_tags: dict[tuple, Tags] = {}
        self._meanings: dict[tuple[str, str], Meaning | None] = {}

    def _check_class(self, name: str, source: Source, line: int) -> None:
        if name not in self.classes:
            raise source.error(f"there is no class {name}{suggestion(name, self.classes)}", line)

    def empty_classes(self) -> set[str]:
        return self._words.names - self._words.filled() - {name for name, _ in self._defined}

    def meaning(self, reading: Reading) -> str:
        """The name of the reading's semantic class, such as `human`, or an empty string."""
        found = self.meaning_source(reading)
        return found.name if found else ""

    def meaning_source(self, reading: Reading) -> Meaning | None:
        """The reading's semantic class with the file that gives it, if it has one."""
        return self._of_entity(reading.tags) or self._meaning(reading.lemma, reading.pos)

    def _of_entity(self, tags: tuple[str, ...]) -> Meaning | None:
        for tag in tags:
            if tag in self._entities:
                return self._entities[tag]
        return None

    def _meaning(self, lemma: str, pos: str) -> Meaning | None:
        key = lemma, pos
        if key in self._meanings:
            return self._meanings[key]
        return _remember(self._meanings, key, self._words.meaning(pos, _as_listed(lemma, pos)), _WORDS_KEPT)

    def tags(self, form: str, reading: Reading) -> Tags:
        """All but the function tags."""
        lemma, pos, feats, _, _, guessed, others = reading
        entity = self._of_entity(others) if others else None
        memo, key = self._guessed_tags if guessed else self._tags, (form, lemma, pos, feats, entity)
        if (tags := memo.get(key)) is None:
            tags = self._collect(form, lemma, pos, feats, guessed, entity)
            _remember(memo, key, tags, _GUESSES_KEPT if guessed else _WORDS_KEPT)
        return tags

    def _collect(
        self, form: str, lemma: str, pos: str, feats: str, guessed: bool, entity: Meaning | None
    ) -> Tags:
        form, listed = plain_spelling(form), _as_listed(lemma, pos)
        tags = {pos, f'"{plain_spelling(lemma)}"', f'"{listed}"', f'"<{form.lower()}>"', *feature_tags(feats)}
        if form[:1].isupper():
            tags.add("<capital>")
        if pos == "SYM" and is_emoji(form):
            tags.add("<emoticon>")
        if guessed:
            tags.add("<guessed>")
        tags.update(self._words.listed_classes(pos, listed, form))
        if entity:
            # Ford may be a firm in the lists, and a person in this text.
            tags.difference_update([f"<{other.name}>" for other in self._entities.values()])
            if f"<{entity.name}>" not in OF_PEOPLE:
                tags.difference_update(OF_PEOPLE)
        if meaning := entity or self._meaning(lemma, pos):
            tags.add(f"<{meaning.name}>")
        tested = self._tested & tags
        if (implied := self._implied.get(tested)) is None:
            implied = _remember(
                self._implied, settled(tested), settled(self._find_implied(tested)), _WORDS_KEPT
            )
        return settled(implied.union(tags))

    def _find_implied(self, tags: Tags) -> Tags:
        """Adds the classes that patterns define. A pattern may build on those that earlier ones define."""
        for name, pattern in self._defined:
            if pattern.matches(tags):
                tags |= {name}
        return tags

    def pattern(self, source: Source, start: int, end: int) -> Pattern:
        """Read the pattern at these offsets, brackets included."""
        wanted: list[Tags] = []
        refused: set[str] = set()
        for term in _TERM.finditer(source.text, start + 1, end - 1):
            if stray := term["stray"]:
                raise source.error_at(f"unexpected '{stray}' in a pattern", term.start())
            tags = frozenset(self._tag(source, tag) for tag in _TAG.finditer(source.text, *term.span()))
            if term.group().startswith("!"):
                refused |= tags
            else:
                wanted.append(tags)
        return Pattern(tuple(wanted), frozenset(refused))

    def pattern_in_row(self, source: Source, line: int, cell: str) -> Pattern:
        """Read the pattern that fills a cell of a table."""
        if not re.fullmatch(PATTERN, cell):
            raise source.error(f"expected a pattern in square brackets, but found '{cell}'", line)
        rows_above = source.text.split("\n", line - 1)[:-1]
        line_start = sum(len(row) + 1 for row in rows_above)
        if (start := source.text.find(cell, line_start)) < 0:
            # A spreadsheet has doubled its quotes, so it is read from a copy without them.
            source, start = Source(source.name, "\n" * (line - 1) + cell), line - 1
        return self.pattern(source, start, start + len(cell))

    def _tag(self, source: Source, match: re.Match[str]) -> str:
        """One tag of a pattern, checked against the classes and the parts of speech."""
        tag = match.group()
        if tag.startswith('"'):
            return re.sub(r"\\(.)", r"\1", tag)
        if tag.startswith("<") and tag not in self.classes:
            cause = f"{CLASSES_FILE} has no class {tag}{suggestion(tag, self.classes)}"
            raise source.error_at(cause, match.start())
        if not tag.startswith(("<", "@")) and "=" not in tag and tag not in UNIVERSAL_POS:
            cause = f"'{tag}' is not a part of speech{suggestion(tag, UNIVERSAL_POS)}"
            raise source.error_at(cause, match.start())
        return tag


_shared_tagset = lru_cache(maxsize=8)(TagSet)


def load_tagset(folder: GrammarFolder) -> TagSet:
    """The stages share one, and so what it remembers of each word."""
    files = {*FILES, ENTITIES_FILE, VALENCY_FILE, LEARNT_FILE, INDUCED_FILE}
    return _shared_tagset(folder.only(lambda name: name in files))


class Classifier:
    """Tests a list of patterns at once. Bit *n* of the answer stands for pattern *n*."""

    def __init__(self, tagset: TagSet, patterns: Sequence[Pattern]) -> None:
        self._tagset, self._bits = tagset, TagBits()
        self._selector = Selector([self._bits.test(*pattern) for pattern in patterns])
        self._of_words: dict[tuple, int] = {}
        self._of_functions: dict[tuple[str, ...], int] = {}

    def bits(self, form: str, reading: Reading, functions: tuple[str, ...] = ()) -> int:
        key = form, reading[0], reading[1], reading[2], reading[5], reading[6]  # all that its tags depend on
        if (bits := self._of_words.get(key)) is None:
            bits = _remember(
                self._of_words, key, self._bits.of(self._tagset.tags(form, reading)), _WORDS_KEPT
            )
        if functions:
            bits |= self._function_bits(functions)
        if reading.tags:
            bits |= self._function_bits(reading.tags)
        return self._selector.passed(bits)

    def _function_bits(self, functions: tuple[str, ...]) -> int:
        if (bits := self._of_functions.get(functions)) is None:
            bits = self._bits.of([f"@{name}" for name in functions])
            _remember(self._of_functions, functions, bits, _WORDS_KEPT)
        return bits
