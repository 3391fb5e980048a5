"""Every rule's example shows that rule at work."""

import re
from functools import cache

import pytest

from spacy_hybrid.analysis import Document
from spacy_hybrid.cg.tagger import Tagger
from spacy_hybrid.deep import load_parser
from spacy_hybrid.folders import GrammarFolder, shipped
from spacy_hybrid.formats.text import TextReader
from spacy_hybrid.morphology import load_analyser
from spacy_hybrid.stages import Chain

LANGUAGES = ["ca", "de", "en", "es", "it"]
CG_RULE = re.compile(r"^(?:SELECT|REMOVE):(\S+)[^;]*;\n# example ?(\w*): (.*)", re.MULTILINE)
CHUNK_RULE = re.compile(r"^% example (\w\w): (.*)", re.MULTILINE)


def found_in(pattern, suffix):
    """An example without a language is in that of its folder."""
    for path in sorted(shipped("grammars").glob(f"*/*{suffix}")):
        yield from ((path.parent.name, *match) for match in pattern.findall(path.read_text(encoding="utf-8")))


@cache
def folder(language):
    return GrammarFolder.open(language).rules_only()


CG_EXAMPLES = [(language or own, rule, text) for own, rule, language, text in found_in(CG_RULE, ".cg3")]
SYNTAX_EXAMPLES = sorted(
    {
        (own, rule, text)
        for own in LANGUAGES
        for rule, language, text in load_parser(folder(own)).grammar.examples()
        if language in ("", own)
    }
)


@cache
def tools(language):
    return TextReader(folder(language)), load_analyser(folder(language)), Tagger(folder(language))


@pytest.mark.parametrize(("language", "rule", "text"), CG_EXAMPLES)
def test_constraint_fires_on_its_example(language, rule, text):
    reader, analyser, tagger = tools(language)
    sentences = reader.sentences(text)
    for sentence in sentences:
        analyser.annotate(sentence)
    tagger.annotate(sentences, trace=True)
    assert rule in {change.name for s in sentences for changes in s.trace for change in changes}


@pytest.mark.parametrize(("language", "text"), [found[1:] for found in found_in(CHUNK_RULE, ".sug")])
def test_chunk_example_is_one_chunk(load, language, text):
    doc = load(language)(text)
    assert text in [chunk.text for chunk in doc.spans["chunks"]]


@cache
def chain(language):
    return Chain(GrammarFolder.open(language), ["morphology", "cg", "ranker", "chunker", "topology"])


@pytest.mark.parametrize(("language", "rule", "text"), SYNTAX_EXAMPLES)
def test_rule_takes_part_in_a_derivation_of_its_example(language, rule, text):
    """`parses` shows one derivation of each tree, so this looks into the chart."""
    [sentence] = tools(language)[0].sentences(text)
    list(chain(language).annotate([Document("", [sentence])]))
    parser = load_parser(folder(language))
    arcs = parser._widened(sentence, parser._candidates(sentence), range(len(sentence.words)), 3.0)
    chart = parser._search(sentence, arcs, 15.0, exhaustive=True)
    used, items = {goal.root.name for goal in chart.goals}, [goal.item for goal in chart.goals]
    for item in items:
        for _, step, *daughters in item.edges:
            if daughters[0] and not step.dropped:
                used.add(step.rule.name)
                items += [daughter for daughter in daughters if daughter not in items]
    assert rule in used


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_rule_has_an_example(language):
    grammar = load_parser(folder(language)).grammar
    own = {rule.name for rule in grammar.rules if rule.function.name != "punctuation"}
    assert own <= {name for name, _, _ in grammar.examples()}
