"""The rules that add, remove, split, merge, copy and move cohorts."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..syntax.rules import Rule
from ..syntax.sets import Set
from ..syntax.tags import is_wordform
from .attaching import Action, attach, goals, has_member, make_related
from .kin import by_position
from .matching import Scope
from .readings import ReadingLine, apart, magic_reading, split, stacked
from .states import State
from .windows import Window, WindowCohort
from .worker import Worker

_ARC = re.compile(r"([1-9]\d*|c|d)->([1-9]\d*|p|m)")
_HEIR_OF_RELATIONS = "R:*"


class _Recipe(NamedTuple):
    """What a rule says of a cohort that it makes."""

    form: str
    tags: list[str]


def rearrange(worker: Worker, window: Window, everything: Iterable[WindowCohort] | None = None) -> None:
    """Also moves the tag of the last cohort."""
    before = window.cohorts[-1]
    window.arrange(everything)
    after = window.cohorts[-1]
    if before is not after:
        for cohort in (before, after):
            if cohort.place and (cohort.visible or cohort.ignored):
                cohort.state = worker.states.as_last(cohort.state, cohort is after)
    worker.reshaped = True


def _edge(group: Sequence[WindowCohort], after: bool) -> WindowCohort:
    return group[-1] if after else group[0]


def _place_beside(cohort: WindowCohort, cohorts: Sequence[WindowCohort], after: bool) -> int:
    """Nothing goes before the cohort that stands for the window's start."""
    place = cohorts.index(cohort)
    return place + 1 if after else max(1, place)


def _insert(
    worker: Worker, rule: Rule, states: Sequence[State], beside: WindowCohort, after: bool
) -> list[WindowCohort]:
    worker.watchdog.count_cohort(rule)
    new = [WindowCohort(state) for state in states]
    for cohort in new:
        cohort.identity, cohort.creator = worker.new_identity(), rule
    everything = beside.window.everything
    place = _place_beside(beside, everything, after)
    rearrange(worker, beside.window, [*everything[:place], *new, *everything[place:]])
    return new


def remove(worker: Worker, cohorts: Sequence[WindowCohort]) -> None:
    """Children go to the grandparent. A window that is left empty joins the one before it."""
    for cohort in cohorts:
        for child in cohort.children:
            child.attach_to(None if cohort.parent is cohort else cohort.parent)
        cohort.attach_to(None)
        cohort.removed = True
    for window in dict.fromkeys(cohort.window for cohort in cohorts):
        rearrange(worker, window)
        if (
            len(window.cohorts) == 1
            and window.previous
            and window is not worker.window
            and not window.is_open
        ):
            window.previous.arrange([*window.previous.everything, *window.everything[1:]])
            window.unlink()


def withdraw(worker: Worker, rule: Rule) -> None:
    """Takes back the cohorts that a runaway rule has added."""
    window = worker.window
    adders = {one for one in rule.family() if one.action in ("ADDCOHORT", "COPYCOHORT")}
    remove(worker, [cohort for cohort in window.cohorts if cohort.creator in adders])
    window.arrange(
        [cohort for cohort in window.everything if cohort.creator not in adders or cohort.enclosed]
    )


def _group(worker: Worker, cohort: WindowCohort, children: Set | None, scope: Scope) -> list[WindowCohort]:
    """The cohort, its children in the set and all their descendants, in order."""
    group = {cohort}
    for child in cohort.children:
        if children and child is not cohort and has_member(worker, children, child, scope):
            group.update([child, *child.descendants()])
    return sorted((one for one in group if one.window is cohort.window and one.visible), key=by_position)


def _recipes(worker: Worker, rule: Rule, model: WindowCohort, scope: Scope) -> list[_Recipe]:
    """One for each new cohort. `*` stands for the tags of the model."""
    recipes: list[_Recipe] = []
    readings = model.state.readings
    own = [*readings[0].visible_tags(), readings[0].mapping] if readings else []
    for tag in worker.matcher.tags(rule.tags, scope):
        if is_wordform(tag.text):
            recipes.append(_Recipe(tag.text, []))
        elif recipes:
            recipes[-1].tags.extend(filter(None, own) if tag.text == "*" else [tag.text])
    return recipes


