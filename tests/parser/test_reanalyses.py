"""reanalyses.wfc, and the frames that are counted in trees."""

import pytest

import spacy_hybrid

TEXT = "Han llegado unos turistas de Japón."
OFFER = 'offer source := N [PROPN @nmod], N before V ["llegar"] attach N to V as {} costs {}.'


@pytest.fixture
def mine(tmp_path):
    def make(file, text):
        (tmp_path / "grammar.toml").write_text('format = 2\nextends = "es"\n')
        (tmp_path / file).write_text(text)
        return tmp_path

    return make


@pytest.mark.parametrize(
    ("label", "cost", "head"), [("obl", -9, "llegado"), ("obl", 9, "turistas"), ("aux", -3, "turistas")]
)
def test_an_offer_wins_if_it_is_cheap_and_the_grammar_derives_it(mine, label, cost, head):
    doc = spacy_hybrid.load(mine("reanalyses.wfc", OFFER.format(label, cost)))(TEXT)
    assert (doc[5].head.text, doc[:]._.status) == (head, "full")


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        ("offer a := N [NOUN] attach N to V as obj costs 1.", "1:33: V stands for no word yet"),
        ("offer a := N [NOUN] attach N as obj costs 1.", "attach A as root"),
        ("offer a := N [NOUN] attach N to N as obj costs 1.", "cannot depend on itself"),
    ],
)
def test_a_mistake_is_pointed_at(mine, command, statement, cause):
    assert cause in command("parse", mine("reanalyses.wfc", statement), stdin="Hola.").error


def tree(*rows):
    lines = [
        f"{n}\t{w}\t{w}\t{pos}\t_\t_\t{head}\t{label}\t_\t_\n"
        for n, (w, pos, head, label) in enumerate(rows, 1)
    ]
    return "".join(lines) + "\n"


def test_frames_are_counted_in_trees(command, tmp_path):
    alone = tree(("perro", "NOUN", 2, "nsubj"), ("trompear", "VERB", 0, "root"))
    with_object = tree(("trompear", "VERB", 0, "root"), ("pan", "NOUN", 1, "obj"))
    (tmp_path / "trees.conllu").write_text(alone * 3 + with_object * 2)
    out = command("valency", "es", "--trees", tmp_path / "trees.conllu").out
    assert out.splitlines()[1:] == ["trompear\tVERB\tSUBJ\t3", "trompear\tVERB\tSUBJ OBJ\t2"]


@pytest.mark.parametrize(("count", "status"), [(5, "full"), (500, "relaxed")])
def test_only_much_evidence_excludes_a_frame(mine, count, status):
    nlp = spacy_hybrid.load(mine("induced-valency.tsv", f"barnizar\tVERB\tSUBJ\t{count}\n"))
    assert nlp("El carpintero barnizó la mesa.")[:]._.status == status
