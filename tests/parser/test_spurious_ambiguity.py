"""One reading has one derivation. `parses` merges equal trees, so this counts in the chart itself."""

from functools import cache

import pytest

from spacy_hybrid.analysis import Arc, Document
from spacy_hybrid.grammar_files.folders import GrammarFolder
from spacy_hybrid.pipeline.stages import Chain, engine
from spacy_hybrid.pipeline.text import TextReader

FOLDER = GrammarFolder.open("ca")


@pytest.mark.parametrize(
    "text",
    [
        "Ahir el govern va enviar una carta a la direcció per correu.",
        "La nova casa blanca de la mestra té un jardí.",
        "Parlen de política, economia i futbol.",
        "Parlen de política i de futbol.",
        "La Maria no li ho ha dit mai.",
        "El llibre que la Núria va escriure té èxit.",
        "La directora, una noia jove, va marxar (ahir).",
    ],
)
def test_the_chosen_tree_has_one_derivation(text):
    [sentence] = TextReader(FOLDER).sentences(text)
    list(Chain(FOLDER, ["morphology", "cg", "ranker", "parser"]).annotate([Document("", [sentence])]))
    parse = sentence.parse
    sentence.cohorts = [(reading,) for reading in parse.readings]
    sentence.arcs = [[Arc(head, 0.0, {label: 0.0})] for head, label in parse.dependencies]
    chart = engine("parser", FOLDER).exhaustive_chart(sentence, sentence.arcs, 5.0)

    @cache
    def derivations(item):
        return sum(
            derivations(e.governor) * derivations(e.dependent) if e.governor else 1 for e in item.edges
        )

    assert sum(derivations(goal.item) for goal in chart.goals) == 1
