"""`spacy-hybrid serve`, in Chromium."""

import http.client
import json
import re
import shutil
import subprocess
import sys

import pytest
from playwright.sync_api import expect, sync_playwright

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]
TEXT = "Han arribat alguns turistes del Japó."
RULES = "# Mine.\n"
expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("mine")
    (folder / "grammar.toml").write_text('format = 1\nextends = "ca"\n')
    return folder


@pytest.fixture(scope="module")
def address(folder):
    command = [sys.executable, "-m", "spacy_hybrid", "serve", folder, "--port", "0"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            yield re.search(r"127\.0\.0\.1:\d+", server.stderr.readline())[0]
        finally:
            server.terminate()


@pytest.fixture(scope="module")
def browser():
    if not CHROMIUM:
        pytest.skip("Chromium is not on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=QUIET)


@pytest.fixture
def page(browser, address, folder):
    (folder / "added.cg3").write_text(RULES)
    page, requests, errors = browser.new_page(), [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", errors.append)
    page.goto(f"http://{address}/")
    expect(page.get_by_label("Grammar")).to_have_value(str(folder))
    page.keyboard.type(TEXT)
    expect(page.locator("figcaption")).to_contain_text(TEXT)
    yield page
    page.close()
    assert not errors
    assert all(url.startswith((f"http://{address}/", "data:")) for url in requests)


def arc_of_the_last_noun(page):
    return page.locator(".dependencies .p6 text")


def test_stepping_through_parses_by_keyboard(page):
    expect(arc_of_the_last_noun(page)).to_have_text("nmod")
    for key in ("Tab", "Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#position")).to_have_text("Parse 2 of 2; differs from the best at Japó")
    expect(page.locator(".dependencies .changed text")).to_contain_text("obl")
    page.keyboard.press("Shift+Tab")
    page.keyboard.press("Enter")
    expect(page.locator(".changed")).to_have_count(0)


def test_a_saved_rule_shows_and_a_broken_one_leaves_the_last_grammar(page, folder):
    (folder / "added.cg3").write_text(RULES + "REMOVE (@EP) ;\n")
    expect(arc_of_the_last_noun(page)).to_contain_text("obl")
    (folder / "added.cg3").write_text(RULES + "REMOVE Nonsense ;\n")
    expect(page.get_by_role("alert")).to_contain_text("added.cg3:2:8")
    expect(arc_of_the_last_noun(page)).to_contain_text("obl")
    (folder / "added.cg3").write_text(RULES)
    expect(arc_of_the_last_noun(page)).to_have_text("nmod")
    expect(page.get_by_role("alert")).to_be_hidden()


def test_why_not_and_pins(page):
    page.select_option("#word", "7")
    page.select_option("#head", "2")
    page.get_by_role("button", name="Why not?").click()
    expect(page.locator("#answer")).to_contain_text("The grammar allows it")
    page.get_by_role("button", name="Pin head").click()
    expect(arc_of_the_last_noun(page)).to_contain_text("obl")
    page.get_by_role("button", name="Japó → arribat").click()
    expect(arc_of_the_last_noun(page)).to_have_text("nmod")


def test_a_better_parse_is_kept_and_then_chosen_by_clicking(page, folder):
    page.get_by_role("button", name="Next parse").click()
    expect(page.locator("#position")).to_contain_text("Parse 2")
    page.get_by_role("button", name="This one is right").click()
    expect(page.locator("#advice")).to_contain_text("This line in reanalyses.wfc mends it")
    page.get_by_role("button", name="Save this edit").click()
    expect(page.locator("#advice")).to_contain_text("Saved in reanalyses.wfc")
    try:
        expect(page.locator("#position")).to_have_text("Parse 1")
        expect(arc_of_the_last_noun(page)).to_contain_text("obl")
        assert " arribat Japó\n" in (folder / "facts.txt").read_text()
    finally:
        (folder / "reanalyses.wfc").unlink()


def test_an_abbreviation_is_added_by_clicking(page, folder):
    page.get_by_label("Text").fill("Ha vingut el cmdt. Puig.")
    expect(page.locator("#sentence option")).to_have_count(2)
    page.get_by_label("It should be").fill("sentences 1")
    page.get_by_role("button", name="Find an edit").click()
    page.get_by_role("button", name="Save this edit").click()
    expect(page.locator("#sentence option")).to_have_count(1)
    assert (folder / "spelling.toml").read_text() == 'abbreviations = "cmdt."\n'


@pytest.mark.parametrize("width", [1280, 420])
def test_a_long_sentence_is_wrapped_to_the_page(page, width):
    page.set_viewport_size({"width": width, "height": 800})
    page.get_by_label("Text").fill(
        " i ".join(["els veïns del poble van comprar una casa molt gran"] * 4) + "."
    )
    expect(page.locator(".words .p43")).to_be_visible()
    assert page.locator(".scroll").first.evaluate("box => box.scrollWidth <= box.clientWidth")
    expect(page.locator("table.frames tr")).to_have_count(4)


def test_a_word_lights_up_in_every_layer(page):
    def colours():
        shapes = [
            page.locator(f".{layer} .w3 rect").first
            for layer in ("dependencies", "readings", "chunks", "fields", "phrases")
        ]
        return {shape.evaluate("shape => getComputedStyle(shape).fill") for shape in shapes}

    before = colours()
    page.locator(".words .p3").hover()
    assert len(colours()) == 1
    assert not colours() & before


def test_markup_stays_text(page):
    text = "<img src=x onerror=alert(1)> </svg><b id=mine>bold</b>"
    page.get_by_label("Text").fill(text)
    expect(page.locator("figcaption")).to_contain_text(text)
    expect(page.locator("img, #mine")).to_have_count(0)


@pytest.mark.parametrize(
    ("path", "body", "headers", "status"),
    [
        ("/assets/page.js", None, {}, 200),
        ("/assets/../server.py", None, {}, 404),
        ("/assets/%2e%2e/server.py", None, {}, 404),
        ("/", None, {"Host": "other.example"}, 400),
        ("/parse", {"grammar": ".", "text": "Plou."}, {}, 404),
        ("/parse", {"grammar": "ca", "text": 1}, {}, 400),
        ("/parse", {"grammar": "ca", "text": "a" * 2001}, {}, 413),
        ("/parse", {}, {"Content-Length": "100000"}, 413),
    ],
)
def test_what_the_server_refuses(address, path, body, headers, status):
    connection = http.client.HTTPConnection(address)
    sent = None if body is None else json.dumps(body)
    connection.request("POST" if sent else "GET", path, sent, {"Content-Type": "application/json"} | headers)
    assert connection.getresponse().status == status
    connection.close()
