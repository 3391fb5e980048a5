"""Every rule's example shows that rule at work."""

import pytest

from spacy_hybrid.grammar_files.folders import GrammarFolder, languages
from spacy_hybrid.pipeline.stages import engine


@pytest.mark.parametrize("language", languages())
def test_the_shipped_grammars_pass_their_check(command, language):
    outcome = command("check", language)
    findings = [line for line in outcome.out.splitlines() if " that hold: " not in line]
    assert (findings, outcome.error) == ([], "")
    assert int(outcome.out.split()[3]) > 0


@pytest.mark.parametrize("language", languages())
def test_every_rule_has_an_example(language):
    grammar = engine("parser", GrammarFolder.open(language)).grammar
    own = {rule.name for rule in grammar.rules if rule.function.name != "punctuation"}
    assert own <= {name for name, _, _ in grammar.examples()}
