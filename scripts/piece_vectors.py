"""Writes XLM-RoBERTa's input vectors for the beginnings of words, for `spacy-hybrid train --vectors`.

    pip install huggingface_hub safetensors
    python scripts/piece_vectors.py pieces.npz

It downloads the model, which is 1.1 GB. Only pieces in the Latin script are kept.
"""

import json
import sys
from pathlib import Path

import numpy as np
import regex
from huggingface_hub import hf_hub_download
from safetensors import safe_open

_MODEL = "FacebookAI/xlm-roberta-base"
_BEGINNING = regex.compile(r"▁\p{Latin}{2,}")


def main(output: str) -> None:
    tokenizer = json.loads(Path(hf_hub_download(_MODEL, "tokenizer.json")).read_text("utf-8"))
    pieces = [piece for piece, _ in tokenizer["model"]["vocab"]]
    rows = [row for row, piece in enumerate(pieces) if _BEGINNING.fullmatch(piece)]
    with safe_open(hf_hub_download(_MODEL, "model.safetensors"), "numpy") as weights:
        table = weights.get_tensor("roberta.embeddings.word_embeddings.weight")
    np.savez(output, words=[pieces[row][1:] for row in rows], vectors=table[rows].astype("f2"))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
