"""Antecedents and chains."""

import json
from pathlib import Path

import pytest
import spacy
from engines import above
from hypothesis import given
from hypothesis import strategies as st
from spacy.tokens import Doc

import spacy_hybrid
from spacy_hybrid.anaphora.shallow import shallow_tree
from spacy_hybrid.grammar_files.folders import GrammarFolder
from spacy_hybrid.pipeline.stages import Chain
from spacy_hybrid.pipeline.text import TextReader

SAMPLES = Path(__file__).parent.parent / "samples"


def links(doc):
    return {token.text: token._.antecedent.token.text for token in doc if token._.antecedent}


@pytest.mark.parametrize(
    ("lang", "text", "wanted"),
    [
        ("en", "The baker sold her shop. She regrets it.", "her>baker She>baker it>shop"),
        ("en", "Tom blamed himself.", "himself>Tom"),
        ("en", "Tom broke a vase. Peter blamed him.", "him>Tom"),
        ("en", "The bridge was opened by the queen. She smiled.", "She>queen"),
        ("en", "I sold the blue car and kept the red one.", "one>car"),
        ("en", "The house stands on a hill. It rains.", ""),
        ("es", "Ana y Luis viven en Sevilla. Tienen dos hijos.", "Tienen>Ana"),
        ("es", "El libro lo compró Teresa.", "lo>libro"),
        ("es", "Marta salió de la oficina. Llovía.", ""),
        ("es", "Tengo un coche azul y una moto. Prefiero el rojo.", "rojo>coche"),
        ("ca", "La Maria va comprar un llibre. El va llegir ahir.", "El>llibre llegir>Maria"),
        ("it", "La donna che abita sopra è pianista.", "che>donna"),
        ("de", "Der Hund fand einen Knochen und vergrub ihn im Garten.", "ihn>Knochen"),
    ],
)
def test_antecedents(load, lang, text, wanted):
    assert links(load(lang)(text)) == dict(pair.split(">") for pair in wanted.split())


def test_a_link_gives_its_reason_and_the_runners_up(load):
    link = load("en")("The council approved the budget. It also hired an architect.")[6]._.antecedent
    assert (link.text, link.kind, link.runners_up[0].span.text) == ("The council", "personal", "the budget")
    assert "subject" in link.reason
    assert link.probability > link.runners_up[0].probability > 0


def test_chains_are_span_groups_too(load):
    doc = load("en")("Mary Smith wrote a book. She sold it. Smith is rich.")
    wanted = [["Mary Smith", "She", "Smith"], ["a book", "it"]]
    assert [[span.text for span in chain] for chain in doc._.chains] == wanted
    assert [[span.text for span in doc.spans[f"coref_clusters_{n}"]] for n in (1, 2)] == wanted


def test_no_link_crosses_documents(load):
    assert [links(doc) for doc in load("en").pipe(["Mary sleeps.", "She snores."])] == [{}, {}]


def test_straight_after_the_chunker():
    nlp = spacy.blank("es")
    nlp.add_pipe("hybrid_chunker")
    nlp.add_pipe("hybrid_anaphora")
    words = ["Leí", "los", "informes", "que", "escribió", "el", "abogado", "."]
    tags = ["VERB", "DET", "NOUN", "PRON", "VERB", "DET", "NOUN", "PUNCT"]
    assert links(nlp(Doc(nlp.vocab, words, pos=tags)))["que"] == "informes"


def test_conllu_and_json_lines(command):
    text = "La Maria va arribar. Va dir que sí."
    rows = [line.split("\t") for line in command("parse", "ca", "--to", "conllu", stdin=text).out.split("\n")]
    assert [row[1] for row in rows if "Antecedent=1:2" in row[-1]] == ["dir"]
    second = json.loads(command("parse", "ca", "--to", "jsonl", stdin=text).out.splitlines()[1])
    assert second["anaphors"][0]["antecedent"]["text"] == "La Maria"
    assert second["frames"][0]["arguments"][0]["referent"]["text"] == "La Maria"


@pytest.fixture(scope="module")
def english(tmp_path_factory):
    def make(rules):
        folder = tmp_path_factory.mktemp("mine")
        (folder / "grammar.toml").write_text('format = 1\nextends = "en"\n')
        (folder / "anaphora.ana").write_text(rules)
        return folder

    return make


def test_a_rule_changes_the_choice(english):
    nlp = spacy_hybrid.load(english("prefer subject [] to [@nsubj] weight -9."))
    assert links(nlp("The council approved the budget. It grew.")) == {"It": "budget"}


