"""How the pipeline starts, how its memory grows, and what a second worker adds.

    python benchmarks/scale.py start|workers LANG TRAIN.conllu [--peer PIPELINE]
    python benchmarks/scale.py memory|line LANG TEXT.txt

start    seconds to the first parse, beside importing spaCy and loading its released pipeline
memory   resident memory while the lines of a text are parsed, inside memory zones
line     seconds and peak memory for 1 MB of the text's words, on one line and with no stop
workers  `spacy-hybrid corpus` on the treebank's text, with one worker and with two
"""

from __future__ import annotations

import argparse
import json
import resource
import tempfile
import time
from pathlib import Path

from speed import RELEASED, run, texts_of

_COMMAND = "-m", "spacy_hybrid"
# So that starting the cluster is a small part of the run, as it is on a real corpus.
_COPIES = 10
_LINES_PER_ZONE, _WORDS_PER_REPORT = 100, 100_000


def seconds(*arguments: object) -> float:
    start = time.perf_counter()
    run(*arguments)
    return time.perf_counter() - start


def start(lang: str, treebank: Path, peer: str | None, folder: Path) -> None:
    (folder / "one.txt").write_text(texts_of(treebank).documents[0][:100], "utf-8")
    loading = "-c", "import spacy, sys; spacy.load(sys.argv[1])", peer or RELEASED[lang]
    rounds = [(seconds(*loading), seconds(*_COMMAND, "parse", lang, folder / "one.txt")) for _ in range(5)]
    theirs, ours = map(min, zip(*rounds, strict=True))
    print(f"spaCy {theirs:.2f} s, spacy-hybrid {ours:.2f} s, ratio {ours / theirs:.2f}")


def memory(lang: str, text: Path) -> None:
    import psutil

    import spacy_hybrid

    nlp, lines = spacy_hybrid.load(lang), text.read_text("utf-8").splitlines()
    words = reported = 0
    for place in range(0, len(lines), _LINES_PER_ZONE):
        with nlp.memory_zone():
            words += sum(map(len, nlp.pipe(lines[place : place + _LINES_PER_ZONE])))
        if words >= reported + _WORDS_PER_REPORT:
            reported = words
            print(f"{words:>9,} words {psutil.Process().memory_info().rss / 2**20:.0f} MB", flush=True)


def line(lang: str, text: Path, folder: Path) -> None:
    words = filter(str.isalpha, text.read_text("utf-8").lower().split())
    (folder / "line.txt").write_text(" ".join(words)[:1_000_000], "utf-8")
    taken = seconds(*_COMMAND, "parse", lang, folder / "line.txt", "--to", "conllu")
    print(f"{taken:.0f} s, {resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 2**10:.0f} MB")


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
    options.add_argument("what", choices=["start", "memory", "line", "workers"])
    options.add_argument("lang")
    options.add_argument("file", type=Path)
    options.add_argument("--peer", help="another spaCy pipeline than the released one")
    args = options.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        if args.what == "start":
            start(args.lang, args.file, args.peer, Path(folder))
        elif args.what == "memory":
            memory(args.lang, args.file)
        elif args.what == "line":
            line(args.lang, args.file, Path(folder))
        else:
            workers(args.lang, args.file, Path(folder))


if __name__ == "__main__":
    main()
