"""Conditional principles, and the relations that wait."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_hybrid import Signature

fs = Signature(
    """
    type number = singular | plural.
    type head [NUM number]. type noun < head. type mass < noun. type verb < head.
    type sign [HEAD head].
    principle uncounted := sign & [HEAD mass] => [HEAD.NUM singular].
    type item = a | b.
    type joined [FRONT list, BACK list, WHOLE list].
    principle joining := joined => [FRONT #f, BACK #b, WHOLE #w] where append(#f, #b, #w).
    type spelt [STEM list, ENDING list, FORM list].
    principle spelling := spelt => [STEM #s, ENDING #e, FORM #f] where concat(#s, #e, #f).
    """
).structure


def test_a_principle_waits_applies_or_is_dropped():
    waiting = fs("[HEAD noun]")
    assert waiting.unify(fs("[HEAD.NUM plural]")) is not None
    assert waiting.unify(fs("[HEAD mass]"))["HEAD.NUM"].type == "singular"
    assert fs("[HEAD.NUM plural]").unify(fs("[HEAD mass]")) is None
    assert fs("[HEAD.NUM plural]").unify(fs("[HEAD verb]"))["HEAD.NUM"].type == "plural"


LISTS = st.lists(st.sampled_from("ab"), max_size=3)


@given(LISTS, LISTS, st.lists(st.sampled_from("ab"), max_size=5), st.booleans(), st.permutations(range(3)))
def test_append_holds_whatever_order_its_arguments_come_in(front, back, whole, fitting, order):
    whole = front + back if fitting else whole
    facts = [
        f"[{name} <{', '.join(items)}>]"
        for name, items in (("FRONT", front), ("BACK", back), ("WHOLE", whole))
    ]
    result = fs("joined")
    for place in order:
        result = result and result.unify(fs(facts[place]))
    assert (result is not None) == (front + back == whole)


@pytest.mark.parametrize(
    "known", ['[STEM "sag", ENDING "t"]', '[STEM "sag", FORM "sagt"]', '[ENDING "t", FORM "sagt"]']
)
def test_concatenation_finds_the_third_of_any_two(known):
    assert fs(known) == fs('[STEM "sag", ENDING "t", FORM "sagt"]')


@pytest.mark.parametrize("unknown", ["joined", "[FRONT #x, WHOLE #x]", "[FRONT <a ... #x>, WHOLE #x]"])
def test_unknown_values_make_no_loop(unknown):
    assert fs(unknown).type == "joined"
