"""The whole SUG notation, slot structures, and chunks behind another tagger."""

import json

import pytest
import spacy
from spacy.tokens import Doc

import spacy_hybrid

# The grammar of Figure 4 in the SUPP paper, with its terminals declared.
FIGURE_4 = """
partialSentence ++> << PP:pp >>, << NP:np >>, << V:verb >>, <# [], remainingSentence(PP, NP, V) #>.
remainingSentence(PP, NP, V) ++> <## ({(var(PP), var(NP), var(V))}, [W]), (_, _) ##>, partialSentence.

coordinated(pp, simplePP).
simplePP ++> preposition, np.
coordinated(np, simpleNP(_)).
simpleNP(substantiveType) ++> <<determiner>>, <<adjective>>, noun, <<adjective>>, <<pp>>.
simpleNP(adjectiveType) ++> <<determiner>>, adjective, <<pp>>.
simpleNP(pronounType) ++> pronoun.
simpleNP(infinitiveType) ++> <<determiner>>, infinitiveVerb, <<pp>>.
verb ++> <# compVerb, periphrasisVerb, simpleVerb #>.
compVerb ++> <<auxVerb>>, auxVerb, <# auxVerb, participleVerb #>.
periphrasisVerb ++> simpleVerb, <# gerundVerb, participleVerb #>.

basicWord(preposition, [ADP]). basicWord(determiner, [DET]). basicWord(adjective, [ADJ]).
basicWord(noun, [NOUN]). basicWord(pronoun, [PRON]). basicWord(auxVerb, [AUX]).
basicWord(simpleVerb, [VERB VerbForm=Fin]). basicWord(infinitiveVerb, [VERB VerbForm=Inf]).
basicWord(gerundVerb, [VERB VerbForm=Ger]). basicWord(participleVerb, [VERB VerbForm=Part]).
basicWord(conjunction, [CCONJ]). isWord(separator, ",").
"""


def chunker(path, rules):
    (path / "grammar.toml").write_text('language = "xx"\n')
    (path / "chunks.sug").write_text(rules, encoding="utf-8")
    nlp = spacy.blank("xx")
    nlp.add_pipe("hybrid_chunker", config={"grammar": str(path)})
    return nlp


def tagged(nlp, text):
    """Words are written form/UPOS or form/UPOS/FEATS."""
    words, pos, morphs = zip(*[(*word.split("/"), "")[:3] for word in text.split()], strict=True)
    starts = [not place for place in range(len(words))]
    return nlp(Doc(nlp.vocab, list(words), pos=list(pos), morphs=list(morphs), sent_starts=starts))


def chunks(doc):
    return [(span.label_, span.text) for span in doc.spans["chunks"]]


def test_the_grammar_of_the_paper(tmp_path):
    doc = tagged(
        chunker(tmp_path, FIGURE_4),
        "ayer/ADV los/DET perros/NOUN y/CCONJ gatos/NOUN han/AUX "
        "dormido/VERB/VerbForm=Part bien/ADV en/ADP casa/NOUN",
    )
    assert chunks(doc) == [("NP", "los perros y gatos"), ("V", "han dormido"), ("PP", "en casa")]


WORDS = (
    "basicWord(noun(Number), [NOUN]). basicWord(adj(Number), [ADJ]). basicWord(det, [DET]). chunk(X, top).\n"
)


@pytest.mark.parametrize(
    ("rules", "text", "wanted"),
    [
        (
            "top ++> <<D:det>>, <## ({nonvar(D)}, adj(_)), (_, noun(_)) ##>.",
            "a/DET b/ADJ c/ADJ d/NOUN",
            ["a b", "d"],
        ),
        (
            "top ++> noun(A), noun(B), {differ(A, B)}.",
            "a/NOUN/Number=Sing b/NOUN/Number=Sing c/NOUN/Number=Plur",
            ["b c"],
        ),
        ("top ++> noun(N), {is_plural(N)}.", "a/NOUN/Number=Sing b/NOUN/Number=Plur", ["b"]),
        ('juxtaposition(top, noun(_)). isWord(separator, ",").', "a/NOUN ,/PUNCT b/NOUN c/DET", ["a , b"]),
        ("fusion(top, det, noun(_), adj(_)).", "a/DET b/NOUN c/DET d/ADJ e/ADJ", ["a b", "c d"]),
    ],
)
def test_a_piece_of_the_notation(tmp_path, rules, text, wanted):
    spacy_hybrid.chunk_function("is_plural")(lambda number: number == {"plur"})
    doc = tagged(chunker(tmp_path, WORDS + rules), text)
    assert [span.text for span in doc.spans["chunks"]] == wanted


