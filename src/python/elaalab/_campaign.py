"""Runs a campaign."""

from __future__ import annotations

import json
import os
import tempfile
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from ._errors import ElaaLabError, InputError, warn
from ._results import Estimate
from ._tool import FilePath, Tool, flags


@dataclass(frozen=True)
class Progress:
    """Where a run stands. ``done`` and ``total`` count the sweeps of all points."""

    state: str
    point: str | None
    done: int
    total: int
    seconds_left: float | None
    stalled: bool


@dataclass(frozen=True)
class Point:
    """A point that was measured. It has no estimate if the campaign turned those off."""

    name: str
    recording: Path
    estimate: Estimate | None = field(repr=False)


@dataclass(frozen=True)
class Run:
    """A finished run, with its points in the campaign's order."""

    folder: Path
    report: Path
    points: list[Point]


def run(
    campaign: Mapping[str, Any] | FilePath, out: FilePath, *, progress: Callable[[Progress], object] | None = None,
    prompt: Callable[[str], object] | None = None, tool: FilePath | None = None, **options: Any,
) -> Run:
    """Measures a campaign into the folder ``out``.

    Ctrl-C, or an exception in a callback, stops the run and waits until its devices are safe. ``resume=True`` goes on from there.

    :param campaign: A campaign file, or its keys as a dict. Relative paths in a dict start in the current folder.
    :param progress: Is called when the progress has changed, at most five times a second.
    :param prompt: Is called with each instruction for the operator, and the run goes on when it returns. By default it waits for Enter.
    :param options: The flags of ``elaalab run``, such as ``resume=True``, ``force=True`` or ``yes=True``.
    """
    folder = Path(out).absolute()
    recordings: dict[str, Path] = {}
    estimates: dict[str, Estimate] = {}

    def take(line: str) -> None:
        # A plugin may print lines of its own.
        event = json.loads(line) if line.startswith('{"event":') else {"event": None}
        if event["event"] == "progress" and progress is not None:
            progress(Progress(*(event[key] for key in Progress.__annotations__)))
        elif event["event"] == "prompt" and not options.get("yes"):
            (prompt or _ask)(event["text"])
            process.send("")
        elif event["event"] == "saved":
            recordings[event["point"]] = Path(event["recording"])
        elif event["event"] == "estimate":
            estimates[event["point"]] = Estimate.from_json(event["estimate"])

    with tempfile.TemporaryDirectory(prefix="elaalab-") as temporary:
        if isinstance(campaign, Mapping):
            file, options = Path(temporary, "campaign.yaml"), {"paths_from": os.getcwd(), **options}
            file.write_text(json.dumps(campaign, indent=1, ensure_ascii=False, default=_plain), encoding="utf-8")
            aliases = {os.path.join(options["paths_from"], file.name): "the campaign"}
        else:
            file, aliases = Path(campaign).absolute(), {}
        process = Tool(tool, ["run", str(file), *flags({**options, "out": folder, "json": True})], aliases)
        process.follow(take, stop=lambda: process.send("stop"))
    _warn_of_estimates(estimates, process.warnings)
    return Run(folder, folder / "report.html", [Point(name, path, estimates.get(name)) for name, path in recordings.items()])


def _warn_of_estimates(estimates: dict[str, Estimate], warned: list[str]) -> None:
    """Warns once of each warning of the estimates, unless the run has done so."""
    places: dict[str, list[str]] = {}
    for point, found in estimates.items():
        for warning in found.warnings:
            places.setdefault(warning, []).append(point)
    for warning, (first, *others) in places.items():
        if not any(told.endswith(warning) for told in warned):
            warn(f"{first} and {len(others)} more: {warning}" if others else f"{first}: {warning}")


def _ask(instruction: str) -> None:
    try:
        input(f"{instruction} (press Enter when that is done) ")
    except EOFError:
        raise ElaaLabError(f"Nobody is there to confirm '{instruction}'. Give prompt=FUNCTION, or yes=True.") from None


def _plain(value: object) -> object:
    if isinstance(value, (np.ndarray, np.generic)):
        return value.tolist()
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, range):
        return list(value)
    raise InputError(f"A campaign holds dicts, lists, texts and numbers, and not {value!r}.")
