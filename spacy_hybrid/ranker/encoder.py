"""A pretrained transformer that turns each word of a sentence into a vector. It is never trained here.

This is the only module that needs PyTorch, so it is imported late, by `large.load_encoder`.
"""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np
import torch
from transformers import AutoConfig, AutoModel, AutoTokenizer
from transformers.utils import logging

from ..errors import HybridError

# The middle layers know most about syntax, so the ones above them are not even loaded.
_DEPTH = 8
# A word's vector has two halves. Each is the mean of half of these last layers.
_LAYERS_READ = 6
# The start of a web address or of a long number says enough about it.
_MOST_PIECES_PER_WORD = 16
_FAST_VARIABLE = "SPACY_HYBRID_16_BITS"
_PIECES_PER_BATCH = {"cpu": 512, "cuda": 16_384, "mps": 8192}


class _Window(NamedTuple):
    """As many of a sentence's word pieces as the transformer can read at once."""

    sentence: int
    start: int
    pieces: list[int]


class Encoder:
    """`name` is that of a model on Hugging Face, or the path of a folder that holds one."""

    def __init__(self, name: str) -> None:
        self._tokenizer, model = _load(name)
        self._device = _best_device()
        self._model = model.to(self._device, _number_type(self._device)).eval()
        self.width: int = 2 * model.config.hidden_size
        # RoBERTa keeps two positions for itself, and two more go to the marks around the sentence.
        self._window_size = (
            min(self._tokenizer.model_max_length, model.config.max_position_embeddings - 2) - 2
        )

    def encode(self, sentences: Sequence[Sequence[str]]) -> list[np.ndarray]:
        """For each sentence a float16 array with a row for each word: the mean over the word's pieces."""
        pieces_of = self._pieces_of_words({word for words in sentences for word in words})
        windows = []
        for number, words in enumerate(sentences):
            windows += self._windows(number, [piece for word in words for piece in pieces_of[word]])

        states_of_pieces: list[np.ndarray] = []
        for window, states in zip(windows, self._read_windows(windows), strict=True):
            if window.start == 0:
                states_of_pieces.append(states)
            else:
                # The first pieces of a later window lack their left context. The window before had it.
                margin = self._window_size // 4
                earlier = states_of_pieces[window.sentence][: window.start + margin]
                states_of_pieces[window.sentence] = np.concatenate([earlier, states[margin:]])

        vectors = []
        for words, states in zip(sentences, states_of_pieces, strict=True):
            counts = np.array([len(pieces_of[word]) for word in words])
            sums = np.add.reduceat(states, np.cumsum(counts) - counts)
            vectors.append((sums / counts[:, None]).astype(np.float16))
        return vectors

    def _pieces_of_words(self, words: set[str]) -> dict[str, list[int]]:
        """Every word gets a piece, even one that the tokenizer drops, such as a control character."""
        if not words:
            return {}
        split = self._tokenizer(list(words), add_special_tokens=False, verbose=False)["input_ids"]
        return {
            word: pieces[:_MOST_PIECES_PER_WORD] or [self._tokenizer.unk_token_id]
            for word, pieces in zip(words, split, strict=True)
        }

    def _windows(self, sentence: int, pieces: list[int]) -> list[_Window]:
        """One for most sentences. Those of a longer sentence overlap by half."""
        size = self._window_size
        last_start = max(0, len(pieces) - size)
        starts = [*range(0, last_start, size // 2), last_start]
        return [_Window(sentence, start, pieces[start : start + size]) for start in starts]

    def _read_windows(self, windows: Sequence[_Window]) -> list[np.ndarray]:
        """Windows of about one length share a batch, so that little work goes into padding."""
        waiting = sorted(range(len(windows)), key=lambda place: -len(windows[place].pieces))
        states: dict[int, np.ndarray] = {}
        while waiting:
            longest = len(windows[waiting[0]].pieces) + 2
            count = max(1, _PIECES_PER_BATCH[self._device] // longest)
            batch, waiting = waiting[:count], waiting[count:]
            read = self._read_batch([windows[place].pieces for place in batch])
            states.update(zip(batch, read, strict=True))
        return [states[place] for place in range(len(windows))]

    def _read_batch(self, batch: Sequence[list[int]]) -> list[np.ndarray]:
        tokenizer, longest = self._tokenizer, max(map(len, batch))
        rows, mask = [], []
        for pieces in batch:
            padding = longest - len(pieces)
            marked = [tokenizer.cls_token_id, *pieces, tokenizer.sep_token_id]
            rows.append(marked + [tokenizer.pad_token_id] * padding)
            mask.append([1] * len(marked) + [0] * padding)
        with torch.inference_mode():
            layers = self._model(
                input_ids=torch.tensor(rows, device=self._device),
                attention_mask=torch.tensor(mask, device=self._device),
                output_hidden_states=True,
            ).hidden_states[-_LAYERS_READ:]
            halves = [half.mean(dim=0) for half in torch.stack(layers).float().chunk(2)]
            states = torch.cat(halves, dim=-1).cpu().numpy()
        return [own[1 : 1 + len(pieces)] for own, pieces in zip(states, batch, strict=True)]


def _best_device() -> str:
    if torch.cuda.is_available():
        return "cuda"
    if torch.backends.mps.is_available():
        return "mps"
    return "cpu"


def _number_type(device: str) -> torch.dtype:
    """Where the processor has them, 16-bit floats are three times as fast. They are used only on request,
    because their rounding makes a result depend a little on the other sentences in a batch.
    """
    if os.environ.get(_FAST_VARIABLE) != "1":
        return torch.float32
    return torch.bfloat16 if device == "cpu" else torch.float16


def _load(name: str) -> tuple[Any, Any]:
    """The tokenizer and the model's lower layers."""
    try:
        with _quiet():
            config = AutoConfig.from_pretrained(name, trust_remote_code=False)
            config.num_hidden_layers = min(config.num_hidden_layers, _DEPTH)
            tokenizer = AutoTokenizer.from_pretrained(name, add_prefix_space=True, trust_remote_code=False)
            model, loading = AutoModel.from_pretrained(
                name,
                config=config,
                dtype=torch.float32,
                attn_implementation="eager",  # the faster kind on a CPU, for texts as short as sentences
                output_loading_info=True,
                trust_remote_code=False,
            )
    # The hub, the tokenizers and the readers of weights share no narrower class of error.
    except Exception as error:
        cause = str(error).strip().partition("\n")[0]
        raise HybridError(
            f"cannot load the encoder '{name}'. Go online so that it can be downloaded from Hugging Face, "
            f"or name a folder that holds a copy in the variable SPACY_HYBRID_ENCODER. The cause: {cause}"
        ) from None
    if any(not key.startswith("pooler.") for key in loading["missing_keys"]):
        raise HybridError(f"the encoder '{name}' lacks some of its weights")
    if tokenizer.vocab_size <= len(tokenizer.all_special_ids):
        raise HybridError(f"the encoder '{name}' lacks the files of its tokenizer")
    marks = tokenizer.cls_token_id, tokenizer.sep_token_id, tokenizer.pad_token_id, tokenizer.unk_token_id
    if None in marks:
        raise HybridError(f"'{name}' is not an encoder of the kind of BERT or RoBERTa")
    return tokenizer, model


@contextmanager
def _quiet() -> Iterator[None]:
    """Transformers would list the layers that we leave out on purpose, and draw its bars into logs."""
    verbosity = logging.get_verbosity()
    hides_bars = logging.is_progress_bar_enabled() and not (sys.stderr and sys.stderr.isatty())
    logging.set_verbosity_error()
    if hides_bars:
        logging.disable_progress_bar()
    try:
        yield
    finally:
        logging.set_verbosity(verbosity)
        if hides_bars:
            logging.enable_progress_bar()
