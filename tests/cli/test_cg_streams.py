"""`spacy-hybrid cg` and `spacy-hybrid cg-proc`."""

import os
import subprocess
import sys
import threading

import pytest

RULES = 'DELIMITERS = "<.>" ;\nSECTION\nSELECT:noun (n) IF (-1 (det)) ;\nSECTION\nMAP (@X) (det) ;\n'
STREAM = '"<the>"\n\t"the" det\n"<cut>"\n\t"cut" v\n\t"cut" n\n'
RESULT = '"<the>"\n\t"the" det @X\n"<cut>"\n\t"cut" n\n\n'
UNITS = "^The/the<det>$ ^cut/cut<v>/cut<n>$"
PROGRAM = [sys.executable, "-c", "from spacy_hybrid.cli import main; main()"]


@pytest.fixture
def rules(tmp_path):
    (path := tmp_path / "rules.cg3").write_text(RULES)
    return path


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("", RESULT),
        (
            "-t",
            '"<the>"\n\t"the" det @X MAP:5\n"<cut>"\n\t"cut" n SELECT:3:noun\n;\t"cut" v SELECT:3:noun\n\n',
        ),
        (
            "--trace-name-only --trace-no-removed -s 1 -B",
            '"<the>"\n\t"the" det\n"<cut>"\n\t"cut" n SELECT:noun\n',
        ),
        ("--rule noun", RESULT.replace(" @X", "")),
        ("--no-mappings", RESULT.replace(" @X", "")),
        ("--nrules-v ^n", STREAM.replace("det", "det @X") + "\n"),
        ("--dry-run", STREAM + "\n"),
        ("-e", RESULT.replace('" n', '" n <<<')),
        ("--hard-limit 1", STREAM.replace("det\n", "det @X\n\n") + "\n"),
        ("--grammar-only", ""),
    ],
)
def test_flags_of_cg(command, rules, flags, expected):
    assert command("cg", "-g", rules, *flags.split(), stdin=STREAM) == (expected, "")


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("", "^The/the<det><@X>$ ^cut/cut<n>$"),
        ("-w -s 1", "^The/The<det>$ ^cut/cut<n>$"),
        ("-t -r noun", "^The/the<det>$ ^cut/cut<n><SELECT:3:noun>/¬cut<v><SELECT:3:noun>$"),
        ("-n1g", "the cut"),
    ],
)
def test_flags_of_cg_proc(command, rules, flags, expected):
    assert command("cg-proc", *flags.split(), rules, stdin=UNITS) == (expected, "")


def test_files_in_place_of_pipes(command, rules, tmp_path):
    (tmp_path / "in").write_text(STREAM)
    command("cg", "-g", rules, "-I", tmp_path / "in", "-O", tmp_path / "one")
    command("cg-proc", "-f", "0", rules, tmp_path / "in", tmp_path / "two")
    assert (tmp_path / "one").read_text() == (tmp_path / "two").read_text() == RESULT


def test_included_files_lie_beside_the_one_that_includes_them(command, rules, tmp_path):
    (tmp_path / "inner").mkdir()
    (tmp_path / "inner" / "main.cg3").write_text("CMDARGS += -B ;\nINCLUDE ../rules.cg3 ;")
    assert command("cg", "-g", tmp_path / "inner" / "main.cg3", stdin=STREAM).out == RESULT[:-1]


@pytest.mark.parametrize(
    "text",
    [
        '<s id="1">\n"<a\\b@c>"\n\t"a\\" @\n\t"" x\n\t"\\\\" y\n</s>\n',
        '"<a b>" static\n\t"a b" x\n\t\t"c" y\n"<">"\n\t""" z\n',
        '"<w>"\n\t"w" x #3->7 ID:4\n\tnot a reading\n\t"broken x\n"<broken\n',
    ],
)
def test_odd_cohorts_pass_through_whole(command, rules, text):
    assert command("cg", "-g", rules, stdin=text).out == text + "\n"


@pytest.mark.parametrize(
    "text",
    [
        r"[<b>^not$ a unit] ^a\@b/a\@b<x>$\^ ^\\/\\<y>$^e/<z>$ ^*new/*new$",
        r"^a\/b/a\/b<x>+c<y>$[[t:b]]^+/+<sym>$[[/]] ^bare$ ^C++/C++<np>$",
        "^w/w<x>$ ^unclosed/unit",
        "^w/w<unclosed$ [unclosed",
    ],
)
def test_odd_units_pass_through_whole(command, rules, text):
    assert command("cg-proc", rules, stdin=text).out == text


