"""PARENTHESES: what they enclose is hidden at first, and comes back one pair at a time."""

from __future__ import annotations

from .windows import Enclosure, Window, WindowCohort


def hide_enclosures(window: Window, pairs: dict[str, str]) -> None:
    """From the right, each opening parenthesis takes the nearest free one that closes it."""
    cohorts = window.cohorts[1:]
    tags = [
        {cohort.state.form, *[t for one in cohort.state.readings for t in one.tags]} for cohort in cohorts
    ]
    for start in reversed(range(len(cohorts))):
        closing = {pairs[tag] for tag in tags[start] if tag in pairs}
        if not closing:
            continue
        for end in range(start + 1, len(cohorts)):
            if not cohorts[end].enclosed and not closing.isdisjoint(tags[end]):
                for cohort in cohorts[start : end + 1]:
                    cohort.enclosed += 1
                cohorts[start].closed_by = cohorts[end]
                break
    if any(cohort.enclosed for cohort in cohorts):
        window.arrange()


def open_next_enclosure(window: Window) -> bool:
    """Shows the rules what the next pair of parentheses encloses. False if nothing is hidden any more."""
    window.enclosure = None
    everything: list[WindowCohort] = window.everything
    start = next((place for place, cohort in enumerate(everything) if cohort.enclosed), None)
    if start is None:
        return False
    for cohort in everything[start:]:
        if cohort.enclosed:
            cohort.enclosed -= 1
        if cohort is everything[start].closed_by:
            break
    window.enclosure = Enclosure(everything[start], cohort)
    window.arrange()
    return True
