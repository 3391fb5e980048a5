"""The `hybrid_*` factories. They share these settings.

grammar: A language code or a grammar folder. By default the pipeline's language.
overwrite: Whether to replace the tags and heads that another component has set.
prefix: Text to put before the name of each extension.
"""

from spacy.language import Language
from thinc.api import Model

from ..ranker.network import DEFAULT_MODEL
from .morphology import MorphologyPipe
from .noun_chunks import NounChunks, serve_language
from .pipes import Settings, StagePipe
from .ranker import RankerPipe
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
    default_config={**_SETTINGS, "trust_tags": True},
    assigns=[*_TAGS, "token.is_sent_start", "doc.sents", "token._.words"],
    default_score_weights={"sents_f": 0.0, "lemma_acc": 0.0, "morph_acc": 0.0},
)
def make_morphology(
    nlp: Language, name: str, grammar: str | None, overwrite: bool, prefix: str, trust_tags: bool
) -> StagePipe:
    """Finds the sentences and their syntactic words, and gives each word all its readings.

    Without `trust_tags`, another component's tags are strong evidence that the grammar may overrule.
    """
    return MorphologyPipe(name, _settings(nlp, grammar, overwrite, prefix), trust_tags)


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
    """Removes readings and adds function tags. Here `grammar` may also be a CG-3 file.

    `trace` keeps what each rule did, and `heuristics` adds the guesses that stand in for the later stages.
    """
    return TaggerPipe(name, _settings(nlp, grammar, overwrite, prefix), trace, heuristics)


@Language.factory(
    "hybrid_ranker",
    default_config={**_SETTINGS, "model": DEFAULT_MODEL, "ranker": "default"},
    requires=["token.pos"],
    assigns=_TREE,
    default_score_weights=_TREE_SCORES,
)
def make_ranker(
    nlp: Language, name: str, model: Model, grammar: str | None, overwrite: bool, prefix: str, ranker: str
) -> RankerPipe:
    """Scores readings, function tags and heads. `ranker` is `default` or `large`.

    `model` is the default ranker's network, which must fit the weights.
    """
    return RankerPipe(name, model, _settings(nlp, grammar, overwrite, prefix), ranker)


@Language.factory(
    "hybrid_chunker",
    default_config=_SETTINGS,
    requires=["token.pos"],
    assigns=["doc.spans", "doc.noun_chunks", "span._.slots", "span._.loose"],
    default_score_weights={"spans_chunks_f": 0.0},
)
def make_chunker(nlp: Language, name: str, grammar: str | None, overwrite: bool, prefix: str) -> StagePipe:
    """Finds noun, prepositional and verb chunks."""
    # Docs that come back from bytes or from a worker take their noun chunks from the vocabulary.
    nlp.vocab.get_noun_chunks = NounChunks.before(nlp.vocab.get_noun_chunks)
    if nlp.lang:
        serve_language(nlp.lang)
    return StagePipe(name, "chunker", _settings(nlp, grammar, overwrite, prefix))


@Language.factory(
    "hybrid_topology",
    default_config=_SETTINGS,
    requires=["token.pos"],
    assigns=["doc.spans", "token._.field"],
    default_score_weights={"spans_fields_f": 0.0},
)
def make_topology(nlp: Language, name: str, grammar: str | None, overwrite: bool, prefix: str) -> StagePipe:
    """Finds the clauses and their fields."""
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
    """Parses each sentence. `genre` switches on the rules of a genre, such as `headline`."""
    return StagePipe(name, "parser", _settings(nlp, grammar, overwrite, prefix), genre)


@Language.factory(
    "hybrid_anaphora",
    default_config={"grammar": None, "prefix": ""},
    requires=["token.pos"],
    assigns=["doc.spans", "token._.antecedent", "doc._.chains"],
    default_score_weights={"coref_links_f": 0.0},
)
def make_anaphora(nlp: Language, name: str, grammar: str | None, prefix: str) -> StagePipe:
    """Finds the antecedents of pronouns and dropped subjects, across the Doc."""
    return StagePipe(name, "anaphora", _settings(nlp, grammar, False, prefix))
