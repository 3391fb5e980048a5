"""The `hybrid_*` factories. `grammar` is a code or a folder, and defaults to the pipeline's language."""

from spacy.language import Language
from thinc.api import Model

from ..ranker.network import DEFAULT_MODEL
from .pipes import Settings, StagePipe
from .ranker import RankerPipe
from .spans import NounChunks
from .tagging import TaggerPipe

_SETTINGS = {"grammar": None, "overwrite": False, "prefix": ""}
_TAGS = ["token.pos", "token.lemma", "token.morph", "token._.readings"]
_TREE = [*_TAGS, "token.head", "token.dep", "token._.functions"]
_PARSE = [f"span._.{name}" for name in ("status", "diagnosis", "tree", "fstructure", "parses")]
_TREE_SCORES = {"pos_acc": 0.2, "dep_uas": 0.0, "dep_las": 0.8, "dep_las_per_type": None}


def _settings(nlp: Language, grammar: str | None, overwrite: bool, prefix: str) -> Settings:
    return Settings(grammar or nlp.lang or "", overwrite, prefix)


@Language.factory(
    "hybrid_morphology",
    default_config=_SETTINGS,
    assigns=[*_TAGS, "token.is_sent_start", "doc.sents", "token._.words"],
    default_score_weights={"sents_f": 0.0, "lemma_acc": 0.0, "morph_acc": 0.0},
)
def make_morphology(nlp: Language, name: str, grammar: str | None, overwrite: bool, prefix: str) -> StagePipe:
    return StagePipe(name, "morphology", _settings(nlp, grammar, overwrite, prefix))


@Language.factory(
    "hybrid_cg",
    default_config={**_SETTINGS, "trace": False, "heuristics": False},
    requires=["token.pos"],
    assigns=[*_TAGS, "token._.functions", "token._.trace"],
    default_score_weights={"pos_acc": 0.0},
)
def make_cg(
    nlp: Language, name: str, grammar: str | None, overwrite: bool, prefix: str, trace: bool, heuristics: bool
) -> StagePipe:
    """Here `grammar` may also be a CG-3 file."""
    return TaggerPipe(name, _settings(nlp, grammar, overwrite, prefix), trace, heuristics)


@Language.factory(
    "hybrid_ranker",
    default_config={**_SETTINGS, "model": DEFAULT_MODEL},
    requires=["token.pos"],
    assigns=_TREE,
    default_score_weights=_TREE_SCORES,
)
def make_ranker(
    nlp: Language, name: str, model: Model, grammar: str | None, overwrite: bool, prefix: str
) -> RankerPipe:
    return RankerPipe(name, model, _settings(nlp, grammar, overwrite, prefix))


@Language.factory(
    "hybrid_chunker",
    default_config=_SETTINGS,
    requires=["token.pos"],
    assigns=["doc.spans", "doc.noun_chunks", "span._.slots", "span._.loose"],
    default_score_weights={"spans_chunks_f": 0.0},
)
def make_chunker(nlp: Language, name: str, grammar: str | None, overwrite: bool, prefix: str) -> StagePipe:
    # Docs that come back from bytes or from a worker take their noun chunks from the vocabulary.
    nlp.vocab.get_noun_chunks = NounChunks.before(nlp.vocab.get_noun_chunks)
    return StagePipe(name, "chunker", _settings(nlp, grammar, overwrite, prefix))


@Language.factory(
    "hybrid_topology",
    default_config=_SETTINGS,
    requires=["token.pos"],
    assigns=["doc.spans", "token._.field"],
    default_score_weights={"spans_fields_f": 0.0},
)
def make_topology(nlp: Language, name: str, grammar: str | None, overwrite: bool, prefix: str) -> StagePipe:
    return StagePipe(name, "topology", _settings(nlp, grammar, overwrite, prefix))


@Language.factory(
    "hybrid_parser",
    default_config={**_SETTINGS, "genre": None},
    requires=["token.pos"],
    assigns=[*_TREE, *_PARSE, "doc._.frames"],
    default_score_weights=_TREE_SCORES | {"full_parses": 0.0},
)
def make_parser(
    nlp: Language, name: str, grammar: str | None, overwrite: bool, prefix: str, genre: str | None
) -> StagePipe:
    return StagePipe(name, "parser", _settings(nlp, grammar, overwrite, prefix), genre)


@Language.factory(
    "hybrid_anaphora",
    default_config={"grammar": None, "prefix": ""},
    requires=["token.pos"],
    assigns=["doc.spans", "token._.antecedent", "doc._.chains"],
    default_score_weights={"coref_links_f": 0.0},
)
def make_anaphora(nlp: Language, name: str, grammar: str | None, prefix: str) -> StagePipe:
    return StagePipe(name, "anaphora", _settings(nlp, grammar, False, prefix))
