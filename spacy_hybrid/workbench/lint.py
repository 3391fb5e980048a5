"""What compiles, but is probably a mistake."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import reduce
from operator import or_
from pathlib import Path

from ..analysis.evidence import UNIVERSAL_RELATIONS
from ..analysis.words import UNIVERSAL_POS
from ..cg.syntax.rules import NULL_SECTION
from ..cg.syntax.sets import Combination, Set, TagList
from ..cg.syntax.tags import PLAIN
from ..chunker.rules import Call, successors
from ..grammar_files.patterns import load_tagset
from ..grammar_files.sources import suggestion
from ..parser.rules import DEPENDENT, GOVERNOR, MOTHER
from ..pipeline.stages import engine
from ..topology.regions import TOP_REGION
from ..unification.graphs import Frozen, follow
from .origins import Origin, matches
from .study import Bench

Finding = tuple[Origin, str]
_HEAD = "HEAD"


def lint(bench: Bench) -> list[Finding]:
    """Only of the folder's own files, since a family has rules that some of its languages do not need."""
    found = [
        finding for check in (_constraints, _chunks, _fields, _phrases, _anaphora) for finding in check(bench)
    ]
    own = Path(bench.folder.layers[-1][0])
    return sorted({f for f in found if Path(f[0].file).parent == own}, key=lambda f: (f[0][1:], f[1]))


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
        yield Origin(name, source.name, source.error_at("", offset).line), f"no rule uses the set {name}"
    for rule in rules:
        origin = Origin(rule.name or rule.action, rule.source.name, rule.line)
        if rule.section == NULL_SECTION or is_empty(rule.target):
            yield origin, f"{origin.name} cannot fire: it is switched off, or no reading is in its target"
        for tag in (tag for members in rule.sets() for tag in members.tags()):
            if tag.kind == PLAIN and is_unknown(tag.text) and tag.text in rule.source.text:
                yield origin, f"nothing defines the tag {tag.text}{suggestion(tag.text, known)}"


def _unreached(bench: Bench, kind: str, names: Iterable[str], reached: Iterable[str]) -> Iterator[Finding]:
    for name in set(names) - set(reached):
        yield bench.origins.of(kind, name), f"the {kind} {name} cannot fire, since no rule leads to it"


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
        yield (
            bench.origins.of("rule", name),
            f"{name} cannot fire: no entry has the HEAD of one of its daughters",
        )


def _anaphora(bench: Bench) -> Iterator[Finding]:
    sources = bench.folder.sources("anaphora.ana")
    known = {"group", "first", "ahead", *UNIVERSAL_RELATIONS}
    for source in sources:
        for _, match in matches(source, r"(?:mark \w+((?: @\w+)+)|anaphor (\w+))"):
            known.update((match[1] or match[2]).replace("@", "").split())
    for source in sources:
        for number, line in enumerate(source.text.split("\n"), 1):
            for name in set(re.findall(r"@(\w+)", line.partition("%")[0])) - known:
                yield (
                    Origin(name, source.name, number),
                    f"no rule marks a word @{name}{suggestion(name, known)}",
                )