def _new_state(worker: Worker, rule: Rule, form: str, tags: Sequence[str]) -> State:
    readings: list[ReadingLine] = []
    worker.editor.add_readings(rule, readings, tags)
    return worker.states.make(form, tuple(readings) or (magic_reading(form),))


def _add(worker: Worker, rule: Rule, cohort: WindowCohort, scopes: Sequence[Scope]) -> bool:
    scope, after = scopes[0], rule.side == "AFTER"
    if not (recipes := _recipes(worker, rule, cohort, scope)):
        return False
    worker.note(rule, cohort, scope.index, reveal=False)
    edge = _edge(_group(worker, cohort, rule.children, scope), after)
    (new,) = _insert(worker, rule, [_new_state(worker, rule, *recipes[-1])], edge, after)
    if "addcohort-attach" in worker.grammar.options:
        attach(worker, new, cohort)
    return True


def _copy(worker: Worker, rule: Rule, cohort: WindowCohort, scopes: Sequence[Scope]) -> bool:
    scope, after = scopes[0], rule.side == "AFTER"
    if (found := next(goals(worker, rule, cohort, scope), None)) is None:
        return False
    original, beside = (found, cohort) if "REVERSE" in rule.flags else (cohort, found)
    if not original.place:
        return False
    plain, mappings = apart(worker.matcher.texts(rule.tags, scope), worker.states.prefix)
    readings: list[ReadingLine] = []
    for reading in worker.states.as_last(original.state, False).readings:
        main, *subs = worker.editor.without(rule, worker.editor.traced(rule, reading), scope).levels()
        subs = [sub._replace(tags=(*sub.all_tags, *plain, *mappings), mapping="") for sub in subs]
        main = stacked([main._replace(tags=(*main.tags, *plain), magic=False), *subs])
        main, copies = split(main, mappings, True, readings) if mappings else (main, [])
        readings += [*copies, main]
    edge = _edge(_group(worker, beside, rule.goal_children or rule.children, scope), after)
    (new,) = _insert(worker, rule, [worker.states.make(original.state.form, tuple(readings))], edge, after)
    new.attach_to(edge)
    return True


def _remove(worker: Worker, rule: Rule, cohort: WindowCohort, scopes: Sequence[Scope]) -> bool:
    group = [one for one in _group(worker, cohort, rule.children, scopes[0]) if one.place]
    for one in group:
        worker.note(rule, one, reveal=False)
        one.ignored = "IGNORED" in rule.flags
    if "IGNORED" in rule.flags:
        rearrange(worker, cohort.window)
    else:
        remove(worker, group)
    return True


def _hand_over_relations(worker: Worker, old: Sequence[WindowCohort], heir: WindowCohort) -> None:
    if all(cohort.relations is None for cohort in old):
        return
    inherited = make_related(worker, heir)
    for cohort in old:
        for name, others in (cohort.relations or {}).items():
            inherited[name] = [*inherited.get(name, ()), *others]
    for window in heir.window.neighbourhood():
        for cohort in window.cohorts:
            for others in (cohort.relations or {}).values():
                others[:] = dict.fromkeys(heir if other in old else other for other in others)


