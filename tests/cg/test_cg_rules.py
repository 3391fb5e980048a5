"""Each part of the rule language, on one small text. Cohorts are written as `form:lemma tags/lemma tags`."""

import pytest

from spacy_hybrid import ConstraintGrammar, GrammarError, GrammarWarning

TEXT = "the:the det sg|old:old adj/old n sg|man:man n sg/man v pl|boats:boat n pl/boat v sg"


def cohorts(text):
    for cohort in text.split("|"):
        form, _, readings = cohort.partition(":")
        yield form, [reading.partition(" ")[::2] for reading in readings.split("/") if reading]


def shown(cohort):
    readings = "/".join(" ".join((reading.lemma, *reading.tags)) for reading in cohort.readings)
    return f"{cohort.form}:{readings}"


def apply(rules, text=TEXT):
    return ConstraintGrammar.from_text(rules).apply(cohorts(text))


def marked(context, definitions="", text=TEXT):
    found = apply(f"{definitions}\nADD (!) (*) IF {context} ;", text)
    return " ".join(cohort.form for cohort in found if any("!" in one.tags for one in cohort.readings))


@pytest.mark.parametrize(
    ("rules", "changed"),
    [
        ("SELECT (v) IF (-1 (adj)) ;", "man:man v pl"),
        ("REMOVE (n) IF (-1C (det)) ;", "old:old adj"),
        ("REMOVE UNSAFE (det) ;", "the:"),
        ("IFF (v) IF (1 (n)) ;", "man:man v pl|boats:boat n pl"),
        ('"<old>" SELECT:why (n) ;', "old:old n sg"),
        ("MAP (@A) (adj) ; MAP (@B) (adj) ;", "old:old adj @A/old n sg"),
        ("ADD (@A) (adj) ; ADD (@B) (adj) ; REMOVE (@A) ;", "old:old adj @B/old n sg"),
        ("MAP (@A) (det) ; UNMAP (det) ; MAP (@B) (det) ;", "the:the det sg @B"),
        ("ADD (def) BEFORE (sg) (det) ;", "the:the det def sg"),
        ("REPLACE (art) (det) ;", "the:the art"),
        ("SUBSTITUTE (det sg) (art) (det) ;", "the:the art"),
        ('SUBSTITUTE ("<the>") ("<a>") (det) ;', "a:the det sg"),
        ('APPEND ("thee" prn) (det) ;', "the:the det sg/thee prn"),
        ("COPY (pl) EXCEPT (sg) (det) ;", "the:the det sg/the det pl"),
        ("REMOVE (adj) ; RESTORE (adj) (n) ; ADD (x) (adj) ;", "old:old adj x/old n sg"),
        ('REMOVE IGNORED (adj) ; ADD (x) ("old") ;', "old:old adj/old n sg x"),
        ("PROTECT (adj) ; REMOVE (adj) ;", ""),
        ('ADD (<%U$1>v) ("<(th).*>"r) ;', "the:the det sg <TH>"),
        ("LIST N = sg pl ; SELECT (n) + $$N IF (-1 (det) + $$N) ;", "old:old n sg"),
        ("LIST N = sg pl ; ADD $$N (adj) IF (-1 $$N) ;", "old:old adj sg/old n sg"),
        ("LIST A = det ; LIST B = v adj ; SET U = A OR B ; SELECT &&U (1 &&U) ;", "old:old adj|man:man v pl"),
        ("SETVARIABLE (k) (1) (det) ; REMOVE (adj) IF (0 (VAR:k=1)) ;", "old:old n sg"),
        ("SETVARIABLE (k) (1) (det) ; REMVARIABLE (k) (*) ; REMOVE (adj) IF (0 (VAR:k)) ;", ""),
        ("SETVARIABLE (k) (1) (det) ; REMOVE (adj) IF (0 (VAR:k=)) ;", ""),
        ("JUMP (on) (det) ; REMOVE (adj) ; ANCHOR on ; ADD (x) (det) ;", "the:the det sg x"),
        (
            "WITH (det) IF (1 (adj)) { ADD (x) (*) ; SELECT _C1_ ; ADD (y) _C1_ ; } ;",
            "the:the det sg x|old:old adj y/old n sg y",
        ),
        ('SECTION SELECT (adj) IF (1C (n)) ; SELECT ("man" n) ;', "old:old adj|man:man n sg"),
        ('SELECT (adj) IF (1C (n)) ; SELECT ("man" n) ;', "man:man n sg"),
        ("NULL-SECTION\nREMOVE (adj) ;", ""),
        ("SECTION : UNSAFE ;\nREMOVE (det) ;", "the:"),
        ("MAPPING-PREFIX = % ; MAP (%A %B) (det) ; SELECT (%B) ;", "the:the det sg %B"),
        ("DELIMIT (adj) ; ADD (x) (<<< adj) ;", "old:old adj x/old n sg"),
        ('PARENTHESES = ("<old>" "<man>") ; SELECT (n) IF (-1 (det)) (0 (pl)) ;', "boats:boat n pl"),
    ],
)
def test_rules_on_readings(rules, changed):
    assert "|".join(line for line in map(shown, apply(rules)) if line not in TEXT.split("|")) == changed


