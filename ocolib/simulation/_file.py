"""A trace on disk: a NumPy archive of plain arrays, which loads without running any code.

Format 1 has `format`, `about` (JSON text), `widths`, an array `state_NAME` for each variable of the
state, and arrays `sample_NAME`: what the problem and the network answered in a few rounds.
"""

import json
import uuid
import zipfile
from collections.abc import Callable
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from ..network import Network
from ..problems import Problem
from ..support.checks import Array, all_finite, instance
from ..support.files import replacing
from ._game import QUIET, Game
from ._replay import first_difference, sampled_rounds
from ._trace import Trace
from .probing import agree, ask

FORMAT = 1
_KIND = "ocolib trace"


def save(trace: Trace, path: str | PathLike[str]) -> None:
    instance("path", path, str | PathLike, "the name of a file")
    path = Path(path).resolve()
    if not path.parent.is_dir():
        raise FileNotFoundError(f"there is no folder {path.parent} to save {path.name} in")
    if path.suffix != ".npz" and path.is_file() and path.stat().st_size and not _is_trace(path):
        raise FileExistsError(f"{path} is not a saved trace, so it was kept: choose another name")

    # What cannot be asked again, such as live data, is saved too, but not checked at loading.
    with np.errstate(**QUIET):
        twice = {name: (_attempt(f), _attempt(f)) for name, f in _questions(trace).items()}
        repeats = _attempt(lambda: first_difference(trace)) == ""
    about = {
        "kind": _KIND,
        "algorithm": type(trace.algorithm).__name__,
        "problem": type(trace.problem).__name__,
        "states": list(trace.states),
        "types": trace._types,
        "repeats": repeats,
    }
    arrays: dict[str, Any] = {"format": FORMAT, "about": json.dumps(about)}
    arrays["widths"] = np.array(trace._widths, dtype=np.int64)
    arrays |= {f"state_{name}": np.asarray(v, dtype=float) for name, v in trace.states.items()}
    for name, (first, second) in twice.items():
        if first is not None and second is not None and agree(first, second):
            arrays[f"sample_{name}"] = first

    with replacing(path, f".{uuid.uuid4().hex}.part") as file:
        np.savez(file, **arrays)


def load_trace(
    path: str | PathLike[str], algorithm: Any, problem: Problem, network: Network | None = None
) -> Trace:
    """Read what `trace.save` wrote. Functions are not stored, so give the run's own again.

    They are checked against the file: in about 25 rounds the problem and the network must give the
    same answers as before, and the algorithm must take the same step.

    Raises
    ------
    ValueError
        If the file is damaged, is not a trace, or belongs to another run.
    """
    instance("path", path, str | PathLike, "the name of a file")
    game, path = Game(algorithm, problem, network), Path(path)
    about, arrays = _read(path)
    states = {name: arrays[f"state_{name}"] for name in about["states"]}
    widths, types = arrays["widths"].tolist(), tuple(about["types"])
    trace = Trace(algorithm, problem, game.network, states, widths, types)
    try:
        with np.errstate(**QUIET):
            _check_match(trace, game, about, arrays)
    except (ValueError, LookupError) as error:
        raise ValueError(
            f"{path} does not match: {error}. Give the algorithm, problem and network of its run, "
            "with the same parameters and seeds"
        ) from error
    return trace


def _check_match(trace: Trace, game: Game, about: dict[str, Any], arrays: dict[str, Array]) -> None:
    shape = (trace.problem.agents, trace.problem.dim)
    for what, saved, given in (
        ("algorithm", about["algorithm"], game.name),
        ("problem", about["problem"], type(trace.problem).__name__),
        ("problem's (agents, dim)", trace.x.shape[1:], shape),
    ):
        if saved != given:
            raise ValueError(f"its {what} is {saved}, not {given}")
    for name, question in _questions(trace).items():
        saved = arrays.get(f"sample_{name}")
        if saved is not None and not agree(saved, question()):
            raise ValueError(f"it was saved with another {name.replace('_', ' ')}")
    if about["repeats"] and (difference := first_difference(trace)):
        raise ValueError(f"with this algorithm, {difference}")


