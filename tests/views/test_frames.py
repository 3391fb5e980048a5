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


def labelled(frame):
    return {argument.label: argument.referent.text.lower() for argument in frame.arguments if argument.label}


@pytest.mark.parametrize(
    ("lang", "text", "wanted"),
    [
        ("en", "Ann opened the door on Monday.", {"ARG0": "ann", "ARG1": "the door", "ARGM-TMP": "monday"}),
        ("en", "The door was opened by Ann.", {"ARG0": "ann", "ARG1": "the door"}),
        ("en", "The door opened.", {"ARG1": "the door"}),
        ("en", "Ann gave Tom a pen.", {"ARG0": "ann", "ARG1": "a pen", "ARG2": "tom"}),
        ("es", "Se venden pisos.", {"ARG1": "pisos"}),
        (
            "ca",
            "La Maria va obrir la porta ahir.",
            {"ARG0": "la maria", "ARG1": "la porta", "ARGM-TMP": "ahir"},
        ),
        ("de", "Die Tür wurde von Maria geöffnet.", {"ARG0": "maria", "ARG1": "die tür"}),
        ("it", "Il treno è arrivato ieri.", {"ARG1": "il treno", "ARGM-TMP": "ieri"}),
    ],
)
def test_propbank_labels(load, lang, text, wanted):
    [frame] = load(lang)(text)._.frames
    assert labelled(frame) == wanted


def test_an_argument_and_a_frame_still_unpack_as_they_did(load):
    [frame] = load("en")("Ann left.")._.frames
    assert (len(frame), len(frame.arguments[0])) == (10, 5)


@pytest.mark.parametrize(
    ("lang", "text", "negations"),
    [
        ("en", "They no longer deliver milk.", [True]),
        ("en", "The room has neither a desk nor a chair.", [True]),
        ("en", "He neither reads nor writes.", [True, True]),
        ("en", "She not only sings songs but also writes them.", [False, False]),
        ("en", "He left without paying.", [False, True]),
        ("en", "Nobody called.", [True]),
        ("de", "Sie isst weder Fleisch noch Fisch.", [True]),
        ("es", "Ni estudia ni trabaja.", [True, True]),
    ],
)
def test_negation(load, lang, text, negations):
    assert [frame.negation for frame in load(lang)(text)._.frames] == negations


@pytest.mark.parametrize(
    ("text", "stances"),
    [
        ("Did the nurse meet the man who called?", ["asked", "asserted"]),
        ("If the shop closes, call Tom.", ["conditional", "commanded"]),
        ("Ann wants to leave.", ["asserted", None]),
        ("The mayor said that the bridge collapsed.", ["asserted", "reported"]),
    ],
)
def test_stances(load, text, stances):
    assert [frame.stance for frame in load("en")(text)._.frames] == stances


def test_a_report_names_its_source(load):
    assert load("en")("The mayor said that the bridge collapsed.")._.frames[1].source.text == "The mayor"


@pytest.mark.parametrize(
    ("text", "label", "phrase"),
    [("La carta la escribió Ana.", "ARG1", "La carta"), ("Ana le dio un libro a Juan.", "ARG2", "Juan")],
)
def test_a_doubled_clitic_and_its_phrase_are_one_argument(load, text, label, phrase):
    [frame] = load("es")(text)._.frames
    assert [argument.span.text for argument in frame.arguments if argument.label == label] == [phrase]


@pytest.mark.parametrize(
    ("lang", "text"), [("es", "Se alquilan bicicletas."), ("it", "Si vendono biglietti.")]
)
def test_the_subject_of_a_reflexive_passive_is_no_agent(load, lang, text):
    [frame] = load(lang)(text)._.frames
    [argument] = [argument for argument in frame.arguments if argument.label]
    assert argument.label == "ARG1"
    assert argument.role in ("patient", "theme")


def labels_by_verb(doc):
    return {f.predicate: {a.label: str(a.referent) for a in f.arguments if a.label} for f in doc._.frames}


def test_a_clause_after_a_copula_has_a_frame_of_its_own(load):
    assert labels_by_verb(load("en")("The trouble was that Ann had locked the door.")) == {
        "be": {"ARG1": "The trouble", "ARG2": "that Ann had locked the door"},
        "lock": {"ARG0": "Ann", "ARG1": "the door"},
    }


def test_a_second_complement_stays_in_the_f_structure(load):
    doc = load("es")('"Yo no lo sé, lo dicen los vecinos, no es una cosa cierta", replicó.')
    assert {"saber", "decir", "ser", "replicar"} <= set(labels_by_verb(doc))


@pytest.mark.parametrize(
    ("text", "verb", "doer"),
    [
        ("The fence stops the sheep from eating the roses.", "eat", "the sheep"),
        ("They talked my aunt into selling the farm.", "sell", "my aunt"),
        ("Ann read the letter before signing it.", "sign", "Ann"),
    ],
)
def test_who_controls_a_gerund(load, text, verb, doer):
    assert labels_by_verb(load("en")(text))[verb]["ARG0"] == doer


def nominal_frames(doc):
    return [
        " ".join([frame.predicate, *sorted(f"{a.label}={a.referent[-1]}" for a in frame.arguments)])
        for frame in doc._.frames
        if frame.voice == "nominal"
    ]


@pytest.mark.parametrize(
    ("lang", "text", "wanted"),
    [
        ("en", "The sale of the firm by the bank surprised us.", "sell ARG0=bank ARG1=firm"),
        ("en", "They regret the army's destruction of the bridge.", "destroy ARG0=army ARG1=bridge"),
        ("en", "They announced the appointment of a new director.", "appoint ARG1=director"),
        ("en", "The decision of the court was final.", "decide ARG0=court"),
        ("es", "Critican la aprobación de la ley por el Senado.", "aprobar ARG0=Senado ARG1=ley"),
        ("es", "La venta de la empresa por parte del banco fracasó.", "vender ARG0=banco ARG1=empresa"),
        ("ca", "Critiquen el tancament de la fàbrica.", "tancar ARG1=fàbrica"),
        ("it", "Aspettiamo l'arrivo del treno.", "arrivare ARG1=treno"),
        ("de", "Der Verkauf der Firma durch die Bank scheiterte.", "verkaufen ARG0=Bank ARG1=Firma"),
    ],
)
def test_a_deverbal_noun_has_the_frame_of_its_verb(load, lang, text, wanted):
    assert nominal_frames(load(lang)(text)) == [wanted]


@pytest.mark.parametrize(
    ("lang", "text"),
    [
        ("en", "The sale surprised us."),
        ("en", "The department of history closed."),
        ("es", "La estación de tren está cerrada."),
        ("de", "Die Wohnung meiner Tante ist groß."),
        ("de", "Wir kamen wegen des Verkaufs."),
    ],
)
def test_a_noun_that_is_no_event_or_has_no_argument_has_no_frame(load, lang, text):
    assert nominal_frames(load(lang)(text)) == []


def test_a_noun_and_its_verb_fill_the_same_column(load):
    rows = load("en")("They sold the firm. The sale of the firm failed.")._.frames.rows()
    assert [row["ARG1"] for row in rows if row["predicate"] == "sell"] == ["the firm", "the firm"]
