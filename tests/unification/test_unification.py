"""Typed feature structures, against a reference that closes a set of path facts by brute force."""

from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_hybrid import GrammarError, Signature

SIGNS = Signature(
    """
    type number = singular | plural | dual.
    type head [NUM number].
    type noun < head.
    type verb < head.
    type gerund < noun, verb [NUM singular].
    type sign [HEAD head, SUBJ sign, COMPL list].
    macro agreeing($number) := [HEAD.NUM #n & $number, SUBJ.HEAD.NUM #n].
    """
)
fs = SIGNS.structure


def test_multiple_inheritance_meets_in_the_common_subtype_and_takes_its_restriction():
    both = fs("noun").unify(fs("verb"))
    assert (both.type, both["NUM"].type) == ("gerund", "singular")
    assert fs("noun & [NUM plural]").unify(fs("verb")) is None


def test_a_feature_infers_its_type_and_is_refused_elsewhere():
    assert fs("[NUM plural]").type == "head"
    with pytest.raises(GrammarError, match="clashes"):
        fs("sign & [NUM plural]")


def test_shared_values_change_together():
    assert fs("@agreeing(~dual)").unify(fs("[SUBJ.HEAD.NUM plural|dual]"))["HEAD.NUM"].type == "plural"
    assert fs("[HEAD noun, SUBJ.HEAD noun]").subsumes(fs("[HEAD #1 & noun, SUBJ.HEAD #1]"))
    assert not fs("[HEAD #1, SUBJ.HEAD #1]").subsumes(fs("[HEAD noun, SUBJ.HEAD noun]"))


def test_each_use_of_a_macro_has_its_own_tags():
    assert (
        fs("[COMPL <@agreeing(singular), @agreeing(plural)>]")["COMPL.REST.FIRST.SUBJ.HEAD.NUM"].type
        == "plural"
    )


def test_lists():
    assert fs("<noun ...>").unify(fs("<verb, sign>")) == fs("<gerund, sign>")
    assert fs("<noun>").unify(fs("<noun, noun>")) is None
    assert fs("[COMPL <noun ... #rest>, SUBJ.COMPL #rest & <>]")["COMPL"] == fs("<noun>")


def test_printing_as_a_matrix():
    assert str(fs("#top & [HEAD #h & noun, SUBJ #top, COMPL <#h, verb>]")).splitlines() == [
        "#1 ⎡sign         ⎤",
        "   ⎢HEAD  #2 noun⎥",
        "   ⎢SUBJ  #1     ⎥",
        "   ⎢COMPL <#2    ⎥",
        "   ⎣       verb> ⎦",
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("type a < b.\ntype b < a.", "its own supertype"),
        ("type a [F top].\ntype b [F top].", "common supertype"),
        ("type a.\ntype b [F c].", "no type 'c'"),
    ],
)
def test_a_bad_hierarchy_is_refused(text, cause):
    with pytest.raises(GrammarError, match=f"<signature>:2:.*{cause}"):
        Signature(text)


def test_a_macro_cannot_use_itself():
    with pytest.raises(GrammarError, match="uses itself"):
        Signature("macro a := <@a>.").structure("@a")


TREES = Signature("type node [L node, R node]. type a < node. type b < node. type c < node. type ab < a, b.")
BELOW = {"node": {"node", "a", "b", "c", "ab"}, "a": {"a", "ab"}, "b": {"b", "ab"}, "c": {"c"}, "ab": {"ab"}}
PATHS = [".".join(path) for length in (1, 2) for path in product("LR", repeat=length)]
FACTS = st.lists(st.tuples(st.sampled_from(PATHS), st.sampled_from([*PATHS, *BELOW])), min_size=1, max_size=3)


def describe(facts):
    rows = [f"[{p} {v}]" if v in BELOW else f"[{p} #{n}] & [{v} #{n}]" for n, (p, v) in enumerate(facts)]
    return " & ".join(rows)


def reference(facts):
    """The types that each path may have, or None."""
    same = {(p, p) for p in PATHS} | {pair for p, v in facts if v not in BELOW for pair in ((p, v), (v, p))}
    while True:
        more = {(a, d) for (a, b), (c, d) in product(same, same) if b == c}
        more |= {
            (f"{a}.{step}", f"{b}.{step}") for (a, b), step in product(same, "LR") if a + b in ("LR", "RL")
        }
        if more <= same:
            break
        same |= more
    types = {
        p: BELOW["node"].intersection(*[BELOW[v] for q, v in facts if v in BELOW and (p, q) in same])
        for p in PATHS
    }
    return types if all(types.values()) else None


@given(FACTS, FACTS)
def test_unification_agrees_with_the_reference(first, second):
    if not reference(first) or not reference(second):
        return
    a, b = TREES.structure(describe(first)), TREES.structure(describe(second))
    result, expected = a.unify(b), reference(first + second)
    assert result == b.unify(a)
    assert (result and {path: BELOW[result[path].type] for path in PATHS}) == expected
    assert result is None or (a.subsumes(result) and b.subsumes(result))