@pytest.fixture(scope="module")
def alone():
    def make(language):
        nlp = spacy.blank(language)
        nlp.add_pipe("hybrid_chunker")
        return nlp

    return make


def descendants(slots):
    found = [slots]
    for slot in found:
        found += slot["slots"]
    return found


def test_every_one_of_a_thousand_conjuncts_is_reachable(alone):
    doc = tagged(alone("es"), "pan/NOUN ,/PUNCT " * 998 + "queso/NOUN y/CCONJ vino/NOUN")
    [whole] = [span for span in doc.spans["chunks"] if span.label_ == "FULL"]
    assert len(whole) == len(doc)
    assert sum(slot["category"] == "noun" for slot in descendants(whole._.slots)) == 1000


def test_slots_have_head_agreement_class_and_marker(load):
    doc = load("es")("Ayer llegó la hermana del alcalde.")
    slots = doc[2:6]._.slots
    assert (slots["head"], slots["class"]) == ("hermana", "human")
    assert slots["features"] == {"Gender": "Fem", "Number": "Sing"}
    assert len({slot["marker"] for slot in descendants(slots) if slot["category"] == "np"}) == 2
    assert [str(word) for word in doc[:]._.loose] == ["Ayer", "."]


@pytest.mark.parametrize(
    ("language", "text", "phrases"),
    [
        ("es", "La/DA0FS0 casa/NCFS000 tiene/VMIP3S0 un/DI0MS0 patio/NCMS000", ["La casa", "un patio"]),
        ("de", "Der/ART alte/ADJA Mann/NN sieht/VVFIN sie/PPER", ["Der alte Mann", "sie"]),
        ("en", "The/DT old/JJ man/NN books/VBZ rooms/NNS", ["The old man", "rooms"]),
        ("it", "La/DET porta/NOUN chiude/VERB", ["La porta"]),
    ],
)
def test_fine_tags_alone_are_enough(alone, language, text, phrases):
    words, tags = map(list, zip(*[word.split("/") for word in text.split()], strict=True))
    nlp = alone(language)
    doc = nlp(Doc(nlp.vocab, words, tags=tags))
    assert [chunk.text for chunk in doc.noun_chunks] == phrases


def test_an_unknown_tag_gets_one_warning_that_names_it(alone):
    nlp = alone("en")
    with pytest.warns(spacy_hybrid.InputWarning, match="'QQ'") as caught:
        nlp(Doc(nlp.vocab, ["cats", "chase", "dogs"], tags=["QQ", "VBP", "QQ"]))
    assert len(caught) == 1


def test_evaluate_sorts_chunk_errors_into_classes(tmp_path, command):
    chunker(
        tmp_path,
        "basicWord(noun, [NOUN]). basicWord(adj, [ADJ]). chunk(NP, np). np ++> <#(noun, <<noun>>), adj#>.",
    )
    sentences = [
        "a/ADJ/0/root",
        "b/DET/2/det c/NOUN/0/root",
        "d/ADJ/2/amod e/NOUN/0/root",
        "f/NOUN/0/root g/NOUN/1/appos",
        "h/PRON/0/root",
        "i/NOUN/0/root",
    ]
    rows = [[word.split("/") for word in sentence.split()] for sentence in sentences]
    (tmp_path / "gold.conllu").write_text(
        "".join(
            "".join(
                f"{n}\t{w}\t{w}\t{pos}\t_\t_\t{head}\t{dep}\t_\t_\n"
                for n, (w, pos, head, dep) in enumerate(s, 1)
            )
            + "\n"
            for s in rows
        )
    )
    options = ["--given", "tags", "--until", "chunker", "--disable", "cg", "--disable", "ranker"]
    options += ["--json", "--examples", "9"]
    scores = json.loads(command("evaluate", tmp_path, tmp_path / "gold.conllu", *options).out)
    assert (scores["chunk_np_p"], scores["chunk_np_r"]) == (16.67, 16.67)
    assert {
        kind: [e for e in found if e.startswith("NP")] for kind, found in scores["chunk_examples"].items()
    } == {
        "category": ["NP: wanted nothing, found [a]"],
        "limit": ["NP: wanted [b c], found [c]"],
        "multiplication": ["NP: wanted [d e], found [d] [e]"],
        "union": ["NP: wanted [f] [g], found [f g]"],
        "omission": ["NP: wanted [h], found nothing"],
    }