def _questions(trace: Trace) -> dict[str, Callable[[], Array]]:
    """Ways to recognise the problem and the network, each of which gives a few numbers."""
    problem: Any = trace.problem
    rounds, x = sampled_rounds(trace.rounds), trace.x
    wave = np.cos(np.arange(x[0].size)).reshape(x[0].shape)

    def brief(results: Any) -> Array:
        flat = [np.ravel(result) for result in results]
        return np.array(
            [[v.size and np.abs(v).mean(), v @ np.cos(np.arange(v.size))] for v in flat]
        )

    def function(name: str) -> Array:
        return brief(ask(problem, name, t, x[t].copy()) for t in rounds)

    def regularizer() -> Array:
        each = map(getattr(problem, "regularizer_at", lambda t: None), rounds)
        return brief(r(wave) if r else np.zeros(len(wave)) for r in each)

    def domain() -> Array:
        lengths = np.outer([1, -1], 1000.0 ** np.arange(-1, 4)).ravel()
        return np.arcsinh(brief(problem.domain.project(k * wave) / abs(k) for k in lengths) * 1e9)

    # Noise on ∇ψ needs to be told the round. The steps that are taken again test it.
    names = [name for name in problem._results if name != "feature_jacobian"]
    return {name: partial(function, name) for name in names} | {
        "regularizer": regularizer,
        "domain": domain,
        "network": lambda: brief(trace.network.mix(t, wave[:, 0]) for t in rounds),
    }


def _attempt(job: Callable[[], Any]) -> Any:
    try:
        return job()
    except Exception:
        return None


def _is_trace(path: Path) -> bool:
    return _attempt(lambda: _read(path)) is not None


def _read(path: Path) -> tuple[dict[str, Any], dict[str, Array]]:
    foreign = ValueError(f"{path} is not a trace that trace.save wrote")
    with path.open("rb") as file:
        if file.read(2) != b"PK":
            raise foreign
        try:
            with zipfile.ZipFile(file) as archive:
                if not {"format.npy", "about.npy"} <= set(archive.namelist()):
                    raise foreign
                if damaged := archive.testzip():
                    raise ValueError(f"{damaged} fails its checksum")
            file.seek(0)
            with np.load(file, allow_pickle=False) as stored:
                arrays = dict(stored)
            version, about = int(arrays.pop("format")), json.loads(str(arrays.pop("about")))
            if version == FORMAT:
                _check_contents(about, arrays)
        except Exception as error:  # a broken archive fails in a dozen ways
            if error is foreign:
                raise
            raise ValueError(f"{path} is damaged, or is not a saved trace: {error}") from error
    if version != FORMAT:
        raise ValueError(
            f"{path} is in format {version}, but this ocolib reads format {FORMAT}: update ocolib"
        )
    return about, arrays


def _check_contents(about: dict[str, Any], arrays: dict[str, Array]) -> None:
    if about["kind"] != _KIND or not {"algorithm", "problem", "repeats"} <= about.keys():
        raise ValueError("its description is incomplete")
    if any(np.dtype(name).kind not in "biuf" for name in about["types"]):
        raise ValueError("its variables are not numbers")
    for name, values in arrays.items():
        if values.dtype != (np.int64 if name == "widths" else float):
            raise ValueError(f"{name} has the type {values.dtype}")
    x, states = arrays["state_x"], [arrays[f"state_{name}"] for name in about["states"]]
    if "x" not in about["states"] or x.ndim != 3 or not len(x):
        raise ValueError("it holds no decisions")
    if arrays["widths"].shape not in ((len(x),), (0,)) or any(len(v) != len(x) for v in states):
        raise ValueError("its variables have different numbers of rounds")
    if not all(map(all_finite, states)):
        raise ValueError("it holds NaN or infinite values")
