"""Estimating, importing and fitting a prior."""

from __future__ import annotations

import json
import os
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from numpy.typing import ArrayLike

from . import _arrays
from ._errors import InputError, warn
from ._results import Estimate, Result
from ._tool import FilePath, Tool, flags

# The options of `estimate` that say how to read arrays.
IMPORT_OPTIONS = ("absolute_delays", "conjugate", "frequency_unit", "position_unit", "position_axes")


def estimate(
    channel: ArrayLike | FilePath, frequency: ArrayLike | None = None, position: ArrayLike | None = None, *,
    axes: str | Sequence[str] | None = None, reference: ArrayLike | FilePath | None = None, tool: FilePath | None = None, **options: Any,
) -> Estimate:
    """Finds the paths in a channel, their positions and their blocked elements.

    :param channel: A recording's file, or complex values as [element, frequency] or [snapshot, element, frequency].
    :param frequency: With an array: the frequencies in Hz.
    :param position: With an array: x, y and z of each element in metres, as [element, 3].
    :param axes: The order of the channel's axes, such as ``"frequency,element"``.
    :param reference: The same scene with nothing in the way: a recording's file, or an array like the channel.
    :param tool: The tool's path, if it is not on PATH or in ELAALAB_TOOL.
    :param options: The flags of ``elaalab estimate``, such as ``paths=3``, ``track=True`` or ``report="scan.html"``. With arrays, also
        ``absolute_delays``, ``conjugate``, ``frequency_unit``, ``position_unit`` and ``position_axes``, as for ``elaalab import``.
    """
    reading = {name: options.pop(name) for name in IMPORT_OPTIONS if name in options}
    if _is_file(channel) and (reading or any(given is not None for given in (frequency, position, axes))):
        raise InputError("A recording has its own frequencies, positions and axes. For a file of another kind, call import_data first.")

    with tempfile.TemporaryDirectory(prefix="elaalab-") as folder:
        aliases: dict[str, str] = {}
        warned: list[str] = []

        def recording_of(data: Any, name: str) -> str:
            if _is_file(data):
                return _files(data)[0]
            if frequency is None or position is None:
                raise InputError(f"With an array as the {name}, give the frequencies in Hz and the positions in metres too.")
            source, recording = os.path.join(folder, f"{name}.npz"), os.path.join(folder, f"{name}.h5")
            aliases.update({source: f"the {name}", recording: f"the {name}"})
            layout = _arrays.save(source, data, frequency, position, axes)
            importing = Tool(tool, ["import", source, *flags({**layout, **reading, "out": recording})], aliases)
            importing.output()
            warned.extend(importing.warnings)
            return recording

        file = recording_of(channel, "channel")
        if not os.path.exists(file):
            raise InputError(f"{file}: there is no such file. Give one recording, without wildcards.")
        options["reference"] = None if reference is None else recording_of(reference, "reference")
        lines = Tool(tool, ["estimate", file, *flags({**options, "json": True})], aliases).output()

    found = Estimate.from_json(json.loads(lines[-1]))
    found.recording = found.recording if _is_file(channel) else ""
    warn(*(warning for warning in found.warnings if warning not in warned))
    return found


def import_data(sources: FilePath | Sequence[FilePath], out: FilePath, *, tool: FilePath | None = None, **options: Any) -> Path:
    """Makes the recording ``out`` from files that other tools wrote, prints what was inferred, and returns its path.

    :param options: The flags of ``elaalab import``, such as ``spacing="5 mm"``, ``dataset="/H"`` or ``force=True``.
    """
    Tool(tool, ["import", *_files(sources), *flags({**options, "out": out})]).follow(print)
    return Path(out)


def fit_prior(
    inputs: FilePath | Sequence[FilePath], out: FilePath, *, reference: FilePath | Sequence[FilePath] = (),
    scattered: FilePath | Sequence[FilePath] = (), tool: FilePath | None = None, **options: Any,
) -> Result:
    """Fits the prior of blockage to recordings or masks, saves it as ``out``, and returns its keys.

    :param reference: The scene without the obstacle: one recording for all inputs, or one for each.
    :param scattered: Masks of scattered paths.
    :param options: The other flags of ``elaalab prior fit``, such as ``per_path=True``.
    """
    repeated = [f"--{name}={file}" for name, given in (("reference", reference), ("scattered", scattered)) for file in _files(given)]
    lines = Tool(tool, ["prior", "fit", *_files(inputs), *repeated, *flags({**options, "out": out, "json": True})]).output()
    return Result.from_json(json.loads("\n".join(lines)))


def _is_file(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def _files(given: FilePath | Sequence[FilePath]) -> list[str]:
    """Whole paths, since a name that begins with a hyphen would be read as a flag."""
    return [os.path.abspath(file) for file in ([given] if isinstance(given, (str, os.PathLike)) else given)]
