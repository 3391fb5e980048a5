"""Builds pipelines. spaCy is imported late, so that commands that do without it start quickly."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .errors import HybridError
from .grammar_files.folders import GrammarFolder, languages, shipped

if TYPE_CHECKING:
    from spacy.language import Language
    from spacy.tokens import Doc, Span
    from spacy.vocab import Vocab


def load(
    lang: str | Path | None = None,
    *,
    vocab: Vocab | bool = True,
    disable: str | Iterable[str] = (),
    enable: str | Iterable[str] = (),
    exclude: str | Iterable[str] = (),
    config: Mapping[str, Any] | None = None,
    prefix: str = "",
) -> Language:
    """The pipeline for a language code or a grammar folder.

    `prefix` goes before the name of each extension. The other keywords are those of `spacy.load`.
    """
    from spacy import util

    from .pipeline.tokenizer import spacy_language

    overrides = util.dict_to_dot(dict(config or {}), for_overrides=True)
    grammar = lang or overrides.get("nlp.lang")
    if not grammar:
        example = 'spacy.load("spacy_hybrid", config={"nlp.lang": "…"})'
        raise HybridError(f"name a language ({', '.join(languages())}), as in {example}")
    folder = GrammarFolder.open(grammar)
    # A language from outside the package has no config of its own, and any other serves.
    model = folder.language if folder.language in languages() else languages()[0]
    settings = util.load_config(shipped("configs") / f"{model}.cfg")
    settings["nlp"]["lang"] = spacy_language(folder)
    for section in (settings["nlp"]["tokenizer"], *settings["components"].values()):
        section["grammar"] = folder.name
    for section in settings["components"].values():
        section["prefix"] = prefix
    settings = settings.merge(util.dot_to_dict({k: v for k, v in overrides.items() if k != "nlp.lang"}))
    chosen: dict[str, Any] = {
        k: v for k, v in {"disable": disable, "enable": enable, "exclude": exclude}.items() if v
    }
    meta = {"name": "hybrid"}
    return util.load_model_from_config(settings, vocab=vocab, meta=meta, auto_fill=True, **chosen)


def register_extensions(*, prefix: str = "") -> None:
    """For reading stored Docs in a process that loads no pipeline. Any component does this by itself."""
    from .components.extensions import register

    register(prefix)


def restore_spans(doc: Doc) -> None:
    """Writes the span groups anew, after a Doc was cut, joined or retokenized."""
    from .components.spans import restore

    restore(doc)


def render(doclike: Doc | Span, *, grammar: str | Path | None = None) -> str:
    """HTML with a picture of each sentence, which Jupyter shows inline.

    `grammar` defaults to the one that parsed the Doc, or else to the Doc's language.
    """
    from .components.rendering import render

    return render(doclike, grammar)
