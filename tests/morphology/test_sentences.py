"""Where sentences end, and the tokens and words at their edges."""

import pickle
from functools import cache

import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st

from spacy_hybrid.errors import GrammarError
from spacy_hybrid.grammar_files.folders import GrammarFolder
from spacy_hybrid.pipeline import text as text_module
from spacy_hybrid.pipeline.text import TextReader

# A bar marks the start of each sentence but the first.
CASES = {
    "de": """
        Die Praxis öffnet am 4. Februar wieder.
        In der 88. Minute fiel das Tor.
        Die Messe dauert vom 2. bis zum 6. Oktober 2024. |Besucher zahlen nichts.
        Berlin, 12. Mai 2021
        Sie feiert ihren 100. Geburtstag. |Der 1. FC Köln gratuliert.
        Wir fahren am 24.12. nach Hause und am 3./4. Januar zurück.
        Er ist 18. |Sie ist 20. |Peter ist älter.
        Das steht auf Seite 12. |Kinder lesen es gern.
        Ich komme am 15. |Dann reden wir.
        Er wurde 2. Vorsitzender des Vereins.
        Unter Ludwig XIV. wuchs Paris. |Ihm folgte Ludwig XV. |Er war jung.
        Wir begrüßen den 1000. Besucher.
        1. Den Ofen vorheizen. |2. Die Äpfel schälen.
        Das Spiel endete 3:1. |Bayern jubelte.
        Der Zug hielt. |„Wir sind da“, sagte Jana.
        »Wir sind da.« |Jana stand auf. |«Gut.» |Alle gingen.
        Jana sagte: „Wir sind da.“ |Alle stiegen aus.
        „Kommst du?“, fragte er. |„Nein!“ rief sie. |‚Schade.‘ |Er ging.
        die lieferung kam spät. |der karton war nass. |was nun? |ich will mein geld zurück
        Der Anspruch folgt aus § 823 BGB i. V. m. Art. 2 GG. |Das Gericht stimmt zu.
        Nach § 3 Abs. 1 S. 2 Nr. 4 gilt das nicht, vgl. Müller, Rn. 12 ff. |Anders urteilt der Senat.
        Das steht in Kap. 4 und in Abb. 7.
        Dr. med. Weber wohnt in der Hauptstr. 12. |Frau Kranz wohnt in der Lindenstr. |Sie ist Ärztin.
        Das ist nicht meine Art. |Kinder wissen das.
        Wir lesen z. B. Die Zeit, d. h. eine Zeitung.
        Das kostet 3 Mio. Euro zzgl. MwSt. |Wir zahlen voraussichtl. morgen.
        Er nimmt Vitamin C. |Obst hat er nicht.
        Wir kaufen Brot, Milch usw. |Anna zahlt.
        Deutschland gewann die EM. |Fans feierten.
        Das ist Max. |Er ist neu.
        Lotsen streiken weiter |Am Montag ruht der Verkehr.
        Streit um Renten |Die Regierung plant eine Reform.
        Kafkas Roman Der Prozess erschien später.
        Die Zeitung Die Welt berichtet darüber.
        Morgen können Sie kommen.
        Achtung: Die Tür klemmt.
        Das Paket kam spät.|Der Karton war nass.
        Danke für alles 😊 |Wir kommen wieder.
    """,
    "en": """
        the parcel came late. |the box was wet. |i want a refund.
        omg really? |that is great! |see you at 5. |bring snacks
        It runs on Linux. |iPhones are not supported.
        Smith et al. (2020) found no effect.
        See Eq. 4 and Sec. 2 for details, esp. Fig. 3 on p. 12.
        In Roe v. Wade, 410 U.S. 113, the court cited 42 U.S.C. § 1983.
        Prices rose in the U.S. |The bank raised rates.
        The U.S. Army and the U.N. Security Council met.
        She said no. |He left. |Room no. 5 was empty.
        I love art. |Museums bore me.
        We switched to plan B. |Sales rose.
        John F. Kennedy met J. R. R. Tolkien and A. Smith.
        So do I. |Tom does too.
        The water was heated to 90 °C. |Salt dissolved.
        Dr. Lee lives at 12 W. Elm St. |She moved from St. Louis, Mo. in May.
        We meet at 5 p.m. Monday. |They left at 6 p.m. |Tom stayed.
        Ask the prof. |He knows.
        The town grew fast.[1] |It later shrank.[2][3] |Nobody knows why.[citation needed] |We left.
        The town grew fast.¹ |It later shrank.
        **Back up your files.** |The update erases the disk. |_Really._ |Run `make`. |**Then** wait.
        Great service! 👍 |The staff were kind 👨‍👩‍👧 |We will be back :) |Thanks!
        I ❤️ Paris.
        The parcel came late.|The box was wet!|Why?
        Call Console.WriteLine or see example.com/A.Html now.
        "Who is it?" Tom asked. |"Me!" she said. |(Nobody moved.) |He sighed.
        Well... maybe not. |He paid (!) Tom.
    """,
    "es": """
        el paquete llegó tarde. |la caja estaba mojada. |¿qué hago? |no sé
        El Ing. Soto y la Lic. Paz firmaron.
        Vive en la Avda. Colón, núm. 5, 3.º dcha. |Trabaja cerca.
        Según el art. 14 y el cap. II, pág. 3, no procede.
        Fuimos al mar. |Pedro nadó.
        Es diputado del PP. |Rajoy lo nombró.
        EL SR. GÓMEZ NO VINO.
        ¿Tiene Ud. hora? |Lo dijo Ud. |No lo niegue.
        Viajó a EE. UU. en mayo. |Vive en EE. UU. |Ana también.
        Llegará a las 9:15 h. |Marta lo espera.
        —¿Vienes? —preguntó Ana. |—No —dijo él—. |Estoy cansado. |—¡Vaya!
        « Ya voy. » |Nadie contestó.
        Habló el Sr. De la Rosa.
        ¡Qué rico! 😋 |Mañana volvemos.
        Llegó tarde.|¿Qué hago?
    """,
    "ca": """
        el paquet va arribar tard. |la caixa era molla.
        La botiga és al c. Balmes, núm. 4, pral. 2a. |Obre a les 10.30 h. |Joan hi treballa.
        Ho diu l'art. 5 (exp. núm. 47). |M'agrada l'art. |Maria pinta.
        Són les set. |Marxem!
        El drac va badallar. |—Qui hi ha? —va preguntar. |«Ningú.» |Tot era fosc.
        Treballa a Teixits S.A. |L'empresa exporta llana.
        Quin dia! 🎉🎉 |Demà més.
    """,
    "it": """
        Il rag. Neri e il geom. Ferri hanno firmato.
        Lavora alla Tessuti S.p.A. |L'azienda esporta lana.
        Ai sensi dell'art. 2043 c.c. e del d.lgs. n. 81 il danno va risarcito.
        La dott.ssa Bianchi abita in p.za Dante con il sig. Lo Russo e G. La Rosa.
        Non so chi è. |Maria lo sa.
        il pacco è arrivato tardi. |la scatola era bagnata.
        «Vieni?» chiese Nino. |«No.» |Poi uscì.
        Ha detto: «Non vengo». |Poi è partito.
        Che buono! 😋 |Domani torniamo.
        1037. Condizioni per la vendita.
    """,
}
SPLIT_TEXTS = [(lang, line.strip()) for lang, lines in CASES.items() for line in lines.strip().splitlines()]


