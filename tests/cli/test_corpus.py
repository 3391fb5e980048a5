"""`spacy-hybrid corpus`, on real Dask clusters on loopback."""

import csv
import json
import os
import signal
import subprocess
import sys
import time

import pytest
import spacy
from distributed import Client, LocalCluster
from spacy.tokens import DocBin

import spacy_hybrid
from spacy_hybrid.cli.corpus.reading import WORKER_DIED


@pytest.fixture(scope="module")
def cluster():
    settings = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **settings) as cluster:
        yield cluster


def shards(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def test_a_run_that_loses_a_worker_and_its_client_resumes(cluster, tmp_path):
    ids = [f"doc-{number}" for number in range(150)]
    texts = [f"La Maria va comprar {n + 2} llibres. Els va llegir ahir. " * 4 for n in range(len(ids))]
    (tmp_path / "in.jsonl").write_text(
        "".join(json.dumps({"id": i, "text": t}) + "\n" for i, t in zip(ids, texts, strict=True))
    )

    def command(output):
        options = "--to", "conllu", "--shard-size", "300", "--scheduler", cluster.scheduler_address
        return [sys.executable, "-m", "spacy_hybrid", "corpus", "ca", tmp_path / "in.jsonl", output, *options]

    def written():
        return len(list((tmp_path / "broken").glob("*.conllu")))

    with Client(cluster) as client, subprocess.Popen(command(tmp_path / "broken")) as first:
        worker, _ = client.run(os.getpid).values()
        wait_for(lambda: written() >= 3)
        os.kill(worker, signal.SIGKILL)
        enough = written() + 8
        wait_for(lambda: written() >= enough)
        first.kill()
    assert written() < 75
    resumed = subprocess.run(command(tmp_path / "broken"), capture_output=True, text=True, check=True)
    assert "from an earlier run" in resumed.stderr
    subprocess.run(command(tmp_path / "clean"), check=True)
    assert shards(tmp_path / "broken") == shards(tmp_path / "clean")
    lines = b"".join(data for _, data in sorted(shards(tmp_path / "broken").items())).decode().splitlines()
    assert [line.split()[-1] for line in lines if line.startswith("# newdoc")] == ids


def test_failed_documents_are_listed_and_can_be_mended(cluster, tmp_path, command):
    source, output = tmp_path / "in.jsonl", tmp_path / "out"
    options = "corpus", "ca", source, output, "--scheduler", cluster.scheduler_address, "--shard-size", 1
    source.write_text('{"id": "a", "text": "Plou."}\n{"id": "b"}\n{oops\n')
    assert not command(*options, "--to", "jsonl").error
    first, second = (line.split("\t") for line in (output / "failed.tsv").read_text().splitlines())
    assert (
        first[0],
        "in.jsonl:2: expected a string" in first[1],
        "in.jsonl:3: this is not JSON" in second[1],
    ) == ("b", True, True)
    assert "begun with another --to" in command(*options, "--to", "conllu").error
    source.write_text('{"id": "a", "text": "Plou."}\n{"id": "b", "text": "Neva."}\n')
    assert not command(*options, "--to", "jsonl").error
    assert [json.loads(data)["id"] for _, data in sorted(shards(output).items())] == ["a", "b"]


def test_a_folder_on_a_local_cluster(tmp_path):
    (tmp_path / "in" / "news").mkdir(parents=True)
    (tmp_path / "in" / "news" / "one.txt").write_bytes("Arriben del Japó.".encode("cp1252"))
    command = [sys.executable, "-m", "spacy_hybrid", "corpus", "ca", "in", "out", "--workers", "1"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.stderr.startswith("documents: 1; sentences: 1,")
    spacy_hybrid.register_extensions()
    [doc] = DocBin().from_disk(tmp_path / "out" / "000000.spacy").get_docs(spacy.blank("ca").vocab)
    assert (doc.user_data["id"], doc.text, doc[:]._.status) == ("news/one.txt", "Arriben del Japó.", "full")


def test_a_folder_with_other_files_is_left_alone(tmp_path, command):
    (tmp_path / "in.jsonl").write_text('{"text": "Plou."}')
    assert "holds other files" in command("corpus", "ca", tmp_path / "in.jsonl", tmp_path).error


def test_a_run_that_parses_nothing_fails_and_lists_its_ids_safely(cluster, tmp_path, command):
    ids = ["=1+1", '"Hamlet, act 1', "b"]
    (tmp_path / "in.jsonl").write_text("".join(json.dumps({"id": name}) + "\n" for name in ids))
    options = "--scheduler", cluster.scheduler_address
    assert "no document" in command("corpus", "ca", tmp_path / "in.jsonl", tmp_path / "out", *options).error
    with (tmp_path / "out" / "failed.tsv").open(newline="") as stream:
        assert [row[0] for row in csv.reader(stream, delimiter="\t")] == ["'=1+1", '"Hamlet, act 1', "b"]


def test_linked_folders_are_read_once_and_other_formats_are_named(cluster, tmp_path, command):
    source, elsewhere = tmp_path / "in", tmp_path / "elsewhere"
    for folder in (source, elsewhere):
        folder.mkdir()
    (elsewhere / "a.txt").write_text("Plou.")
    (elsewhere / "back").symlink_to(source)
    (source / "linked").symlink_to(elsewhere)
    (source / "broken").symlink_to(tmp_path / "gone")
    (source / "report.pdf").write_text("%PDF-1.4\n1 0 obj")
    (source / "letter.rtf").write_text(r"{\rtf1 Plou.}")
    command(
        "corpus", "ca", source, tmp_path / "out", "--to", "jsonl", "--scheduler", cluster.scheduler_address
    )
    assert json.loads((tmp_path / "out" / "000000.jsonl").read_text())["id"] == "linked/a.txt"
    failed = (tmp_path / "out" / "failed.tsv").read_text()
    assert ("broken" in failed, "this is RTF" in failed, "this is PDF" in failed) == (True, True, True)


def test_a_document_whose_worker_died_is_tried_again(cluster, tmp_path, command):
    (tmp_path / "in.jsonl").write_text('{"id": "a", "text": "Plou."}')
    options = (
        "corpus",
        "ca",
        tmp_path / "in.jsonl",
        tmp_path / "out",
        "--scheduler",
        cluster.scheduler_address,
    )
    command(*options)
    report = tmp_path / "out" / ".progress" / "000000.json"
    died = {"documents": 0, "failed": [{"id": "a", "cause": WORKER_DIED}]}
    report.write_text(json.dumps(json.loads(report.read_text()) | died))
    assert not command(*options).error
    assert not (tmp_path / "out" / "failed.tsv").exists()
