"""The pretrained encoder, with a tiny transformer of random weights in its place."""

import shutil
import string

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from teachers import TINY_GRAMMAR, labels, treebank

from spacy_hybrid import HybridError
from spacy_hybrid.ranker.large import load_encoder

torch = pytest.importorskip("torch")
transformers = pytest.importorskip("transformers")
tokenizers = pytest.importorskip("tokenizers")

MARKS = {"pad_token": "[PAD]", "unk_token": "[UNK]", "cls_token": "[CLS]", "sep_token": "[SEP]"}
# Each letter is a piece, and the encoder reads this many at once.
WINDOW = 16
WORDS = st.text(string.ascii_lowercase, min_size=1, max_size=4)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("encoder")
    pieces = [*MARKS.values(), *string.ascii_lowercase, *(f"##{c}" for c in string.ascii_lowercase)]
    vocabulary = {piece: number for number, piece in enumerate(pieces)}
    splitter = tokenizers.Tokenizer(tokenizers.models.WordPiece(vocabulary, unk_token="[UNK]"))
    splitter.normalizer = tokenizers.normalizers.BertNormalizer()
    transformers.PreTrainedTokenizerFast(tokenizer_object=splitter, **MARKS).save_pretrained(path)
    torch.manual_seed(0)
    config = transformers.BertConfig(
        vocab_size=len(pieces),
        hidden_size=8,
        num_hidden_layers=9,
        num_attention_heads=2,
        intermediate_size=8,
        max_position_embeddings=WINDOW + 4,
        initializer_range=0.5,
    )
    transformers.BertModel(config).save_pretrained(path)
    return path


@pytest.fixture(scope="module")
def reference(folder):
    """The vectors of a run of pieces, read all by itself by the whole transformer."""
    tokenizer = transformers.AutoTokenizer.from_pretrained(folder)
    model = transformers.AutoModel.from_pretrained(folder)

    def read(pieces):
        numbers = tokenizer.convert_tokens_to_ids(["[CLS]", *pieces, "[SEP]"])
        with torch.no_grad():
            layers = model(torch.tensor([numbers]), output_hidden_states=True).hidden_states
        return torch.cat([sum(layers[3:6]) / 3, sum(layers[6:9]) / 3], dim=-1)[0, 1:-1].numpy()

    return read


@settings(max_examples=15)
@given(st.lists(st.lists(WORDS, min_size=1, max_size=4), max_size=4))
def test_a_word_is_the_mean_of_its_pieces_whatever_shares_its_batch(folder, reference, sentences):
    for words, vectors in zip(sentences, load_encoder(str(folder)).encode(sentences), strict=True):
        pieces = [piece for word in words for piece in [word[0], *(f"##{c}" for c in word[1:])]]
        by_word = np.split(reference(pieces), np.cumsum([len(word) for word in words])[:-1])
        assert np.allclose(vectors, [own.mean(axis=0) for own in by_word], atol=0.01)


@pytest.mark.parametrize("length", [WINDOW + 1, 2 * WINDOW, 3 * WINDOW + 3])
def test_each_word_of_a_long_sentence_is_read_with_context_on_both_sides(folder, reference, length):
    words = list(np.random.default_rng(0).choice(list(string.ascii_lowercase), length))
    [vectors] = load_encoder(str(folder)).encode([words])
    windows = {start: reference(words[start : start + WINDOW]) for start in range(length - WINDOW + 1)}
    assert len(vectors) == length
    for place, vector in enumerate(vectors):
        first, last = max(0, place - WINDOW // 4), min(length - 1, place + WINDOW // 4)
        around = [
            own[place - start] for start, own in windows.items() if start <= first <= last < start + WINDOW
        ]
        assert any(np.allclose(vector, own, atol=0.01) for own in around)


def test_odd_words_get_a_vector_each(folder):
    [vectors] = load_encoder(str(folder)).encode([["\x00", "[SEP]", "a" * 90, "猫"]])
    assert vectors.shape == (4, 16)
    assert np.isfinite(vectors).all()


@pytest.mark.parametrize("lost", ["config.json", "model.safetensors", "tokenizer.json"])
def test_a_folder_that_lacks_a_file_is_named(folder, tmp_path, lost):
    broken = shutil.copytree(folder, tmp_path / "broken", ignore=shutil.ignore_patterns(lost))
    with pytest.raises(HybridError, match=r"the encoder '.*broken'"):
        load_encoder(str(broken))


def test_a_ranker_is_trained_on_a_folder_and_follows_it_when_it_moves(command, folder, tmp_path, monkeypatch):
    first = shutil.copytree(folder, tmp_path / "first")
    (tmp_path / "train.conllu").write_text(treebank("doer"))
    options = "--output", tmp_path / "mine", "--encoder", first, "--epochs", 4
    assert not command("train-large", f"{TINY_GRAMMAR}={tmp_path / 'train.conllu'}", *options).error
    monkeypatch.setenv("SPACY_HYBRID_ENCODER", str(first.rename(tmp_path / "second")))
    options = "--ranker", "large", "--until", "ranker", "--to", "conllu"
    assert labels(command("parse", tmp_path / "mine", *options, stdin="cats run").out) == ["doer"]