@cache
def reader(lang):
    return TextReader(GrammarFolder.open(lang))


def marked(sentences):
    return "|".join(sentence.text for sentence in sentences)


def forms(lang, text):
    return [word.form for sentence in reader(lang).sentences(text) for word in sentence.words]


def extension(tmp_path, lang, spelling):
    (tmp_path / "grammar.toml").write_text(f'format = 1\nextends = "{lang}"\n')
    (tmp_path / "spelling.toml").write_text(spelling, encoding="utf-8")
    return GrammarFolder.open(tmp_path)


@pytest.mark.parametrize(("lang", "wanted"), SPLIT_TEXTS)
def test_sentence_ends(lang, wanted):
    assert marked(reader(lang).sentences(wanted.replace("|", ""))) == wanted


@pytest.mark.parametrize("lang", ["de", "en"])
def test_the_component_finds_the_same_ends_in_spacys_own_tokens(lang):
    nlp = spacy.blank(lang)
    nlp.add_pipe("hybrid_morphology")
    # spaCy's tokenizer leaves these marks in the middle of a token.
    unspaced = ("wet!|Why", "why.[citation")
    for wanted in [text for own, text in SPLIT_TEXTS if own == lang and not any(u in text for u in unspaced)]:
        doc = nlp(wanted.replace("|", ""))
        assert "|".join(sentence.text_with_ws for sentence in doc.sents) == wanted
        assert len(doc) == len(nlp.make_doc(doc.text))


