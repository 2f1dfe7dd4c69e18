"""The tool's JSON as objects."""

from __future__ import annotations

from types import SimpleNamespace
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Kind = TypeVar("Kind", bound="Result")


class Result(SimpleNamespace):
    """A JSON object with its keys as attributes. ``null`` is None, and a list of numbers is an array with NaN for ``null``."""

    @classmethod
    def from_json(cls: type[Kind], json: dict[str, Any]) -> Kind:
        """The object for what ``json.load`` gave, as from the POINT.json of a run."""
        return cls(**{key: _convert(key, value, PathEstimate if cls is Estimate and key == "paths" else Result)
                      for key, value in json.items()})


class PathEstimate(Result):
    """One path. docs/commands.md explains each key. What the data cannot tell is None."""

    line_of_sight: bool
    kind: str
    angle_deg: float
    elevation_deg: float | None
    range_m: float | None
    length_m: float | None
    position_m: NDArray[np.float64] | None
    position_sigma_m: float | None
    position_covariance_m2: NDArray[np.float64] | None
    gain_abs: float
    gain_phase_deg: float
    visibility: NDArray[np.float64]
    loss_db: NDArray[np.float64] | None


class Estimate(Result):
    """What ``elaalab estimate --json`` prints. docs/commands.md explains each key."""

    recording: str
    method: str
    noise_variance: float
    explained: float
    warnings: list[str]
    paths: list[PathEstimate]
    walls: list[Result]
    blockers: list[Result]
    statistics: Result


def _convert(key: str, value: Any, kind: type[Result]) -> Any:
    if isinstance(value, dict):
        return kind.from_json(value)
    if _is_numbers(value):
        # A wall or a blocker lists the numbers of its paths.
        return np.array(value, dtype=int if key == "paths" else float)
    return [_convert(key, item, kind) for item in value] if isinstance(value, list) else value


def _is_numbers(value: Any) -> bool:
    return isinstance(value, list) and len(value) > 0 and all(
        item is None or type(item) in (int, float) or _is_numbers(item) for item in value)
