"""Named entities that an earlier component has set."""

import pytest

import spacy_hybrid
from spacy_hybrid import HybridError

LABELS = {"Zorbex": "ORG", "Quillon": "PERSON", "Mercedes": "ORG", "apple": "ORG", "Tuesday": "DATE"}


def with_entities(grammar, labels):
    nlp = spacy_hybrid.load(grammar)
    ruler = nlp.add_pipe("entity_ruler", first=True)
    ruler.add_patterns([{"label": label, "pattern": name} for name, label in labels.items()])
    return nlp


@pytest.fixture(scope="module")
def nlp():
    return with_entities("en", LABELS)


def antecedents(doc):
    return [token._.antecedent.text for token in doc if token._.antecedent]


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("Zorbex hired Quillon. She starts today.", "Quillon"),
        ("Quillon left Zorbex. It lost money.", "Zorbex"),
        ("Mercedes praised Quillon. She smiled.", "Quillon"),
    ],
)
def test_a_label_says_what_a_name_stands_for(nlp, load, text, wanted):
    assert antecedents(nlp(text)) == [wanted]
    assert antecedents(load("en")(text)) != [wanted]


def test_an_entity_is_a_name_only_if_its_label_has_a_class(nlp, load):
    text = "We asked apple about it on Tuesday."
    doc, plain = nlp(text), load("en")(text)
    assert (doc[2].pos_, plain[2].pos_) == ("PROPN", "NOUN")
    assert doc[6]._.readings == plain[6]._.readings
    assert [entity.text for entity in doc.ents] == ["apple", "Tuesday"]


def test_a_folder_gives_its_own_labels_a_class(tmp_path):
    (tmp_path / "grammar.toml").write_text('format = 1\nextends = "en"\n')
    (tmp_path / "entities.tsv").write_text("<institution>\tCUSTOMER\n")
    nlp = with_entities(tmp_path, {"Zorbex": "CUSTOMER"})
    assert antecedents(nlp("Zorbex hired Quillon. She starts today.")) == ["Quillon"]


def test_an_unknown_class_is_an_error(tmp_path):
    (tmp_path / "grammar.toml").write_text('format = 1\nextends = "en"\n')
    (tmp_path / "entities.tsv").write_text("\n<instituton>\tCUSTOMER\n")
    with pytest.raises(HybridError, match=r"entities.tsv:2.*<institution>"):
        spacy_hybrid.load(tmp_path)("It works.")
