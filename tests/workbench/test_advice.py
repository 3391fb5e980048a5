"""`new`, `added.cg3`, `facts.txt` and `explain --should`: from a symptom to a saved edit."""

import pytest


@pytest.fixture
def mine(command, tmp_path):
    def start(lang, **files):
        folder = tmp_path / "mine"
        assert "Made" in command("new", folder, "--extends", lang).out
        for name, text in files.items():
            (folder / ".".join(name.rsplit("_", 1))).write_text(text)
        return folder

    return start


@pytest.mark.parametrize(
    ("lang", "files", "text", "fact", "stage", "file"),
    [
        ("en", {}, "The council zorps.", "pos zorps VERB", "morphology", "stems.tsv"),
        ("en", {}, "Ask Cmdt. Smith about it.", "sentences 1", "morphology", "spelling.toml"),
        (
            "en",
            {},
            "Initrode hired Zorpa. She starts today.",
            "antecedent She Zorpa",
            "anaphora",
            "names.tsv",
        ),
        ("es", {}, "Ayer trompeó un camión.", "nsubj trompeó camión", "parser", "classes.tsv"),
        ("en", {}, "She saw a man with a telescope.", "nmod man telescope", "ranker", "reanalyses.wfc"),
        ("en", {"added_cg3": "REMOVE (VERB) ;"}, "Guests book rooms.", "pos book VERB", "cg", "added.cg3"),
    ],
)
def test_one_proposed_edit_mends_a_fault(command, mine, lang, files, text, fact, stage, file):
    folder = mine(lang, **files)
    advice = command("explain", folder, text, "--should", fact, "--save").out
    assert advice.startswith(f"{stage}: ")
    assert advice.endswith(f"Saved in {file} and facts.txt.\n")
    assert command("explain", folder, text, "--should", fact).out.startswith("That holds already")
    assert (folder / "facts.txt").read_text().endswith(f"{text}\n    {fact}\n")


def test_an_abbreviation_joins_the_list_that_the_file_has(command, mine):
    folder = mine("en", spelling_toml='abbreviations = """\ninsp.\n"""\n')
    command("explain", folder, "Ask Cmdt. Smith about it.", "--should", "sentences 1", "--save")
    answer = command("explain", folder, "Ask Cmdt. Smith or Insp. Brown.", "--should", "sentences 1").out
    assert answer.startswith("That holds already")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--should", "nsbj left Ann"], "did you mean 'nsubj'"),
        (["--should", "lemma left"], "expected 'lemma WORD LEMMA'"),
        (["--should", "nsubj left Anne"], "no word 'Anne'"),
        (["--should", "nsubj left Ann", "--save"], "spacy-hybrid new mine --extends en"),
        (["--save"], "--save needs a fact"),
    ],
)
def test_a_bad_request_is_refused(command, options, cause):
    assert cause in command("explain", "en", "Ann left.", *options).error


def test_new_overwrites_nothing(command, mine):
    assert "exists already" in command("new", mine("en"), "--extends", "en").error


@pytest.fixture
def small(tmp_path):
    """It extends a grammar with few examples, so that `check` is quick."""
    folder = tmp_path / "small"
    folder.mkdir()
    parent = __file__.rpartition("workbench")[0] + "samples/grammar-2"
    (folder / "grammar.toml").write_text(f"format = 2\nextends = '{parent}'\n")
    return folder


def test_check_runs_the_facts(command, small):
    (small / "facts.txt").write_text("cats run\n    nsubj run cats\n    not root run\n    parse flagged\n")
    out = command("check", small).out
    assert "facts.txt:3: error: 'not root run' does not hold of: cats run" in out
    assert "facts that hold: 1 of 3" in out


def test_a_mistake_in_the_facts_has_its_line(command, small):
    (small / "facts.txt").write_text("cats run\n    parse good\n")
    assert "facts.txt:2" in command("check", small).error


@pytest.mark.parametrize(
    ("file", "warning"),
    [
        ("rules.cg3", "displaces all of grammar-2/rules.cg3"),
        ("more.cg3", "nothing includes this file"),
        ("clases.tsv", "did you mean 'classes.tsv'"),
    ],
)
def test_check_warns_of_a_file_that_displaces_or_is_not_read(command, small, file, warning):
    (small / file).write_text("# Nothing yet.\n")
    assert warning in command("check", small).out


def test_added_rules_run_after_the_parents(load, mine):
    folder = mine("es", added_cg3='REMOVE (@EP) IF (0 Of) (*-1 ("llegar")) ;\n')
    text = "Han llegado unos turistas de Japón."
    assert [load(lang)(text)[5].head.text for lang in ("es", str(folder))] == ["turistas", "llegado"]


def test_a_folder_may_name_a_set_as_a_shipped_one_does(load, mine):
    folder = mine("es", added_cg3='LIST Of = "en" ;\nREMOVE (@ADVL) IF (0 Of) ;\n')
    assert load(str(folder))("Compró una casa en Lima.")[3]._.functions == ["EP"]