def test_a_malformed_reading_gets_a_warning_with_its_line(command, rules, tmp_path):
    command("cg", "-g", rules, "-E", tmp_path / "log", stdin=STREAM + '\t"cut adj\n')
    assert "<stdin>:6: this looks like a reading" in (tmp_path / "log").read_text()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_files_as_windows_saves_them(command, rules, encoding):
    rules.write_bytes(RULES.replace("\n", "\r\n").encode(encoding))
    assert command("cg", "-g", rules, stdin=STREAM.replace("\n", "\r\n").encode(encoding)).out == RESULT


def test_bytes_that_are_not_utf8_pass_through_with_a_warning(command, rules, tmp_path):
    text = '"<a>"\n\t"é" x\n'.encode("cp1252")
    command("cg", "-g", rules, "-O", tmp_path / "out", "-E", tmp_path / "log", stdin=text)
    assert (tmp_path / "out").read_bytes() == text + b"\n"
    assert "<stdin>:2: this is not UTF-8" in (tmp_path / "log").read_text()


def test_stream_commands(command, rules):
    rules.write_text("REMOVE (v) IF (0 (VAR:on)) ;")
    ignored = f"<STREAMCMD:IGNORE>\n{STREAM}<STREAMCMD:RESUME>\n"
    setting, ending = "<STREAMCMD:SETVAR:on>\n", "<STREAMCMD:EXIT>\n"
    out = command("cg", "-g", rules, "-B", stdin=setting + STREAM + ignored + ending + STREAM).out
    assert out == setting + STREAM.replace('\t"cut" v\n', "") + ignored + ending


def test_given_dependencies_are_renumbered_and_can_end_windows(command, rules):
    rules.write_text("ADD (child) (*) IF (p (b)) ;")
    text = '"<a>"\n\t"a" a #5->6\n"<b>"\n\t"b" b #6->0\n'
    expected = '"<a>"\n\t"a" a child #1->2\n"<b>"\n\t"b" b #2->0\n\n'
    assert command("cg", "-g", rules, "-D", stdin=text * 2).out == expected * 2


@pytest.mark.parametrize(
    ("content", "flags", "cause"),
    [
        (b"CG3B\0\0\x36\x44", "", "is a binary grammar; give its source"),
        (b"SELECT (n ;", "", "rules.cg3:1:11: expected ')'"),
        (b"", "--grammar-bin x", "not supported"),
        (b"", "--sections one", "expected numbers"),
        (b"", "--rule absent", "no rule named 'absent'"),
        (b"", "-I absent", "absent: No such file"),
    ],
)
def test_refusals(command, rules, content, flags, cause):
    rules.write_bytes(content)
    assert cause in command("cg", "-g", rules, *flags.split()).error


@pytest.mark.parametrize(
    ("arguments", "request_", "answer"),
    [
        (["cg", "-g"], STREAM + "<STREAMCMD:FLUSH>\n", RESULT + "<STREAMCMD:FLUSH>\n"),
        (["cg-proc", "-z"], UNITS + "\0", "^The/the<det><@X>$ ^cut/cut<n>$\0"),
        (["cg-proc", "-z", "-f", "0"], STREAM + "\0", RESULT + "\0"),
    ],
)
def test_a_flush_is_answered_while_the_input_stays_open(rules, arguments, request_, answer):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONUNBUFFERED"}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "env": environment}
    with subprocess.Popen([*PROGRAM, *arguments, rules], **pipes) as process:
        (deadline := threading.Timer(60, process.kill)).start()
        try:
            for _ in range(2):
                process.stdin.write(request_.encode())
                process.stdin.flush()
                assert process.stdout.read(len(answer)).decode() == answer
        finally:
            deadline.cancel()


def test_the_filters_import_nothing_heavy(rules):
    program = [sys.executable, "-X", "importtime", *PROGRAM[1:], "cg", "-g", rules]
    done = subprocess.run(program, input=STREAM, capture_output=True, text=True, check=True)
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "spacy_hybrid.cg.runtime.engine" in imported
    assert imported.isdisjoint({"spacy", "numpy", "typer", "lark"})
