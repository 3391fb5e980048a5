"""Reads one rule."""

from __future__ import annotations

import re

from ...grammar_files.sources import suggestion
from .context_reader import ContextReader
from .rules import ALL_LEVELS, NARROWING, RELATING, Grammar, Rule
from .scanner import Scanner
from .set_reader import DEEPEST, SetReader
from .sets import Set, TagList, all_of
from .tags import CONTEXT_TAGS, VARSTRING, is_baseform, is_wordform

_WITH_TWO_LISTS = {"SUBSTITUTE", "SETVARIABLE", "ADDRELATIONS", "SETRELATIONS", "REMRELATIONS"}
_NEW_COHORTS = {"ADDCOHORT", "SPLITCOHORT", "MERGECOHORTS"}
_WITH_TAGS = {"MAP", "ADD", "REPLACE", "APPEND", "COPY", "COPYCOHORT", "RESTORE", "REMVARIABLE", "JUMP"}
_WITH_TAGS |= _WITH_TWO_LISTS | _NEW_COHORTS | RELATING
_GOAL_KEYWORDS = dict.fromkeys(("SETPARENT", "SETCHILD", "COPYCOHORT", *RELATING), ("TO", "FROM"))
_GOAL_KEYWORDS |= {"MOVE": ("BEFORE", "AFTER"), "SWITCH": ("WITH",), "MERGECOHORTS": ("WITH",)}  # type: ignore[dict-item]
ACTIONS = frozenset(
    {"UNMAP", "PROTECT", "UNPROTECT", "DELIMIT", "REMCOHORT", "REMPARENT", "SWITCHPARENT", "WITH", "MATCH"}
    | NARROWING
    | _WITH_TAGS
    | set(_GOAL_KEYWORDS)
)
_ON_TREES = {
    "SETPARENT",
    "SETCHILD",
    "REMPARENT",
    "SWITCHPARENT",
    "SPLITCOHORT",
    "MERGECOHORTS",
    "COPYCOHORT",
}

# A rule has at most one flag of each group.
_FLAG_GROUPS = (
    ("NEAREST", "ALLOWLOOP"),
    ("DELAYED", "IMMEDIATE", "IGNORED"),
    ("SAFE", "UNSAFE"),
    ("REMEMBERX", "RESETX"),
    ("KEEPORDER", "VARYORDER"),
    ("ENCL_INNER", "ENCL_OUTER", "ENCL_FINAL", "ENCL_ANY"),
    ("WITHCHILD", "NOCHILD"),
    ("ITERATE", "NOITERATE"),
    *(
        (flag,)
        for flag in ("ALLOWCROSS", "LOOKDELETED", "LOOKDELAYED", "LOOKIGNORED", "UNMAPLAST", "REVERSE")
    ),
    *((flag,) for flag in ("OUTPUT", "REPEAT", "NOMAPPED", "NOPARENT", "DETACH", "CAPTURE_UNIF")),
)
_RIVALS = {flag: frozenset(group) for group in _FLAG_GROUPS for flag in group}
_ITERATING = NARROWING | {"DELIMIT", "REMCOHORT", "MOVE", "SWITCH"}
_LEVEL = re.compile(r"SUB:(-?\d{1,9}|\*)(?::.*)?", re.IGNORECASE)
_SET_IN_VARSTRING = re.compile(r"\{([^{}]+)\}")


