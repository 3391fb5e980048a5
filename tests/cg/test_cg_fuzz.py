"""Mangled grammars and streams get an answer or a clear error, and no text is lost."""

import re
from random import Random

import pytest
from cg_cases import a_grammar, a_stream

from spacy_hybrid import ConstraintGrammar, HybridError

pytestmark = pytest.mark.filterwarnings("ignore::spacy_hybrid.GrammarWarning")

GRAMMAR_PIECES = [
    *'()[]{};"\\#$^*+-|,:=/<>\n\0',
    *(
        " OR ",
        " LINK ",
        " NOT ",
        " WITH ",
        "T:",
        "$$",
        "&&",
        "VSTR:",
        "SET:L",
        "META:",
        "VAR:",
        '"r',
        "/r",
        "99",
    ),
    *(
        "SECTION ",
        "INCLUDE ",
        "LIST ",
        "SET ",
        "TEMPLATE ",
        "END",
        "SUB:",
        "CMDARGS += -",
        "OPTIONS += ",
        "∆",
    ),
]
STREAM_PIECES = [
    *'"<>\\\t\n\r ;@#\0^$/+[]*',
    '"<',
    '>"',
    "#1->2",
    "#2->1",
    "ID:1",
    "R:n:1",
    "[[",
    "<STREAMCMD:FLUSH>\n",
]


def mangled(random, text, pieces):
    for _ in range(random.randint(1, 3)):
        start = random.randrange(len(text) + 1)
        end = start + random.choice([0, 0, 1, 1, 2, 8])
        text = text[:start] + random.choice(["", random.choice(pieces), text[start:end] * 3]) + text[end:]
    return text


def as_apertium(stream):
    return " ".join(
        "^"
        + form
        + "".join(f"/{lemma}<{'><'.join(re.findall(r'[@a-z]+', tags))}>" for lemma, tags in lines)
        + "$"
        for form, block in re.findall(r'"<(.)>".*\n((?:\t.*\n)*)', stream)
        for lines in [re.findall(r'"(.)"(.*)', block)]
    )


@pytest.mark.parametrize("seed", range(4))
def test_a_mangled_grammar_runs_or_is_refused(seed):
    random, refused = Random(seed), 0
    for _ in range(300):
        try:
            grammar = ConstraintGrammar.from_text(mangled(random, a_grammar(random), GRAMMAR_PIECES))
        except HybridError:
            refused += 1
        else:
            grammar.run(a_stream(random))
    assert 50 < refused < 290


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("format", ["cg", "apertium"])
def test_a_mangled_stream_keeps_its_words(format, seed):
    random, idle = Random(seed), ConstraintGrammar.from_text('DELIMITERS = "<.>" ;')
    for _ in range(100):
        stream = a_stream(random)
        stream = mangled(random, stream if format == "cg" else as_apertium(stream), STREAM_PIECES)
        assert set(re.findall(r"\w", idle.run(stream, format))) == set(re.findall(r"\w", stream))
        ConstraintGrammar.from_text(a_grammar(random)).run(stream, format)


@pytest.mark.parametrize(
    "rules",
    [
        "SELECT (a) " + "(" * 5000,
        "SELECT (a) (1 (a)" + " LINK 1 (a)" * 5000 + ") ;",
        "WITH (a) { " * 5000,
        "LIST S0 = a b ;" + "".join(f"SET S{n + 1} = S{n} + S{n} ;" for n in range(5000)),
    ],
    ids=["brackets", "links", "with", "sets"],
)
def test_endless_nesting_is_refused(rules):
    with pytest.raises(HybridError):
        ConstraintGrammar.from_text(rules)


def test_a_template_that_calls_itself_ends():
    rules = "TEMPLATE t = (T:t) OR (1 (b)) OR (1 (a) LINK T:t) ; ADD (x) (a) IF (T:t) ;"
    found = ConstraintGrammar.from_text(rules).apply([("w", [("w", tag)]) for tag in "aabaa"])
    assert ["x" in cohort.readings[0].tags for cohort in found] == [True, True, False, False, False]
