"""The clauses over which a quantified phrase may range."""

import pytest


@pytest.mark.parametrize(
    ("lang", "text", "path", "scopes"),
    [
        ("en", "Ann tried to read every book.", "XCOMP OBJ", ["read", "try"]),
        ("en", "Ann said that Tim read every book.", "COMP OBJ", ["read"]),
        ("es", "Nadie compró el cuadro.", "SUBJ", ["comprar"]),
        ("de", "Jedes Kind bekommt ein Buch.", "SUBJ", ["bekommen"]),
        ("en", "Ann read the book.", "OBJ", []),
    ],
)
def test_scopes(load, lang, text, path, scopes):
    phrase = load(lang)(text)[:]._.fstructure
    for attribute in path.split():
        phrase = phrase[attribute]
    assert [clause["PRED"] for clause in phrase.get("SCOPES", ())] == scopes
