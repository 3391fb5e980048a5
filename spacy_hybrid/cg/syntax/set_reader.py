"""Reads tags, lists and set expressions."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable

from ...grammar_files.sources import suggestion
from .rules import Grammar
from .scanner import GAP, Scanner
from .sets import Combination, Set, TagGroup, TagList, Unified
from .tags import (
    ANY,
    CASELESS,
    MAGIC,
    MAGIC_TAGS,
    PATTERN,
    PLAIN,
    WILDCARD,
    WINDOW_END,
    WINDOW_START,
    Tag,
    is_baseform,
    is_wordform,
    parse_tag,
)

_QUOTED = r'\^?"(?:[^"\\\n]+|\\.)*+"'
_INNER_TAG = re.compile(rf'((?:{_QUOTED}|(?!\^?")(?=[^\s);]))(?:[^\s);\\]+|\\.?)*+){GAP}')
_OUTER_TAG = re.compile(rf'((?:{_QUOTED}|(?!\^?")(?=[^\s(;]))(?:[^\s;\\]+|\\.?)*+){GAP}')
_UNIFIED = re.compile(r"(\$\$|&&)(\d+:)?(.+)")
_LIST_OPERATORS = ("\\", "∩", "∆")
_OPERATORS = frozenset({"OR", "or", "Or", "oR", "|", "+", "-", "^", *_LIST_OPERATORS})
DEEPEST = 60


class SetReader:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self.strict_tags: set[Tag] = set()
        self.list_tags: set[Tag] = set()
        self._known: dict[object, Set] = {}
        self._aliases: set[str] = set()
        self._folders: dict[str, str] = {}  # where each set was last defined
        # Whether one folder may use a name that another has. A new shipped set then breaks no user's rules.
        self.by_folder = False
        grammar.sets |= {name: TagList([(parse_tag(name),)]) for name in MAGIC_TAGS}
        grammar.sets["_PAREN_"] = TagList([(parse_tag("_LEFT_"),), (parse_tag("_RIGHT_"),)])

    def define(self, scanner: Scanner, name: str, members: Set, offset: int) -> None:
        folder = os.path.dirname(scanner.source.name)
        if self.by_folder and self._folders.get(name, folder) != folder:
            self._forget(name)
        self._folders[name] = folder
        earlier = self._grammar.sets.setdefault(name, members)
        if earlier is members:
            self._grammar.unused_sets[name] = scanner.source, offset
        elif _contents(earlier) != _contents(members):
            cause = f"the set '{name}' is defined already, with other members"
            if name not in self._aliases:
                raise scanner.error(cause, offset)
            scanner.warn(f"{cause}; as in CG-3, the earlier ones count", offset)

    def define_by_expression(self, scanner: Scanner, name: str, offset: int) -> None:
        """In CG-3 a SET with no operator is only another name for its operand. The last such name wins."""
        first = self._operand(scanner, may_be_inline=True)
        if scanner.word in _OPERATORS:
            self.define(scanner, name, self._combination(scanner, first, True, offset), offset)
            return
        sets = self._grammar.sets
        if name in sets and _contents(sets[name]) != _contents(first):
            scanner.warn(f"the set '{name}' is defined already; as in CG-3, it changes from here on", offset)
            self._forget(name)
        self.define(scanner, name, first, offset)
        self._aliases.add(name)

    def _forget(self, name: str) -> None:
        for prefix in ("", "$$", "&&"):
            self._grammar.sets.pop(prefix + name, None)

    def tag_list(self, scanner: Scanner, checked: bool = True) -> TagList:
        """Tags and bracketed groups of tags, up to a semicolon."""
        entries: list[TagGroup] = []
        blockers: list[Tag] = []
        while scanner.word != ";":
            if scanner.word == "(":
                entries.append(self._bracketed(scanner, blockers))
            elif not (tags := self._tags(scanner, _OUTER_TAG, blockers, checked)) and not blockers:
                raise self._no_tag(scanner, "a tag or ';'")
            elif not tags and scanner.word not in ("(", ";"):
                raise self._no_tag(scanner, "';'")
            else:
                entries += [(tag,) for tag in tags]
        if not entries and not blockers:
            raise scanner.unexpected("a tag")
        return TagList(filter(None, entries), blockers)

    def tag(self, scanner: Scanner) -> Tag:
        offset = scanner.offset
        if not (found := scanner.match(_INNER_TAG)):
            raise self._no_tag(scanner, "a tag")
        return self.parse(scanner, found[1], offset)

    def parse(self, scanner: Scanner, written: str, offset: int) -> Tag:
        try:
            return parse_tag(written)
        except ValueError as error:
            raise scanner.error(str(error), offset) from None

    def _tags(
        self, scanner: Scanner, pattern: re.Pattern[str], blockers: list[Tag], checked: bool
    ) -> list[Tag]:
        tags: list[Tag] = []
        offset = scanner.offset
        while found := pattern.match(scanner.text, offset):
            written = found[1]
            blocks = written[0] == "^" and len(written) > 1
            tag = self.parse(scanner, written[1:] if blocks else written, offset)
            if checked and self.strict_tags:
                self._check_strictly(scanner, tag, offset)
            if written == "OR" and pattern is _INNER_TAG:
                scanner.warn("OR joins sets, as in (A) OR (B); within brackets it is a tag", offset)
            elif tag.kind == CASELESS and written in ('".*"ri', '".*"ir'):
                scanner.warn('as in CG-3, this matches only the lemma ".*"; write ".*"r', offset)
            (blockers if blocks else tags).append(tag)
            offset = found.end()
        scanner.skip_to(offset)
        return tags

    def _no_tag(self, scanner: Scanner, wanted: str) -> Exception:
        unclosed = scanner.word.lstrip("^").startswith('"')
        return scanner.error("this quotation mark is not closed") if unclosed else scanner.unexpected(wanted)

    def _check_strictly(self, scanner: Scanner, tag: Tag, offset: int) -> None:
        if tag in self.strict_tags or tag.text in (WINDOW_START, WINDOW_END):
            return
        if tag.kind != PLAIN:
            option = {PATTERN: "regex", WILDCARD: "regex", CASELESS: "icase"}.get(tag.kind, "never")
        elif is_wordform(tag.text) or is_baseform(tag.text):
            option = "wordforms" if is_wordform(tag.text) else "baseforms"
        else:
            option = "secondary" if tag.text[0] + tag.text[-1] == "<>" else ""
        if not option or f"strict-{option}" in self._grammar.options:
            hint = suggestion(tag.text, [known.text for known in self.strict_tags])
            raise scanner.error(f"'{tag.text}' is not among the STRICT-TAGS{hint}", offset)

    def _bracketed(self, scanner: Scanner, blockers: list[Tag]) -> TagGroup:
        scanner.take()
        if scanner.word == ")":
            raise scanner.error("these brackets are empty; (*) matches everything")
        tags = self._tags(scanner, _INNER_TAG, blockers, True)
        if scanner.word != ")":
            raise self._no_tag(scanner, "')'")
        scanner.take()
        return tuple(tags)

    def expression(self, scanner: Scanner, may_be_inline: bool = False) -> Set:
        offset, first = scanner.offset, self._operand(scanner, may_be_inline)
        if scanner.word not in _OPERATORS:
            return first
        return self._combination(scanner, first, may_be_inline, offset)

    def _combination(self, scanner: Scanner, first: Set, may_be_inline: bool, offset: int) -> Set:
        rows = [[("+", first)]]
        while scanner.word in _OPERATORS:
            operator, operand = scanner.take(), self._operand(scanner, may_be_inline)
            if operator in _LIST_OPERATORS:
                joiner, left = rows[-1][-1]
                rows[-1][-1] = joiner, _list_operation(left, operator, operand)
            elif operator in "+-^":
                rows[-1].append((operator, operand))
            else:
                rows.append([("+", operand)])
        key = tuple(map(tuple, rows))
        if key not in self._known:
            self._known[key] = _simplest(rows)
        if getattr(self._known[key], "depth", 0) > DEEPEST:
            raise scanner.error(f"sets nest more than {DEEPEST} deep here", offset)
        return self._known[key]

    def _operand(self, scanner: Scanner, may_be_inline: bool) -> Set:
        offset = scanner.offset
        if scanner.word != "(":
            return self.named(scanner, self._name(scanner), offset)
        blockers: list[Tag] = []
        entry = self._bracketed(scanner, blockers)
        if not may_be_inline and "no-inline-sets" in self._grammar.options and entry != (parse_tag("*"),):
            raise scanner.error("the option no-inline-sets asks for a named set here", offset)
        key = entry, *blockers
        if key not in self._known:
            self._known[key] = TagList([entry] if entry else [], blockers, inline=True)
        return self._known[key]

    def _name(self, scanner: Scanner) -> str:
        """Within square brackets, a comma or the closing bracket may touch the name."""
        word = scanner.word
        if word[-1:] in (",", "]") and word not in self._grammar.sets and (name := word.rstrip(",]")):
            scanner.skip_to(scanner.offset + len(name))
            return name
        if (name := scanner.word_with_hash()) in self._grammar.sets:
            scanner.skip_to(scanner.offset + len(name))
            return name
        return scanner.name("a set")

    def named(self, scanner: Scanner, name: str, offset: int) -> Set:
        sets = self._grammar.sets
        if name in sets:
            self._grammar.unused_sets.pop(name, None)
        elif found := _UNIFIED.fullmatch(name):
            sets[name] = Unified(self.named(scanner, found[3], offset), found[1] == "&&", found[2] or "")
        elif (tag := self.parse(scanner, name, offset)) in self.strict_tags or tag in self.list_tags:
            sets[name] = TagList([(tag,)])
        else:
            raise scanner.error(f"the set '{name}' is not defined{suggestion(name, sets)}", offset)
        return sets[name]


def _simplest(rows: list[list[tuple[str, Set]]]) -> Set:
    """As in CG-3, a union of lists with one entry each is a list, and so unifies as one."""
    operands = [operand for row in rows for _, operand in row]
    if len(operands) == 1:
        return operands[0]
    lists = [member for member in operands if isinstance(member, TagList) and not member.blockers]
    if len(lists) == len(rows) == len(operands) and all(_is_single(member) for member in lists):
        return TagList([member.entries[0] for member in lists])
    return Combination(rows)


def _is_single(members: TagList) -> bool:
    return len(members.entries) == 1 and not any(tag.kind in (ANY, MAGIC) for tag in members.entries[0])


def _entries(members: Set) -> dict[frozenset[Tag], TagGroup]:
    return {frozenset(entry): entry for part in members.lists() for entry in part.entries}


def _list_operation(left: Set, operator: str, right: Set) -> TagList:
    first, second = _entries(left), _entries(right)
    kept: Iterable[frozenset[Tag]] = {
        "\\": first.keys() - second.keys(),
        "∩": first.keys() & second.keys(),
        "∆": first.keys() ^ second.keys(),
    }[operator]
    return TagList([entry for key, entry in (first | second).items() if key in kept])


def _contents(members: Set) -> object:
    if isinstance(members, TagList):
        return set(_entries(members)), set(members.blockers)
    if isinstance(members, Combination):
        return [[(operator, _contents(operand)) for operator, operand in row] for row in members.alternatives]
    return members
