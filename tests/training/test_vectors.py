"""Training with pretrained vectors."""

import numpy as np

NOUNS, VERBS = (
    ["kapo", "mitu", "selo", "runa", "dofe", "bixa"],
    ["lemi", "tovu", "gari", "nuso", "wepa", "zodi"],
)


def test_a_word_that_the_treebank_lacks_is_known_by_its_vector(command, tmp_path):
    rows = [
        f"1\t{word}\t{word}\tX\t_\t_\t2\t{label}\t_\t_\n2\tgo\tgo\tVERB\t_\t_\t0\troot\t_\t_\n\n"
        for words, label in ((NOUNS[:4], "nsubj"), (VERBS[:4], "advcl"))
        for word in words
    ]
    (tmp_path / "train.conllu").write_text("".join(rows) * 20)
    vectors = np.repeat(np.eye(2, 8), 6, axis=0) + np.random.default_rng(0).normal(0, 0.01, (12, 8))
    np.savez(tmp_path / "vectors.npz", words=NOUNS + VERBS, vectors=vectors)
    options = "-o", tmp_path / "mine", "--vectors", tmp_path / "vectors.npz", "--epochs", 40
    assert not command("train", "en", tmp_path / "train.conllu", *options).error
    text = "".join(f"{word} go\n" for word in NOUNS[4:] + VERBS[4:])
    out = command(
        "parse", tmp_path / "mine", "--from", "lines", "--until", "ranker", "--to", "conllu", stdin=text
    ).out
    assert [line.split("\t")[7] for line in out.splitlines() if line[:2] == "1\t"] == ["nsubj"] * 2 + [
        "advcl"
    ] * 2


def test_a_file_of_another_kind_is_named(command, tmp_path):
    (tmp_path / "train.conllu").write_text("1\tgo\tgo\tVERB\t_\t_\t0\troot\t_\t_\n")
    (tmp_path / "vectors.txt").write_text("go 0.1 0.2")
    options = "-o", tmp_path / "mine", "--vectors", tmp_path / "vectors.txt"
    assert (
        "vectors.txt: expected a NumPy" in command("train", "en", tmp_path / "train.conllu", *options).error
    )