@pytest.mark.parametrize(
    ("rules", "forms"),
    [
        ('ADDCOHORT ("<very>" "very" adv) BEFORE (adj) ;', "the very old man boats"),
        ("REMCOHORT (adj) ;", "the man boats"),
        ("REMCOHORT IGNORED (adj) ; REMCOHORT (*) IF (-1 (det)) (1 (*)) ;", "the old boats"),
        ('SPLITCOHORT ("<$1>"v "$1"v n "<s>" "s" pl) ("<(boat)s>"r) ;', "the old man boat s"),
        ('MERGECOHORTS ("<$1-$2>"v "x" n) ("<(old)>"r) WITH (1 ("<(.*)>"r)) ;', "the old-man boats"),
        ("COPYCOHORT (copy) (det) - (copy) TO BEFORE (*1 (<<<)) ;", "the old man the boats"),
        ("MOVE (adj) AFTER (1 (n)) ;", "the man old boats"),
        ("SWITCH (det) WITH (*1 (<<<)) ;", "boats old man the"),
        ("SETPARENT (det) TO (1 (*)) ; MOVE WITHCHILD (*) (adj) AFTER (1 (*)) ;", "man the old boats"),
    ],
)
def test_rules_on_cohorts(rules, forms):
    assert " ".join(cohort.form for cohort in apply(rules)) == forms


@pytest.mark.parametrize(
    ("context", "forms"),
    [
        ("(-1 (>>>))", "the"),
        ("(@2 (adj)) (0 (<<<))", "boats"),
        ("(*1 (v) BARRIER (adj))", "old man"),
        ("(*1 (v) CBARRIER (adj))", "the old man"),
        ("(*1 (n) LINK 0 (<<<))", "man"),
        ("(**1 (n) LINK 0 (<<<))", "the old man"),
        ("(NOT *-1 (adj))", "the old"),
        ("(NEGATE 1 (n) LINK 1 (v))", "man boats"),
        ("(NOT 1 (adj) LINK 0 (v))", "old man"),
        ("(0* (det) BARRIER (adj))", "old"),
        ("(*1 (<<<) LINK -1x (det))", "old"),
        ("(*-1O (det) LINK *1 (v))", "boats"),
        ("(*-1O (det) LINK NOT *1 (v))", "old man"),
        ("((-1 (det)) OR (1 (<<<)))", "old man"),
        ("(T:phrase)", "the"),
        ("(-1 T:phrase)", "boats"),
        ("(B (adj)) (0 (det))", "the"),
        ('(0 ("<OLD>"i) OR (/^de/r))', "the old"),
        (r'(0 ("<\\p{Ll}{5}>"r))', "boats"),
        ("(0 Left \\ Right)", "the"),
        ("(0 Left ∩ Right)", "old"),
        ("(0 Left ∆ Right)", "the man boats"),
        ("(0 (n) ^ (pl) OR (v))", "old man boats"),
    ],
)
def test_contexts(context, forms):
    assert (
        marked(context, "LIST Left = det adj ; LIST Right = adj v ; TEMPLATE phrase = [(adj), (n)] ;")
        == forms
    )


@pytest.mark.parametrize(
    ("context", "forms"),
    [("(p (v))", "the old"), ("(c (adj))", "man"), ("(s (adj))", "the"), ("(r:of (det))", "boats")],
)
def test_contexts_on_trees(context, forms):
    rules = 'SETPARENT (det) OR (adj) TO (*1 ("man")) ; ADDRELATION (of) (<<<) TO (@1 (*)) ;'
    assert marked(context, rules) == forms


def test_dependencies_and_relations_come_back_as_places():
    found = apply(
        "SETPARENT (det) TO (@0 (*)) ; SETCHILD (det) TO (1 (*)) ; ADDRELATION (r) (adj) TO (2 (*)) ;"
    )
    assert [(cohort.head, cohort.relations) for cohort in found[:3]] == [
        (-1, {}),
        (0, {"r": [3]}),
        (None, {}),
    ]


