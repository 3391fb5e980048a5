"""Constructions of Catalan, through the pipeline."""

import pytest


def edges(nlp, text):
    """Basic and enhanced relations as "label head dependent", without subtypes."""
    words = nlp(text)[:]._.parses(1)[0].words
    return {
        f"{label.partition(':')[0]} {words[head]} {word}"
        for word in words
        for head, label in [(word.head, word.dep), *word.deps]
        if head is not None
    }


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("Uns gats corren sobre els terrats.", "nsubj corren gats, obl corren terrats"),
        ("Han enviat una carta a la direcció.", "obj enviat carta, obl enviat direcció"),
        ("Han regalat un llibre a la mestra.", "obl regalat mestra"),
        ("Han arribat alguns turistes del Japó.", "nsubj arribat turistes, case Japó de, det Japó el"),
        ("Han comprat la casa els veïns.", "nsubj comprat veïns, obj comprat casa"),
        ("Ha llegit el diari la directora.", "nsubj llegit directora, obj llegit diari"),
        ("Aquesta proposta és molt interessant.", "nsubj interessant proposta, cop interessant és"),
        ("Tu ets molt simpàtica.", "nsubj simpàtica Tu"),
        ("L'alcalde va presentar el projecte.", "nsubj presentar alcalde, aux presentar va"),
        ("Els tècnics desbrinxolaven les màquines.", "obj desbrinxolaven màquines"),
        ("La ministra va dir que tornaria aviat.", "ccomp dir tornaria"),
        ("Les cartes han estat enviades pel secretari.", "nsubj enviades cartes, obl enviades secretari"),
        ("Què vols?", "obj vols Què"),
        ("Dona-m'ho!", "obj Dona ho"),
        ("M'he comprat un cotxe.", "obj comprat cotxe"),
        ("Els ho diré demà.", "iobj diré Els, obj diré ho"),
        ("El gat negre dorm.", "nsubj dorm gat"),
        ("La Maria els compra.", "obj compra els"),
        ('"No vindré", va dir en Pere.', "ccomp dir vindré, nsubj dir Pere"),
        # control
        ("La Maria vol comprar-los demà.", "obj comprar los, nsubj comprar Maria"),
        ("El metge li va prometre tornar aviat.", "nsubj tornar metge"),
        ("La mare va obligar el nen a menjar.", "nsubj menjar nen"),
        # relative clauses
        (
            "El llibre que ha escrit la Núria és curt.",
            "acl llibre escrit, obj escrit llibre, nsubj escrit Núria",
        ),
        ("L'home que va venir ahir és el meu oncle.", "nsubj venir home, advmod venir ahir"),
        ("La pel·lícula que vam veure era llarga.", "obj veure pel·lícula"),
        ("La ciutat on vaig néixer és petita.", "obl néixer ciutat"),
        ("Aquest és el projecte que el govern vol aprovar.", "obj aprovar projecte, nsubj aprovar govern"),
        # coordination
        ("En Pere renta els plats i escombra el menjador.", "nsubj escombra Pere, obj escombra menjador"),
        ("La Marta obre la porta i saluda els convidats.", "nsubj saluda Marta"),
        ("En Joan compra pomes i ven peres.", "nsubj ven Joan, obj compra pomes"),
        ("Va comprar pa, vi i formatge.", "conj pa vi, conj pa formatge, obj comprar formatge"),
        # apposition, names, dates and brackets
        ("La Maria, la meva veïna, treballa a l'hospital (a Reus).", "appos Maria veïna, punct Reus ("),
        ("El Sr. Puig va néixer el 3 de maig de 1950.", "flat Sr. Puig, compound 3 maig, obl néixer 3"),
    ],
)
def test_relations_of_a_full_parse(nlp, text, wanted):
    assert nlp(text)[:]._.status == "full"
    assert set(wanted.split(", ")) <= edges(nlp, text)


@pytest.mark.parametrize(
    ("text", "unwanted"),
    [
        ("La mare va obligar el nen a menjar.", "nsubj menjar mare"),
        ("Els mestres ensenyen i els alumnes aprenen.", "nsubj aprenen mestres"),
        ("El president va parlar i van marxar.", "nsubj marxar president"),
    ],
)
def test_a_subject_is_shared_only_where_it_can_be(nlp, text, unwanted):
    assert unwanted not in edges(nlp, text)


