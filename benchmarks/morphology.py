"""Words per second of morphological analysis on 100,000 words, beside lt-proc, on one core.

    python benchmarks/morphology.py LANG ANALYSER.bin TREEBANK.conllu...

ANALYSER.bin is an Apertium analyser of the language. The text is that of the treebanks. Loading is left
out of both sides' time. Our first pass starts with empty caches, and the second finds them warm.
"""

from __future__ import annotations

import argparse
import re
import subprocess
import time
from pathlib import Path

from spacy_hybrid import Morphology

_WORDS = 100_000


def peer_seconds(analyser: Path, text: str) -> float:
    def run(given: str) -> float:
        start = time.perf_counter()
        subprocess.run(["lt-proc", analyser], input=given, stdout=subprocess.DEVNULL, text=True, check=True)
        return time.perf_counter() - start

    return min(run(text) for _ in range(3)) - min(run("") for _ in range(3))


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    options.add_argument("lang")
    options.add_argument("analyser", type=Path)
    options.add_argument("treebanks", type=Path, nargs="+")
    args = options.parse_args()
    lines = [line for path in args.treebanks for line in path.read_text("utf-8").splitlines()]
    rows = [line.split("\t") for line in lines if "\t" in line]
    words = [form for number, form, *_ in rows if number.isdecimal()][:_WORDS]
    escaped = re.sub(r"[\[\]^$/\\<>@{}]", r"\\\g<0>", " ".join(words))
    peer = len(words) / peer_seconds(args.analyser, escaped + "\n")
    print(f"{len(words)} words\n{'lt-proc':<14}{peer:>10.0f} words a second")
    analyze = Morphology(args.lang).analyze
    for name in ("empty cache", "warm cache"):
        start = time.perf_counter()
        for word in words:
            analyze(word)
        speed = len(words) / (time.perf_counter() - start)
        print(f"{name:<14}{speed:>10.0f} words a second, ratio {speed / peer:.2f}")


if __name__ == "__main__":
    main()
