"""The flags of vislcg3, which a command line or a grammar's CMDARGS can give."""

from __future__ import annotations

import re
from argparse import SUPPRESS, ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Sequence
from functools import cache
from typing import NoReturn

from ..errors import HybridError
from .runtime.options import Options
from .syntax.rules import AFTER_SECTIONS, BEFORE_SECTIONS, Grammar, Rule
from .syntax.tags import Tag, parse_tag

PURPOSE = "Apply a Constraint Grammar to a stream of cohorts, as vislcg3 does."
_SWITCHES = {
    "-V --version": "print the version",
    "--grammar-only": "check the grammar, and read no input",
    "--show-unused-sets": "list the sets that nothing uses, and read no input",
    "--show-tags": "list the tags that the grammar uses, and read no input",
    "--quiet": "give no warnings",
    "-2 --vislcg-compat": "read NOT at the start of a context as NEGATE",
    "-u --unsafe": "let rules remove a cohort's last reading",
    "--no-mappings": "skip MAP, ADD and REPLACE rules",
    "--no-corrections": "skip SUBSTITUTE and APPEND rules",
    "--no-before-sections": "skip BEFORE-SECTIONS",
    "--no-sections": "skip every SECTION",
    "--no-after-sections": "skip AFTER-SECTIONS",
    "--single-run": "run each section once",
    "--dry-run": "change nothing",
    "--trace-name-only": "trace, without the line of a rule that has a name",
    "--trace-no-removed": "trace, without the removed readings",
    "--trace-encl": "trace, with each pass over parentheses",
    "--deleted": "read lines that start with ; as removed readings",
    "--no-magic-readings": "keep rules off cohorts that came without readings",
    "--always-span": "let every scan cross windows",
    "-o --no-pass-origin": "keep linked scans from passing the target",
    "--dep-allow-loops": "allow circular dependencies",
    "--dep-no-crossing": "refuse dependencies that cross",
    "--dep-absolute": "number cohorts through the whole stream",
    "--dep-original": "write the input's dependency tag too",
    "--unicode-tags": "write → for ->",
    "--unique-tags": "write a tag once in a reading",
    "--split-mappings": "write a line for each mapping tag",
    "-e --show-end-tags": "write <<<",
    "-B --no-break": "write no blank line after a window",
    "--ordered": "keep readings apart that have the same tags in another order",
}
_WITHOUT_EFFECT = (
    *("-v --verbose", "-d --debug", "-C --codepage-all"),
    *("--codepage-grammar", "--codepage-input", "--codepage-output"),
)
_REFUSED = (
    *("--grammar-out", "--grammar-bin", "--profile", "-S --statistics", "-z --optimize-safe"),
    *("-Z --optimize-unsafe", "--dump-ast", "--show-tag-hashes", "--show-set-hashes"),
)
_KINDS = {"no_mappings": ("MAP", "ADD", "REPLACE"), "no_corrections": ("SUBSTITUTE", "APPEND")}


def _ranges(text: str) -> list[range]:
    if not re.fullmatch(r"\d{1,9}(-\d{1,9})?(,\d{1,9}(-\d{1,9})?)*", text):
        raise ArgumentTypeError(f"expected numbers or ranges such as 1,4-6, but found '{text}'")
    ranges = []
    for part in text.split(","):
        first, last = int(part.partition("-")[0]), int(part.rpartition("-")[2])
        ranges.append(range(first, last + 1) if first <= last else range(first, last - 1, -1))
    return ranges


def _count(text: str) -> int:
    if not text.isdecimal():
        raise ArgumentTypeError(f"expected a number, but found '{text}'")
    return int(text)


def _pattern(text: str) -> Tag:
    try:
        return parse_tag(text if re.fullmatch("/.*/[ri]+", text) else f"/{text}/r".replace("\\", "\\\\"))
    except ValueError as error:
        raise ArgumentTypeError(str(error)) from None


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise HybridError(f"{message}; see spacy-hybrid cg --help")


