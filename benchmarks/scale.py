"""How the pipeline starts, how its memory grows, and what a second worker adds.

    python benchmarks/scale.py start|memory|workers LANG TRAIN.conllu [--peer PIPELINE]

start    seconds to the first parse, beside importing spaCy and loading a small pipeline
memory   resident memory while the treebank's text is parsed again and again, inside memory zones
workers  `spacy-hybrid corpus` on that text, with one worker and with two
"""

from __future__ import annotations

import argparse
import json
import tempfile
import time
from itertools import cycle
from pathlib import Path

from speed import run, texts_of, train_peer

_COMMAND = "-m", "spacy_hybrid"
# So that starting the cluster is a small part of the run, as it is on a real corpus.
_COPIES = 10


def seconds(*arguments: object) -> float:
    start = time.perf_counter()
    run(*arguments)
    return time.perf_counter() - start


def start(lang: str, treebank: Path, peer: Path | None, folder: Path) -> None:
    (folder / "one.txt").write_text(texts_of(treebank).documents[0][:100], "utf-8")
    loading = "-c", "import spacy, sys; spacy.load(sys.argv[1])", peer or train_peer(lang, treebank, folder)
    rounds = [(seconds(*loading), seconds(*_COMMAND, "parse", lang, folder / "one.txt")) for _ in range(5)]
    theirs, ours = map(min, zip(*rounds, strict=True))
    print(f"spaCy {theirs:.2f} s, spacy-hybrid {ours:.2f} s, ratio {ours / theirs:.2f}")


def memory(lang: str, treebank: Path) -> None:
    import psutil

    import spacy_hybrid

    nlp, texts = spacy_hybrid.load(lang), texts_of(treebank).documents
    words, marks = 0, [100_000, 300_000, 1_000_000]
    for batch in cycle([texts[place : place + 10] for place in range(0, len(texts), 10)]):
        with nlp.memory_zone():
            words += sum(map(len, nlp.pipe(batch)))
        if words >= marks[0]:
            print(f"{marks.pop(0):>9,} words {psutil.Process().memory_info().rss / 2**20:.0f} MB", flush=True)
        if not marks:
            return


def workers(lang: str, treebank: Path, folder: Path) -> None:
    lines = [json.dumps({"text": text}) + "\n" for text in texts_of(treebank).documents]
    (folder / "in.jsonl").write_text("".join(lines * _COPIES))
    options = "--to", "conllu", "--shard-size", 20_000, "--workers"
    one, two = (
        seconds(*_COMMAND, "corpus", lang, folder / "in.jsonl", folder / str(n), *options, n) for n in (1, 2)
    )
    print(f"one worker {one:.0f} s, two {two:.0f} s, ratio {one / two:.2f}")


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    options.add_argument("what", choices=["start", "memory", "workers"])
    options.add_argument("lang")
    options.add_argument("treebank", type=Path)
    options.add_argument("--peer", type=Path, help="a spaCy pipeline to use instead of training one")
    args = options.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        if args.what == "start":
            start(args.lang, args.treebank, args.peer, Path(folder))
        elif args.what == "memory":
            memory(args.lang, args.treebank)
        else:
            workers(args.lang, args.treebank, Path(folder))


if __name__ == "__main__":
    main()
