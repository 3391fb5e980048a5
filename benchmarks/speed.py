"""Words per second and peak memory of the whole pipeline, beside a small spaCy pipeline, on one core.

    python benchmarks/speed.py LANG TRAIN.conllu TEST.conllu

The peer is trained on TRAIN for a few hundred steps, which is enough to give it its real speed. Each
pipeline then parses the text of TEST once, in a fresh process, so nothing has been cached from it.
"""

from __future__ import annotations

import argparse
import json
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ONE_CORE = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_PEER_STEPS = 300
SENTENCES_PER_DOC = 10
_OURS = "spacy_hybrid"


def run(*arguments: object) -> str:
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(
        command, env=os.environ | ONE_CORE, check=True, stdout=subprocess.PIPE, text=True
    ).stdout


def train_peer(lang: str, treebank: Path, folder: Path) -> Path:
    config, corpus = folder / "peer.cfg", folder / f"{treebank.stem}.spacy"
    components = "morphologizer,trainable_lemmatizer,parser"
    run("-m", "spacy", "init", "config", config, "-l", lang, "-o", "efficiency", "-p", components)
    run("-m", "spacy", "convert", treebank, folder, "-c", "conllu", "-n", SENTENCES_PER_DOC)
    settings = {
        "paths.train": corpus,
        "paths.dev": corpus,
        "corpora.dev.limit": 10,
        "training.max_steps": _PEER_STEPS,
    }
    run(
        "-m",
        "spacy",
        "train",
        config,
        "-o",
        folder,
        *[f"--{name}={value}" for name, value in settings.items()],
    )
    return folder / "model-last"


def measure(pipeline: str, lang: str, treebank: Path) -> dict[str, float]:
    import spacy

    lines = treebank.read_text(encoding="utf-8").splitlines()
    sentences = [line.partition("=")[2].strip() for line in lines if line.startswith("# text =")]
    texts = [
        " ".join(sentences[n : n + SENTENCES_PER_DOC]) for n in range(0, len(sentences), SENTENCES_PER_DOC)
    ]
    words = sum(line.partition("\t")[0].isdecimal() for line in lines)
    nlp = spacy.load(pipeline, config={"nlp.lang": lang})
    nlp("1")  # whatever loads on first use is not parsing
    start = time.perf_counter()
    for _ in nlp.pipe(texts):
        pass
    seconds = time.perf_counter() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return {"speed": words / seconds, "memory": peak}


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    options.add_argument("lang")
    options.add_argument("train", type=Path)
    options.add_argument("test", type=Path)
    options.add_argument("--peer", type=Path, help="a spaCy pipeline to use instead of training one")
    options.add_argument("--runs", type=int, default=3)
    options.add_argument("--measure", help=argparse.SUPPRESS)
    args = options.parse_args()
    if args.measure:
        print(json.dumps(measure(args.measure, args.lang, args.test)))
        return
    with tempfile.TemporaryDirectory() as folder:
        pipelines = {
            "spaCy": args.peer or train_peer(args.lang, args.train, Path(folder)),
            "spacy-hybrid": _OURS,
        }
        results: dict[str, list[dict[str, float]]] = {name: [] for name in pipelines}
        for _ in range(args.runs):
            for name, pipeline in pipelines.items():
                results[name].append(
                    json.loads(run(__file__, args.lang, args.train, args.test, "--measure", pipeline))
                )
    speeds = {name: statistics.median(result["speed"] for result in runs) for name, runs in results.items()}
    for name, runs in results.items():
        memory = max(result["memory"] for result in runs)
        print(f"{name:<14}{speeds[name]:>7.0f} words a second {memory:>6.0f} MB")
    print(f"ratio {speeds['spacy-hybrid'] / speeds['spaCy']:.2f}")


if __name__ == "__main__":
    main()
