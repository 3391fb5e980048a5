"""Valency frames: which functions a word governs, with their markers, roles and preferred fillers."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..analysis.words import plain_spelling
from .folders import GrammarFolder
from .sources import Source, suggestion

VALENCY_FILE, LEARNT_FILE, INDUCED_FILE = "valency.tsv", "learnt-valency.tsv", "induced-valency.tsv"
SUBJECT, OBJECT, SECOND_OBJECT, OBLIQUE, CLAUSE, OPEN_CLAUSE = FUNCTIONS = (
    "SUBJ",
    "OBJ",
    "OBJ2",
    "OBL",
    "COMP",
    "XCOMP",
)
NO_ROLE, _ONLY = "none", "only"
# A word that the induced list has seen so often has shown its usual frames, and so often all that it has.
_ENOUGH_USES, _MANY_USES = 20, 60
_OFTEN = 0.3
_ARGUMENT = re.compile(r"([A-Z0-9]+)(?:\(([^()\s]+)\))?(?::(\w+))?((?:<[^<>\s]+>)*)(\??)")


class Argument(NamedTuple):
    """One thing that a word governs, as in `OBL(on,in):location<place>?`."""

    function: str
    markers: frozenset[str]  # an oblique's prepositions; for XCOMP the function that controls it
    role: str
    classes: frozenset[str]  # its filler is likelier to be of one of these
    optional: bool


Frame = tuple[Argument, ...]
"""The arguments that a word takes together in one of its uses."""


class Entry(NamedTuple):
    """All the frames of one lemma with one part of speech."""

    frames: tuple[Frame, ...]
    is_exhaustive: bool  # the word has no other frame, so a clause that fits none is at fault
    is_open: bool = False  # it was seen too seldom to say what it does not take


class ClassUse(NamedTuple):
    """A line that names a semantic class. The names are checked once all classes are known."""

    source: Source
    line: int
    name: str


class Valency:
    """The frames of a grammar folder. `entries` has them by lemma and part of speech."""

    def __init__(self, folder: GrammarFolder) -> None:
        """A lemma's later lines replace its earlier ones: induced, then learnt, then each folder's own."""
        self.entries: dict[tuple[str, str], Entry] = {}
        self.classes_used: list[ClassUse] = []
        self._counts: dict[tuple[str, str], dict[Frame, int]] = {}
        for source in folder.sources(INDUCED_FILE)[-1:]:
            self._read_induced(source)
        for source in [*folder.sources(LEARNT_FILE)[-1:], *folder.sources(VALENCY_FILE)]:
            own: dict[tuple[str, str], Entry] = {}
            rows = source.rows("lemmas", "UPOS", "frame", "'only' or a count", "example", optional=2)
            for line, (lemmas, pos, written, note, _) in rows:
                source.check_pos(pos, line)
                if note not in ("", _ONLY) and not note.isdecimal():
                    raise source.error(
                        f"expected '{_ONLY}' or a count after the frame, but found '{note}'", line
                    )
                frame = tuple(self._argument(source, line, item) for item in written.split())
                for key in ((lemma, pos) for lemma in plain_spelling(lemmas).lower().split()):
                    frames, is_exhaustive, _ = own.get(key, Entry((), False))
                    own[key] = Entry((*frames, frame), is_exhaustive or note == _ONLY)
            self.entries |= own

    def _read_induced(self, source: Source) -> None:
        frames: dict[str, Frame] = {}
        for line, (lemma, pos, written, count) in source.rows("lemma", "UPOS", "frame", "count"):
            if not count.isdecimal():
                raise source.error(f"expected a count after the frame, but found '{count}'", line)
            if written not in frames:
                frames[written] = tuple(self._argument(source, line, item) for item in written.split())
            self._counts.setdefault((lemma, pos), {})[frames[written]] = int(count)
        for word, counts in self._counts.items():
            self.entries[word] = Entry(tuple(counts), False, is_open=sum(counts.values()) < _ENOUGH_USES)

    def _argument(self, source: Source, line: int, written: str) -> Argument:
        if not (match := _ARGUMENT.fullmatch(written)):
            raise source.error(
                f"expected an argument such as OBL(on,in):location<place>?, but found '{written}'", line
            )
        function, markers, role, classes, optional = match.groups("")
        if function not in FUNCTIONS:
            raise source.error(f"'{function}' is not a function{suggestion(function, FUNCTIONS)}", line)
        names = frozenset(re.findall("<[^>]+>", classes))
        self.classes_used += [ClassUse(source, line, name) for name in names]
        return Argument(function, frozenset(filter(None, markers.split(","))), role, names, bool(optional))

    def default(self, pos: str) -> Frame:
        """The line for the lemma `*`, which gives roles where no other does."""
        entry = self.entries.get(("*", pos))
        return entry.frames[0] if entry else ()

    def is_often_transitive(self, verb: str) -> bool:
        """By its counts, or else by its written frames."""
        entry = self.entries.get((verb, "VERB"))
        counts = self._counts.get((verb, "VERB")) or dict.fromkeys(entry.frames if entry else (), 1)
        with_object = sum(count for frame, count in counts.items() if _has(frame, OBJECT))
        return with_object > _OFTEN * sum(counts.values())

    def word_classes(self) -> Iterator[tuple[str, str, str]]:
        """What the rules may ask of a verb's frames: a class, a part of speech and a lemma."""
        for (lemma, pos), (frames, _, is_open) in self.entries.items():
            if is_open:
                frames = frames[:1]  # a frame that was seen once or twice may come from a wrong tree
            arguments = [argument for frame in frames for argument in frame]
            functions = {argument.function for argument in arguments}
            controllers = {name for a in arguments if a.function == OPEN_CLAUSE for name in a.markers}
            facts = {
                "<object-control>": not controllers.isdisjoint((OBJECT, SECOND_OBJECT, OBLIQUE)),
                "<subject-control>": SUBJECT in controllers,
                "<raising>": any(a.function == SUBJECT and a.role == NO_ROLE for a in arguments),
                "<sentential>": CLAUSE in functions,
                "<ditransitive>": SECOND_OBJECT in functions,
                "<transitive>": not is_open
                and all(any(a.function == OBJECT and not a.optional for a in f) for f in frames),
            }
            if pos == "VERB":
                facts["<often-transitive>"] = self.is_often_transitive(lemma)
                facts |= _by_counts(self._counts.get((lemma, pos), {}), frames)
            yield from ((name, pos, lemma) for name, holds in facts.items() if holds)


def _has(frame: Frame, *functions: str) -> bool:
    return any(argument.function in functions and not argument.optional for argument in frame)


def _by_counts(counts: dict[Frame, int], frames: Sequence[Frame]) -> dict[str, bool]:
    """What much text never shows is excluded, unless a written frame has it."""
    total = sum(counts.values())
    known = [*counts, *frames]
    may_have_object = any(a.function in (OBJECT, CLAUSE, OPEN_CLAUSE) for frame in known for a in frame)
    return {
        "<clauseless>": total >= _MANY_USES and not any(_has(frame, CLAUSE) for frame in known),
        "<objectless>": total >= _MANY_USES and not may_have_object,
        "<needs-object>": total >= _MANY_USES and all(_has(f, OBJECT, CLAUSE, OPEN_CLAUSE) for f in known),
    }
