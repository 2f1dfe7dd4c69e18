"""Writes one channel in many layouts, and prints each file with its flags and any refusal that is due, for ArrayImportTests."""

import itertools
import json
import sys
from pathlib import Path
from typing import Any, Callable

import h5py
import netCDF4
import numpy as np
import scipy.io

NAMES = ("snapshot", "element", "frequency")
s, e, k = np.meshgrid(np.arange(2), np.arange(5), np.arange(7), indexing="ij")
H = (100 * s + e + 1) - 1j * (k + 1)
F = np.linspace(26e9, 29e9, 7)
Y = (np.arange(5) - 2) * 0.005
XYZ = np.stack([0 * Y, Y, 0 * Y], 1)
cases: list[dict[str, Any]] = []


def case(name: str, refusal: str | None = None, snapshots: int = 2, **options: Any) -> Path:
    path = Path(sys.argv[1], f"{len(cases)} {name}")
    options |= {key: options[key].split(",") for key in options.keys() & {"Axes", "Parts", "PositionAxes", "Parameters"}}
    cases.append({"File": str(path), "Options": options, "Refusal": refusal, "Snapshots": snapshots})
    return path


def h5(
    name: str, arrays: dict[str, Any], then: Callable[[h5py.File], Any] | None = None, storage: dict[str, Any] | None = None, **rest: Any
) -> None:
    """A file with the frequencies and positions too, unless `arrays` replaces them or sets them to None."""
    path = case(name, **rest)
    matlab = name.startswith("matlab")
    with h5py.File(path, "w", userblock_size=512 if matlab else 0, libver="latest" if len(cases) % 2 else "earliest") as file:
        for key, values in ({"freq": F, "pos": XYZ} | arrays).items():
            if values is not None:
                file.create_dataset(key, data=values, **(storage or {}))
        if then:
            then(file)
    if matlab:
        with open(path, "r+b") as raw:
            raw.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM")


def compound(values: np.ndarray, first: str, second: str, dtype: str = "<f8") -> np.ndarray:
    record = np.empty(values.shape, [(first, dtype), (second, dtype)])
    real, imaginary = (first, second) if first.lower()[0] == "r" or second == "Q" else (second, first)
    record[real], record[imaginary] = values.real, values.imag
    return record


def label(array: h5py.Dataset, *names: str) -> None:
    for axis, name in zip(array.dims, names):
        axis.label = name


STORAGE: list[dict[str, Any]] = [{}, {"chunks": True}, {"compression": "gzip", "shuffle": True}, {"compression": "lzf", "fletcher32": True}]
for order, (dtype, storage) in itertools.product(itertools.permutations(range(3)), zip(["<c16", ">c16", "<c8", ">c8"], STORAGE)):
    h5("order", {"H": H.transpose(order).astype(dtype)}, storage=storage)
    h5("axes", {"H": H.transpose(order).astype(dtype), "pos": None}, storage=storage, Spacing=0.005, Axes=",".join(NAMES[a] for a in order))
MEMBERS = [("i", "r"), ("real", "imag"), ("imag", "real"), ("Re", "Im"), ("I", "Q")]
for (first, second), dtype in itertools.product(MEMBERS, [">f4", "<i2", ">i8"]):
    h5(f"compound {first}", {"H": compound(H, first, second, dtype)})
for real, imaginary in [("H_re", "H_im"), ("g/real", "g/imag"), ("Hr", "Hi"), ("I", "Q"), ("ReS21", "ImS21"), ("s21Real", "s21Imag")]:
    h5("pair", {real: H.real.astype("i2"), imaginary: H.imag.astype(">f4")})

