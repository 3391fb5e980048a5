"""The `hybrid_*` factories. `grammar` is a code or a folder, and defaults to the pipeline's language."""

from spacy.language import Language
from thinc.api import Model

from ..ranking.network import DEFAULT_MODEL
from .pipes import StagePipe
from .ranker import RankerPipe
from .spans import NounChunks
from .tagging import TaggerPipe

_SETTINGS = {"grammar": None, "overwrite": False}
_TAGS = ["token.pos", "token.lemma", "token.morph"]
_TREE = [*_TAGS, "token.head", "token.dep"]


def _pipe(nlp: Language, name: str, stage: str, grammar: str | None, overwrite: bool) -> StagePipe:
    return StagePipe(name, stage, grammar or nlp.lang or "", overwrite)


@Language.factory(
    "hybrid_morphology", default_config=_SETTINGS, assigns=[*_TAGS, "token.is_sent_start", "doc.sents"]
)
def make_morphology(nlp: Language, name: str, grammar: str | None, overwrite: bool) -> StagePipe:
    return _pipe(nlp, name, "morphology", grammar, overwrite)


@Language.factory(
    "hybrid_cg", default_config={**_SETTINGS, "trace": False}, requires=["token.pos"], assigns=_TAGS
)
def make_cg(nlp: Language, name: str, grammar: str | None, overwrite: bool, trace: bool) -> StagePipe:
    """Here `grammar` may also be a CG-3 file."""
    return TaggerPipe(name, grammar or nlp.lang or "", overwrite, trace)


@Language.factory(
    "hybrid_ranker",
    default_config={**_SETTINGS, "model": DEFAULT_MODEL},
    requires=["token.pos"],
    assigns=_TREE,
    default_score_weights={"pos_acc": 0.2, "dep_uas": 0.0, "dep_las": 0.8, "dep_las_per_type": None},
)
def make_ranker(nlp: Language, name: str, model: Model, grammar: str | None, overwrite: bool) -> RankerPipe:
    return RankerPipe(name, model, grammar or nlp.lang or "", overwrite)


@Language.factory("hybrid_chunker", default_config=_SETTINGS, requires=["token.pos"], assigns=["doc.spans"])
def make_chunker(nlp: Language, name: str, grammar: str | None, overwrite: bool) -> StagePipe:
    # Docs that come back from bytes or from a worker take their noun chunks from the vocabulary.
    nlp.vocab.get_noun_chunks = NounChunks.before(nlp.vocab.get_noun_chunks)
    return _pipe(nlp, name, "chunker", grammar, overwrite)


@Language.factory("hybrid_topology", default_config=_SETTINGS, requires=["token.pos"], assigns=["doc.spans"])
def make_topology(nlp: Language, name: str, grammar: str | None, overwrite: bool) -> StagePipe:
    return _pipe(nlp, name, "topology", grammar, overwrite)


@Language.factory(
    "hybrid_parser", default_config={**_SETTINGS, "genre": None}, requires=["token.pos"], assigns=_TREE
)
def make_parser(
    nlp: Language, name: str, grammar: str | None, overwrite: bool, genre: str | None
) -> StagePipe:
    return StagePipe(name, "parser", grammar or nlp.lang or "", overwrite, genre)


@Language.factory(
    "hybrid_anaphora", default_config={"grammar": None}, requires=["token.pos"], assigns=["doc.spans"]
)
def make_anaphora(nlp: Language, name: str, grammar: str | None) -> StagePipe:
    return _pipe(nlp, name, "anaphora", grammar, overwrite=False)
