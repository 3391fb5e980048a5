"""The Constraint Grammar engine, against a reference that tries every rule on every word."""

from typing import NamedTuple

import pytest
from engines import folder, sentence
from hypothesis import given, settings
from hypothesis import strategies as st

from spacy_hybrid.analysis import Reading
from spacy_hybrid.cg.tagger import Tagger

POS = ["NOUN", "VERB", "ADJ"]
SETS = st.frozensets(st.sampled_from(POS), min_size=1, max_size=2)


class Context(NamedTuple):
    negate: bool
    scan: str
    offset: int
    careful: bool
    wanted: frozenset
    barrier: frozenset | None
    link: "Context | None"


def contexts(links):
    scans, offsets = st.sampled_from(["", "", "*", "**"]), st.sampled_from([-2, -1, -1, 1, 2])
    return st.builds(Context, st.booleans(), scans, offsets, st.booleans(), SETS, st.none() | SETS, links)


RULES = st.tuples(
    st.sampled_from(["SELECT", "REMOVE"]),
    SETS,
    st.lists(contexts(st.none() | contexts(st.none())), max_size=2),
)
WINDOWS = st.lists(
    st.lists(st.frozensets(st.sampled_from(POS), min_size=1), min_size=1, max_size=7), min_size=1, max_size=3
)


def written_set(tags):
    return " OR ".join(f"({tag})" for tag in sorted(tags))


def written(test):
    # In the simplest test the two negations mean the same.
    text = ("NEGATE " if test.scan or test.link or test.careful else "NOT ") * test.negate
    text += f"{test.scan}{test.offset}{'C' * test.careful} {written_set(test.wanted)}"
    text += f" BARRIER {written_set(test.barrier)}" if test.scan and test.barrier else ""
    return text + (f" LINK {written(test.link)}" if test.link else "")


def holds(test, window, origin):
    place, found = origin + test.offset, False
    while 0 <= place < len(window) and not found:
        cohort = window[place]
        matches = cohort <= test.wanted if test.careful else cohort & test.wanted
        found = bool(matches) and (not test.link or holds(test.link, window, place))
        if not test.scan or (test.scan == "*" and cohort & test.wanted) or cohort & (test.barrier or set()):
            break
        place += 1 if test.offset > 0 else -1
    return found != test.negate


def reference(rules, window):
    window, before = list(window), None
    while window != before:
        before = list(window)
        for action, target, tests in rules:
            for place, cohort in enumerate(window):
                if all(holds(test, window, place) for test in tests):
                    window[place] = (cohort & target if action == "SELECT" else cohort - target) or cohort
    return window


@settings(max_examples=400)
@given(st.lists(RULES, min_size=1, max_size=4), WINDOWS)
def test_the_engine_agrees_with_the_reference(rules, windows):
    lines = [
        f"{action} {written_set(target)} {' '.join(f'({written(t)})' for t in tests)} ;"
        for action, target, tests in rules
    ]
    sentences = [
        sentence([tuple(Reading("w", pos) for pos in sorted(c)) for c in window]) for window in windows
    ]
    Tagger(folder({"rules.cg3": "SECTION\n" + "\n".join(lines)})).annotate(sentences)
    found = [[{reading.pos for reading in cohort} for cohort in one.cohorts] for one in sentences]
    assert found == [reference(rules, window) for window in windows]


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        ("MAP (@A @B) (NOUN) ; MAP (@C) (*) ;", "gat NOUN A,B; gatar VERB C"),
        ("ADD (@A) (NOUN) ; ADD (@B) (NOUN) ; REMOVE (VERB) ;", "gat NOUN B,A"),
        ("MAP (@A @B) (*) ; SELECT (NOUN @B) ;", "gat NOUN B"),
        ("MAP (@A) (*) ; SELECT (NOUN) ; UNMAP (*) ;", "gat NOUN"),
        ("IFF (NOUN) IF (-1 (VERB)) ;", "gatar VERB"),
        ("SUBSTITUTE (NOUN) (ADJ) (NOUN) ;", "gat ADJ; gatar VERB"),
        ('APPEND ("gata" X) (NOUN) ;', "gat NOUN; gatar VERB; gata X"),
        ('SELECT (".*ar"r) ;', "gatar VERB"),
        ('"<W>"i SELECT ("GAT"i) ;', "gat NOUN"),
        ("SELECT (NOUN) IF ((1 (*)) OR (-1 (>>>))) (0 (<<<)) (@1 (VERB)) ;", "gat NOUN"),
        ("LIST L = X ; LIST L += NOUN ; SET S = (*) - L ; REMOVE S ;", "gat NOUN"),
        ("REMOVE (*) ;", "gat NOUN; gatar VERB"),
        ("AFTER-SECTIONS SELECT (NOUN) ; BEFORE-SECTIONS SELECT (VERB) ;", "gatar VERB"),
    ],
)
def test_kinds_of_rules(rules, expected):
    one = sentence([(Reading("gat", "NOUN"), Reading("gatar", "VERB"))])
    Tagger(folder({"rules.cg3": rules})).annotate([one])
    assert "; ".join(f"{r.lemma} {r.pos} {','.join(r.functions)}".strip() for r in one.cohorts[0]) == expected