DB, DEG, RAD = 20 * np.log10(abs(H)), np.angle(H, deg=True), np.angle(H)
PAIR = np.stack([H.real, H.imag], -1)
h5("unnamed pair", {"a": H.imag, "b": H.real}, Dataset="/a,/b", Parts="imag,real")
h5("unnamed pair", {"a": H.imag, "b": H.real}, Dataset="/a,/b", refusal="--parts")
h5("pair the other way round", {"im": H.imag, "re": H.real}, Dataset="im,re")
h5("contradicted pair", {"mag_db": DB, "phase_deg": DEG}, Parts="db,rad", refusal="contradict")
h5("polar", {"mag_db": DB, "phase_deg": DEG})
h5("polar units", {"magnitude": abs(H), "phase": RAD}, lambda f: f["phase"].attrs.update(units="radians"))
h5("polar doubt", {"mag": abs(H), "phase": RAD}, refusal="degrees or in radians")
h5("polar settled", {"mag": DB, "phase": RAD}, Parts="db,rad")
h5("negative magnitude", {"mag": -DB, "phase_deg": DEG}, refusal="--parts db")
h5("last axis", {"H": PAIR.astype("i2")})
h5("last axis left out", {"H": PAIR}, Axes="snapshot,element,frequency")
h5("middle axis", {"H": PAIR.transpose(0, 3, 1, 2)}, Dataset="H", Axes="snapshot,parts,element,frequency")
h5("polar axis", {"H": np.stack([abs(H), np.angle(H * 1j**k)], -1)}, refusal="magnitude and a phase")
h5("polar axis settled", {"H": np.stack([DEG, DB], -1)}, Parts="deg,db")
h5("real", {"H": abs(H)}, Dataset="/H", refusal="is real")
h5("no snapshot axis", {"H": H[0].T}, snapshots=1)
h5("no snapshot axis", {"H": H[0], "pos": None}, snapshots=1, Spacing=0.005)
h5("axes of length one", {"H": H[:, None, :, :, None]}, Axes="snapshot,element,frequency")
h5("slice", {"H": np.stack([0 * H, H, 2 * H], 2)}, Axes="snapshot,element,2of3,frequency")
h5("further axis", {"H": np.stack([0 * H, H, 2 * H], 2)}, refusal="--axes")
h5("bare index", {"H": np.stack([0 * H, H, 2 * H], 2)}, Axes="snapshot,element,1,frequency", refusal="1of3")
h5("named further axis", {"H": H}, lambda f: label(f["H"], "polarisation", "", ""), refusal="polarisation")
h5("square", {"H": H[:, :, :5], "freq": F[:5]}, refusal="--axes snapshot,element,frequency")
h5("square", {"H": np.tile(H[0], (5, 1, 1))}, refusal="--axes")
h5("two open axes", {"H": H, "pos": None}, Spacing=0.005, refusal="--axes snapshot,element,frequency")
h5("labels", {"H": H.T, "pos": None}, lambda f: label(f["H"], "freq", "antenna", "time"), Spacing=0.005)
h5("delay", {"H": H}, lambda f: label(f["H"], "", "", "delay"), refusal="impulse response")
h5("wrong axes", {"H": H}, Axes="frequency,element,snapshot", FrequencyArray="/freq", refusal="/freq has 7")
h5("several", {"H": H, "G": 2 * H}, refusal="--dataset")
h5("parameter", {"S11": 2 * H, "S21": H}, Parameters="s21")
h5("soft link", {"a/H": H}, lambda f: f.update(link=h5py.SoftLink("/a/H")), Dataset="/link")
h5("array per element", {f"el{n + 8}/S21": H[:, n] for n in range(5)}, Dataset="/el{element}/S21", Axes="snapshot,frequency", Position="/pos")
h5("array per element", {f"el{n + 8}": H[0, n] for n in range(5)}, Dataset="/el*", Spacing=0.005, snapshots=1)
h5("gigahertz", {"H": H, "freq": F / 1e9}, refusal="--frequency-unit GHz")
h5("gigahertz", {"H": H, "freq": F / 1e9}, FrequencyUnit=1e9)
h5("gigahertz", {"H": H, "freq": None, "f_GHz": F / 1e9})
h5("megahertz", {"H": H, "freq": (F / 1e6).astype("i4")}, lambda f: f["freq"].attrs.update(unit=np.bytes_("MHz")))
h5("frequency attribute", {"H": H, "freq": None}, lambda f: f["H"].attrs.update(frequencies=F))
h5("falling", {"H": H[..., ::-1], "freq": F[::-1]})
h5("baseband", {"H": np.fft.ifftshift(H, -1), "freq": np.fft.ifftshift(F - 27.5e9)}, Carrier=27.5e9)
h5("baseband", {"H": H, "freq": F - 27.5e9}, refusal="--carrier")
h5("range", {"H": H, "freq": None}, FrequencyRange={"Start": 26e9, "Stop": 29e9, "Count": 7})
h5("range", {"H": H, "freq": None}, FrequencyRange={"Start": 26e9, "Stop": 29e9}, Axes="snapshot,element,frequency")
h5("no frequencies", {"H": H, "freq": None}, refusal="--frequency")
h5("repeated frequency", {"H": H, "freq": np.minimum(F, 28e9)}, refusal="twice")
h5("millimetres", {"H": H, "pos": 1000 * XYZ}, refusal="--position-unit mm")
h5("millimetres", {"H": H, "pos": 1000 * XYZ.T}, PositionUnit=1e-3)
h5("line", {"H": H, "pos": None, "position_mm": 1000 * Y})
h5("coordinates", {"H": H, "pos": None, "x": 0 * Y, "y": Y, "z": 0 * Y})
h5("two coordinates", {"H": H, "pos": XYZ[:, 1:]}, refusal="--position-axes")
h5("two coordinates", {"H": H, "pos": XYZ[:, 1:]}, PositionAxes="element,yz")
h5("three by three", {"H": H[:, :3], "pos": XYZ[:3]}, refusal="--position-axes")
h5("only the user's position", {"H": H[0, :3], "pos": None, "tx_position": [0.001, 0.002, 0.003]}, refusal="--spacing")
h5("one point", {"H": H[0, :3], "pos": [0.001, 0.002, 0.003]}, refusal="--spacing")
h5("conjugate", {"H": H.conj()}, Conjugate=True)
h5("matlab", {"H": compound(H.T, "real", "imag"), "freq": F[:, None], "pos": XYZ.T}, storage={"compression": "gzip"})
h5("matlab parts", {"H": PAIR.T, "freq": F[:, None], "pos": XYZ.T})
h5("scale-offset", {"re": H.real.astype("i4"), "im": H.imag.astype("i4"), "pos": None, "freq": None},
   storage={"scaleoffset": 0}, refusal="scale-offset")
