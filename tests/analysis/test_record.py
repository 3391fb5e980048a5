"""A record is plain data, and gives back the named kinds however it was stored."""

import pickle

import pytest
import srsly

from spacy_hybrid.analysis import ROOT, Arc, Dependency, Parse, Reading, Sentence, Word, record

TREE = (Dependency(1, "nsubj"), Dependency(ROOT, "root"))
SENTENCE = Sentence(
    "cats run",
    [Word("cats", 0, 4), Word("run", 5, 8)],
    evidence=[TREE[0], None],
    arcs=[[Arc(1, 0.0, {"nsubj": 0.0}), Arc(ROOT, 2.5, {"root": 0.0})], [Arc(ROOT, 0.0, {"root": 0.0})]],
    ranked_tree=TREE,
    parse=Parse(
        status="full",
        cost=0.0,
        readings=(Reading("cat", "NOUN"), Reading("run", "VERB")),
        dependencies=TREE,
        enhanced=((TREE[0],), (TREE[1],)),
        phrases=(),
        fstructures=({"PRED": "run"},),
        problems=(),
    ),
)


def test_a_pickled_record_names_no_class_of_the_package():
    assert b"spacy_hybrid" not in pickle.dumps(record.dump(SENTENCE))


@pytest.mark.parametrize("use_list", [False, True])
def test_arcs_and_dependencies_come_back_with_named_fields(use_list):
    stored = srsly.msgpack_loads(srsly.msgpack_dumps(record.dump(SENTENCE)), use_list=use_list)
    loaded = record.load(stored, SENTENCE.text)
    assert [(arc.head, arc.cost, arc.labels) for arc in loaded.arcs[0]] == SENTENCE.arcs[0]
    assert loaded.evidence[1] is None
    subjects = loaded.evidence[0], loaded.ranked_tree[0], loaded.dependencies[0], loaded.parse.enhanced[0][0]
    assert [(arc.head, arc.label) for arc in subjects] == [(1, "nsubj")] * 4