def _split(worker: Worker, rule: Rule, cohort: WindowCohort, scopes: Sequence[Scope]) -> bool:
    if not (recipes := _recipes(worker, rule, cohort, scopes[0])):
        return False
    # Unless the recipe says otherwise, the parts form a chain from the old parent to the old children.
    heads = list(range(-1, len(recipes) - 1))
    adopter, heir, states = len(recipes) - 1, None, []
    for place, (form, tags) in enumerate(recipes):
        for arc in filter(None, map(_ARC.fullmatch, tags)):
            adopter = place if arc[1] in "cd" else adopter
            heads[place] = int(arc[2]) - 1 if arc[2].isdigit() and int(arc[2]) <= len(recipes) else -1
        heir = place if _HEIR_OF_RELATIONS in tags else heir
        tags = [tag for tag in tags if tag != _HEIR_OF_RELATIONS and not _ARC.fullmatch(tag)]
        states.append(_new_state(worker, rule, form, tags))
    parts = _insert(worker, rule, states, cohort, after=True)
    for part, head in zip(parts, heads, strict=True):
        if head >= 0:
            part.attach_to(parts[head])
        else:
            part.attach_to(None if cohort.parent is cohort else cohort.parent)
    for child in cohort.children:
        child.attach_to(parts[adopter])
    _hand_over_relations(worker, [cohort], parts[adopter if heir is None else heir])
    cohort.relations = cohort.relations and {}
    parts[-1].text, parts[0].lead, cohort.text, cohort.lead = cohort.text, cohort.lead, "", ""
    worker.note(rule, cohort, reveal=False)
    remove(worker, [cohort])
    return True


def _merge(worker: Worker, rule: Rule, cohort: WindowCohort, scopes: Sequence[Scope]) -> bool:
    scope, beside, old = scopes[0], cohort, [cohort]
    for test in rule.goals:
        scope.attached = None
        if not worker.all_hold(rule, [test], cohort, scope) or not scope.reached:
            return False
        beside = scope.attached or beside
        found = scope.chosen or (None if scope.attached else scope.reached)
        if found and found.place and found not in old:
            old.append(found)
    if not (recipes := _recipes(worker, rule, beside, scope)):
        return False
    (new,) = _insert(worker, rule, [_new_state(worker, rule, *recipes[-1])], beside, after=True)
    parents = {one.parent for one in old if one.parent and one.parent not in old}
    for child in [child for one in old for child in one.children if child not in old]:
        child.attach_to(new)
    _hand_over_relations(worker, old, new)
    old.sort(key=by_position)
    # The blanks between the merged words are now within the word form; other text follows the new cohort.
    new.text = "".join(one.text for one in old if one.text.strip() or one is old[-1])
    new.lead = "".join(one.lead for one in old)
    for one in old:
        one.text = one.lead = ""
        worker.note(rule, one, reveal=False)
    remove(worker, old)
    if len(parents) == 1:
        new.attach_to(parents.pop())
    elif worker.has_dependencies and "DETACH" not in rule.flags:
        neighbours = [one for one in new.window.cohorts[new.place - 1 : new.place + 2 : 2] if one.place]
        new.attach_to(next((one for one in neighbours if new not in one.ancestors()), None))
    return True


def _move(worker: Worker, rule: Rule, cohort: WindowCohort, scopes: Sequence[Scope]) -> bool:
    scope, window = scopes[0], cohort.window
    found = next(goals(worker, rule, cohort, scope), None)
    if found is None or found is cohort or found.window is not window:
        return False
    moving, anchor = (found, cohort) if "REVERSE" in rule.flags else (cohort, found)
    if not moving.place:
        return False
    if rule.action == "SWITCH":
        if not anchor.place:
            return False
        group, swapped = [moving, anchor], {moving: anchor, anchor: moving}
        everything = [swapped.get(one, one) for one in window.everything]
    else:
        group, edges = (
            _group(worker, moving, rule.children, scope),
            _group(worker, anchor, rule.goal_children, scope),
        )
        if anchor in moving.ancestors():
            edges = [one for one in edges if one not in group]
        else:
            group = [one for one in group if one not in edges]
        if not group or not edges:
            return False
        after = rule.side == "AFTER"
        everything = [one for one in window.everything if one not in group]
        place = _place_beside(_edge(edges, after), everything, after)
        everything[place:place] = group
    if [one for one in everything if one.visible] == window.cohorts:
        return False
    worker.reshaped = True
    window.arrange(everything)
    for one in group:
        worker.note(rule, one, reveal=False)
    return True


RESHAPING: dict[str, Action] = {
    "ADDCOHORT": _add,
    "COPYCOHORT": _copy,
    "REMCOHORT": _remove,
    "SPLITCOHORT": _split,
    "MERGECOHORTS": _merge,
    "MOVE": _move,
    "SWITCH": _move,
}
