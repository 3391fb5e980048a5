"""Writes docs/comparison.md and its plot: accuracy and speed beside spaCy, and what each stage adds.

    python benchmarks/report.py DATA [--resume FOLDER] [--runs 3]

DATA has a folder for each language, with train.conllu and dev.conllu. --resume keeps each measurement, and
repeats none that the folder has. Needs matplotlib, psutil, the extra `large`, and the released pipelines that
speed.py names. Training spaCy on our own data takes hours, so that accuracy is read from peer-accuracy.tsv.
"""

from __future__ import annotations

import argparse
import json
import statistics
import tempfile
import time
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import released
from speed import RELEASED, compare, run, texts_of, words_a_second

from spacy_hybrid import load
from spacy_hybrid.analysis import Document, Sentence
from spacy_hybrid.cli.options import read_treebank
from spacy_hybrid.grammar_files.folders import GrammarFolder, languages
from spacy_hybrid.pipeline.stages import Chain
from spacy_hybrid.pipeline.table import STAGES

_DOCS = Path(__file__).parent.parent / "docs"
_RUNS = {
    "whole": "--given words",
    "large": "--given words --ranker large",
    "text": "--given text",
    "shuffled": "--given shuffled",
    "no parser": "--given words --until ranker",
    "no guides": "--given words --disable chunker --disable topology",
    "no cg": "--given words --disable cg",
    "cg": "--given tags --until cg",
    "tagged rules": "--given tags --disable ranker",
    "tagged rules, no cg": "--given tags --disable ranker --disable cg",
}
_SENTENCES_TIMED = 400


def evaluate(lang: str, treebank: Path, options: str) -> dict[str, float]:
    return json.loads(run("-m", "spacy_hybrid", "evaluate", lang, treebank, "--json", *options.split()))


