"""Phrases in pieces, and the constraints that tie them to fields."""

from itertools import permutations, product
from pathlib import Path

import pytest
from engines import folder, sentence
from hypothesis import given
from hypothesis import strategies as st

import spacy_hybrid
from spacy_hybrid.analysis import ROOT, Arc, Clause, Field, Reading
from spacy_hybrid.parser.parser import Parser

POS = ["NOUN", "VERB"]
GRAMMAR = """
type function = tag. type pos = noun | verb.
type order = before | after | far_before | far_after. type yield = compact | gapped.
type head [FUNC function, POS pos]. type sign [HEAD head].
type construction [MOTHER sign, GOV sign, DEP sign, ORDER order, YIELD yield].
entry noun [NOUN] := [HEAD.POS noun]. entry verb [VERB] := [HEAD.POS verb].
function dependent. root any := sign.
"""


def is_compact(words):
    return max(words) - min(words) + 1 == len(words)


# Each constraint as it is written, and as a test of the governor's and the dependent's words and the field's.
PLACEMENTS = {
    "": lambda gov, dep, field: True,
    "where DEP < GOV": lambda gov, dep, field: max(dep) < min(gov),
    "where GOV << DEP": lambda gov, dep, field: max(gov) + 1 == min(dep),
    "where compacts MOTHER": lambda gov, dep, field: is_compact(gov | dep),
    "where compacts DEP": lambda gov, dep, field: is_compact(dep),
    'where DEP matches "F"': lambda gov, dep, field: dep == field,
    'where MOTHER covers "F"': lambda gov, dep, field: field <= gov | dep,
}
RULES = st.dictionaries(
    st.tuples(*[st.sampled_from(POS)] * 2), st.sampled_from(sorted(PLACEMENTS)), min_size=3
)


@st.composite
def problems(draw):
    size = draw(st.integers(2, 4))
    tags = [draw(st.sampled_from(POS)) for _ in range(size)]
    costs = []
    for word in range(size):
        own = {head: draw(st.integers(0, 7)) / 8 for head in range(ROOT, size) if head != word}
        costs.append({head: cost - min(own.values()) for head, cost in own.items()})
    start = draw(st.integers(0, size - 1))
    return tags, costs, range(start, draw(st.integers(start + 1, size)))


def derivable(rules, tags, heads, field, closed):
    """Whether the dependents can be attached in some order, each when it has all of its own."""
    for order in permutations(word for word, head in enumerate(heads) if head != ROOT):
        phrases = {word: {word} for word in range(len(heads))}
        for word in order:
            head = heads[word]
            if head not in phrases or (kind := (tags[head], tags[word])) not in rules:
                break
            gov, dep = phrases[head], phrases.pop(word)
            leaks = any(one < field and not other <= field for one, other in ((gov, dep), (dep, gov)))
            if not PLACEMENTS[rules[kind]](gov, dep, field) or (closed and leaks):
                break
            phrases[head] = gov | dep
        else:
            return True
    return False


@given(RULES, problems(), st.booleans())
def test_the_parse_is_the_cheapest_tree_that_the_constraints_allow(rules, problem, closed):
    tags, costs, field = problem
    text = GRAMMAR + 'require closed "F is in pieces" := "F" matched_by sign.\n' * closed
    for number, ((gov, dep), placement) in enumerate(rules.items()):
        text += f"rule r{number} := [GOV.HEAD.POS {gov.lower()}, DEP.HEAD.POS {dep.lower()}]"
        text += f" {placement} as dependent.\n"
    one = sentence([(Reading("w", pos),) for pos in tags])
    one.clauses = [Clause("clause", 0, len(tags), 0, (Field("F", field.start, field.stop),))]
    one.arcs = [
        sorted((Arc(h, c, {"dep": 0.0}) for h, c in own.items()), key=lambda arc: arc.cost) for own in costs
    ]
    Parser(folder({"syntax.tfs": text, "labels.tsv": "dependent\tdep\n"})).annotate(one)
    trees = {
        heads: sum(costs[word][head] for word, head in enumerate(heads))
        for heads in product(*costs)
        if heads.count(ROOT) == 1 and derivable(rules, tags, heads, set(field), closed)
    }
    assert (one.parse.status == "full") == bool(trees)
    if trees:
        assert trees[tuple(head for head, _ in one.parse.dependencies)] == min(trees.values())


@pytest.mark.parametrize(("tags", "status"), [("NOUN VERB", "full"), ("VERB NOUN", "partial")])
def test_an_arrow_is_ordinary_phrase_structure(tags, status):
    text = GRAMMAR + "rule s := sign -> DEP [HEAD.POS noun], GOV [HEAD.POS verb] as dependent."
    one = sentence([(Reading("w", pos),) for pos in tags.split()])
    one.arcs = [[Arc(ROOT, 0.0, {"root": 0.0}), Arc(1 - word, 0.0, {"dep": 0.0})] for word in range(2)]
    Parser(folder({"syntax.tfs": text, "labels.tsv": "dependent\tdep\n"})).annotate(one)
    assert one.parse.status == status


@pytest.fixture(scope="module")
def serbo_croatian():
    path = Path(__file__).parents[2] / "examples" / "serbo-croatian"
    return spacy_hybrid.load(path, exclude=["hybrid_cg", "hybrid_ranker", "hybrid_chunker"])


@pytest.mark.parametrize(
    ("words", "places"),
    [("u lepi grad Ivan stigao", [2, 3]), ("Ivan stigao u lepi grad", [1]), ("u grad Ivan stigao", [2])],
)
def test_a_clitic_follows_the_first_phrase_or_prosodic_word_and_stands_nowhere_else(
    serbo_croatian, words, places
):
    words = words.split()
    texts = [" ".join([*words[:place], "je", *words[place:]]) for place in range(len(words) + 1)]
    assert [place for place, text in enumerate(texts) if serbo_croatian(text)[:]._.status == "full"] == places


def test_a_tree_with_crossing_branches_numbers_its_words_and_shows_its_gaps(load):
    printed = str(load("de")("Er hat den Brief gelesen.")[:]._.tree)
    assert "[hat … gelesen]" in printed
    assert "2:hat" in printed


def test_a_separable_prefix_joins_its_verb_in_the_predicate(command):
    assert "Pred=anrufen" in command("parse", "de", "--to", "conllu", stdin="Sie ruft ihn morgen an.").out


def test_fields_and_clause_types_need_no_parser(command):
    out = command(
        "parse", "de", "--until", "topology", "--to", "jsonl", stdin="Kommst du, wenn es regnet? Ich bleibe."
    ).out
    assert [kind in out for kind in ('"verb_first"', '"verb_last"', '"verb_second"')] == [True] * 3


def test_the_parse_corrects_the_fields(command):
    def fields(*options):
        text = "Sie glaubt, dass das, was der Arzt rät, gut ist."
        out = command("parse", "de", "--to", "conllu", *options, stdin=text).out
        return out, [
            line.partition("Field=")[2].split("|")[0] for line in out.splitlines() if "Field=" in line
        ]

    (out, parsed), (_, guessed) = fields(), fields("--until", "topology")
    assert "# parse = full" in out
    assert parsed != guessed
    assert parsed[-1] == "I-NF,B-RK"