h5("extended floats", {"H": compound(H, "r", "i", "longdouble")}, Dataset="H", refusal="--dataset")
h5("other file", {}, lambda f: f.update(H=h5py.ExternalLink("other.h5", "/H")), Dataset="H", refusal="other.h5")
virtual = h5py.VirtualLayout(H.shape, H.dtype)
virtual[...] = h5py.VirtualSource("other.h5", "H", H.shape)
h5("virtual", {}, lambda f: f.create_virtual_dataset("H", virtual), refusal="other.h5, which is not in")
h5("absurd size", {}, lambda f: f.create_dataset("H", (10**9, 5, 7), "c16", chunks=(1, 5, 7)), refusal="far more than the file holds")
h5("absurd nesting", {"/".join("g" * 500): H}, refusal="nested groups")

for compress in (False, True):
    variables = {"H": H, "f": F, "pos": XYZ, "note": "text", "cells": np.array([1, "a"], object)}
    scipy.io.savemat(case("level5.mat"), variables, do_compression=compress)
    path = case("struct.mat", Dataset="scan.H", Axes="snapshot,element,frequency", Spacing=0.005)
    scipy.io.savemat(path, {"scan": {"H": H.astype("c8"), "freq_GHz": F / 1e9}}, do_compression=compress)

with netCDF4.Dataset(case("packed.nc"), "w") as nc:
    for name, length in zip(("freq", "time", "antenna"), (7, None, 5)):
        nc.createDimension(name, length)
    nc.createVariable("freq", "f4", ("freq",))[:] = F / 1e9
    nc.createVariable("antenna", "f8", ("antenna",))[:] = 1000 * Y
    nc["freq"].units, nc["antenna"].units = "GHz", "mm"
    for name, part in (("H_real", H.real), ("H_imag", H.imag)):
        variable = nc.createVariable(name, "i2", ("freq", "time", "antenna"), zlib=True)
        variable.scale_factor, variable.add_offset = 0.25, 10.0
        variable[:] = part.transpose(2, 0, 1)
print(json.dumps(cases))
