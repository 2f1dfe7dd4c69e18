"""Measures the time and memory of large imports, and how quickly absurd files are refused. It runs on Linux.

    python3 tests/benchmarks/import_limits.py [--megabytes 2000] [--only NAME...] [--folder DIR]

Each layout is imported at a quarter of the size and at the full size, and samples of the result are compared with what was written.
The folder needs room for three times the size.
"""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, Callable, NamedTuple

import h5py
import numpy as np

TOOL = ["dotnet", str(Path(__file__).resolve().parents[2] / "src/ElaaLab.Cli/bin/Debug/net10.0/elaalab.dll")]
ELEMENTS, POINTS = 250, 2000
FREQUENCIES = 26e9 + 1e6 * np.arange(POINTS)
MOST_MEGABYTES, MOST_SECONDS, MOST_GROWTH = 300, 2, 1.3


class Run(NamedTuple):
    status: int
    message: str
    cpu_seconds: float
    megabytes: float


def run(*arguments: str | Path, **environment: str) -> Run:
    """GNU time is the parent, since a child of this script would start with the script's own peak memory."""
    done = subprocess.run(["/usr/bin/time", "-qf", "%U %S %M", *TOOL, *arguments], capture_output=True, text=True, env=os.environ | environment)
    *message, usage = done.stderr.splitlines()
    user, system, kibibytes = map(float, usage.split())
    return Run(done.returncode, " ".join(message), user + system, kibibytes * 1024 / 1e6)


def value(snapshot: Any, element: Any, k: Any) -> Any:
    return np.sqrt(2.0 + 1000 * snapshot + element + k / 7) + 1j * np.sqrt(2.0 + k + element / 3)


def hdf5(order: str, dtype: str = "c16", **storage: Any) -> Callable[[Path, float], list[str]]:
    def write(path: Path, size: float) -> list[str]:
        lengths = {"snapshot": round(size / (ELEMENTS * POINTS * np.dtype(dtype).itemsize)), "element": ELEMENTS, "frequency": POINTS}
        axes = order.split(",")
        shape = [lengths[axis] for axis in axes]
        with h5py.File(path, "w") as file:
            file["frequency"] = FREQUENCIES
            array = file.create_dataset("H", shape, dtype, **storage)
            step = array.chunks[0] if array.chunks else 4
            for first in range(0, shape[0], step):
                index = dict(zip(axes, np.ix_(range(first, min(first + step, shape[0])), range(shape[1]), range(shape[2]))))
                array[first : first + step] = value(index["snapshot"], index["element"], index["frequency"]).astype(dtype)
        return ["--axes", order]

    return write


def numpy(path: Path, size: float) -> list[str]:
    """In Fortran order, which is the slower to read."""
    array = np.lib.format.open_memmap(path, "w+", "c16", (round(size / (ELEMENTS * POINTS * 16)), ELEMENTS, POINTS), fortran_order=True)
    for k in range(POINTS):
        array[:, :, k] = value(*np.ogrid[: array.shape[0], :ELEMENTS], k)
    array.flush()
    return ["--axes", "snapshot,element,frequency", "--frequency", "26GHz:27.999GHz"]


def text(touchstone: bool) -> Callable[[Path, float], list[str]]:
    """To be quick to write, every snapshot repeats the first."""

    def write(path: Path, size: float) -> list[str]:
        row = "{1:.0f} 0.125000000 0.250000000 {2.real:.9f} {2.imag:.9f} 0 0 0 0\n" if touchstone else "@,{0},{1:.0f},{2.real:.15f},{2.imag:.15f}\n"
        sweeps = ["".join(row.format(n, f, h) for f, h in zip(FREQUENCIES, value(0, n, np.arange(POINTS)))) for n in range(ELEMENTS)]
        path.mkdir() if touchstone else path.write_text("snapshot,element,frequency_hz,real,imag\n")
        for snapshot in range(round(size / sum(map(len, sweeps)))):
            for n, sweep in enumerate(sweeps):
                with open(path / f"snap{snapshot}_el{n}.s2p" if touchstone else path, "a") as file:
                    file.write("# Hz S RI R 50\n" + sweep if touchstone else sweep.replace("@", str(snapshot)))
        return []

    return write


