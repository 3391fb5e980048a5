"""A user edits a copy of the grammar."""

import pytest

import spacy_hybrid


def append(path, text):
    with path.open("a", encoding="utf-8") as file:
        file.write(text + "\n")


def test_editing_a_constraint_changes_the_attachment(nlp, grammar):
    text = "Han arribat alguns turistes del Japó."
    assert nlp(text)[6].head.text == "turistes"
    append(grammar / "functions.cg3", 'REMOVE:source (@EP) IF (0 Of) (*-1 ("arribar")) ;')
    doc = spacy_hybrid.load(grammar)(text)
    assert (doc[6].head.text, doc[:]._.status) == ("arribat", "full")
    assert nlp(text)[6].head.text == "turistes"


def test_editing_a_syntax_rule_changes_the_status(nlp, grammar):
    text = "El nen mengen pomes."
    assert nlp(text)[:]._.status == "relaxed"
    append(grammar / "syntax.tfs", "rule subject := @subject_first as subject.")
    assert spacy_hybrid.load(grammar)(text)[:]._.status == "full"


def test_a_folder_may_hold_only_what_differs(tmp_path):
    (tmp_path / "grammar.toml").write_text('extends = "ca"\n')
    (tmp_path / "labels.tsv").write_text("subject\tsubj\n")
    (tmp_path / "words.tsv").write_text("gats\tfelí\tNOUN\tGender=Masc|Number=Plur\n", encoding="utf-8")
    token = spacy_hybrid.load(tmp_path)("Uns gats corren.")[1]
    assert (token.lemma_, token.dep_) == ("felí", "subj")


@pytest.mark.parametrize(
    ("file", "line", "culprit", "cause"),
    [
        ("functions.cg3", "REMOVE (@EP) IF (1 Nuon) ;", "Nuon", "did you mean 'Noun'"),
        ("functions.cg3", "REMOVE (@EP) IF (q Noun) ;", "q Noun", "expected a position"),
        ("functions.cg3", "SELEKT Noun ;", "SELEKT", "did you mean 'SELECT'"),
        ("functions.cg3", "EXTERNAL ONCE cat Noun ;", "EXTERNAL", "may not run a program"),
        ("functions.cg3", "INCLUDE rules.cg3 ;", "rules.cg3", "includes itself"),
        ("functions.cg3", "INCLUDE nothing.cg3 ;", "nothing.cg3", "has no nothing.cg3"),
        ("sets.cg3", 'LIST Open = "(a"r ;', '"(a', "regular expression"),
        ("syntax.tfs", "rule r := @after & [GOV.HEAD nuon] as object.", "nuon", "did you mean 'noun'"),
        ("syntax.tfs", "rule r := @after & [GOV.HAED noun] as object.", "GOV.HAED", "did you mean 'HEAD'"),
        ("syntax.tfs", "rule r := @aftre as object.", "@aftre", "did you mean '@after'"),
        ("syntax.tfs", "rule r := @after as objekt.", "objekt", "did you mean 'object'"),
        ("syntax.tfs", "rule r := @after & [GOV.HEAD noun & verb] as object.", "verb", "clashes"),
        ("syntax.tfs", "rule r := @after [GOV.HEAD noun] as object.", "[GOV", "expected"),
        ("syntax.tfs", "root r := @np. root r := sign.", "r := sign", "another root"),
        ("syntax.tfs", "rule r when nul_subject := @after as object.", "nul_", "did you mean 'null_subject'"),
        (
            "syntax.tfs",
            'rule r := @after as object constraint c "" := [GOV.BAR left] or [DEP.BAR left].',
            "GOV.BAR",
            "several",
        ),
        ("lexicon.tfs", "entry e [NUON] := @word(noun).", "NUON", "not a part of speech"),
        ("types.tfs", "type odd < nothing.", "nothing", "no type"),
        ("chunks.sug", "odd ++> determiner, nuon(_, _, _).", "nuon", "did you mean 'noun'"),
        ("chunks.sug", "odd ++> noun.", "noun", "takes 3 arguments"),
        ("chunks.sug", "loop ++> <<determiner>>, loop.", "loop", "left recursion"),
        ("fields.topo", "region odd -> PRE:frore*.", "frore", "did you mean 'fore'"),
        ("preferences.pref", "prefer p [<tiem>] root as root costs 0.", "<tiem>", "did you mean '<time>'"),
        ("words.tsv", "gat\tgat\tNOM", "NOM", "not a part of speech"),
        ("spelling.toml", "x = = 1", "= 1", "Invalid"),
    ],
)
def test_a_mistake_gets_its_file_line_and_column(grammar, file, line, culprit, cause):
    append(grammar / file, line)
    with pytest.raises(spacy_hybrid.GrammarError, match=cause) as raised:
        spacy_hybrid.load(grammar)
    number = (grammar / file).read_text(encoding="utf-8").count("\n")
    assert str(raised.value).startswith(f"{grammar.resolve() / file}:{number}:{line.index(culprit) + 1}: ")


def test_the_command_reports_a_mistake_with_a_caret(grammar, command):
    append(grammar / "sets.cg3", "SET A2 = Nuon ;")
    assert command("parse", grammar, stdin="Plou.").error.endswith("    SET A2 = Nuon ;\n             ^")
