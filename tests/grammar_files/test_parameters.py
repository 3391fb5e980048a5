"""parameters.toml: its numbers reach the parser, and its names are checked."""

import shutil
import tomllib
from pathlib import Path

import pytest

from spacy_hybrid import GrammarError, GrammarWarning
from spacy_hybrid.analysis import Document
from spacy_hybrid.grammar_files.folders import FORMAT, GrammarFolder, shipped
from spacy_hybrid.grammar_files.knobs import Search, Weights
from spacy_hybrid.grammar_files.parameters import read_parameters
from spacy_hybrid.pipeline.stages import Chain, available_stages
from spacy_hybrid.pipeline.text import TextReader
from spacy_hybrid.training.writing import prepare_folder

SAMPLES = Path(__file__).parent.parent / "samples"
SLIPS = [
    (
        "[parameters]\nnul_subject = true",
        "no rule tests the parameter 'nul_subject'; did you mean 'null_subject'",
    ),
    ("[preferences]\nlate_closur = 0.1", "no setting 'late_closur'; did you mean 'late_closure'"),
    ("[search]\nmax_regrets = 3", "no setting 'max_regrets'; did you mean 'max_regret'"),
    ("[search]\nselection = 3", r"'selection' belongs under \[preferences\]"),
]


@pytest.fixture
def parse(tmp_path):
    """Parses a sentence with a folder that extends the small sample grammar."""

    def run(parameters, version=FORMAT, syntax="", text="cats run"):
        shutil.copytree(SAMPLES / "grammar-1", tmp_path / "small", dirs_exist_ok=True)
        (mine := tmp_path / "mine").mkdir(exist_ok=True)
        (mine / "grammar.toml").write_text(f'format = {version}\nextends = "small"\n')
        (mine / "parameters.toml").write_text(parameters)
        (mine / "syntax.tfs").write_text(syntax)
        folder = GrammarFolder.open(mine)
        chain = Chain(folder, available_stages(folder))
        [document] = chain.annotate([Document("", TextReader(folder).sentences(text))])
        return document.sentences[0].parse

    return run


@pytest.mark.parametrize(("parameters", "cause"), SLIPS)
def test_a_slip_is_an_error(parse, parameters, cause):
    with pytest.raises(GrammarError, match=f"parameters.toml:2:1: .*{cause}"):
        parse(parameters)


@pytest.mark.parametrize(("parameters", "cause"), SLIPS)
def test_a_slip_in_the_first_format_gets_one_warning(parse, parameters, cause):
    with pytest.warns(GrammarWarning, match=f"parameters.toml:2: .*{cause}") as caught:
        assert parse(parameters, version=1).status == "full"
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("steps_per_word = 2.5", "whole number"),
        ("repair_cost = -1", "cannot be negative"),
        ("field_beam = 0", "more than 0"),
        ("max_regret = nan", "finite"),
        ("max_regret = true", "must be a number"),
    ],
)
def test_a_number_that_the_search_cannot_use_is_refused(parse, line, cause):
    with pytest.raises(GrammarError, match=f"parameters.toml:2:1: .*{cause}"):
        parse(f"[search]\n{line}")


@pytest.mark.parametrize(("value", "status"), [("true", "full"), ("false", "partial")])
def test_a_folder_may_have_a_parameter_for_its_own_rules(parse, value, status):
    rule = "root clause when clauses := [HEAD.FUNC fmv]."
    assert parse(f"[parameters]\nclauses = {value}", syntax=rule).status == status


def test_bounds_and_costs_reach_the_search(parse):
    starved = parse("[search]\nsteps_per_sentence = 0\nsteps_per_word = 0\nloose_word_cost = 4")
    assert (starved.problems[-1].constraint, starved.cost) == ("step_budget", 8.0)
    assert parse("[search]\nhead_horizon = 1").status == "partial"


def test_the_core_folder_lists_every_number():
    core = tomllib.loads((shipped("grammars") / "core" / "parameters.toml").read_text("utf-8"))
    assert (set(core["search"]), set(core["preferences"])) == (set(Search._fields), set(Weights._fields))


def test_a_folder_that_extends_nothing_has_the_numbers_of_the_first_release():
    _, weights, search = read_parameters(GrammarFolder.open(SAMPLES / "grammar-1"))
    assert (search.field_beam, search.long_sentence_regret, search.feature_weight) == (7, 13, 1)
    assert (search.max_regret, search.steps_per_word, weights.late_closure) == (13, 30, 0)


def test_shipped_and_new_folders_are_strict(tmp_path):
    prepare_folder(tmp_path / "new", GrammarFolder.open("ca"))
    folders = [tmp_path / "new", *shipped("grammars").iterdir()]
    assert {GrammarFolder.open(path).manifest()["format"] for path in folders} == {FORMAT}