def test_a_dependency_that_would_close_a_circle_looks_further():
    found = apply("SETPARENT (adj) TO (-1 (*)) ; SETPARENT (det) TO (*1 (n)) ;")
    assert [cohort.head for cohort in found] == [2, 0, None, None]


def test_only_a_spanning_test_sees_the_next_window():
    text, delimiters = "a:a x|.:. stop|b:b y", 'DELIMITERS = "<.>" ;'
    assert (marked("(*1 (y))", delimiters, text), marked("(*1W (y))", delimiters, text)) == ("", "a .")


@pytest.mark.parametrize(("target", "left"), [("<W=MAX>", "b"), ("<W<5>", "a"), ("<W>MIN+2>", "b")])
def test_numeric_tags(target, left):
    (cohort,) = ConstraintGrammar.from_text(f"SELECT ({target}) ;").apply(
        [("w", [("a", "<W:3>"), ("b", "<W:7.5>")])]
    )
    assert [reading.lemma for reading in cohort.readings] == [left]


@pytest.mark.parametrize(
    "rule", ["SELECT SUB:1 (pr) ;", "SELECT SUB:* (det pr) ;", "SELECT (det) IF (0/-1 (pr)) ;"]
)
def test_sub_readings(rule):
    (cohort,) = ConstraintGrammar.from_text(rule).apply([("al", [("al", "n"), ("el", "det", ("a", "pr"))])])
    assert cohort.readings == [("el", ("det",), ("a", ("pr",), None))]


def test_a_test_on_sub_readings_does_not_depend_on_earlier_rules():
    grammar = ConstraintGrammar.from_text("ADD (x) (n) IF (-1 (pr)) ; ADD (y) (n) IF (-1/* (pr)) ;")
    found = grammar.apply([("al", [("el", "det", ("a", "pr"))]), ("mar", [("mar", "n")])])
    assert found[1].readings[0].tags == ("n", "y")


def test_the_trace_tells_which_rule_did_what():
    grammar = ConstraintGrammar.from_text(
        'REMOVE:no_noun ("old" n) ;\nMAP:role (@A) (adj) ;\nREMCOHORT:drop (det) ;'
    )
    gone, old, *others = grammar.apply(cohorts(TEXT), trace=True)
    assert [change[1:2] + change[3:] for change in (*old.trace, *gone.trace)] == [
        ("no_noun", 1, ('"old" n sg',), ()),
        ("role", 2, ('"old" adj',), ('"old" adj @A',)),
        ("drop", 3, ('"the" det sg',), ()),
    ]
    assert (gone.readings, [cohort.trace for cohort in others]) == ([], [[], []])


def test_one_text_leaves_nothing_to_the_next():
    grammar = ConstraintGrammar.from_text("REMOVE (a) IF (0 (VAR:seen)) ; SETVARIABLE (seen) (*) (*) ;")
    assert [len(grammar.apply(cohorts("w:w a/w b"))[0].readings) for _ in range(2)] == [2, 2]


@pytest.mark.parametrize(
    "rules",
    [
        'ADDCOHORT:loop ("<the>" "the" det) AFTER (det) ;',
        'ADDCOHORT:loop ("<the>" "the" det) AFTER (det) ; DELIMIT (det) ;',
        "SECTION\nADD (@A @B) (det) ; REMOVE:loop (@A) ;",
        "ANCHOR top ; JUMP:loop (top) (det) ;",
        "SUBSTITUTE:loop REPEAT (det) (det det) (det) ;",
        "SUBSTITUTE:loop REPEAT (/^\\(de.*\\)$/r) (VSTR:$1$1) (*) ;",
        "SECTION\nSWITCH:loop (det) WITH (0* (n)) ;",
        "WITH:loop (det) { COPY REPEAT (x) (*) ; } ;",
    ],
)
def test_a_runaway_rule_is_stopped_by_name_and_the_others_go_on(rules):
    with pytest.warns(GrammarWarning, match=r"<text>:\d:\d+: the rule \S+:loop would run for ever"):
        found = apply(f"{rules}\nAFTER-SECTIONS\nSELECT (adj) ;")
    assert {"old:old adj", *TEXT.split("|")[2:]} <= set(map(shown, found))


