"""Reads a grammar in the syntax of CG-3."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Sequence

from ...errors import HybridError
from ...grammar_files.sources import Source, suggestion
from .context_reader import ContextReader
from .rule_reader import ACTIONS, RuleReader
from .rules import AFTER_SECTIONS, BEFORE_SECTIONS, NULL_SECTION, Grammar, Rule
from .scanner import Scanner
from .set_reader import DEEPEST, SetReader
from .sets import TagList
from .tags import ANY, PLAIN

Include = Callable[[str, Source], Source]
"""Finds the file of this name that a source includes."""

# The section that each heading begins. 0 stands for the next numbered one.
_HEADINGS = {
    **dict.fromkeys(("BEFORE-SECTIONS", "MAPPINGS", "CORRECTIONS"), BEFORE_SECTIONS),
    **dict.fromkeys(("SECTION", "CONSTRAINTS"), 0),
    "AFTER-SECTIONS": AFTER_SECTIONS,
    "NULL-SECTION": NULL_SECTION,
}
_OPTIONS = (
    *("no-inline-sets", "no-inline-templates", "self-no-barrier", "ordered", "addcohort-attach"),
    *("safe-setparent", "strict-wordforms", "strict-baseforms", "strict-secondary", "strict-regex"),
    "strict-icase",
)
_KEYWORD = re.compile(r"[A-Za-z-]+")
_SIGN = re.compile(r"\+?=")
_UP_TO_SEMICOLON = re.compile(r"[^;\n]*")
_BINARY_GRAMMAR = b"CG3B"


def decode_grammar(name: str, data: bytes) -> Source:
    if data.startswith(_BINARY_GRAMMAR):
        raise HybridError(f"{name} is a binary grammar; give its source, a .cg3 or .rlx file, instead")
    return Source.decode(name, data)


def open_grammar(path: str, beside: Source | None = None) -> Source:
    if beside:
        path = os.path.join(os.path.dirname(beside.name), os.path.expanduser(os.path.expandvars(path)))
    try:
        with open(path, "rb") as file:
            return decode_grammar(os.path.normpath(path), file.read())
    except (OSError, ValueError) as error:
        raise HybridError(f"{path}: {getattr(error, 'strerror', error)}") from None


def read_grammar(
    source: Source,
    include: Include = open_grammar,
    not_negates: bool = False,
    added: Sequence[Source] | None = None,
) -> Grammar:
    """`not_negates` reads a NOT at the start of a context as NEGATE, as CG-2 did.

    A grammar folder gives its `added` sources. Their rules run last, unless a heading says otherwise.
    """
    reader = _Reader(include, not_negates, is_folder=added is not None)
    reader.read(source, with_rules=True)
    for further in added or ():
        reader.add(further)
    return reader.finish()


class _Reader:
    def __init__(self, include: Include, not_negates: bool, is_folder: bool) -> None:
        self._include, self._grammar = include, Grammar()
        self._sets = SetReader(self._grammar)
        self._sets.by_folder = is_folder
        self._contexts = ContextReader(self._grammar, self._sets, not_negates)
        self._rules = RuleReader(self._grammar, self._sets, self._contexts)
        self._section, self._with_rules = BEFORE_SECTIONS, True
        self._open_files: list[str] = []
        self._files_read: set[str] = set()
        self._statements: dict[str, Callable[[Scanner, str], None]] = {
            **dict.fromkeys(("LIST", "SET"), self._set),
            **dict.fromkeys(("DELIMITERS", "SOFT-DELIMITERS", "TEXT-DELIMITERS"), self._delimiters),
            **dict.fromkeys(("STRICT-TAGS", "LIST-TAGS", "REOPEN-MAPPINGS", "PREFERRED-TARGETS"), self._tags),
            **dict.fromkeys(("STATIC-SETS", "UNDEF-SETS", "OPTIONS"), self._names),
            **dict.fromkeys(("CMDARGS", "CMDARGS-OVERRIDE"), self._arguments),
            **dict.fromkeys(("MAPPING-PREFIX", "SUBREADINGS"), self._setting),
            "PARENTHESES": self._parentheses,
            "TEMPLATE": self._template,
            "ANCHOR": self._anchor,
            "INCLUDE": self._inclusion,
        }
        self._keywords = frozenset({*self._statements, *_HEADINGS, "SETS", "END"})

    def read(self, source: Source, with_rules: bool) -> None:
        scanner, outer = Scanner(source, self._grammar.warnings), self._with_rules
        self._open_files.append(source.name)
        self._files_read.add(source.name)
        self._with_rules &= with_rules
        while scanner.word and scanner.word.upper() != "END":
            start = _KEYWORD.match(scanner.word)
            keyword = start[0].upper() if start else ""
            if keyword in self._statements:
                scanner.skip_to(scanner.offset + len(keyword))
                self._statements[keyword](scanner, keyword)
                scanner.expect(";")
            elif keyword in _HEADINGS:
                self._heading(scanner, keyword)
            elif scanner.accept(";", "SETS"):
                continue
            elif not keyword.startswith(tuple(ACTIONS)) and (
                glued := scanner.accept_glued(*self._statements)
            ):
                self._statements[glued](scanner, glued)
                scanner.expect(";")
            else:
                rule = self._rules.rule(scanner, self._section, self._keywords)
                if self._with_rules:
                    self._grammar.rules.append(rule)
        self._open_files.pop()
        self._with_rules = outer

    def add(self, source: Source) -> None:
        if source.name not in self._files_read:
            self._section, self._rules.section_flags = AFTER_SECTIONS, frozenset()
            self.read(source, with_rules=True)

    def finish(self) -> Grammar:
        grammar = self._grammar
        for name, scanner, offset in self._contexts.references:
            if name not in grammar.templates:
                hint = suggestion(name, grammar.templates)
                raise scanner.error(f"the template '{name}' is not defined{hint}", offset)
        for place, rule in enumerate(grammar.rules):
            if rule.name:
                grammar.anchors.setdefault(rule.name, place)
        grammar.uses_dependencies |= "addcohort-attach" in grammar.options
        for keyword in ("DELIMITERS", "SOFT-DELIMITERS"):
            # This is how vislcg3 writes them when it decompiles a grammar.
            if members := grammar.sets.get(f"_S_{keyword.replace('-', '_')}_"):
                grammar.delimiters[keyword] = members
        grammar.anchors |= {"START": 0, "END": len(grammar.rules)}
        for rule in grammar.rules:
            for member in rule.family():
                if member.action == "JUMP":
                    self._check_anchor(member)
        return grammar

    def _check_anchor(self, rule: Rule) -> None:
        anchors = self._grammar.anchors
        assert rule.tags
        for tag in rule.tags.tags():
            if tag.kind in (PLAIN, ANY) and tag.text not in anchors:
                raise rule.error(f"there is no anchor or rule '{tag.text}'{suggestion(tag.text, anchors)}")

    def _heading(self, scanner: Scanner, keyword: str) -> None:
        start = scanner.offset
        scanner.skip_to(start + len(keyword))
        self._rules.section_flags = frozenset()
        if self._with_rules:
            if not _HEADINGS[keyword]:
                self._grammar.sections += 1
            self._section = _HEADINGS[keyword] or self._grammar.sections
        following = scanner.word.partition(":")[0].upper()
        if (
            "\n" in scanner.text[start : scanner.offset]
            or not scanner.word
            or self._begins_statement(scanner)
        ):
            return
        if following not in ("", ";"):
            self._anchor(scanner, keyword)
        if scanner.word[:1] == ":":
            scanner.skip_to(scanner.offset + 1)
            self._rules.section_flags = self._rules.flags(scanner, Rule(keyword, 0, scanner.source, start))
        scanner.expect(";")

    def _begins_statement(self, scanner: Scanner) -> bool:
        """A section's name is followed by a semicolon or by flags."""
        after = Scanner(scanner.source, [])
        after.skip_to(scanner.offset)
        return after.take()[0] not in ":;" and after.word[:1] not in (":", ";")

    def _anchor(self, scanner: Scanner, keyword: str) -> None:
        offset, name = scanner.offset, scanner.name("the name of an anchor")
        if self._with_rules and name in self._grammar.anchors:
            raise scanner.error(f"the anchor '{name}' is defined already", offset)
        if self._with_rules:
            self._grammar.anchors[name] = len(self._grammar.rules)

    def _sign(self, scanner: Scanner) -> str:
        if not (found := scanner.match(_SIGN)):
            raise scanner.unexpected("'='")
        return found[0]

    def _set(self, scanner: Scanner, keyword: str) -> None:
        offset = scanner.offset
        if (name := scanner.word_with_hash()) and _SIGN.match(
            scanner.text[offset + len(name) :][:80].lstrip()
        ):
            scanner.warn("as in CG-3, '#' is a part of this name, and begins no comment")
            scanner.skip_to(offset + len(name))
        else:
            name = scanner.name("the name of a set")
        if self._sign(scanner) == "+=":
            earlier = self._sets.named(scanner, name, offset)
            if keyword == "SET" or not isinstance(earlier, TagList):
                raise scanner.error("only a LIST can be extended with +=", offset)
            more = self._sets.tag_list(scanner)
            earlier.extend(more.entries, more.blockers)
        elif keyword == "LIST":
            self._sets.define(scanner, name, self._sets.tag_list(scanner), offset)
        else:
            self._sets.define_by_expression(scanner, name, offset)
        self._contexts.known.clear()

    def _delimiters(self, scanner: Scanner, keyword: str) -> None:
        if keyword in self._grammar.delimiters:
            raise scanner.error(f"{keyword} is defined already")
        self._sign(scanner)
        members = self._grammar.delimiters[keyword] = self._sets.tag_list(scanner)
        self._grammar.sets[f"_S_{keyword.replace('-', '_')}_"] = members

    def _tags(self, scanner: Scanner, keyword: str) -> None:
        self._sign(scanner)
        tags = [tag for entry in self._sets.tag_list(scanner, checked=False).entries for tag in entry]
        if keyword == "STRICT-TAGS":
            self._sets.strict_tags.update(tags)
            self._contexts.known.clear()
        elif keyword == "LIST-TAGS":
            self._sets.list_tags.update(tags)
        elif keyword == "REOPEN-MAPPINGS":
            self._grammar.reopened.update(tag.text for tag in tags)

    def _names(self, scanner: Scanner, keyword: str) -> None:
        self._sign(scanner)
        self._contexts.known.clear()
        while scanner.word != ";":
            offset, name = scanner.offset, scanner.name("a name or ';'")
            if keyword == "UNDEF-SETS":
                for prefix in ("", "$$", "&&"):
                    self._grammar.sets.pop(prefix + name, None)
            elif keyword == "OPTIONS":
                if name.lower() not in _OPTIONS:
                    raise scanner.error(f"'{name}' is not an option{suggestion(name, _OPTIONS)}", offset)
                self._grammar.options.add(name.lower())

    def _rest(self, scanner: Scanner) -> str:
        found = scanner.match(_UP_TO_SEMICOLON)
        return found[0].strip() if found else ""

    def _arguments(self, scanner: Scanner, keyword: str) -> None:
        self._sign(scanner)
        words = [word.strip("\"'") for word in re.findall(r"\"[^\"]*\"|'[^']*'|\S+", self._rest(scanner))]
        grammar = self._grammar
        (grammar.default_arguments if keyword == "CMDARGS" else grammar.forced_arguments).extend(words)

    def _setting(self, scanner: Scanner, keyword: str) -> None:
        self._sign(scanner)
        if keyword == "SUBREADINGS":
            self._grammar.main_reading_first = scanner.expect("LTR", "RTL") == "LTR"
        elif len(prefix := scanner.word.removeprefix("\\")) == 1 and scanner.word != ";":
            self._grammar.mapping_prefix = prefix
            scanner.take()
        else:
            raise scanner.unexpected("one character")

    def _parentheses(self, scanner: Scanner, keyword: str) -> None:
        self._sign(scanner)
        while scanner.accept("("):
            left, right = self._sets.tag(scanner), self._sets.tag(scanner)
            self._grammar.parentheses[left.text] = right.text
            scanner.expect(")")

    def _template(self, scanner: Scanner, keyword: str) -> None:
        offset, name = scanner.offset, scanner.name("the name of a template")
        if name in self._grammar.templates:
            raise scanner.error(f"the template '{name}' is defined already", offset)
        self._sign(scanner)
        self._grammar.templates[name] = self._contexts.chain(scanner, in_template=True)

    def _inclusion(self, scanner: Scanner, keyword: str) -> None:
        with_rules = not scanner.accept("STATIC")
        offset, name = scanner.offset, self._rest(scanner)
        try:
            source = self._include(name, scanner.source)
        except HybridError as error:
            if type(error) is not HybridError:
                raise
            raise scanner.error(str(error), offset) from None
        if source.name in self._open_files or len(self._open_files) > DEEPEST:
            raise scanner.error(f"{name} includes itself", offset)
        self.read(source, with_rules)
