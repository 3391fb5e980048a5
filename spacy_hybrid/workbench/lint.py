"""What compiles, but is probably a mistake."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import reduce
from operator import or_
from pathlib import Path
from typing import Any

from lark import Token

from ..analysis.evidence import UNIVERSAL_RELATIONS
from ..analysis.words import UNIVERSAL_POS
from ..anaphora import rules as anaphora
from ..cg.syntax.rules import NULL_SECTION
from ..cg.syntax.sets import Combination, Set, TagList
from ..cg.syntax.tags import PLAIN
from ..chunker.rules import Call, successors
from ..grammar_files.notation import pattern, read
from ..grammar_files.patterns import TagSet, load_tagset
from ..grammar_files.sources import Source, suggestion
from ..parser.rules import DEPENDENT, GOVERNOR, MOTHER
from ..pipeline.stages import engine
from ..topology.regions import TOP_REGION
from ..unification.graphs import Frozen, follow
from .inheritance import inheritance_slips
from .origins import Finding, Origin
from .study import Bench

_HEAD = "HEAD"


def lint(bench: Bench) -> list[Finding]:
    """Only of the folder's own files, since a family has rules that some of its languages do not need."""
    found = [
        finding for check in (_constraints, _chunks, _fields, _phrases, _anaphora) for finding in check(bench)
    ]
    found += inheritance_slips(bench.folder)
    own_path, _ = bench.folder.layers[-1]
    own = {finding for finding in found if Path(finding.origin.file).parent == Path(own_path)}
    return sorted(own, key=lambda finding: (finding.origin.file, finding.origin.line, finding.message))


def _constraints(bench: Bench) -> Iterator[Finding]:
    grammar = engine("cg", bench.folder).grammar
    rules = [rule for top in grammar.rules for rule in top.family()]
    added = {tag.text for rule in rules if rule.tags for tag in rule.tags.tags()}
    known = {">>>", "<<<", *UNIVERSAL_POS, *load_tagset(bench.folder).classes, *added}

    def is_unknown(tag: str) -> bool:
        return tag not in known and tag[0] != '"' and "=" not in tag

    def is_empty(members: Set) -> bool:
        if isinstance(members, TagList):
            return all(
                any(t.kind == PLAIN and is_unknown(t.text) for t in entry) for entry in members.entries
            )
        return isinstance(members, Combination) and all(
            any(is_empty(operand) for place, (sign, operand) in enumerate(row) if sign == "+" or not place)
            for row in members.alternatives
        )

    for name, (source, offset) in grammar.unused_sets.items():
        line = source.text.count("\n", 0, offset) + 1
        yield Finding(Origin(name, source.name, line), f"no rule uses the set {name}")
    for rule in rules:
        origin = Origin(rule.name or rule.action, rule.source.name, rule.line)
        if rule.section == NULL_SECTION or is_empty(rule.target):
            yield Finding(
                origin, f"{origin.name} cannot fire: it is switched off, or no reading is in its target"
            )
        for tag in (tag for members in rule.sets() for tag in members.tags()):
            if tag.kind == PLAIN and is_unknown(tag.text) and tag.text in rule.source.text:
                yield Finding(origin, f"nothing defines the tag {tag.text}{suggestion(tag.text, known)}")


def _unreached(bench: Bench, kind: str, names: Iterable[str], reached: Iterable[str]) -> Iterator[Finding]:
    for name in set(names) - set(reached):
        yield Finding(
            bench.origins.of(kind, name), f"the {kind} {name} cannot fire, since no rule leads to it"
        )


def _chunks(bench: Bench) -> Iterator[Finding]:
    grammar = engine("chunker", bench.folder).grammar
    steps = [layer.first for layer in grammar.layers.values()]
    seen, called = set(steps), set()
    for step in steps:
        following = successors(step)
        if isinstance(step, Call):
            called.add(step.name)
            following = [*following, *[rule.first for rule in grammar.productions.get(step.name, ())]]
        steps += [other for other in following if other not in seen]
        seen.update(following)
    return _unreached(bench, "category", [*grammar.productions, *grammar.terminals], called)


def _fields(bench: Bench) -> Iterator[Finding]:
    grammar = engine("topology", bench.folder).grammar
    regions, fields = [TOP_REGION], set()
    for region in regions:
        for place in grammar.regions[region]:
            fields.add(place.field)
            regions += {inner for inner, _ in grammar.fields[place.field] if isinstance(inner, str)} - {
                *regions
            }
    yield from _unreached(bench, "region", grammar.regions, regions)
    yield from _unreached(bench, "field", grammar.fields, fields)


def _head_type(structure: Frozen, *path: str) -> int:
    return -1 if (place := follow(structure, [*path, _HEAD])) is None else structure[place][0]


def _phrases(bench: Bench) -> Iterator[Finding]:
    """A rule needs heads of a type that some entry has, or that some rule makes."""
    grammar = engine("parser", bench.folder).grammar
    made = [_head_type(sign) for entry in grammar.entries for sign in entry.signs]
    for whole in (rule.loose for rule in grammar.rules):
        if follow(whole, [MOTHER, _HEAD]) not in (
            None,
            *[follow(whole, [r, _HEAD]) for r in (GOVERNOR, DEPENDENT)],
        ):
            made.append(_head_type(whole, MOTHER))
    possible = reduce(or_, made, 0)
    alive = {
        rule.name
        for rule in grammar.rules
        if all(_head_type(rule.loose, r) & possible for r in (GOVERNOR, DEPENDENT))
    }
    for name in {rule.name for rule in grammar.rules} - alive:
        yield Finding(
            bench.origins.of("rule", name),
            f"{name} cannot fire: no entry has the HEAD of one of its daughters",
        )


def _anaphora(bench: Bench) -> Iterator[Finding]:
    statements: list[tuple[Source, Any]] = [
        (source, statement)
        for source in bench.folder.sources(anaphora.RULES_FILE)
        for statement in read(anaphora.SYNTAX, source)
    ]
    known = {"group", "first", "ahead", *UNIVERSAL_RELATIONS}
    for _, statement in statements:
        name, *parts = statement.children
        if statement.data == "anaphor":
            known.add(str(name))
        elif statement.data == "mark":
            known.update(tag.removeprefix("@") for tag in parts[0].children)
    tagset = load_tagset(bench.folder)
    for source, statement in statements:
        for token in statement.scan_values(lambda value: isinstance(value, Token)):
            for mark in _marks(tagset, source, token) - known:
                origin = Origin(mark, source.name, token.line)
                yield Finding(origin, f"no rule marks a word @{mark}{suggestion(mark, known)}")


def _marks(tagset: TagSet, source: Source, token: Token) -> set[str]:
    """Those that a token names, without their @ and without the subtype of a relation."""
    tags: Iterable[str] = ()
    if token.type == "TAG":
        tags = [token]
    elif token.type == "PATTERN":
        words = pattern(tagset, source, token)
        tags = words.refused.union(*words.wanted)
    return {tag[1:].partition(":")[0] for tag in tags if tag.startswith("@")}