def test_markdown_headings_and_lists():
    wanted = "# Setup\n|you need two things\n|- a key\n|- a lock\n|## Use\n|Turn the\nkey."
    assert marked(reader("en").sentences(wanted.replace("|", ""))) == wanted


@pytest.mark.parametrize(
    ("lang", "text", "words"),
    [
        ("de", "Sie kam am 4. Mai 2024.", "Sie kam an dem 4. Mai 2024 ."),
        ("de", "Er ist 18.", "Er ist 18 ."),
        (
            "de",
            "Ein*e Helfer*in, Kund_innen und Besucher:innen.",
            "Ein*e Helfer*in , Kund_innen und Besucher:innen .",
        ),
        (
            "de",
            "jede:r Lehrer/-in (die Schüler*innenvertretung)",
            "jede:r Lehrer/-in ( die Schüler*innenvertretung )",
        ),
        ("en", "Take no. 5 or say no.", "Take no. 5 or say no ."),
        ("en", "We chose plan B.", "We chose plan B ."),
        ("en", "Nice👍🏽🇮🇹 job:-) 👩‍💻🫶", "Nice 👍🏽 🇮🇹 job :-) 👩‍💻 🫶"),
        ("en", "more infor-\nmation", "more information"),
        ("en", "more infor- \r\n  mation", "more information"),
        ("en", "more infor\u00ad\nmation", "more information"),
        ("en", "a well-\nknown e-\nmail", "a well - known e-mail"),
        ("en", "pre-\nand post-war", "pre- and post-war"),
        ("de", "Nord-\nund Südamerika", "Nord- und Südamerika"),
        ("de", "die Bundes-\nregierung in Baden-\nWürttemberg", "die Bundesregierung in Baden-Württemberg"),
        ("de", "ein 20-\njähriger", "ein 20-jähriger"),
        ("es", "el go-\nbierno quiere ha-\ncerlo", "el gobierno quiere hacer lo"),
        ("ca", "vol comprar-\nlos a l'ajunta-\nment", "vol comprar los a l' ajuntament"),
        ("it", "nel-\nla ca-\nsa", "in la casa"),
    ],
)
def test_words(lang, text, words):
    assert forms(lang, text) == words.split()


def test_a_word_across_two_lines_is_one_token_with_its_lemma(load):
    doc = load("en")("The govern-\nments agreed.")
    assert (doc[1].text, doc[1].lemma_, doc[1].dep_) == ("govern-\nments", "government", "nsubj")
    assert doc.text == "The govern-\nments agreed."


@pytest.mark.parametrize(
    ("lang", "text", "mended", "tokens"),
    [
        ("en", "A well-\nknown exam-\nple.", "A well-known example.", "A well - known example ."),
        (
            "ca",
            "Vol com-\nprar-los i dur-\nlos.",
            "Vol comprar-los i dur-los.",
            "Vol comprar-los i dur-los .",
        ),
    ],
)
def test_conllu_has_the_mended_words(command, lang, text, mended, tokens):
    lines = command("parse", lang, "--until", "morphology", "--to", "conllu", stdin=text).out.splitlines()
    written = [line.split("\t")[1] for line in lines if line[:1].isdigit()]
    assert f"# text = {mended}" in lines
    assert [form for form in written if form in tokens.split()] == tokens.split()


