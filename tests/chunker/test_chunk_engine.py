"""The SUG engine, against a reference that lists every way to match."""

from engines import folder, sentence
from hypothesis import given
from hypothesis import strategies as st

from spacy_hybrid.analysis import Reading
from spacy_hybrid.chunker import Chunker

TERMINALS = "basicWord(noun(Number), [NOUN]). basicWord(adj(Number), [ADJ]). chunk(X, top)."
CALLS = st.tuples(st.just("call"), st.sampled_from(["noun", "adj"]), st.sampled_from(["N", "N", "_", "sing"]))
BODIES = st.recursive(
    CALLS,
    lambda inner: st.tuples(
        st.sampled_from(["sequence", "optional", "either"]), st.lists(inner, min_size=1, max_size=3)
    ),
    max_leaves=6,
)
WORDS = st.lists(
    st.tuples(st.sampled_from(["noun", "adj"]), st.sampled_from(["Sing", "Plur", ""])), max_size=8
)


def written(body):
    if body[0] == "call":
        return f"{body[1]}({body[2]})"
    opening, closing = {"sequence": "()", "optional": ("<<", ">>"), "either": ("<#", "#>")}[body[0]]
    return f"{opening} {', '.join(map(written, body[1]))} {closing}"


def matches(body, words, start, number):
    """Each end of a match, with what N then is."""
    if body[0] == "call":
        if start < len(words) and words[start][0] == body[1]:
            wanted, own = {"N": number, "_": "", "sing": "Sing"}[body[2]], words[start][1]
            if not wanted or not own or wanted == own:
                return [(start + 1, number or own if body[2] == "N" else number)]
        return []
    if body[0] == "either":
        return [state for option in body[1] for state in matches(option, words, start, number)]
    states = [(start, number)]
    for part in body[1]:
        states = [after for state in states for after in matches(part, words, *state)]
    return states + [(start, number)] * (body[0] == "optional")


def chunks(grammar, readings):
    one = sentence([(reading,) for reading in readings])
    Chunker(folder({"chunks.sug": grammar})).annotate(one)
    return one.chunks


@given(st.lists(BODIES, min_size=1, max_size=2), WORDS)
def test_chunks_are_the_longest_matches_from_the_left(bodies, words):
    expected, start = [], 0
    while start < len(words):
        end = max([start, *[end for body in bodies for end, _ in matches(body, words, start, "")]])
        expected += [(start, end)] * (end > start)
        start = max(end, start + 1)
    grammar = TERMINALS + "".join(f" top ++> {written(body)}." for body in bodies)
    readings = [Reading("w", pos.upper(), number and f"Number={number}") for pos, number in words]
    assert [(chunk.start, chunk.end) for chunk in chunks(grammar, readings)] == expected


LISTS = (
    "basicWord(noun, [NOUN]). basicWord(conjunction, [CCONJ]). basicWord(separator, [PUNCT]). chunk(X, top)."
)
NOUN, AND, COMMA = Reading("w", "NOUN"), Reading("i", "CCONJ"), Reading(",", "PUNCT")


def test_a_list_is_a_coordination_only_when_a_conjunction_closes_it():
    grammar = LISTS + "coordinated(top, noun)."
    assert [c.end - c.start for c in chunks(grammar, [NOUN, COMMA, NOUN, AND, NOUN, COMMA, NOUN])] == [5, 1]
    assert [c.end - c.start for c in chunks(grammar, [NOUN, COMMA, NOUN])] == [1, 1]


def test_deep_recursion_is_cut_into_several_chunks():
    found = chunks(LISTS + "top ++> noun, <<top>>.", [NOUN] * 2000)
    assert sum(chunk.end - chunk.start for chunk in found) == 2000