@pytest.mark.parametrize(
    ("rules", "culprit", "cause"),
    [
        ("WITH (n) {\n  SELEKT (n) ;\n} ;", "SELEKT", "did you mean 'SELECT'"),
        ("WITH (n) {\n  SELECT (n) ;", "{", "not closed"),
        ("EXTERNAL ONCE /bin/cat (n) ;", "EXTERNAL", "may not run a program"),
        ("LIST Noun = n ; SELECT Nuon ;", "Nuon", "did you mean 'Noun'"),
        ("LIST A = a ; LIST  A = b ;", "A = b", "defined already"),
        ('LIST A = "open ;\nLIST B = "b" ;', '"open', "not closed"),
        ("SELECT (n) IF (1 (v) ;", ";", r"expected '\)'"),
        ("SELECT (n) IF (T:none) ;", "T:none", "template 'none' is not defined"),
        ("JUMP (nowhere) (n) ;", "JUMP", "no anchor"),
        ("REMOVE SAFE UNSAFE (n) ;", "UNSAFE", "exclude each other"),
        ("APPEND (n) (n) ;", "(n) (n)", "expected a lemma"),
        ("STRICT-TAGS += noun ; SELECT (nuon) ;", "nuon", "did you mean 'noun'"),
        ("SETPARENT (n) (1 (v)) ;", ";", "expected 'TO' or 'FROM'"),
    ],
)
def test_a_mistake_is_pointed_at(rules, culprit, cause):
    with pytest.raises(GrammarError, match=cause) as raised:
        ConstraintGrammar.from_text(rules)
    assert raised.value.excerpt[raised.value.column - 1 :].startswith(culprit)


@pytest.mark.parametrize(
    ("rules", "warning"),
    [("SELECT (n OR v) ;", "1:11: OR joins sets"), ("SELECT (n)\nSELECT (v) ;", "2:1: expected .* ';'")],
)
def test_what_cg3_accepts_by_mistake_gets_a_warning(rules, warning):
    with pytest.warns(GrammarWarning, match=warning):
        ConstraintGrammar.from_text(rules)


@pytest.mark.parametrize(
    ("slip", "meant", "warning"),
    [
        ("REMOVE (v) IF (NOT1 (n)) ;", "REMOVE (v) IF (NOT 1 (n)) ;", "'NOT 1'"),
        ("REMOVE (v) IF (negate-1 (adj)) ;", "REMOVE (v) IF (NEGATE -1 (adj)) ;", "'NEGATE -1'"),
        ("SELECT (v) IF (-1 (adj) LINK-1 (det)) ;", "SELECT (v) IF (-2 (det)) ;", "'LINK -1'"),
        ("LIST V = v ; SELECT (n) (*-1 (det) BARRIERV) ;", "SELECT (n) (*-1 (det) BARRIER (v)) ;", "space"),
        ("LISTV = v ; REMOVEV ;", "REMOVE (v) ;", "a space is missing"),
        ("LIST V = v ; REMOVE TARGETV ;", "REMOVE (v) ;", "'TARGET V'"),
        ("LIST V#1 = v ; REMOVE V#1 ;", "REMOVE (v) ;", "'#' is a part of this name"),
        ("SET V = (v) ; SET V = (n) OR (adj) ; REMOVE V ;", "REMOVE (v) ;", "the earlier ones count"),
        ("LIST V = n ; SET V = (v) ; REMOVE V ;", "REMOVE (v) ;", "changes from here on"),
        ('"stray"\n"<man>" REMOVE (v) ;', '"<man>" REMOVE (v) ;', "1:1: this tag belongs to no rule"),
    ],
)
def test_a_slip_is_read_as_cg3_reads_it(slip, meant, warning):
    with pytest.warns(GrammarWarning, match=warning):
        found = apply(slip)
    assert list(map(shown, found)) == list(map(shown, apply(meant))) != TEXT.split("|")


def test_a_comment_may_touch_a_name():
    assert shown(apply("LIST V = v ; REMOVE V#verbs\n;")[2]) == "man:man n sg"


@pytest.mark.parametrize(
    ("options", "expected"), [("", "w:w x y"), ("OPTIONS += ordered ;", "w:w x y/w y x")]
)
def test_the_order_of_tags_can_keep_readings_apart(options, expected):
    assert shown(apply(f"{options} REMOVE (z) ;", "w:w x y/w y x")[0]) == expected


def test_a_negated_context_binds_no_set():
    context = "(NEGATE -1 $$Number LINK 1 (z)) (1 $$Number)"
    assert marked(context, "LIST Number = sg pl ;", "a:a sg|b:b cc|c:c pl") == "b"