@pytest.mark.parametrize(
    ("text", "constraint", "words"),
    [
        ("Els gat corren pel jardí.", "determiner_agreement", "Els gat"),
        ("La casa vermell és gran.", "adjective_agreement", "casa vermell"),
        ("El nen mengen pomes.", "subject_agreement", "nen mengen"),
        ("Nosaltres canta molt bé.", "subject_agreement", "Nosaltres canta"),
        ("La mestra són molt amable.", "predicate_agreement", "són amable"),
    ],
)
def test_a_slip_of_agreement_is_relaxed_and_named(nlp, text, constraint, words):
    sentence = nlp(text)[:]
    assert sentence._.status == "relaxed"
    [problem] = [problem for problem in sentence._.diagnosis if problem.constraint == constraint]
    assert " ".join(map(str, problem.words)) == words
    assert all(f"'{word}'" in problem.message for word in words.split())


def test_function_tags(nlp):
    tags = [token._.functions for token in nlp("Uns gats corren sobre els terrats.")]
    assert tags == [["DN"], ["SUBJ"], ["FMV"], ["ADVL"], ["DN"], ["CP"], []]


def test_an_ambiguity_without_structure_is_one_tree_with_a_portmanteau_tag(nlp):
    doc = nlp("Han enviat una carta a la direcció.")
    assert doc[4]._.functions == ["ADVL", "IOBJ"]
    assert [(p.words[2].dep, p.words[6].head) for p in doc[:]._.parses(10)].count(("det", 1)) == 1


@pytest.mark.parametrize(
    "text", ["Han arribat alguns turistes del Japó", "Han arribat alguns turistes del Japó."]
)
def test_a_structural_ambiguity_gives_both_trees_best_first(nlp, text):
    doc = nlp(text)
    first, second = doc[:]._.parses(10)
    assert [str(parse.words[parse.words[6].head]) for parse in (first, second)] == ["turistes", "arribat"]
    assert [parse.words[4].functions for parse in (first, second)] == [["EP"], ["ADVL"]]
    assert first.cost < second.cost
    assert doc[6].head.text == "turistes"


@pytest.mark.parametrize(
    "text", ["Uns gats corren sobre els terrats.", "Ahir els veïns van comprar la casa."]
)
def test_an_unambiguous_sentence_has_one_parse(nlp, text):
    assert len(nlp(text)[:]._.parses(10)) == 1


def test_a_long_row_of_prepositional_phrases_gives_its_best_parses(nlp):
    parses = nlp("Han vist el gat" + " de la casa" * 12 + ".")[:]._.parses(5)
    assert len({tuple(word.head for word in parse.words) for parse in parses}) == 5
    assert [parse.cost for parse in parses] == sorted(parse.cost for parse in parses)


def test_f_structures_share_a_controlled_subject(nlp):
    top = nlp("La Maria vol comprar-los demà.")[:]._.fstructure
    assert top["SUBJ"]["PRED"] == "Maria"
    assert top["XCOMP"]["SUBJ"] is top["SUBJ"]
    assert "#1" in str(top)


def test_a_dropped_subject_is_a_silent_pronoun(nlp):
    top = nlp("Han enviat una carta.")[:]._.fstructure
    assert top["SUBJ"] == {"PRED": "pro", "PERS": "3", "NUM": "pl"}
    assert (top["PRED"], top["ASPECT"]) == ("enviar", "perfect")


def test_the_phrase_tree_names_its_rules(nlp):
    tree = nlp("Uns gats corren.")[:]._.tree
    subject, verb = tree.children[0].children[0].children
    assert (subject.label, subject.rule, [str(word) for word in subject.words]) == (
        "NP",
        "determiner",
        ["Uns", "gats"],
    )
    assert (verb.label, verb.children) == ("VERB", [])


@pytest.mark.parametrize(
    ("text", "constraint"),
    [
        (" \n ", "no_words"),
        ("@@ ## $$ %% ^^ &&", "no_derivation"),
        ("la el de amb que", "no_derivation"),
        ("de " * 500, "no_derivation"),
        ("gat negre, casa blanca i " * 80, "step_budget"),
        ("gat " * 3000, "too_long"),
    ],
    ids=lambda value: value[:12],
)
def test_what_is_no_sentence_is_partial_and_still_one_tree(nlp, text, constraint):
    doc = nlp(text)
    [sentence] = doc.sents
    assert (sentence._.status, sentence._.diagnosis[-1].constraint) == ("partial", constraint)
    assert [token.dep_ for token in doc].count("ROOT") == 1


def test_a_sentence_of_500_words_can_be_full(nlp):
    assert nlp("Han vist " + "el gat de la casa, " * 83 + "i el gos.")[:]._.status == "full"


def test_an_empty_text_has_no_sentence(nlp):
    assert list(nlp("").sents) == []