def sentence_times(lang: str, data: Path) -> list[tuple[int, float]]:
    """The words and the milliseconds of each sentence, parsed by itself after as many others."""
    chain, times = Chain(GrammarFolder.open(lang), STAGES), []
    for name in ("train", "dev"):
        gold = [s for document in read_treebank(data / f"{name}.conllu") for s in document.sentences]
        times = []
        for one in gold[:: max(1, len(gold) // _SENTENCES_TIMED)]:
            sentence = Sentence(one.text, [w._replace(xpos="") for w in one.words])
            start = time.process_time()
            list(chain.annotate([Document("", [sentence])]))
            times.append((len(one.words), 1000 * (time.process_time() - start)))
    return times


def memory_together(data: Path) -> float:
    """Megabytes with every language loaded, each having parsed a page."""
    import psutil

    pipelines = {lang: load(lang) for lang in languages()}
    for lang, nlp in pipelines.items():
        nlp(" ".join(texts_of(data / lang / "dev.conllu").documents)[:3000])
    return psutil.Process().memory_info().rss / 2**20


def plot(times: dict[str, list[tuple[int, float]]]) -> None:
    from matplotlib.figure import Figure

    axes = Figure(figsize=(7, 3.6), layout="constrained").subplots()
    for lang, points in times.items():
        axes.scatter(*zip(*points, strict=True), s=6, alpha=0.5, label=lang)
    axes.set(xscale="log", yscale="log", xlabel="words in the sentence", ylabel="milliseconds")
    axes.legend(markerscale=2)
    axes.figure.savefig(_DOCS / "time-by-length.png", dpi=100)


def tail(points: list[tuple[int, float]]) -> float:
    costs = [milliseconds / words for words, milliseconds in points]
    return statistics.quantiles(costs, n=100)[-1] / statistics.median(costs)


def table(title: str, rows: dict[str, Iterable[float | None]], digits: int = 1) -> str:
    lines = [[title, *languages()], ["---"] * (1 + len(languages()))]
    lines += [[name, *["" if v is None else f"{v:,.{digits}f}" for v in row]] for name, row in rows.items()]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def page(scores: list[dict], speeds: list[tuple[dict, dict]], times: dict, together: float) -> str:
    def row(name: str, figure: str) -> list[float | None]:
        return [own[name].get(figure) for own in scores]

    def both(names: dict[str, str], *figures: str) -> dict:
        return {
            f"{label}: {figure}": row(name, figure) for figure in figures for name, label in names.items()
        }

    peer_costs, own_costs = zip(*speeds, strict=True)
    theirs, ours = list(map(words_a_second, peer_costs)), list(map(words_a_second, own_costs))
    shallow = [words_a_second(own, "hybrid_topology") for own in own_costs]
    accuracy: dict[str, Iterable[float | None]] = {}
    for line in Path(__file__).with_name("peer-accuracy.tsv").read_text().splitlines()[2:]:
        name, *recorded = line.split("\t")
        accuracy |= {name: row("whole", name), f"spaCy's {name}": map(float, recorded)}
    accuracy |= {f"{name} with the large ranker": row("large", name) for name in ("las", "core_args")}
    beside_released = {
        f"{figure}: {side}": row(side, figure)
        for figure in ("subjects", "objects", "lemmas")
        for side in ("spacy-hybrid", "spaCy")
    }
    accuracy |= {"las from running text": row("text", "las")}
    statuses = {
        f"{s}: {name}": row("whole", figure.format(s))
        for s in ("full", "relaxed", "partial")
        for name, figure in (("sentences", "{}_parses"), ("las", "las_{}"))
    }
    stages = {
        "whole": "every stage",
        "no parser": "no parser",
        "no guides": "no chunks or fields",
        "no cg": "no Constraint Grammar",
    }
    claim = {"tagged rules": "with function tags", "tagged rules, no cg": "without"}
    ratios = {
        name: [own / peer for own, peer in zip(side, theirs, strict=True)]
        for name, side in (("whole pipeline", ours), ("up to the chunker", shallow))
    }
    by_stage = {
        name.removeprefix("hybrid_"): [own[name] for own in own_costs]
        for name in own_costs[0]
        if name != "memory"
    }
    memory = {
        "spaCy": [peer["memory"] for peer in peer_costs],
        "spacy-hybrid": [own["memory"] for own in own_costs],
    }
    return "\n".join([
        "# Accuracy and speed\n",
        "`python benchmarks/report.py DATA` writes this page.\n"
        "[Results](results.md) has the data and the machine.\n",
        "## Beside spaCy's released pipelines\n",
        "These are what a user of spaCy has today: " + ", ".join(f"`{n}`" for n in RELEASED.values()) + ".\n"
        "Both sides parse the running text of the development files. The figures are the F1 of the words\n"
        "that are subjects, the F1 of the nouns that are objects with no preposition, and the share of\n"
        "nouns, verbs and adjectives with the right lemma.\n",
        table("from running text", beside_released),
        "The two sides had different data. We had [the training files](results.md#data), from the\n"
        "same treebanks as the test, and a million words that our teacher labelled. The Catalan, Spanish\n"
        "and Italian pipelines had the whole training part of the tested treebank: several times our\n"
        "gold data. The German and English ones had TIGER and OntoNotes, which are larger still, but are\n"
        "other text, labelled by other conventions. So the test favours us in German and English.\n",
        "## Accuracy\n",
        "Here spaCy is its small pipeline, trained on our training file alone:\n"
        "`spacy init config -o efficiency -p morphologizer,trainable_lemmatizer,parser`.\n"
        "Its accuracy is a recorded figure, and all else here is measured anew.\n",
        table("given the words", accuracy),
        table("by status", statuses | {"full, on shuffled words": row("shuffled", "full_parses")}),
        "## What each stage adds\n",
        table("given the words", both(stages, "las", "core_args")),
        "Badia and Egea hold that function tags make unification parsing feasible.\n"
        "This is the parser with no ranker, given the treebank's parts of speech and features:\n",
        table("rules alone", both(claim, "las", "core_args", "full_parses")),
        table("Constraint Grammar alone", {n: row("cg", n) for n in ("func_recall", "func_per_word")}, 2),
        "## Speed\n",
        "Beside the released pipelines, in CPU time, on running text, after 35,000 words of other text.\n"
        "A ratio can move by a third between runs. PyTorch was installed, so spaCy loaded it,\n"
        "and both sides' memory includes it.\n",
        table("words a second", {"spaCy": theirs, "spacy-hybrid": ours}, 0),
        table("ratio to spaCy", ratios, 2),
        table("microseconds a word", by_stage, 0),
        table("peak megabytes", memory, 0),
        f"All five languages in one process take {together:.0f} MB after a page of text each.\n",
        "![Time against sentence length](time-by-length.png)\n",
        table("cost per word, over the median", {"slowest sentence in 100": map(tail, times.values())}),
    ])  # fmt: skip


def apart(measure: Callable[..., Any], *arguments: object) -> Any:
    """Measures in another process: this one stays small, since its children inherit its peak memory."""
    with ProcessPoolExecutor(1) as process:
        return process.submit(measure, *arguments).result()


def kept(path: Path, measure: Callable[..., Any], *arguments: object) -> Any:
    if not path.exists():
        path.write_text(json.dumps(apart(measure, *arguments)))
    return json.loads(path.read_text())


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    options.add_argument("data", type=Path)
    options.add_argument("--resume", type=Path)
    options.add_argument("--runs", type=int, default=3)
    args = options.parse_args()
    scores, speeds, times, together = [], [], {}, apart(memory_together, args.data)
    with tempfile.TemporaryDirectory() as scratch:
        for lang in languages():
            data, home = args.data / lang, (args.resume or Path(scratch)) / lang
            train, dev, peer = data / "train.conllu", data / "dev.conllu", RELEASED[lang]
            home.mkdir(parents=True, exist_ok=True)
            speeds.append(kept(home / "speed.json", compare, lang, train, dev, peer, args.runs))
            times[lang] = kept(home / "times.json", sentence_times, lang, data)
            scores.append({n: kept(home / f"{n}.json", evaluate, lang, dev, f) for n, f in _RUNS.items()})
            for side, pipeline in (("spacy-hybrid", "default"), ("spaCy", peer)):
                scores[-1][side] = kept(home / f"{side}.json", released.scores, pipeline, lang, dev)
    plot(times)
    (_DOCS / "comparison.md").write_text(page(scores, speeds, times, together), "utf-8")


if __name__ == "__main__":
    main()