LAYOUTS = {
    "plain": hdf5("snapshot,element,frequency"),
    "reversed": hdf5("frequency,element,snapshot", ">c8"),
    "gzip": hdf5("frequency,snapshot,element", chunks=True, compression="gzip", compression_opts=1, shuffle=True),
    "numpy": numpy,
    "touchstone": text(touchstone=True),
    "csv": text(touchstone=False),
}


def import_large(name: str, folder: Path, size: float) -> Run:
    with tempfile.TemporaryDirectory(dir=folder) as place:
        source, out = Path(place, "source"), Path(place, "out.h5")
        result = run("import", source, *LAYOUTS[name](source, size), "--spacing", "5mm", "--out", out)
        assert result.status == 0, result.message
        with h5py.File(out) as file:
            channel = file["channel"]
            for snapshot, element in np.random.default_rng(0).integers(channel.shape[:2], size=(200, 2)):
                expected = value(0 if name in ("touchstone", "csv") else snapshot, element, np.arange(POINTS))
                np.testing.assert_allclose(channel[snapshot, element], expected, rtol=2e-7)
    return result


def absurd_files(folder: Path) -> list[Path]:
    hdf5("snapshot,element,frequency")(folder / "truncated.h5", 1e7)
    os.truncate(folder / "truncated.h5", 1_000_000)
    with h5py.File(folder / "huge.h5", "w") as file:
        file.create_dataset("H", (10**6, 10**5, 10**5), "c16", chunks=(1, 1, 100))
    with h5py.File(folder / "unwritten.h5", "w") as file:
        file.create_dataset("H", (1000, ELEMENTS, POINTS), "c16")
    with h5py.File(folder / "nested.h5", "w") as file:
        file["/".join("g" * 5000)] = [1j]
    (folder / "ports.ts").write_text("[Version] 2.0\n# Hz S RI\n[Number of Ports] 2000000000\n")
    (folder / "truncated.s999p").write_text("# Hz S RI\n1 2 3\n")
    (folder / "one-line.csv").write_text("1," * 100_000_000)
    (folder / "wide.csv").write_text(("1," * 8_000_000 + "\n") * 3)
    (folder / "diagonal.csv").write_text("snapshot,element,f_hz,re,im\n" + "".join(f"{n},{n},{n},1,1\n" for n in range(20_000)))
    (folder / "huge.mat").write_bytes(b"MATLAB 5.0".ljust(124) + b"\0\1IM" + np.array([14, 2**32 - 8, 6, 8], "<u4").tobytes())
    with open(folder / "huge.npy", "wb") as file:
        np.lib.format.write_array_header_1_0(file, {"descr": "<c16", "fortran_order": False, "shape": (10**9, 10**9)})
    (folder / "huge.cti").write_text("CITIFILE A.01.01\nVAR FREQ MAG 2000000000\nSEG_LIST_BEGIN\n" + "SEG 1 2 1000000\n" * 2000)
    return sorted(folder.iterdir())


def main() -> bool:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--megabytes", type=float, default=2000)
    parser.add_argument("--only", nargs="+", choices=[*LAYOUTS, "absurd"], default=[*LAYOUTS, "absurd"])
    parser.add_argument("--folder")
    options = parser.parse_args()
    met = []
    with tempfile.TemporaryDirectory(dir=options.folder) as folder:
        for name in (name for name in options.only if name in LAYOUTS):
            quarter, full = (import_large(name, Path(folder), options.megabytes * 1e6 * share) for share in (0.25, 1))
            growth = full.cpu_seconds / quarter.cpu_seconds / 4
            met.append(full.megabytes < MOST_MEGABYTES and growth < MOST_GROWTH)
            print(f"{name:12}{full.megabytes:5.0f} MB {quarter.cpu_seconds:6.1f} s and {full.cpu_seconds:6.1f} s of CPU, {growth:.2f} of linear", flush=True)
        for path in absurd_files(Path(folder)) if "absurd" in options.only else []:
            result = run("import", path, "--spacing", "5mm", "--out", Path(folder, "out"), DOTNET_GCHeapHardLimit="0x30000000")
            met.append(result.status == 2 and result.cpu_seconds < MOST_SECONDS and result.megabytes < 1000)
            print(f"{path.name:16} status {result.status} {result.cpu_seconds:5.2f} s {result.megabytes:4.0f} MB  {result.message.replace(folder, '')[:110]}")
    return all(met)


if __name__ == "__main__":
    sys.exit(0 if main() else "A limit was missed.")