@pytest.mark.parametrize(
    ("rules", "message"),
    [
        ("\nrefuse a [] to [] when folows.", "anaphora.ana:2:24: there is no fact 'folows'; did you mean"),
        ("referent a [].\nreferent a [].", "anaphora.ana:2:10: this file has another referent"),
        ("prefer a [] to [].", "anaphora.ana:1:18"),
    ],
)
def test_mistakes_in_the_rules(english, command, rules, message):
    assert message in command("parse", english(rules), "--disable", "parser", stdin="Hi.").error


def test_training_moves_the_weights_towards_the_corpus(tmp_path, command):
    words = ["The", "council", "approved", "the", "budget", ".", "", "It", "grew", ".", ""]
    tags = ["DET", "NOUN", "VERB", "DET", "NOUN", "PUNCT", "", "PRON", "VERB", "PUNCT", ""]
    heads = [2, 3, 0, 5, 3, 3, 0, 2, 0, 2, 0]
    entities = {3: "Entity=(1-thing", 4: "Entity=1)", 7: "Entity=(1-thing)"}
    rows = [
        f"{n % 7 + 1}\t{word}\t{word.lower()}\t{tag}\t_\t{'Person=3|PronType=Prs' if tag == 'PRON' else '_'}"
        f"\t{head}\t{'dep' if head else 'root'}\t_\t{entities.get(n, '_')}\n"
        if word
        else "\n"
        for n, (word, tag, head) in enumerate(zip(words, tags, heads, strict=True))
    ]
    corpus = tmp_path / "corpus.conllu"
    corpus.write_text(("# newdoc\n" + "".join(rows)) * 60)

    def pronouns(lang):
        return json.loads(command("evaluate", lang, corpus, "--given", "words", "--json").out)["pronouns"]

    assert not command("train", "en", corpus, "-o", tmp_path / "learnt", "--anaphora").error
    assert (pronouns("en"), pronouns(tmp_path / "learnt")) == (0, 100)


RULES = """
referent noun [NOUN].
anaphor pronoun [PRON].
mark plural @plural [Number=Plur].
refuse ahead [] to [] when follows.
refuse too_far [] to [] when !same_sentence !previous_sentence.
refuse singular [@plural] to [!@plural].
refuse plural [!@plural] to [@plural].
bind nearest [] to [] when nearest.
"""
FORMS = {"cat": "NOUN", "cats": "NOUN", "it": "PRON", "its": "PRON", "so": "ADV"}


@pytest.fixture(scope="module")
def toy(tmp_path_factory):
    folder = tmp_path_factory.mktemp("toy")
    for path in (SAMPLES / "grammar-1").iterdir():
        (folder / path.name).write_bytes(path.read_bytes())
    (folder / "anaphora.ana").write_text(RULES)
    nlp = spacy.blank("xx")
    for name in ("hybrid_chunker", "hybrid_anaphora"):
        nlp.add_pipe(name, config={"grammar": str(folder)})
    return nlp


@given(st.lists(st.lists(st.sampled_from(list(FORMS)), min_size=1, max_size=6), min_size=1, max_size=6))
def test_links_are_those_of_a_search_through_all_earlier_words(toy, sentences):
    words = [(word, number) for number, sentence in enumerate(sentences) for word in sentence]
    doc = Doc(
        toy.vocab,
        [word for word, _ in words],
        pos=[FORMS[word] for word, _ in words],
        morphs=["Number=Plur" if word.endswith("s") else "Number=Sing" for word, _ in words],
        sent_starts=[place == 0 for sentence in sentences for place in range(len(sentence))],
    )

    def start_of_chain(place):
        word, number = words[place]
        for other in reversed(range(place) if FORMS[word] == "PRON" else ()):
            form, home = words[other]
            if form != "so" and form.endswith("s") == word.endswith("s") and number - home < 2:
                return start_of_chain(other)
        return place

    found = [token._.antecedent.token.i if token._.antecedent else token.i for token in toy(doc)]
    assert found == [start_of_chain(place) for place in range(len(words))]


@pytest.fixture(scope="module")
def spanish_chunking():
    folder = GrammarFolder.open("es")
    return TextReader(folder), Chain(folder, ["morphology", "cg", "chunker"])


@given(
    st.lists(
        st.sampled_from(["el hombre", "que", "vio", "la casa", "y", "su", "de", "lo", "dijo"]), min_size=1
    )
)
def test_rough_dependencies_have_no_cycle(spanish_chunking, phrases):
    reader, chain = spanish_chunking
    [sentence] = sentences = reader.sentences(" ".join(phrases))
    chain.run([sentences])
    heads = [head for head, _ in shallow_tree(sentence)]
    assert all(above(heads, word) for word in range(len(heads)))
