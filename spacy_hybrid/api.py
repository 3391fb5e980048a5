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
    ranker: str = "default",
) -> Language:
    """Build the spaCy pipeline for a language.

    Args:
        lang: A language code such as `ca`, or the path of a grammar folder. If it is None, `config` must
            give `nlp.lang`.
        vocab: A `Vocab` to share with another pipeline. True makes a new one.
        disable: Components that are loaded but do not run, such as `hybrid_anaphora`.
        enable: The only components that run. The others are disabled.
        exclude: Components that are not loaded at all.
        config: Settings that override those of the language's config, as in `spacy.load`.
        prefix: Goes before the name of each extension: with `h_`, `token._.words` is `token._.h_words`.
        ranker: `default`, or `large` for one that is more accurate and slower. That one needs the extra
            `large`, and downloads a pretrained encoder on first use.

    Raises:
        HybridError: If there is no such language or folder, if its grammar has a mistake, or if the large
            ranker lacks its extra or its encoder.
    """
    from spacy import util

    from .components.ranker import load_weights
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
    settings["components"]["hybrid_ranker"]["ranker"] = ranker
    settings = settings.merge(util.dot_to_dict({k: v for k, v in overrides.items() if k != "nlp.lang"}))
    chosen: dict[str, Any] = {
        k: v for k, v in {"disable": disable, "enable": enable, "exclude": exclude}.items() if v
    }
    meta = {"name": "hybrid"}
    nlp = util.load_model_from_config(settings, vocab=vocab, meta=meta, auto_fill=True, **chosen)
    if ranker == "large":
        load_weights(nlp)
    return nlp


def register_extensions(*, prefix: str = "") -> None:
    """Register the `._.` attributes, to read stored Docs in a process that loads no pipeline.

    Any component does this by itself. Call it before you make the vocabulary that the Docs are read into,
    so that they get their noun chunks too.

    Args:
        prefix: Goes before the name of each extension, as in `load`.
    """
    from .components.extensions import register
    from .components.noun_chunks import serve_language

    register(prefix)
    for code in languages():
        serve_language(code)


def restore_spans(doc: Doc) -> None:
    """Write the span groups, such as `doc.spans["chunks"]`, anew from the analyses that a Doc holds.

    Args:
        doc: A Doc that was cut or joined, or that was stored and then retokenized. It is changed in place.
    """
    from .components.spans import restore

    restore(doc)


def render(doclike: Doc | Span, *, grammar: str | Path | None = None) -> str:
    """Draw each sentence with all its layers.

    Args:
        doclike: A Doc that the pipeline has analysed, or a Span of one.
        grammar: A language code or a grammar folder, in which the rules behind the picture are looked up.
            It defaults to the grammar that parsed the Doc, or else to the Doc's language.

    Returns:
        A string of HTML, which Jupyter shows inline.
    """
    from .components.rendering import render

    return render(doclike, grammar)
