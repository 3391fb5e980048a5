"""What the kernels share, against Python's own containers."""

import ast
import gc
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import spacy_hybrid
from spacy_hybrid.analysis import Reading
from spacy_hybrid.grammar_files.patterns import Pattern
from spacy_hybrid.grammar_files.tag_bits import Selector, TagBits
from spacy_hybrid.kernels.bits import as_row, as_words, bit, has, lowest, next_place, places
from spacy_hybrid.kernels.cache import Cache
from spacy_hybrid.kernels.pair_map import PairMap
from spacy_hybrid.kernels.settled import IS_COMPILED, make

NUMBERS = st.integers(0, 40) | st.integers(0, 2**31 - 1)
TAGS = st.frozensets(st.sampled_from([f"tag{number}" for number in range(90)]), max_size=30)


@given(st.lists(st.tuples(NUMBERS, NUMBERS, NUMBERS), max_size=300), st.tuples(NUMBERS, NUMBERS))
def test_a_pair_map_is_a_dictionary(entries, other):
    table, reference = PairMap(), {}
    for first, second, value in entries:
        table.put(first, second, value)
        reference[first, second] = value
    assert table.size == len(reference)
    assert [table.get(*pair) for pair in (*reference, other)] == [
        *reference.values(),
        reference.get(other, -1),
    ]


@given(st.sets(st.integers(0, 300)))
def test_bits_and_their_places(numbers):
    assert places(sum(map(bit, numbers))) == sorted(numbers)


@given(st.sets(st.integers(0, 300)), st.integers(0, 320))
def test_rows_and_words_hold_the_same_members(numbers, place):
    bits = sum(map(bit, numbers))
    assert has(as_row(bits), place) == (place in numbers)
    assert next_place(as_row(bits), place) == min((n for n in numbers if n >= place), default=-1)
    firsts = [64 * number + lowest(word) for number, word in enumerate(as_words(bits, 5)) if word]
    assert firsts == [n for n in sorted(numbers) if not any(n - n % 64 <= m < n for m in numbers)]


@given(st.lists(st.integers(0, 30), max_size=200))
def test_a_cache_answers_as_its_function_and_forgets_only_the_old(numbers):
    asked = []
    cache = Cache(lambda number: asked.append(number) or [number], 10)
    for place, number in enumerate(numbers):
        before = len(asked)
        assert cache(number) == [number]
        if number in numbers[max(0, place - 5) : place]:
            assert len(asked) == before


def test_a_cache_is_bounded():
    asked = []
    cache = Cache(lambda number: asked.append(number) or [number], 10)
    for number in (*range(11), 0):
        cache(number)
    assert asked == [*range(11), 0]


@given(st.lists(st.builds(Pattern, st.lists(TAGS, max_size=2).map(tuple), TAGS), max_size=80), TAGS)
def test_a_selector_answers_as_its_patterns_do(patterns, tags):
    bits = TagBits()
    selector = Selector([bits.test(*pattern) for pattern in patterns])
    expected = [place for place, pattern in enumerate(patterns) if pattern.matches(tags)]
    assert places(selector.passed(bits.of(tags))) == expected


@pytest.mark.skipif(not IS_COMPILED, reason="only compiled code can hide a record")
def test_the_collector_passes_over_a_settled_record():
    reading = make(Reading, tuple(Reading("cat", "NOUN")))
    assert (reading, gc.is_tracked(reading)) == (Reading("cat", "NOUN"), False)


def test_no_kernel_shifts_a_one_by_a_variable():
    """Cython may do that in 64 bits, and says nothing if they are too few. Kernels call `bit`."""
    sources = [types.with_suffix(".py") for types in Path(spacy_hybrid.__file__).parent.rglob("*.pxd")]
    shifts = [
        f"{source.name}:{node.lineno}"
        for source in sources
        for node in ast.walk(ast.parse(source.read_text(encoding="utf-8")))
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.LShift)
        if isinstance(node.left, ast.Constant) and not ast.unparse(node.right).isupper()
        if not isinstance(node.right, ast.Constant) and source.name != "bits.py"
    ]
    assert sources
    assert shifts == []
