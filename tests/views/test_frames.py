"""Who did what to whom."""

import pytest


def events(doc):
    return [
        " ".join(
            [frame.predicate, *sorted(f"{a.role}={a.referent}".lower() for a in frame.arguments if a.role)]
        )
        for frame in doc._.frames
    ]


@pytest.mark.parametrize(
    ("lang", "active", "passive"),
    [
        ("en", "The mayor opened the library.", "The library was opened by the mayor."),
        ("es", "El juez firmó la orden.", "La orden fue firmada por el juez."),
        ("ca", "La jutgessa va signar la carta.", "La carta va ser signada per la jutgessa."),
        ("it", "Maria ha scritto la lettera.", "La lettera è stata scritta da Maria."),
        ("de", "Maria schrieb das Buch.", "Das Buch wurde von Maria geschrieben."),
    ],
)
def test_the_passive_has_the_roles_of_the_active(load, lang, active, passive):
    docs = list(load(lang).pipe([active, passive]))
    assert [doc._.frames[0].voice for doc in docs] == ["active", "passive"]
    assert events(docs[0]) == events(docs[1])
    assert events(docs[0])[0].count("=") == 2


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("Ann gave a book to Tom.", ["give agent=ann recipient=tom theme=a book"]),
        ("Ann is a doctor.", ["be attribute=a doctor theme=ann"]),
        ("Ann and Tom hired a cook.", ["hire agent=ann agent=tom patient=a cook"]),
        ("Ann hired a cook and thanked Tom.", ["thank agent=ann patient=tom"]),
        ("Ann promised to hire a cook.", ["hire agent=ann patient=a cook"]),
        ("Ann persuaded Tom to hire a cook.", ["hire agent=tom patient=a cook"]),
        ("I met the cook whom Ann hired.", ["hire agent=ann patient=the cook"]),
        ("Ann arrived. She hired a cook.", ["hire agent=ann patient=a cook"]),
    ],
)
def test_constructions(load, text, wanted):
    assert set(wanted) <= set(events(load("en")(text)))


def test_negation_modality_and_tense(load):
    first, second = load("en")("Ann must not leave. Tom left.")._.frames
    assert (first.negation, first.modality, second.negation, second.tense) == (True, "must", False, "past")


def test_a_prepositional_object(load):
    [frame] = load("en")("Ann relies on the bus.")._.frames
    assert [(a.function, a.preposition, a.span.text) for a in frame.arguments][1] == ("OBL", "on", "the bus")


def test_a_dropped_subject_has_a_referent_and_no_span(load):
    subject = load("es")("Lucía llegó tarde. Abrió la puerta.")._.frames[1].arguments[0]
    assert (subject.span, subject.referent.text) == (None, "Lucía")


@pytest.mark.parametrize(
    ("text", "phrase"),
    [("La mare parla al nen.", "al nen"), ("Parlem del projecte.", "del projecte")],
)
def test_no_frame_shows_half_a_contraction(load, text, phrase):
    [row] = load("ca")(text)._.frames.rows()
    assert phrase in row.values()
