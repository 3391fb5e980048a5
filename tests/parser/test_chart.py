"""The unification parser, against a reference that tries every dependency tree."""

from itertools import product

from engines import above, folder, sentence
from hypothesis import given
from hypothesis import strategies as st

from spacy_hybrid.analysis import ROOT, Arc, Reading
from spacy_hybrid.parser.parser import Parser

POS = ["NOUN", "VERB"]
GRAMMAR = """
type function = tag. type pos = noun | verb. type number = singular | plural. type bar = right | left.
type order = before | after | far_before. type yield = compact | gapped.
type head [FUNC function, POS pos, COPY number].
type sign [HEAD head, NUM number, BAR bar].
type construction [MOTHER sign, GOV sign, DEP sign, ORDER order, YIELD yield].
entry noun [NOUN] := [HEAD.POS noun, BAR right].
entry verb [VERB] := [HEAD.POS verb, BAR right].
refine singular [Number=Sing] := [NUM singular].
refine plural [Number=Plur] := [NUM plural].
macro after := [ORDER after, GOV.BAR right].
macro before := [ORDER before, MOTHER.BAR left].
function dependent.
root any := sign.
"""
RULES = st.dictionaries(
    st.tuples(*[st.sampled_from(POS)] * 2, st.sampled_from(["before", "after"])), st.booleans(), min_size=4
)


@st.composite
def problems(draw):
    size = draw(st.integers(1, 5))
    words = [(draw(st.sampled_from(POS)), draw(st.sampled_from(["Sing", "Plur"]))) for _ in range(size)]
    costs = []
    for word in range(size):
        own = {head: draw(st.integers(0, 7)) / 8 for head in range(ROOT, size) if head != word}
        costs.append({head: cost - min(own.values()) for head, cost in own.items()})
    return words, costs


def reference(rules, words, costs):
    """The cost of every projective tree whose arcs the rules allow."""
    trees = {}
    for heads in product(*costs):
        arcs = [(word, head) for word, head in enumerate(heads) if head != ROOT]
        if heads.count(ROOT) != 1 or not all(above(heads, word) for word in range(len(words))):
            continue
        if not all(
            head in above(heads, w) for word, head in arcs for w in range(min(word, head), max(word, head))
        ):
            continue
        kinds = [
            (words[head][0], words[word][0], "before" if word < head else "after") for word, head in arcs
        ]
        agree = [words[head][1] == words[word][1] for word, head in arcs]
        if all(kind in rules and (same or not rules[kind]) for kind, same in zip(kinds, agree, strict=True)):
            trees[heads] = sum(costs[word][head] for word, head in enumerate(heads))
    return trees


# The same demand, through one feature of the sign and through two that are tied together.
AGREEMENTS = st.sampled_from(
    [
        "macro agree := [GOV.NUM #n, DEP.NUM #n].",
        "macro agree := [GOV.NUM #n, DEP.HEAD.COPY #n]. refine copy [] := [NUM #n, HEAD.COPY #n].",
    ]
)


@given(RULES, AGREEMENTS, problems())
def test_the_parses_are_the_cheapest_trees_each_once(rules, agreement, problem):
    words, costs = problem
    text = GRAMMAR + agreement
    text += "".join(
        f"rule r{n} := @{side} & [GOV.HEAD.POS {gov.lower()}, DEP.HEAD.POS {dep.lower()}]"
        f"{' & @agree' * agreeing} as dependent.\n"
        for n, ((gov, dep, side), agreeing) in enumerate(rules.items())
    )
    parser = Parser(folder({"syntax.tfs": text, "labels.tsv": "dependent\tdep\n"}))
    one = sentence([(Reading("w", pos, f"Number={number}"),) for pos, number in words])
    one.arcs = [
        sorted((Arc(h, cost, {"dep": 0.0}) for h, cost in own.items()), key=lambda arc: arc.cost)
        for own in costs
    ]
    parser.annotate(one)
    trees = reference(rules, words, costs)
    assert one.parse.status == ("full" if trees else "partial")
    found = [tuple(head for head, _ in parse.dependencies) for parse in parser.parses(one, 6)]
    assert len(set(found)) == len(found)
    if trees:
        assert [trees[heads] for heads in found] == sorted(trees.values())[:6]
    else:
        assert all(above(found[0], word) for word in range(len(words)))
