"""Writes arrays in the ways that HDF5 can store them, and prints what h5py reads back, for Hdf5StorageTests."""

import hashlib
import json
import sys
from pathlib import Path
from typing import Any

import h5py
import numpy as np

rng = np.random.default_rng(int(sys.argv[2]))


def random_array(group: h5py.Group, name: str) -> None:
    shape = tuple(int(n) for n in rng.integers(1, 14, rng.integers(1, 5)))
    dtype = np.dtype(rng.choice(["<f8", ">f4", "<f2", ">i2", "u1", "<i8", "<c8", ">c16"]))
    options: dict[str, Any] = {}
    if rng.random() < 0.85:
        options["chunks"] = tuple(int(rng.integers(1, n + 1)) for n in shape)
        options["maxshape"] = tuple([n, n, n + 5, None][rng.integers(4)] for n in shape)
        options["compression"] = [None, "gzip", "lzf"][rng.integers(3)]
        options.update(shuffle=rng.random() < 0.5, fletcher32=rng.random() < 0.3)
    if dtype.kind != "c" and rng.random() < 0.3:
        options["fillvalue"] = 7
    array = group.create_dataset(name, shape, dtype, **options)
    values = (rng.integers(0, 4, shape) if rng.random() < 0.5 else 100 * rng.random(shape)).astype(dtype)
    written = tuple(slice(int(rng.integers(n)), None) for n in shape) if rng.random() < 0.3 else ...
    if rng.random() < 0.95:
        array[written] = values[written]
    if array.chunks and rng.random() < 0.2:
        array.resize(tuple(max(1, n - 3) for n in shape))


def special_arrays(file: h5py.File, latest: bool) -> None:
    """Indexes that are large enough to have pages and inner nodes, and the rarer layouts."""
    counting = np.arange(132_000 if latest else 9_000, dtype="<i4")
    file.create_dataset("extensible", data=counting.reshape(2, -1), chunks=(1, 1), maxshape=(2, None))
    file.create_dataset("fixed", data=counting[:2500], chunks=(1,), compression="lzf")
    file.create_dataset("tree", data=counting[:9000].reshape(90, 100), chunks=(1, 1), maxshape=(None, None))
    file.create_dataset("sparse_fixed", (5000,), "i4", chunks=(1,))[3000:3010] = 5
    file.create_dataset("sparse_extensible", (300_000,), "i4", chunks=(1,), maxshape=(None,))[[2, 700, 140_000, 299_000]] = 5
    file.create_dataset("large_chunk", data=rng.random((3, 700, 300)), chunks=(2, 400, 200))
    file["type"] = np.dtype(">f4")
    file.create_dataset("named_type", data=[1, 2, 3], dtype=file["type"])
    for name in ("compact", "early"):
        creation = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
        creation.set_layout(h5py.h5d.COMPACT) if name == "compact" else creation.set_chunk((2, 3))
        creation.set_alloc_time(h5py.h5d.ALLOC_TIME_EARLY)
        space = h5py.h5s.create_simple((5, 7), (5, 7) if name == "compact" else (5, 12))
        h5py.Dataset(h5py.h5d.create(file.id, name.encode(), h5py.h5t.STD_I32LE, space, creation))[...] = counting[:35].reshape(5, 7)


def digest(values: np.ndarray) -> str:
    return hashlib.sha256(values.tobytes()).hexdigest()


def describe(path: Path, name: str, array: h5py.Dataset) -> dict[str, Any]:
    start = [int(rng.integers(n)) for n in array.shape]
    count = [int(rng.integers(1, n - at + 1)) for n, at in zip(array.shape, start)]
    whole = array[...]
    box = whole[tuple(slice(at, at + n) for at, n in zip(start, count))]
    return {"File": str(path), "Path": name, "Whole": digest(whole), "Start": start, "Count": count, "Box": digest(box)}


cases = []
for libver, user_block in (("earliest", 0), ("latest", 1024)):
    path = Path(sys.argv[1], f"{libver}.h5")
    with h5py.File(path, "w", libver=libver, userblock_size=user_block) as file:
        for number in range(150):
            random_array(file, f"random{number}")
        special_arrays(file, libver == "latest")
        crowd = file.create_group("crowd", track_order=libver == "latest")
        for number in range(3000):
            crowd[f"{'long name ' * 20}{number}"] = h5py.SoftLink("/compact")
        crowd.attrs.update({f"text{number}": f"välue {number}" for number in range(100)})
        crowd.attrs["large"] = np.arange(3000.0)
    with h5py.File(path) as file:
        cases += [describe(path, name, array) for name, array in file.items() if isinstance(array, h5py.Dataset)]
print(json.dumps(cases))
