import pytest

from spacy_hybrid.analysis import Reading
from spacy_hybrid.errors import HybridError
from spacy_hybrid.grammar_files.compiled import compile_table
from spacy_hybrid.grammar_files.folders import GrammarFolder
from spacy_hybrid.grammar_files.patterns import load_tagset
from spacy_hybrid.grammar_files.word_classes import ENDING, WordClasses, compiled_key


def noun(lemma):
    return Reading(lemma, "NOUN")


def tagset_of(grammar):
    return load_tagset(GrammarFolder.open(grammar))


@pytest.fixture
def folder(tmp_path):
    """A language with a small compiled list."""
    (tmp_path / "grammar.toml").write_text('language = "xx"\nextends = "core"\n')
    nouns = {"baker": "human", "toaster": "human", "banker": ""}
    endings = {"ker": "human", "ocker": "artifact", "acker": ""}
    rows = [(compiled_key("NOUN", lemma), name) for lemma, name in nouns.items()]
    rows += [(compiled_key(ENDING, ending), name) for ending, name in endings.items()]
    (tmp_path / "meanings.marisa").write_bytes(compile_table(rows))
    return tmp_path


def test_a_compiled_class_is_a_tag_and_names_its_file(folder):
    tagset = tagset_of(folder)
    assert {"<human>", "<animate>"} <= tagset.tags("Bakers", noun("Baker"))
    assert tagset.meaning_source(noun("baker")) == ("human", str(folder / "meanings.marisa"), None, "")
    assert tagset.meaning_source(Reading("baker", "VERB")) is None


def test_a_written_line_replaces_the_compiled_class(folder):
    (folder / "meanings.tsv").write_text("# Mine.\n<instrument>\tNOUN\ttoaster\n")
    tagset = tagset_of(folder)
    tags = tagset.tags("toaster", noun("toaster"))
    assert "<instrument>" in tags and tags.isdisjoint({"<human>", "<animate>"})
    assert tagset.meaning_source(noun("toaster")) == ("instrument", str(folder / "meanings.tsv"), 2, "")


def test_induced_classes_as_text_lie_between_the_two(folder):
    (folder / "induced-meanings.tsv").write_text("<animal>\tNOUN\tbaker toaster\n")
    (folder / "meanings.tsv").write_text("<instrument>\tNOUN\ttoaster\n")
    tagset = tagset_of(folder)
    classes = {"<human>", "<animal>", "<instrument>"}
    assert classes & tagset.tags("baker", noun("baker")) == {"<animal>"}
    assert classes & tagset.tags("toaster", noun("toaster")) == {"<instrument>"}


@pytest.mark.parametrize(
    ("lemma", "name", "ending"),
    [("walker", "human", "ker"), ("doorknocker", "artifact", "ocker")],
)
def test_an_unlisted_noun_has_the_class_of_its_longest_ending(folder, lemma, name, ending):
    found = tagset_of(folder).meaning_source(noun(lemma))
    assert (found.name, found.ending) == (name, ending)


@pytest.mark.parametrize("lemma", ["banker", "nutcracker", "poker", "", "a\0\ud800"])
def test_no_ending_decides_where_there_is_doubt_or_too_little_stem(folder, lemma):
    assert tagset_of(folder).meaning(noun(lemma)) == ""


def test_a_damaged_list_is_named(folder):
    (folder / "meanings.marisa").write_bytes(b"<human>\tNOUN\tbaker\n")
    with pytest.raises(HybridError, match=r"meanings\.marisa: .*damaged"):
        tagset_of(folder)


def test_a_language_overrules_the_sex_of_a_shared_name(folder):
    (folder / "names.tsv").write_text("<female>\tPROPN\tLuca\n")
    tags = tagset_of(folder).tags("Luca", Reading("Luca", "PROPN"))
    assert "<female>" in tags and "<male>" not in tags


def test_first_names_are_known_as_they_are_spelt():
    names = WordClasses(GrammarFolder.open("en"))
    assert all(map(names.is_first_name, ["Mark", "Rosa", "Ngozi", "Hüseyin", "Kim"]))
    assert not any(map(names.is_first_name, ["mark", "Mrs", "King", "Boston"]))


@pytest.mark.parametrize(
    ("language", "classes"),
    [
        ("ca", {"pescador": "human", "cérvol": "animal", "xarop": "food"}),
        ("es", {"neurólogo": "human", "hormiga": "animal", "etanol": "substance"}),
        ("de", {"Apothekerin": "human", "Apfelbaum": "plant", "Quantenmechaniklehrerin": "human"}),
        ("en", {"vicar": "human", "pheasant": "animal", "chapel": "building"}),
        ("it", {"traduttore": "human", "ragno": "animal", "accendino": "instrument"}),
    ],
)
def test_each_language_has_induced_classes(language, classes):
    tagset = tagset_of(language)
    assert {lemma: tagset.meaning(noun(lemma)) for lemma in classes} == classes
    assert all(tagset.meaning_source(noun(lemma)).file.endswith(".marisa") for lemma in classes)
