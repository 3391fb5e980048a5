"""What the tests of the large ranker share: a tiny treebank, and an encoder that needs no PyTorch."""

import zlib
from pathlib import Path

import numpy as np

TINY_GRAMMAR = Path(__file__).parent / "samples" / "grammar-1"
NOUNS = ["cats", "dogs", "birds", "girls"]
VERBS = ["sleep", "run", "sing"]


def treebank(label):
    """Sentences like *cats sleep*, whose noun has this label."""
    return "".join(
        f"1\t{noun}\t{noun[:-1]}\tNOUN\t_\tNumber=Plur\t2\t{label}\t_\t_\n"
        f"2\t{verb}\t{verb}\tVERB\t_\tVerbForm=Fin\t0\troot\t_\t_\n\n"
        for noun in NOUNS
        for verb in VERBS
    )


def tiny_folder(path, language, large_weights=None):
    """A grammar that knows *cats run*, and compiles at once."""
    path.mkdir()
    (path / "grammar.toml").write_text(f'language = "{language}"\nextends = "{TINY_GRAMMAR.as_posix()}"\n')
    if large_weights:
        (path / "large-ranker.msgpack").write_bytes(large_weights.read_bytes())
    return path


class SpellingEncoder:
    """Gives each spelling a random vector of its own, and counts the sentences that it has read."""

    width = 8

    def __init__(self):
        self.read = 0

    def encode(self, sentences):
        self.read += len(sentences)
        return [np.array([self._vector(word) for word in words], "f2") for words in sentences]

    def _vector(self, word):
        return np.random.default_rng(zlib.crc32(word.encode())).normal(size=self.width)


def labels(conllu):
    """Those of the first word of each sentence."""
    return [line.split("\t")[7] for line in conllu.splitlines() if line.startswith("1\t")]