class RuleReader:
    def __init__(self, grammar: Grammar, sets: SetReader, contexts: ContextReader) -> None:
        self._grammar, self._sets, self._contexts = grammar, sets, contexts
        self.section_flags: frozenset[str] = frozenset()

    def rule(self, scanner: Scanner, section: int, others: frozenset[str], depth: int = 0) -> Rule:
        """`others` are the keywords that could stand here in place of a rule."""
        offset, wordform = scanner.offset, None
        while scanner.word[:1] == '"':
            if wordform:
                scanner.warn("this tag belongs to no rule, and is ignored", offset)
            offset, wordform = scanner.offset, TagList([(self._sets.tag(scanner),)])
        action, name = _action_and_name(scanner, others)
        rule = Rule(action, section, scanner.source, offset)
        rule.name = name
        self._options(scanner, rule)
        if action in _WITH_TAGS:
            self._lists(scanner, rule)
        if scanner.word not in self._grammar.sets or scanner.word.upper() == "TARGET":
            scanner.accept_glued("TARGET")
        if scanner.accept("WITHCHILD"):
            rule.children = self._sets.expression(scanner)
        if depth and scanner.word in ("_MARK_", *CONTEXT_TAGS):
            rule.subject = scanner.word
        rule.target = self._sets.expression(scanner)
        if wordform:
            rule.target = all_of(wordform, rule.target)
        scanner.accept("IF")
        rule.tests = self._contexts.tests(scanner)
        if action in _GOAL_KEYWORDS:
            self._goals(scanner, rule)
        elif action == "WITH":
            self._body(scanner, rule, depth + 1)
        semicolon = scanner.offset
        self._end(scanner, others)
        rule.gap = slice(semicolon, scanner.offset)
        if action in _ON_TREES or rule.children or rule.goal_children or "NOPARENT" in rule.flags:
            self._grammar.uses_dependencies = True
        return rule

    def flags(self, scanner: Scanner, rule: Rule) -> frozenset[str]:
        flags: frozenset[str] = frozenset()
        while True:
            word = scanner.word.upper()
            if word in _RIVALS and (scanner.word == word or scanner.word not in self._grammar.sets):
                if rival := flags & _RIVALS[word] - {word}:
                    raise scanner.error(f"{word} and {min(rival)} exclude each other")
                flags |= {scanner.take().upper()}
                if word == "WITHCHILD":
                    rule.children = self._sets.expression(scanner)
            elif word[:4] == "SUB:" and (level := _LEVEL.fullmatch(word)):
                rule.level = ALL_LEVELS if level[1] == "*" else int(level[1])
                scanner.take()
            else:
                return flags

    def _options(self, scanner: Scanner, rule: Rule) -> None:
        flags = self.flags(scanner, rule)
        defaults = [*self.section_flags, "ITERATE" if rule.action in _ITERATING else "NOITERATE"]
        if rule.action == "SETPARENT" and "safe-setparent" in self._grammar.options:
            defaults.append("SAFE")
        for flag in defaults:
            if not flags & _RIVALS[flag]:
                flags |= {flag}
        rule.flags = flags

    def _lists(self, scanner: Scanner, rule: Rule) -> None:
        offset, action = scanner.offset, rule.action
        rule.tags = self._tags(scanner)
        if action == "SUBSTITUTE":
            rule.other_tags, rule.tags = rule.tags, self._tags(scanner)
        elif action in _WITH_TWO_LISTS or (
            action in ("COPY", "COPYCOHORT", "REPLACE") and scanner.accept("EXCEPT")
        ):
            rule.other_tags = self._tags(scanner)
        self._grammar.uses_relations |= action in RELATING or action == "MERGECOHORTS"
        if action == "ADDCOHORT":
            rule.side = scanner.expect("BEFORE", "AFTER")
        elif action in ("ADD", "MAP", "COPY", "SUBSTITUTE", "COPYCOHORT"):
            rule.side = scanner.accept("BEFORE", "AFTER")
            if rule.side and action != "COPYCOHORT":
                rule.beside = self._tags(scanner)
        if action in _NEW_COHORTS or action == "APPEND":
            self._check_recipe(scanner, rule.tags, action in _NEW_COHORTS, offset)

    def _tags(self, scanner: Scanner) -> Set:
        offset, tags = scanner.offset, self._sets.expression(scanner, may_be_inline=True)
        if not any(members.entries for members in tags.lists()):
            raise scanner.error("this set has no tags", offset)
        if not tags.static:
            for tag in tags.tags():
                if tag.kind == VARSTRING:
                    for name in _SET_IN_VARSTRING.findall(tag.text):
                        self._sets.named(scanner, name, offset)
        return tags

    def _check_recipe(self, scanner: Scanner, recipe: Set, of_cohort: bool, offset: int) -> None:
        tags = list(recipe.tags())
        expected = [(is_baseform, 'a lemma such as "word"')]
        if of_cohort:
            expected.insert(0, (is_wordform, 'a word form such as "<word>"'))
        for fits, what in expected:
            if tags and not fits(tags[0].text) and tags[0].kind != VARSTRING:
                raise scanner.error(f"expected {what} in this list, but found '{tags[0].text}'", offset)
            tags = tags[1:]

    def _goals(self, scanner: Scanner, rule: Rule) -> None:
        keyword = scanner.expect(*_GOAL_KEYWORDS[rule.action])
        if keyword == "FROM":
            rule.flags |= {"REVERSE"}
        if rule.action == "MOVE":
            rule.side = keyword
        elif rule.action == "COPYCOHORT":
            rule.side = scanner.accept("BEFORE", "AFTER") or rule.side or "AFTER"
        if scanner.accept("WITHCHILD", "NOCHILD") == "WITHCHILD":
            rule.goal_children = self._sets.expression(scanner)
        rule.goals = self._contexts.tests(scanner)
        if not rule.goals:
            raise scanner.unexpected(f"a context in brackets after {keyword}")

    def _body(self, scanner: Scanner, rule: Rule, depth: int) -> None:
        if scanner.word[:1] != "{" or depth > DEEPEST:
            raise scanner.unexpected("'{'")
        opening = scanner.offset
        scanner.skip_to(opening + 1)
        while scanner.word[:1] != "}":
            if not scanner.word:
                raise scanner.error("this brace is not closed", opening)
            if not scanner.accept(";"):
                rule.body += (self.rule(scanner, rule.section, frozenset("}"), depth),)
        scanner.skip_to(scanner.offset + 1)

    def _end(self, scanner: Scanner, others: frozenset[str]) -> None:
        if scanner.word == ";":
            scanner.take()
            return
        mistake, keyword = scanner.unexpected("a context in brackets or ';'"), scanner.word.partition(":")[0]
        # CG-3 lets a rule end without its semicolon.
        if keyword and keyword[0] != '"' and keyword.upper() not in ACTIONS | others:
            raise mistake
        self._grammar.warnings.append(mistake)


def _action_and_name(scanner: Scanner, others: frozenset[str]) -> tuple[str, str]:
    keyword, _, name = scanner.word.partition(":")
    action = keyword.upper()
    if action == "EXTERNAL":
        raise scanner.error("EXTERNAL is refused: a grammar may not run a program; use a shell pipeline")
    if action in ACTIONS:
        scanner.take()
        return action, name
    if glued := scanner.accept_glued(*ACTIONS):
        return glued, ""
    if not keyword.strip("();"):
        raise scanner.unexpected("a rule")
    raise scanner.error(f"'{keyword}' begins no rule here{suggestion(action, ACTIONS | others)}")
