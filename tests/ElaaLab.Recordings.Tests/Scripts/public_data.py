"""Prints what h5py and scikit-rf read from the public files, for PublicDataTests."""

import io
import json
import re
import sys
from pathlib import Path
from typing import Any, Iterator

import h5py
import numpy as np
import skrf


def pairs(values: np.ndarray) -> list[list[float]]:
    return [[float(value.real), float(value.imag)] for value in values.ravel()]


def traces(path: Path) -> Iterator[tuple[str, np.ndarray, np.ndarray]]:
    text = path.read_text()
    if "Ref Plane" in text:  # Pico's five columns, which scikit-rf misreads
        table = np.loadtxt(io.StringIO(text.replace(",", ".")), comments=["!", "#"])
        for name, column in (("S11", 1), ("S21", 3)):
            yield name, table[:, 0] * 1e6, table[:, column] * np.exp(1j * np.radians(table[:, column + 1]))
        return
    stream = io.StringIO(text)
    stream.name = path.name
    if ports := re.search(r"^\[Number of Ports\] (\d+)", text, re.M):  # older scikit-rf reads only version 1
        options = re.findall(r"^#.*", text, re.M)[0]
        stream = io.StringIO(options + "\n" + text.split("[Network Data]")[1].split("[")[0])
        stream.name = f"a.s{ports[1]}p"
    frequencies, s = skrf.io.Touchstone(stream).get_sparameter_arrays()
    for to, source in np.ndindex(s.shape[1:]):
        yield f"S{to + 1}{source + 1}", frequencies, s[:, to, source]


def touchstone(folder: Path) -> Iterator[dict[str, Any]]:
    for path in sorted(set(folder.iterdir()) - {folder / "ex_1.ts", folder / "ex_7.ts"}):
        # Example 6 is example 5 written as a triangle.
        for name, frequencies, values in traces(path.with_name("ex_5.ts") if path.name == "ex_6.ts" else path):
            yield {"File": str(path), "Name": name, "Frequencies": frequencies.tolist(), "Shape": [], "Values": pairs(values)}


def hdf5(folder: Path) -> Iterator[dict[str, Any]]:
    for path in sorted(folder.iterdir()):
        with h5py.File(path) as file:
            names: list[str] = []
            file.visit(names.append)
            for name, array in ((name, file[name]) for name in names):
                if isinstance(array, h5py.Dataset) and (array.dtype.kind == "c" or array.dtype.names == ("real", "imag")):
                    values = array[...] if array.dtype.kind == "c" else array["real"] + 1j * array["imag"]
                    yield {"File": str(path), "Name": name, "Frequencies": [], "Shape": array.shape, "Values": pairs(values)}


folder = Path(sys.argv[1])
print(json.dumps(list(hdf5(folder) if folder.name == "hdf5" else touchstone(folder))))
