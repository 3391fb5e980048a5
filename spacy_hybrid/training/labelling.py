"""Turns running text into trees for the default ranker to learn from, with the large ranker as the teacher.

A text is labelled in shards of whole lines. Each shard is one CoNLL-U file in the work folder, named after
its text and its teacher. So a second run labels only what is new, and a new teacher labels everything anew.
"""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ..analysis import Document, Sentence
from ..decoding import decode_lines
from ..errors import HybridError
from ..formats import conllu
from ..grammar_files.folders import GrammarFolder
from ..pipeline.runner import Runner
from ..pipeline.stages import Chain, step
from ..pipeline.text import TextReader
from ..ranker.choice import large_weights, with_ranker
from .progress import progress_bar
from .writing import replace_file

_RANKING, _PARSING = ("morphology", "cg", "ranker"), ("chunker", "topology", "parser")
# The grammar is asked only where the teacher doubts whether a phrase is a subject or an object.
_DOUBT = 1.5
_CORE = {"nsubj", "obj"}
# In a longer sentence the search takes much time, and seldom improves on the teacher.
_MOST_WORDS_TO_PARSE = 20
_WORDS_PER_SHARD = 5000


class Shard(NamedTuple):
    source: str  # the name of its text
    lines: list[str]
    words: int  # as spaces set them apart
    path: Path  # of its trees, once it is labelled


def plan_shards(folder: GrammarFolder, texts: Sequence[Path], most_words: int, work: Path) -> list[Shard]:
    """The shards of the first `most_words` words of each text. The last one is not cut short."""
    teacher = hashlib.sha256(folder.language.encode() + large_weights(folder)).hexdigest()
    shards = []
    for text in texts:
        taken = 0
        with text.open("rb") as stream:
            for lines, words in _in_shards(decode_lines(stream, str(text))):
                digest = hashlib.sha256("\n".join([teacher, *lines]).encode()).hexdigest()[:16]
                shards.append(Shard(str(text), lines, words, work / "labelled" / f"{digest}.conllu"))
                taken += words
                if taken >= most_words:
                    break
        if not taken:
            raise HybridError(f"{text}: the file has no words to label")
    return shards


def _in_shards(lines: Iterable[str]) -> Iterator[tuple[list[str], int]]:
    """Runs of lines, each with its number of words."""
    shard: list[str] = []
    words = 0
    for line in lines:
        if line.strip():
            shard.append(line.strip())
            words += len(line.split())
        if words >= _WORDS_PER_SHARD:
            yield shard, words
            shard, words = [], 0
    if shard:
        yield shard, words


def label_shards(folder: GrammarFolder, shards: Sequence[Shard]) -> None:
    """Those that are not on disk yet. If all are, the teacher is not loaded, and PyTorch is not needed."""
    missing = [shard for shard in shards if not shard.path.exists()]
    if not missing:
        return
    reader, ranking = TextReader(folder), Chain(with_ranker(folder, "large"), _RANKING)
    parsing = Runner([step(name, folder) for name in _PARSING])
    total = sum(shard.words for shard in shards)
    done = total - sum(shard.words for shard in missing)
    with progress_bar("labelling", total, "words", initial=done) as progress:
        for shard in missing:
            documents = reader.load_lines(shard.lines, shard.source)
            sentences = [sentence for document in documents for sentence in document.sentences]
            # The encoder wastes least on padding if a batch has sentences of one length.
            ranking.run([sorted(sentences, key=lambda sentence: len(sentence.words))])
            parsing.run([list(filter(_needs_the_grammar, sentences))])
            trees = [tree for tree in map(as_lesson, sentences) if tree]
            shard.path.parent.mkdir(exist_ok=True)
            text = "".join(conllu.dump([Document("", trees)], id_prefix=f"{shard.path.stem}-"))
            replace_file(shard.path, text.encode())
            progress.update(shard.words)


def _needs_the_grammar(sentence: Sentence) -> bool:
    if not sentence.arcs or len(sentence.words) > _MOST_WORDS_TO_PARSE:
        return False
    for best, *_ in sentence.arcs:
        likely = {label.partition(":")[0] for label, cost in best.labels.items() if cost < _DOUBT}
        if likely >= _CORE:
            return True
    return False


def as_lesson(sentence: Sentence) -> Sentence | None:
    """The sentence with the one tree that is worth learning, or None if it has no such tree.

    Where the grammar derives the sentence, that is the derivation's tree: the grammar has then corrected the
    teacher on agreement and valency. Elsewhere it is the teacher's own, if the heads that it likes best form
    a tree. If they do not, the teacher is in doubt.
    """
    if not sentence.ranked_tree or not any(character.isalpha() for character in sentence.text):
        return None
    lesson = Sentence(sentence.text, sentence.words)
    if sentence.parse and sentence.parse.status == "full":
        lesson.comments = ["# tree = grammar"]
        lesson.cohorts = [(reading,) for reading in sentence.parse.readings]
        lesson.ranked_tree = sentence.parse.dependencies
        return lesson
    favourite_heads = [arcs[0].head for arcs in sentence.arcs]
    if favourite_heads != [dependency.head for dependency in sentence.ranked_tree]:
        return None
    lesson.comments = ["# tree = teacher"]
    lesson.cohorts = [cohort[:1] for cohort in sentence.cohorts]
    lesson.ranked_tree = sentence.ranked_tree
    return lesson


def read_shards(shards: Sequence[Shard]) -> list[Sentence]:
    """The trees of labelled shards. A sentence that the texts repeat comes once."""
    by_text: dict[str, Sentence] = {}
    for shard in shards:
        with shard.path.open("rb") as stream:
            for document in conllu.load(decode_lines(stream, str(shard.path)), str(shard.path)):
                for sentence in document.sentences:
                    by_text.setdefault(sentence.text.strip(), sentence)
    return list(by_text.values())
