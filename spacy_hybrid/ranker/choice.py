"""The choice between the two rankers. Thinc is slow to import, so nothing here needs it before it is used."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..errors import HybridError
from ..grammar_files.folders import GrammarFolder

if TYPE_CHECKING:
    from thinc.api import Model

    from .large import LargeRanker
    from .ranker import Ranker

WEIGHTS_FILE = "ranker.msgpack"
LARGE_WEIGHTS_FILE = "large-ranker.msgpack"
RANKERS = ("default", "large")
_CHOICE_LAYER = "<ranker>"


def check_ranker_name(ranker: str) -> None:
    if ranker not in RANKERS:
        raise HybridError(f"there is no ranker '{ranker}'; choose {' or '.join(RANKERS)}")


def with_ranker(folder: GrammarFolder, ranker: str) -> GrammarFolder:
    """As if one more folder extended this one, and had the chosen weights as its ranker.msgpack."""
    check_ranker_name(ranker)
    if ranker == "default":
        return folder
    layer = _CHOICE_LAYER, {WEIGHTS_FILE: large_weights(folder)}
    return GrammarFolder(folder.name, (*folder.layers, layer))


def large_weights(folder: GrammarFolder) -> bytes:
    return checked_large_weights(folder.data(LARGE_WEIGHTS_FILE), folder)


def checked_large_weights(data: bytes | None, folder: GrammarFolder) -> bytes:
    from .weights import read_stored

    if data is None:
        raise HybridError(f"'{folder.name}' has no {LARGE_WEIGHTS_FILE}: run 'spacy-hybrid train-large'")
    file = f"{folder.name}/{LARGE_WEIGHTS_FILE}"
    if "encoder" not in read_stored(data, file):
        raise HybridError(f"{file}: these are not the weights of a large ranker")
    return data


def read_ranker(
    data: bytes | None, folder: GrammarFolder, network: Model | None = None
) -> Ranker | LargeRanker:
    """The weights say which ranker they are for. Those of the default one are fitted to `network`."""
    from .large import LargeModel, LargeRanker
    from .network import default_network
    from .ranker import Ranker
    from .weights import read_stored

    if data is None:
        raise HybridError(
            f"'{folder.name}' has no {WEIGHTS_FILE}: run 'spacy-hybrid train', or disable the ranker"
        )
    file = f"{folder.name}/{WEIGHTS_FILE}"
    stored = read_stored(data, file)
    if "encoder" in stored:
        return LargeRanker(LargeModel.from_stored(stored, file), folder.language)
    return Ranker.from_stored(network or default_network(), stored, file)
