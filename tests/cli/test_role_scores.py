"""`evaluate` on a corpus of roles."""

import json
import lzma

import pytest

TEXT = "It rained. The mayor opened the library yesterday."


def corpus(**phrases):
    roles = [
        {"label": label.replace("_", "-"), "spans": [[TEXT.index(phrase), TEXT.index(phrase) + len(phrase)]]}
        for label, phrase in phrases.items()
    ]
    return json.dumps({"text": TEXT, "predicates": [{"at": TEXT.index("opened"), "roles": roles}]}) + "\n"


def test_a_phrase_with_another_label_is_an_argument_but_not_a_role(command, tmp_path):
    path = tmp_path / "roles.jsonl.xz"
    path.write_bytes(
        lzma.compress(corpus(ARG0="The mayor", ARG2="the library", ARGM_TMP="yesterday").encode())
    )
    scores = json.loads(command("evaluate", "en", path, "--json").out)
    assert scores == {"arguments": 100, "roles": 50, "time_place": 100}


def test_two_grammars_are_compared(command, tmp_path):
    path = tmp_path / "roles.jsonl"
    path.write_text(corpus(ARG0="The mayor", ARG2="the library"))
    (tmp_path / "grammar.toml").write_text('format = 1\nextends = "en"\n')
    (tmp_path / "roles.tsv").write_text('ARG2\tOBJ\t["open"]\t[]\n')
    scores = json.loads(command("evaluate", tmp_path, path, "--against", "en", "--json").out)
    assert (scores["roles"], scores["against"]["roles"]) == (100, 50)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("{", "not JSON"),
        ("[]", "'text'"),
        ('{"text": "Go.", "predicates": [{"at": 0, "roles": [{"label": "ARG0", "spans": [1]}]}]}', "'spans'"),
    ],
)
def test_a_bad_line_is_named(command, tmp_path, line, cause):
    path = tmp_path / "roles.jsonl"
    path.write_text(corpus() + line)
    error = command("evaluate", "en", path).error
    assert "roles.jsonl:2" in error
    assert cause in error