def test_a_tokenizer_keeps_its_rules_when_it_is_stored(load):
    tokenizer = load("en").tokenizer
    restored = type(tokenizer)(tokenizer.vocab).from_bytes(tokenizer.to_bytes())
    for copy in (restored, pickle.loads(pickle.dumps(tokenizer))):
        assert [token.text for token in copy("no. 5 exam-\nple no.")] == ["no.", "5", "exam-\nple", "no", "."]


def test_a_tokenizer_that_was_stored_with_only_spacys_rules_loads(load):
    tokenizer = load("en").tokenizer
    restored = type(tokenizer)(tokenizer.vocab).from_bytes(spacy.blank("en").tokenizer.to_bytes())
    assert [token.text for token in restored("Mr. Li’s dog.")] == ["Mr.", "Li", "’s", "dog", "."]


def test_a_users_lists_add_to_the_parents(tmp_path):
    spelling = 'abbreviations = "cmdt."\nfinal_abbreviations = "gmbh."\nnot_abbreviations = "Gen."\n'
    wanted = "Cmdt. Li met Mr. Wu of Acme GmbH. and ate figs etc. |Tom met Gen. |Ann left."
    folder = extension(tmp_path, "en", spelling)
    assert marked(TextReader(folder).sentences(wanted.replace("|", ""))) == wanted


def test_a_wrong_weak_stop_is_reported(tmp_path):
    with pytest.raises(GrammarError, match="'before' must be one of"):
        TextReader(extension(tmp_path, "ca", 'weak_stops = [{ mark = ":", before = "verb" }]'))


PIECES = [
    *["Haus", "der", "Er", "kam", "4", "z", "B", "Art", "und", "[1]", "**", ":)"],
    *'..!?:…„“"()-—👍🏽\u200d\u0301\u00ad',
    *[" "] * 8,
    "\n",
    "-\n",
    "\n\n",
]
TEXTS = st.lists(st.sampled_from(PIECES), max_size=40).map("".join)


@given(TEXTS)
def test_no_character_is_lost(load, text):
    assert load("de").make_doc(text).text == text
    sentences = reader("de").sentences(text)
    written = [
        s.text[s.words[run[0]].start : s.words[run[-1]].end] for s in sentences for run in s.written_words()
    ]
    assert "".join("".join(written).split()) == "".join(text.split())


@pytest.mark.parametrize("lang", CASES)
def test_reading_in_blocks_gives_the_same_sentences(lang, monkeypatch):
    text = " ".join(text.replace("|", "") for own, text in SPLIT_TEXTS if own == lang)
    monkeypatch.setattr(text_module, "_BLOCK", 97)
    streamed = [sentence for part in reader(lang).load([text], "") for sentence in part.sentences]
    assert marked(streamed) == marked(reader(lang).sentences(text))


@pytest.mark.parametrize(
    ("lang", "text", "predicate"),
    [
        ("de", "Das Zimmer war sauber 👍🏽", "sauber"),
        ("de", "Du warst tapfer :D", "tapfer"),
        ("en", "We are eating 🍕🍕", "eating"),
        ("es", "¡Ya llegó el tren! 🎉", "llegó"),
        ("ca", "Els veïns han votat :-)", "votat"),
        ("it", "Il gelato era buono 👨‍👩‍👧.", "buono"),
    ],
)
def test_a_closing_emoji_is_no_part_of_the_clause(load, lang, text, predicate):
    [sentence] = load(lang)(text).sents
    assert (sentence._.status, sentence.root.text) == ("full", predicate)
    assert {token.dep_ for token in sentence if token.pos_ == "SYM"} == {"discourse"}


def test_an_ordinal_modifies_its_noun(load):
    [sentence] = load("de")("Der Laden schließt am 17. März.").sents
    assert sentence._.status == "full"
    assert (sentence[4].text, sentence[4].dep_, sentence[4].head.text) == ("17.", "amod", "März")
