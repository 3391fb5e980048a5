"""The workbench's page. It knows only the grammars that it was started with, so a request names no path."""

from __future__ import annotations

from collections.abc import Sequence
from threading import Lock
from typing import Any

from flask import Flask, Response, abort, jsonify, request, send_from_directory
from werkzeug.exceptions import HTTPException

from ..analysis import Sentence
from ..analysis.words import UNIVERSAL_POS
from ..errors import HybridError
from ..pipeline.stages import engine
from .advice import advise, save
from .edits import own_path
from .facts import differing_facts, read_fact
from .picture import ASSETS, USUAL_WIDTH, differences, figure
from .study import Bench, read_attachment
from .watching import WatchedGrammar
from .why_not import why_not

LARGEST_REQUEST = 20_000
_LONGEST_TEXT, _MOST_PARSES = 2_000, 20
_SHAPE = {
    "grammar": str,
    "text": str,
    "sentence": int,
    "parse": int,
    "attach": list,
    "tag": list,
    "why_not": str,
    "should": str,
    "save": str,
    "width": int,
}
_POLICY = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src data:; frame-ancestors 'none'"


def make_app(names: Sequence[str], hosts: Sequence[str] | None) -> Flask:
    """`hosts` are the names by which it may be called, which keeps other sites' pages out."""
    app = Flask(__name__, static_folder=ASSETS, static_url_path="/assets")
    app.config.update(MAX_CONTENT_LENGTH=LARGEST_REQUEST, TRUSTED_HOSTS=hosts)
    grammars, busy = {name: WatchedGrammar(name) for name in names}, Lock()

    def grammar(name: str) -> WatchedGrammar:
        return grammars.get(name) or abort(404, "The server was not started with that grammar.")

    @app.get("/")
    def page() -> Response:
        return send_from_directory(ASSETS, "index.html")

    @app.get("/grammars")
    def listing() -> Response:
        return jsonify(grammars=list(grammars))

    @app.get("/version")
    def version() -> Response:
        return jsonify(version=grammar(request.args.get("grammar", "")).version())

    @app.post("/parse")
    def parse() -> Response:
        question = _checked(request.get_json())
        watched = grammar(question["grammar"])
        with busy:
            watched.refresh()
            try:
                return jsonify({"error": watched.error} | _answer(watched, question))
            except HybridError as error:
                return jsonify(error=str(error))

    @app.errorhandler(HTTPException)
    def refuse(error: HTTPException) -> tuple[Response, int]:
        return jsonify(error=error.description), error.code or 500

    @app.after_request
    def guard(response: Response) -> Response:
        response.headers.update({"Content-Security-Policy": _POLICY, "X-Content-Type-Options": "nosniff"})
        return response

    return app


def _checked(sent: Any) -> dict[str, Any]:
    if not isinstance(sent, dict):
        abort(400, "Expected a JSON object.")
    question = {name: sent.get(name, kind()) for name, kind in _SHAPE.items()}
    if wrong := [name for name, kind in _SHAPE.items() if not isinstance(question[name], kind)]:
        abort(400, f"'{wrong[0]}' has the wrong type.")
    if len(question["text"]) > _LONGEST_TEXT:
        abort(413, f"The page takes up to {_LONGEST_TEXT} characters.")
    pins = {name: list(map(str, question[name])) for name in ("attach", "tag")}
    return question | pins | {"text": question["text"].encode(errors="replace").decode()}


def _answer(watched: WatchedGrammar, question: dict[str, Any]) -> dict[str, Any]:
    if not watched.tools:
        return {}
    bench, reader, chain = watched.tools
    sentences = reader.sentences(question["text"])
    chain.run([sentences])
    number = max(0, min(question["sentence"], len(sentences) - 1))
    functions = engine("parser", bench.folder).grammar.function_tags
    answer: dict[str, Any] = {
        "sentences": [sentence.text.strip() for sentence in sentences],
        "sentence": number,
        "tags": [*sorted(UNIVERSAL_POS), *sorted(f"@{name}" for name in functions)],
    }
    if not sentences:
        return answer | {"html": "", "words": [], "parse": 0, "position": ""}
    best = sentences[number]
    pins = bench.read_pins(best, question["attach"], question["tag"])
    pinned = bench.pinned(best, pins) if pins.heads or pins.tags else best
    wanted = max(0, min(question["parse"], _MOST_PARSES - 1))
    # Always the same search, so that a parse keeps its place.
    parses = bench.alternatives(pinned, _MOST_PARSES if wanted else 1, pins) if pinned else [best]
    place = min(wanted, len(parses) - 1)
    shown = parses[place]
    position = f"Parse {place + 1}"
    if wanted:
        position += f" of {len(parses)}"
    if changed := sorted(differences(shown, best)):
        position += f"; differs from the best at {', '.join(best.words[word].form for word in changed)}"
    if question["why_not"]:
        word, (head, label) = read_attachment(shown, question["why_not"])
        answer["why_not"] = "\n".join(why_not(bench, shown, word, head, label))
    answer |= _advice(bench, question, shown, best)
    return answer | {
        "html": figure(bench, shown, best, question["width"] or USUAL_WIDTH),
        "can_keep": bool(own_path(bench.folder) and differing_facts(shown, best)),
        "words": [word.form for word in best.words],
        "parse": place,
        "position": position if pinned else "No parse agrees with the pins. This is the best without them.",
    }


def _advice(bench: Bench, question: dict[str, Any], shown: Sentence, best: Sentence) -> dict[str, Any]:
    """A request says only what to save. The lines and their files are worked out here."""
    text, saved = question["text"], []
    if question["save"] == "parse" and (facts := differing_facts(shown, best)):
        saved.append(save(bench.folder, text, facts))
        fact = facts[0]
    elif question["should"]:
        fact = read_fact(question["should"])
    else:
        return {}
    lines, edit = advise(bench, text, fact)
    if question["save"] == "edit" and edit:
        return {"advice": save(bench.folder, text, [fact], edit)}
    can_apply = bool(edit and own_path(bench.folder))
    return {"advice": "\n".join([*saved, *lines]), "should": str(fact), "can_apply": can_apply}
