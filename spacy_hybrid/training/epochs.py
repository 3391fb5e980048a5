"""The training loop that both rankers share. A stopped run resumes after its last whole epoch."""

from __future__ import annotations

import hashlib
import random
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np
import srsly
from thinc.api import Adam, Model, Optimizer

from ..errors import HybridError
from ..ranker.ranker import Lesson
from ..ranker.weights import Parameter, parameters
from .progress import progress_bar, tell
from .writing import replace_file

_FORMAT = 1
_WORDS_PER_BATCH = 700
# To update a table of this many numbers takes a good part of a batch's time, so its gradient is saved up.
_LARGE_TABLE, _BATCHES_PER_TABLE_UPDATE = 1_000_000, 4

_Lesson = TypeVar("_Lesson")


class Course(NamedTuple, Generic[_Lesson]):
    """What a network is taught."""

    epochs: int
    learning_rate: Callable[[float, int], float]  # from the epochs done so far, and those in all
    lessons: Callable[[int], Sequence[_Lesson]]  # those of an epoch, which counts from 0
    length: Callable[[_Lesson], int]
    learn: Callable[[Sequence[_Lesson]], float]  # adds a batch's gradient, and gives its loss
    # If only so many last epochs depend on how many there are, a longer run can take over from before them.
    final_epochs: int | None = None


def run_epochs(networks: Sequence[Model], course: Course, checkpoint: Path | None) -> None:
    """A run that resumes from a checkpoint ends with the same weights as one that was never stopped."""
    optimizer = Adam(beta2=0.98, L2=0.03, grad_clip=5.0, use_averages=False)
    weights = [parameter for network in networks for parameter in parameters(network)]
    finished = _resume(checkpoint, course, weights, optimizer) if checkpoint else 0
    with progress_bar("training", course.epochs, "epochs", initial=finished) as progress:
        for epoch in range(finished, course.epochs):
            batches = _batches(course.lessons(epoch), course.length)
            losses = []
            for step, batch in enumerate(batches):
                done = epoch + (step + 0.5) / len(batches)
                optimizer.learn_rate = course.learning_rate(done, course.epochs)
                losses.append(course.learn(batch))
                with_tables = step % _BATCHES_PER_TABLE_UPDATE == 0 or step == len(batches) - 1
                _update(weights, optimizer, with_tables)
                progress.update(done - progress.n)
            if checkpoint:
                _save(_file_after(epoch + 1, course, checkpoint), epoch + 1, weights, optimizer)
            tell(f"epoch {epoch + 1} of {course.epochs}: loss {sum(losses) / len(losses):.3f}")
        progress.update(course.epochs - progress.n)


def _update(weights: Sequence[Parameter], optimizer: Optimizer, with_tables: bool) -> None:
    for parameter in weights:
        values: Any = parameter.get()
        if with_tables or values.size < _LARGE_TABLE:
            layer, name = parameter
            values, gradient = optimizer(_optimizer_key(parameter), values, layer.get_grad(name))
            layer.set_param(name, values)
            layer.set_grad(name, gradient)


def _batches(lessons: Sequence[_Lesson], length: Callable[[_Lesson], int]) -> list[list[_Lesson]]:
    """Sentences of about one length go together, because the LSTM takes a step for each word position."""
    batches: list[list[_Lesson]] = []
    words = _WORDS_PER_BATCH
    for lesson in sorted(lessons, key=lambda lesson: length(lesson) * random.uniform(0.7, 1.3)):
        if words >= _WORDS_PER_BATCH:
            batches.append([])
            words = 0
        batches[-1].append(lesson)
        words += length(lesson)
    random.shuffle(batches)
    return batches


def checkpoint_path(work: Path, settings: Sequence[object], lessons: Iterable[Lesson]) -> Path:
    """Named after the data and the settings, so that another run never resumes from this one."""
    digest = hashlib.sha256(repr([_FORMAT, *settings]).encode())
    for lesson in lessons:
        for array in (lesson.rows, *lesson.targets):
            digest.update(array.tobytes())
        if lesson.open_rows is not None:
            digest.update(lesson.open_rows.tobytes())
    return work / f"checkpoint-{digest.hexdigest()[:16]}.msgpack"


def _file_after(finished: int, course: Course, checkpoint: Path) -> Path:
    """Runs of any length share the checkpoint of their early epochs, and each has its own for the last."""
    if course.final_epochs is not None and finished <= course.epochs - course.final_epochs:
        return checkpoint
    return checkpoint.with_stem(f"{checkpoint.stem}-of-{course.epochs}")


def _optimizer_key(parameter: Parameter) -> tuple[int, str]:
    return parameter.layer.id, parameter.name


def _save(path: Path, finished: int, weights: Sequence[Parameter], optimizer: Optimizer) -> None:
    arrays = []
    for parameter in weights:
        key = _optimizer_key(parameter)
        arrays.append(
            {
                "weights": parameter.get(),
                "mean": optimizer.mom1[key],
                "variance": optimizer.mom2[key],
                "updates": optimizer.nr_update[key],
            }
        )
    state = {
        "finished": finished,
        "arrays": arrays,
        "python_random": random.getstate(),
        "numpy_random": np.random.get_state(),
    }
    replace_file(path, srsly.msgpack_dumps(state))


def _resume(checkpoint: Path, course: Course, weights: Sequence[Parameter], optimizer: Optimizer) -> int:
    """Restores the latest state that this run would pass through, and returns its finished epochs."""
    for path in (_file_after(course.epochs, course, checkpoint), checkpoint):
        if not path.exists():
            continue
        try:
            state = srsly.msgpack_loads(path.read_bytes(), use_list=False)
            finished: int = state["finished"]
            if path != _file_after(finished, course, checkpoint):
                continue  # a longer run left it, and is past the point where this one differs
            _restore(state, weights, optimizer)
        except (ValueError, KeyError, TypeError):
            raise HybridError(f"{path}: this checkpoint is damaged; delete it to train anew") from None
        tell(f"resuming after epoch {finished} of {course.epochs}")
        return finished
    return 0


def _restore(state: dict[str, Any], weights: Sequence[Parameter], optimizer: Optimizer) -> None:
    for parameter, stored in zip(weights, state["arrays"], strict=True):
        key = _optimizer_key(parameter)
        parameter.set(stored["weights"].copy())
        optimizer.mom1[key] = stored["mean"].copy()
        optimizer.mom2[key] = stored["variance"].copy()
        optimizer.nr_update[key] = stored["updates"]
    random.setstate(state["python_random"])
    np.random.set_state(state["numpy_random"])
