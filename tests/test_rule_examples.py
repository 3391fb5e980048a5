"""Every rule's example shows that rule at work."""

import re

import pytest

from spacy_hybrid.cg.tagger import Tagger
from spacy_hybrid.deep import load_parser
from spacy_hybrid.folders import GrammarFolder
from spacy_hybrid.formats.text import TextReader
from spacy_hybrid.morphology import Analyser

FOLDER = GrammarFolder.open("ca").rules_only()
CG_RULE = re.compile(r"^(?:SELECT|REMOVE):(\S+)[^;]*;\n(?:# example: (.*))?", re.MULTILINE)
CG_EXAMPLES = [
    found for name in ("readings.cg3", "functions.cg3") for found in CG_RULE.findall(FOLDER.source(name).text)
]
CHUNK_EXAMPLES = re.findall(r"% example: (.*)", FOLDER.source("chunks.sug").text)
GRAMMAR = load_parser(FOLDER).grammar


@pytest.fixture(scope="module")
def fired():
    reader, analyser, tagger = TextReader(FOLDER), Analyser(FOLDER), Tagger(FOLDER)

    def rules_that_fire(text):
        sentences = reader.sentences(text)
        for sentence in sentences:
            analyser.annotate(sentence)
        tagger.annotate(sentences, trace=True)
        return {change.name for sentence in sentences for changes in sentence.trace for change in changes}

    return rules_that_fire


@pytest.mark.parametrize(("rule", "text"), CG_EXAMPLES)
def test_constraint_fires_on_its_example(fired, rule, text):
    assert rule in fired(text)


@pytest.mark.parametrize("text", CHUNK_EXAMPLES)
def test_chunk_example_is_one_noun_phrase(nlp, text):
    assert text in [chunk.text for chunk in nlp(f"Han vist {text}.").noun_chunks]


def rules_in(tree):
    return {tree.rule}.union(*map(rules_in, tree.children))


@pytest.mark.parametrize(("rule", "text"), list(GRAMMAR.examples()))
def test_rule_takes_part_in_a_full_parse_of_its_example(nlp, rule, text):
    parses = nlp(text)[:]._.parses(30)
    assert any(rule in rules_in(parse.tree) for parse in parses if parse.status == "full")


def test_every_rule_has_an_example():
    own = {rule.name for rule in GRAMMAR.rules if rule.function.name != "punctuation"}
    assert own <= {name for name, _ in GRAMMAR.examples()}
