"""Words per second and peak memory of the whole pipeline, beside spaCy's released one, on one core.

    python benchmarks/speed.py LANG TRAIN.conllu TEST.conllu

Each pipeline starts in a fresh process, warms up on 35,000 words of TRAIN, and is timed on the text of TEST,
in CPU time. The peer must be installed, and is loaded whole.
"""

from __future__ import annotations

import argparse
import json
import os
import resource
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

ONE_CORE = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
RELEASED = {
    "ca": "ca_core_news_md",
    "de": "de_core_news_sm",
    "en": "en_core_web_sm",
    "es": "es_core_news_md",
    "it": "it_core_news_md",
}
_WARMING_WORDS = 35_000
SENTENCES_PER_DOC = 10
_OURS = "spacy_hybrid"


def run(*arguments: object) -> str:
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(
        command, env=os.environ | ONE_CORE, check=True, stdout=subprocess.PIPE, text=True
    ).stdout


class Texts(NamedTuple):
    documents: list[str]
    words: int  # in all of them


def texts_of(treebank: Path) -> Texts:
    lines = treebank.read_text(encoding="utf-8").splitlines()
    sentences = [line.partition("=")[2].strip() for line in lines if line.startswith("# text =")]
    texts = [
        " ".join(sentences[n : n + SENTENCES_PER_DOC]) for n in range(0, len(sentences), SENTENCES_PER_DOC)
    ]
    return Texts(texts, sum(line.partition("\t")[0].isdecimal() for line in lines))


def _timed(docs: Iterator[Any], name: str, seconds: dict[str, float]) -> Iterator[Any]:
    while True:
        start = time.process_time()
        doc = next(docs, None)
        seconds[name] += time.process_time() - start
        if doc is None:
            return
        yield doc


def measure(pipeline: str, lang: str, train: Path, test: Path) -> dict[str, float]:
    """Microseconds a word for each component, and megabytes as `memory`."""
    import spacy

    nlp = spacy.load(pipeline, config={"nlp.lang": lang})
    warming, size = texts_of(train)
    for _ in nlp.pipe(warming[: len(warming) * _WARMING_WORDS // size]):
        pass
    texts, words = texts_of(test)
    # The components are chained as in `nlp.pipe`, so the time of each includes all those before it.
    seconds = dict.fromkeys(["tokenizer", *nlp.pipe_names], 0.0)
    docs = _timed(map(nlp.make_doc, texts), "tokenizer", seconds)
    for name, component in nlp.pipeline:
        docs = _timed(component.pipe(docs, batch_size=nlp.batch_size), name, seconds)
    for _ in docs:
        pass
    costs = {
        name: 1e6 * (total - before) / words
        for (name, total), before in zip(seconds.items(), [0.0, *seconds.values()], strict=False)
    }
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return costs | {"memory": peak}


def compare(
    lang: str, train: Path, test: Path, peer: str, runs: int
) -> tuple[dict[str, float], dict[str, float]]:
    """The medians for the peer and for us."""
    rounds = [
        [json.loads(run(__file__, lang, train, test, "--measure", pipeline)) for pipeline in (peer, _OURS)]
        for _ in range(runs)
    ]
    theirs, ours = (
        {name: statistics.median(result[name] for result in side) for name in side[0]}
        for side in zip(*rounds, strict=True)
    )
    return theirs, ours


def words_a_second(costs: dict[str, float], until: str = "memory") -> float:
    """Of the components before that one."""
    return 1e6 / sum(list(costs.values())[: list(costs).index(until)])


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    options.add_argument("lang")
    options.add_argument("train", type=Path)
    options.add_argument("test", type=Path)
    options.add_argument("--peer", help="another spaCy pipeline to compare with")
    options.add_argument("--runs", type=int, default=3)
    options.add_argument("--measure", help=argparse.SUPPRESS)
    args = options.parse_args()
    if args.measure:
        print(json.dumps(measure(args.measure, args.lang, args.train, args.test)))
        return
    theirs, ours = compare(args.lang, args.train, args.test, args.peer or RELEASED[args.lang], args.runs)
    for name, costs in (("spaCy", theirs), ("spacy-hybrid", ours)):
        print(f"{name:<14}{words_a_second(costs):>7.0f} words a second {costs['memory']:>6.0f} MB")
    print(f"ratio {words_a_second(ours) / words_a_second(theirs):.2f}")


if __name__ == "__main__":
    main()
