"""Files as people save them give the analysis of the clean file."""

import json
import textwrap
import unicodedata

import pytest

TEXTS = {
    "ca": "L'alcalde va dir que \"la situació és difícil\" a Mataró. Després va anar-se'n del Japó amb avió.",
    "es": 'El ministro anunció que "la situación es difícil" en Perú. Después quiso decírselo a José.',
    "de": 'Die Ärztin sagte, dass "die Lösung" für Müller zu spät kommt. Über Nacht ging sie ins Café.',
    "en": "The mayor didn't say that \"the café's owner\" had left the country. She's with her fiancé.",
    "it": "L'uomo ha detto che \"la città è bella\" da un po' di tempo. Però non vuole parlarne più.",
}


def curled(text):
    return text.replace(' "', " “").replace('"', "”").replace("'", "’")


WAYS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "windows": lambda text: curled(text).encode("cp1252"),
    "wrapped": lambda text: textwrap.fill(text, 32, break_on_hyphens=False).replace("\n", "\r\n").encode(),
    "non-breaking spaces": lambda text: text.replace(" ", "\u00a0").encode(),
    "soft hyphens": lambda text: text.replace("a", "a\u00ad").replace("l", "l\u00ad").encode(),
    "decomposed": lambda text: unicodedata.normalize("NFD", text).encode(),
}


def analysis(command, lang, data):
    outcome = command("parse", lang, "--to", "jsonl", stdin=data)
    assert not outcome.error
    return [
        [(w["lemma"], w["pos"], w["feats"], w["head"], w["dep"]) for w in json.loads(line)["words"]]
        for line in outcome.out.splitlines()
    ]


@pytest.mark.parametrize("lang", TEXTS)
def test_text(command, lang):
    clean = analysis(command, lang, TEXTS[lang])
    assert len(clean) == 2
    assert [way for way, save in WAYS.items() if analysis(command, lang, save(TEXTS[lang])) != clean] == []


@pytest.mark.parametrize("way", [way for way in WAYS if way not in ("wrapped", "soft hyphens")])
def test_grammar_files(command, tmp_path, way):
    (tmp_path / "grammar.toml").write_bytes(WAYS[way]('format = 1\nextends = "ca"\n'))
    (tmp_path / "rules.cg3").write_bytes(WAYS[way]('DELIMITERS = "<.>" ;\nMAP (@MINE) ("avió") ;\n'))
    assert "@MINE" in command("parse", tmp_path, "--until", "cg", "--to", "cg", stdin="Els avions").out


@pytest.mark.parametrize(
    "lines",
    [
        ["We need these things:", "- fresh milk", "- two loaves of bread", "- eggs"],
        ["1. Open the door", "2. Close the window"],
        ["Fresh milk", "Two loaves of bread", "Eggs"],
        ["COUNCIL APPROVES NEW BUDGET", "The vote was close."],
        ["A new budget", "The council approved the budget on Monday after a long debate."],
    ],
)
def test_headings_and_list_items_are_sentences(load, lines):
    assert [sentence.text.strip() for sentence in load("en")("\n".join(lines)).sents] == lines


@pytest.mark.parametrize(
    ("lang", "text"),
    [
        ("en", "The council approves a new budget"),
        ("es", "El gobierno aprueba una nueva ley"),
        ("ca", "El govern aprova una nova llei"),
        ("it", "Il governo approva una nuova legge"),
        ("de", "Die Regierung beschließt ein neues Gesetz"),
    ],
)
def test_capitalised_headlines(load, lang, text):
    plain, *others = (
        [(t.pos_, t.dep_) for t in load(lang)(way)] for way in (text, text.upper(), text.title())
    )
    assert others == [plain, plain]
