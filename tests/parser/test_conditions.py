"""Conditions that refuse a finished tree, and the diagnosis that they give."""

import pytest

import spacy_hybrid


@pytest.fixture
def folder(tmp_path):
    """Loads English with these statements added."""

    def load(statements):
        (tmp_path / "grammar.toml").write_text('format = 2\nextends = "en"\n')
        (tmp_path / "conditions.wfc").write_text(statements)
        return spacy_hybrid.load(tmp_path)

    return load


def faults(nlp, text):
    return [(problem.constraint, problem.message) for problem in nlp(text)[:]._.diagnosis]


@pytest.mark.parametrize(
    ("lang", "good", "bad", "constraint"),
    [
        ("en", "The coach spoke to them.", "The coach spoke to they.", "pronoun_case"),
        ("en", "We saw them at the station.", "We saw they at the station.", "pronoun_case"),
        ("en", "He does like jazz.", "He does likes jazz.", "verb_form"),
        ("en", "The crate contains apples.", "The crate contains.", "completeness"),
        ("en", "The puppy sneezed.", "The puppy sneezed the blanket.", "coherence"),
        ("en", "The girls enjoyed themselves.", "The girls enjoyed herself.", "reflexive_agreement"),
        ("de", "Der Hund ist schnell gewachsen.", "Der Hund hat schnell gewachsen.", "perfect_auxiliary"),
        ("de", "Das kleine Kind lacht.", "Das kleines Kind lacht.", "adjective_ending"),
        ("de", "Ich weiß, dass er den Apfel isst.", "Ich weiß, dass er isst den Apfel.", "verb_last"),
        ("es", "Se la mandé ayer.", "Le la mandé ayer.", "clitic_order"),
        ("es", "El tren se dirige a Soria.", "El tren se dirige.", "completeness"),
        ("ca", "Les portes van ser pintades.", "Les portes van ser pintat.", "participle_agreement"),
        ("it", "Il nonno è caduto.", "Il nonno ha caduto.", "perfect_auxiliary"),
    ],
)
def test_a_minimal_pair(load, lang, good, bad, constraint):
    assert faults(load(lang), good) == []
    assert [name for name, _ in faults(load(lang), bad)] == [constraint]


@pytest.mark.parametrize(
    ("lang", "text", "correction"),
    [
        ("en", "She like coffee.", "'like' should be 'likes'"),
        ("en", "Did he went home?", "'went' should be 'go'"),
        ("en", "We sent the parcel to he.", "'he' should be 'him'"),
        ("es", "Compré una libro.", "'una' should be 'un'"),
        ("de", "Die Kinder singt ein Lied.", "'singt' should be 'singen'"),
    ],
)
def test_the_diagnosis_gives_the_form_that_would_mend_the_fault(load, lang, text, correction):
    [(_, message)] = faults(load(lang), text)
    assert message.endswith(correction)


def test_a_users_statement_refuses_and_keeps_the_tree(folder, load):
    nlp = folder(
        'refuse split as style "{A} splits the infinitive {V}"'
        ' := A [ADV], A previous ["to"], A head V [VERB].'
    )
    text = "They want to quickly leave."
    assert faults(nlp, text) == [("style", "'quickly' splits the infinitive 'leave'")]
    assert [token.head.i for token in nlp(text)] == [token.head.i for token in load("en")(text)]
    assert faults(nlp, "They want to leave quickly.") == []


def test_allow_switches_a_statement_off(folder, load):
    text = "The coach praised they."
    assert [kind for kind, _ in faults(load("en"), text)] == ["pronoun_case"]
    assert faults(folder("allow nominative_as_object."), text) == []


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        ('refuse x "{B}" := A [].', "the message names B"),
        ('refuse x "" := A [], B head [].', "B stands for no word yet"),
        ('refuse x "" := A [], no A head B [], A precedes B.', "B stands for no word yet"),
        ('refuse x "" := A [], A head B [], A clashes B.', "say in what they clash"),
        ("allow x. allow x.", "another statement named x"),
    ],
)
def test_a_mistake_is_named_with_its_place(folder, statement, cause):
    with pytest.raises(spacy_hybrid.GrammarError, match=rf"conditions.wfc:1:\d+: .*{cause}"):
        folder(statement)
