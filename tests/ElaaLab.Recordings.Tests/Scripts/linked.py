"""Writes files that lead to others, and prints each array with what h5py reads or the refusal that is due, for Hdf5LinkTests."""

import json
import os
import struct
import sys
from pathlib import Path
from typing import Any

import h5py
import numpy as np

rng = np.random.default_rng(int(sys.argv[2]))
home = Path(sys.argv[1], "scan")
(home / "sub").mkdir(parents=True)
H = rng.random((6, 5)) + 1j * rng.random((6, 5))
cases: list[dict[str, Any]] = []


def expect(file: str, name: str, values: Any) -> None:
    parts = np.asarray(0 if isinstance(values, str) else values, complex).ravel()
    cases.append({"File": str(home / file), "Path": name, "Refusal": values if isinstance(values, str) else None,
                  "Real": parts.real.tolist(), "Imaginary": parts.imag.tolist()})


def virtual(file: h5py.File, name: str, *sources: tuple[str, str], shape: tuple[int, ...] = H.shape, dtype: str = "c16") -> None:
    layout = h5py.VirtualLayout((len(sources), *shape), dtype)
    for index, source in enumerate(sources):
        layout[index] = h5py.VirtualSource(*source, shape)
    file.create_virtual_dataset(name, layout)


def select(space: h5py.h5s.SpaceID, counts: list[int]) -> None:
    """Runs of random length and stride, with `counts` indices along the axes."""
    blocks = [int(rng.choice([b for b in (1, 2, 3, n) if n % b == 0])) for n in counts]
    strides = [b + int(rng.integers(2)) for b in blocks]
    space.select_hyperslab(tuple(rng.integers(3, size=len(counts))), tuple(n // b for n, b in zip(counts, blocks)),
                           tuple(strides), tuple(blocks))


def random_virtual(file: h5py.File, name: str) -> None:
    """Two mappings that may overlap, from sources of any type, storage and shape."""
    counts = [int(n) for n in rng.integers(1, 5, rng.integers(1, 4))]
    types = ["<c16", ">c16", "<c8"] if rng.random() < 0.5 else ["<f8", ">f4", "<i2"]
    creation, space = h5py.h5p.create(h5py.h5p.DATASET_CREATE), h5py.h5s.create_simple(tuple(2 * n + 2 for n in counts))
    if types[0] == "<f8":
        creation.set_fill_value(np.array(-7.0))
    for part in "ab":
        other = [counts, [1, *counts], counts[::-1], [int(np.prod(counts))]][rng.integers(4)]
        shape, dtype = tuple(2 * n + 2 for n in other), np.dtype(rng.choice(types))
        values = 99 * rng.random(shape) + (1j * rng.random(shape) if dtype.kind == "c" else 0)
        with h5py.File(home / f"{part}.h5", "a") as source:
            selected = source.create_dataset(name, data=values.astype(dtype), compression=[None, "gzip"][rng.integers(2)]).id.get_space()
        select(space, counts)
        select(selected, other)
        creation.set_virtual(space, f"{part}.h5".encode(), name.encode(), selected)
    h5py.h5d.create(file.id, name.encode(), h5py.h5t.py_create(np.dtype(types[rng.integers(2)])), space, creation)


for path, factor in (("data.h5", 1), ("sub/data.h5", 2), ("../outside.h5", 3), ("100%.h5", 4)):
    with h5py.File(home / path, "w") as file:
        file.create_dataset("H", data=factor * H, compression="gzip")
        file.update({"g/H": -H, "g/f": np.arange(5.0), "up": h5py.ExternalLink("../data.h5", "H")})
        file.update(back=h5py.ExternalLink("links.h5", "loop"))
        file["g/f"].make_scale()
        file["g/H"].dims[1].attach_scale(file["g/f"])

for libver in ("earliest", "latest"):
    with h5py.File(home / f"{libver}.h5", "w", libver=libver) as file:
        for number in range(40):
            random_virtual(file, f"{libver}{number}")
        file["own"] = H
        virtual(file, "stack", ("data.h5", "H"), ("sub/data.h5", "H"), (".", "own"), ("100%%.h5", "H"))
        virtual(file, "nested", (".", "stack"), shape=(4, *H.shape))
        layout = h5py.VirtualLayout((12, 5), "c16")
        layout[[0, 1, 4, 6, 7, 11]] = h5py.VirtualSource("data.h5", "H", H.shape)
        file.create_virtual_dataset("listed", layout)
    with h5py.File(home / f"{libver}.h5") as file:
        for name, array in file.items():
            expect(f"{libver}.h5", name, array[...])

ABSENT = "which is not in"
STORED = [("data.h5", H), ("./sub/../data.h5", H), ("sub\\data.h5", 2 * H), ("scan/data.h5", H), (str(home / "data.h5"), H),
          ("/old/disk/data.h5", H), ("D:\\runs\\sub\\data.h5", 2 * H), ("absent.h5", ABSENT), ("other/data.h5", ABSENT),
          ("../outside.h5", ABSENT), ("outside.h5", ABSENT), (str(home.parent / "outside.h5"), ABSENT), ("/x/../outside.h5", ABSENT)]
if os.name == "posix":
    (home / "symbolic.h5").symlink_to("../outside.h5")
    (home / "door").symlink_to("..")
    os.mkfifo(home / "pipe.h5")
    STORED += [("symbolic.h5", ABSENT), ("door/outside.h5", ABSENT), ("pipe.h5", ABSENT)]
for number, (stored, outcome) in enumerate(STORED):
    with h5py.File(home / f"path{number}.h5", "w") as file:
        file["link"] = h5py.ExternalLink(stored, "/H")
        virtual(file, "virtual", (stored, "H"))
    for name in ("link", "virtual"):
        expect(f"path{number}.h5", name, outcome)

with h5py.File(home / "links.h5", "w") as file:
    file.update(group=h5py.ExternalLink("data.h5", "g"), chain=h5py.ExternalLink("sub/data.h5", "up"), own=H,
                loop=h5py.ExternalLink("data.h5", "back"), nothing=h5py.ExternalLink("data.h5", "G"))
    file.create_dataset("cells", data=[file["own"].ref, h5py.Reference(), file.ref], dtype=h5py.ref_dtype)
    virtual(file, "itself", (".", "itself"), shape=())
    virtual(file, "unnamed", ("data.h5", "G"))
    virtual(file, "short", ("data.h5", "H"), shape=(7, 5))
    virtual(file, "twins", ("/monday/data.h5", "H"), ("/tuesday/data.h5", "H"))
    virtual(file, "integers", ("data.h5", "g/f"), shape=(5,), dtype="i2")
    layout = h5py.VirtualLayout((5,), "f8", maxshape=(None,))
    layout[:h5py.h5s.UNLIMITED] = h5py.VirtualSource("data.h5", "g/f", (5,), maxshape=(None,))[:h5py.h5s.UNLIMITED]
    file.create_virtual_dataset("growing", layout)
for name, outcome in {"group/H": -H, "chain": H, "loop": "form a loop", "nothing": "no such object", "itself": "its own source",
                      "unnamed": "no such array", "short": "does not suit", "twins": "stands for /monday", "integers": "of int16",
                      "growing": "grows with its sources"}.items():
    expect("links.h5", name, outcome)

# This h5py may be older than HDF5 2.0, so a compound's message is replaced: class 11 of version 5, then the type of both parts.
for dtype in map(np.dtype, ("<c16", ">c8")):
    name = f"native{dtype.itemsize}.h5"
    with h5py.File(home / name, "w") as file:
        file["H"] = H.astype(dtype).view([("r", H.astype(dtype).real.dtype), ("i", H.astype(dtype).real.dtype)])
    content = bytearray((home / name).read_bytes())
    at = content.index(struct.pack("<BBHI", 0x16, 2, 0, dtype.itemsize) + b"r\0")
    content[at:at + 28] = struct.pack("<BBHI", 0x5B, 1, 0, dtype.itemsize) + content[at + 48:at + 68]
    (home / name).write_bytes(content)
    expect(name, "H", H.astype(dtype))

with h5py.File(home / "small.h5", "w") as file:
    random_virtual(file, "strided")
    virtual(file, "stack", ("data.h5", "H"), (".", "link"))
    file["link"] = h5py.ExternalLink("sub/data.h5", "H")
    file.create_dataset("cells", data=[file["stack"].ref], dtype=h5py.ref_dtype)
print(json.dumps(cases))
