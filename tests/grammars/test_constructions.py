"""Short texts in every language, with the facts that must hold of them. They are model-labelled.

In `constructions/`, a text is followed by its facts, indented. A fact is `LABEL HEAD DEPENDENT` for a basic
or enhanced relation with or without its subtype, `parse STATUS`, `chunk LABEL TEXT`, `field LABEL TEXT` or
`lemma WORD LEMMA`, perhaps after `not`.
"""

import re
from pathlib import Path

import pytest

CASES = [
    pytest.param(path.stem, text, [fact.strip() for fact in facts.splitlines()], id=text[:60])
    for path in sorted(Path(__file__).with_name("constructions").glob("*.txt"))
    for text, facts in re.findall(
        r"^([^#\s].*)\n((?:    .*\n)+)", path.read_text(encoding="utf-8"), re.MULTILINE
    )
]


def facts_of(doc):
    for group, name in (("chunks", "chunk"), ("fields", "field")):
        yield from (f"{name} {span.label_} {span.text}" for span in doc.spans[group])
    for sentence in doc.sents:
        yield f"parse {sentence._.status}"
        words = [word for token in sentence for word in token._.words]
        by_index = {word.index: word for word in words}
        for word in words:
            yield f"lemma {word} {word.lemma}"
            for head, label in [(word.head, word.dep), *word.deps]:
                if head is not None:
                    yield f"{label.partition(':')[0]} {by_index[head]} {word}"
                    yield f"{label} {by_index[head]} {word}"


@pytest.mark.parametrize(("language", "text", "facts"), CASES)
def test_facts_hold(load, language, text, facts):
    found = set(facts_of(load(language)(text)))
    assert [fact for fact in facts if (fact.removeprefix("not ") in found) == fact.startswith("not ")] == []
