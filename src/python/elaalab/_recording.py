"""Reads a recording. docs/recordings.md describes the format."""

from __future__ import annotations

import importlib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import h5py
import numpy as np
from numpy.typing import NDArray

from ._errors import InputError, warn
from ._tool import FilePath

FORMAT, VERSION = "elaalab-recording", 1


@dataclass(frozen=True, eq=False)
class Recording:
    """A recording in memory.

    :ivar channel: Complex, as [snapshot, element, frequency]. NaN where nothing was measured.
    :ivar frequency: In Hz.
    :ivar position: In metres, as [element, 3].
    :ivar time: When each sweep was taken, in UTC, as [snapshot, element]. NaT where that is not known.
    :ivar absolute_delays: Whether cable and instrument delays have been removed.
    :ivar warnings: Each reason to doubt the data.
    :ivar notes: What the campaign's author wrote, and ``metadata`` the author's own named texts.
    :ivar provenance: Texts that say where the data came from.
    """

    path: Path
    name: str
    channel: NDArray[np.complex128] = field(repr=False)
    frequency: NDArray[np.float64] = field(repr=False)
    position: NDArray[np.float64] = field(repr=False)
    time: NDArray[np.datetime64] = field(repr=False)
    absolute_delays: bool
    warnings: list[str]
    notes: str
    metadata: dict[str, str]
    provenance: dict[str, str] = field(repr=False)

    def __fspath__(self) -> str:
        """A recording can be given wherever a file can."""
        return str(self.path)

    def to_xarray(self) -> Any:
        """The channel as an ``xarray.DataArray``, with the frequencies, positions and times as coordinates. It needs xarray."""
        coordinates = {
            "frequency": ("frequency", self.frequency, {"units": "Hz"}),
            **{name: ("element", self.position[:, axis], {"units": "m"}) for axis, name in enumerate("xyz")},
            "time": (("snapshot", "element"), self.time),
        }
        return importlib.import_module("xarray").DataArray(
            self.channel, coordinates, ("snapshot", "element", "frequency"), name=self.name,
            attrs={"absolute_delays": int(self.absolute_delays)})


def open_recording(path: FilePath) -> Recording:
    """Reads a whole recording, and warns of what it warns of."""
    path = Path(path).absolute()
    if not path.is_file():
        raise InputError(f"{path}: there is no such file.")
    try:
        with h5py.File(path, "r") as file:
            recording = _read(path, file)
    except (OSError, KeyError) as error:
        raise InputError(f"{path} is not a whole recording: {error}. 'elaalab info' says what it is.") from error
    warn(*recording.warnings)
    return recording


def _read(path: Path, file: Any) -> Recording:
    def texts(name: str) -> list[str]:
        return [_text(item) for item in file.get(name, [])]

    if _text(file.attrs.get("format", "")) != FORMAT:
        raise InputError(f"{path} is not a recording. Make one of it with import_data.")
    if file.attrs["format_version"] != VERSION:
        raise InputError(f"{path} was written by a newer ElaaLab. Update this package.")
    channel = np.asarray(file["channel"], dtype=complex)
    time = file["time"][...] if "time" in file else np.full(channel.shape[:2], "NaT")
    provenance = file["provenance"].attrs if "provenance" in file else {}
    return Recording(
        path, _text(file.attrs.get("name", path.stem)), channel, np.asarray(file["frequency"], dtype=float),
        np.asarray(file["position"], dtype=float), time.astype("datetime64[ns]"), bool(file.attrs.get("absolute_delays", 0)),
        texts("warnings"), _text(file.attrs.get("notes", "")), dict(zip(texts("metadata/key"), texts("metadata/value"))),
        {key: _text(value) for key, value in provenance.items()})


def _text(value: Any) -> str:
    """h5py gives a text as bytes or as str, and leaves UTF-8 undecoded where the file calls it ASCII."""
    return (value if isinstance(value, bytes) else str(value).encode("utf-8", "surrogateescape")).decode("utf-8", "replace")
