"""Learning abbreviations from running text."""

from spacy_hybrid.grammar_files.folders import GrammarFolder
from spacy_hybrid.pipeline.text import TextReader

TEXT = """
The cfm. rating is low. The fan has a cfm. value of 4.
We saw Cdre. Okafor. Ask Cdre. Okafor. They met Cdre. Ito, and Cdre. Ito met Okafor and Ito.
See plate. 4 and plate. 7 for the plate with a plate on a plate under a plate by a plate rack.
The dog slept. The cat slept. The hen slept. Ito slept.
"""


def test_abbreviations_are_told_from_words_that_end_sentences(command):
    rows = [line.split("\t") for line in command("abbreviations", "en", stdin=TEXT).out.splitlines()[1:]]
    assert rows == [
        ["Cdre.", "sometimes_final_abbreviations", "4"],
        ["cfm.", "sometimes_final_abbreviations", "2"],
        ["plate.", "abbreviations_before_numbers", "2"],
    ]


def test_a_folder_uses_what_was_learnt_unless_its_own_list_says_otherwise(command, tmp_path):
    assert not command("abbreviations", "en", "--output", tmp_path, stdin=TEXT).error
    (tmp_path / "spelling.toml").write_text('not_abbreviations = "cfm."')
    sentences = TextReader(GrammarFolder.open(tmp_path)).sentences("Cdre. Li asked Mr. Wu for cfm. Tom left.")
    assert [sentence.text for sentence in sentences] == ["Cdre. Li asked Mr. Wu for cfm. ", "Tom left."]