@cache
def _parser() -> ArgumentParser:
    parser = _Parser("spacy-hybrid cg", "%(prog)s -g GRAMMAR [options]", PURPOSE, add_help=False)
    add = parser.add_argument
    add("-h", "-?", "--help", action="help", help="show this help")
    add("-g", "--grammar", metavar="FILE", help="a grammar in CG-3 syntax")
    add("-I", "--stdin", metavar="FILE", help="read this file")
    add("-O", "--stdout", metavar="FILE", help="write this file")
    add("-E", "--stderr", metavar="FILE", help="write messages to this file")
    add(
        "-t",
        "--trace",
        metavar="RULES",
        nargs="?",
        const="",
        help="show what rules did; stop after these rules",
    )
    add("-s", "--sections", metavar="RANGES", help="run these sections; N alone means 1-N")
    add("--rules", metavar="RANGES", type=_ranges, help="run these rules, counted from 0")
    add("--rule", metavar="NAME", help="run the rules with this name or number")
    add("--nrules", metavar="REGEX", type=_pattern, help="run the rules whose names match")
    add("--nrules-v", metavar="REGEX", type=_pattern, help="skip the rules whose names match")
    add("-p", "--prefix", metavar="CHARACTER", help="the prefix of mapping tags")
    add("--max-runs", metavar="N", type=_count, default=0, help="run each section at most N times")
    add("--num-windows", metavar="N", type=_count, default=2, help="windows in sight on each side (2)")
    add(
        "--soft-limit",
        metavar="N",
        type=_count,
        default=300,
        help="use SOFT-DELIMITERS after N cohorts (300)",
    )
    add("--hard-limit", metavar="N", type=_count, default=500, help="end a window after N cohorts (500)")
    add(
        "-D",
        "--dep-delimit",
        metavar="N",
        type=_count,
        nargs="?",
        const=10,
        default=0,
        help="end windows by dependencies",
    )
    add(
        "-T",
        "--text-delimit",
        metavar="REGEX",
        type=_pattern,
        nargs="?",
        const=_pattern("(^|\n)</s"),
        help="end windows by text",
    )
    for flags, purpose in _SWITCHES.items():
        add(*flags.split(), action="store_true", help=purpose)
    for flags in (*_WITHOUT_EFFECT, *_REFUSED):
        add(*flags.split(), nargs="?", const=True, help=SUPPRESS)
    return parser


def read_flags(arguments: Sequence[str]) -> Namespace:
    flags = _parser().parse_args(arguments)
    for refused in (names.split()[-1] for names in _REFUSED):
        if getattr(flags, refused[2:].replace("-", "_")):
            raise HybridError(f"{refused} is not supported: grammars are run from their source")
    return flags


def own_flags(grammar: Grammar) -> Namespace:
    """Those that the grammar itself gives, with CMDARGS."""
    return read_flags([*grammar.default_arguments, *grammar.forced_arguments])


def engine_options(grammar: Grammar, flags: Namespace) -> Options:
    """What the engine needs to know of the flags."""
    same = {name: value for name, value in vars(flags).items() if name in Options._fields}
    try:
        sections = None
        if flags.sections:
            sections = _ranges(f"1-{flags.sections}" if flags.sections.isdecimal() else flags.sections)
        stops = _ranges(flags.trace) if flags.trace else []
    except ArgumentTypeError as error:
        raise HybridError(str(error)) from None
    known = range(1, grammar.sections + 1)
    declared = grammar.delimiters.get("TEXT-DELIMITERS")
    same |= {
        "runs": _rule_filter(grammar, flags),
        "sections": [one for part in sections for one in known[:: part.step] if one in part]
        if sections
        else None,
        "max_runs": 1 if flags.single_run else flags.max_runs,
        "trace": flags.trace is not None
        or flags.trace_name_only
        or flags.trace_no_removed
        or flags.trace_encl,
        "trace_enclosures": flags.trace_encl,
        "stop_after": {rule for rule in grammar.rules if stops and any(rule.line in part for part in stops)},
        "text_delimiter": flags.text_delimit or (next(declared.tags(), None) if declared else None),
    }
    return Options(**same)


def _rule_filter(grammar: Grammar, flags: Namespace) -> Callable[[Rule], bool]:
    numbers = {inner: number for number, rule in enumerate(grammar.rules) for inner in rule.family()}
    tests: list[Callable[[Rule], bool]] = []
    if flags.rules:
        tests.append(lambda rule: any(numbers[rule] in part for part in flags.rules))
    if flags.rule:
        if not flags.rule.isdecimal() and all(rule.name != flags.rule for rule in numbers):
            raise HybridError(f"the grammar has no rule named '{flags.rule}'")
        tests.append(lambda rule: flags.rule in (grammar.rules[numbers[rule]].name, str(numbers[rule])))
    if flags.nrules:
        tests.append(lambda rule: flags.nrules.accepts(grammar.rules[numbers[rule]].name))
    if flags.nrules_v:
        tests.append(lambda rule: not flags.nrules_v.accepts(rule.name))
    if actions := [action for flag, kinds in _KINDS.items() if getattr(flags, flag) for action in kinds]:
        tests.append(lambda rule: rule.action not in actions)
    skipped: list[int] = []
    if flags.no_before_sections:
        skipped.append(BEFORE_SECTIONS)
    if flags.no_sections:
        skipped += range(1, grammar.sections + 1)
    if flags.no_after_sections:
        skipped.append(AFTER_SECTIONS)
    if skipped:
        tests.append(lambda rule: rule.section not in skipped)
    return lambda rule: not tests or all(test(rule) for test in tests)
