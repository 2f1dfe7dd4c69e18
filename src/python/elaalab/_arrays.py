"""Hands arrays to ``elaalab import``, which checks them and makes a recording."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError, warn

AXES = ("snapshot", "element", "frequency")


def save(path: str, channel: ArrayLike, frequency: ArrayLike, position: ArrayLike, axes: str | Sequence[str] | None) -> dict[str, Any]:
    """Writes the arrays to a .npz file, and gives the options of its import."""
    values, tones, places = _numbers("channel", channel), _numbers("frequency", frequency), _numbers("position", position)
    if values.dtype.kind != "c":
        raise InputError("The channel is real, and an estimate needs its phase. Give complex values.")
    if "c" in (tones.dtype.kind, places.dtype.kind):
        raise InputError("The frequencies and the positions must be real. The order of the arguments is channel, frequency, position.")

    labels = getattr(channel, "dims", ())
    elements = places.size // 3 if places.ndim > 1 and 3 in places.shape else places.size
    axes = axes or (labels if labels and set(labels) <= set(AXES) else _usual_axes(values.shape, elements, tones.size))
    np.savez(path, channel=values.astype(complex, copy=False), frequency=np.atleast_1d(tones), position=places)
    return {"dataset": "/channel", "frequency": "/frequency", "position": "/position", "position_unit": "m", "axes": axes}


def _numbers(name: str, array: ArrayLike) -> NDArray[Any]:
    try:
        values = np.asarray(array)
    except ValueError as error:
        raise InputError(f"The {name} is not an array: {error}") from error
    if values.dtype.kind not in "iufc" or values.size == 0:
        raise InputError(f"The {name} must be an array of numbers, and has the shape {values.shape} and the type {values.dtype}.")
    return np.where(array.mask, np.nan, values) if isinstance(array, np.ma.MaskedArray) else values


def _usual_axes(shape: tuple[int, ...], elements: int, tones: int) -> list[str] | None:
    """The usual order of the axes, if it fits. Otherwise the import tells them by their lengths, or refuses."""
    lengths = [length for length in shape if length > 1]
    known = {name: length for name, length in (("element", elements), ("frequency", tones)) if length > 1}
    names = ["snapshot", *known] if len(lengths) > len(known) else [*known]
    if len(names) != len(lengths) or any(known.get(name, length) != length for name, length in zip(names, lengths)):
        return None
    if len(set(lengths)) < len(lengths):
        warn(f"Axes of the channel {shape} have the same length, so their order cannot be checked. They are taken as "
             f"{', '.join(names)}. Confirm that with axes=\"{','.join(names)}\", or give their true order.")
    return names or None
