"""The cost of a 1,601-point sweep with its durable write: `elaalab run` against a pyvisa-py and h5py loop.

Both take their sweeps from one emulated PNA with no sweep time, over a raw socket, in turns, and both sync each sweep to disk.
The loop is as lean as it can be: two round trips, a preallocated dataset, and no check of the error queue.
"""
import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import h5py
import numpy as np
import pyvisa

sys.dont_write_bytecode = True
from instrument_rehearsal import TOOL, emulate  # noqa: E402

POINTS = 1601
CAMPAIGN = """
name: speed
sweep: {{ start: 26.5 GHz, stop: 30 GHz, points: {points} }}
array: {{ elements: 1, spacing: 5 mm }}
snapshots: {sweeps}
receiver: {{ plugin: vna, resource: "TCPIP::vna.example::5025::SOCKET" }}
estimate: off
"""


def tool(campaign: str, folder: Path) -> tuple[float, float]:
    """Seconds per sweep: from one stored sweep to the next, and for the whole command with its start-up, HDF5 file and report."""
    start = time.perf_counter()
    subprocess.run([*TOOL, "run", campaign, "--out", str(folder), "--force"], check=True, capture_output=True)
    whole = time.perf_counter() - start
    with h5py.File(folder / "speed.h5") as recording:
        nanoseconds = recording["time"][:, 0]
    return float(np.diff(nanoseconds).mean()) * 1e-9, whole / len(nanoseconds)


def loop(resource: str, path: Path, sweeps: int) -> float:
    """Seconds per sweep, without start-up. The analyser is as the tool left it."""
    vna = pyvisa.ResourceManager("@py").open_resource(resource, read_termination="\n", write_termination="\n", timeout=60_000)
    vna.query("OUTP ON;*OPC?")
    with h5py.File(path, "w") as file:
        channel = file.create_dataset("channel", (sweeps, POINTS), np.complex128)
        start = time.perf_counter()
        for sweep in range(sweeps):
            vna.query("SENS1:SWE:MODE SING;*OPC?")
            channel[sweep] = vna.query_binary_values("CALC1:DATA? SDATA", datatype="d", container=np.array).view(np.complex128)
            file.flush()
            os.fsync(file.id.get_vfd_handle())
        seconds = time.perf_counter() - start
        assert np.abs(channel[-1]).mean() > 0.1
    vna.close()
    return seconds / sweeps


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sweeps", type=int, default=3000)
    parser.add_argument("--rounds", type=int, default=3)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        (folder / "speed.yaml").write_text(CAMPAIGN.format(points=POINTS, sweeps=arguments.sweeps))
        with emulate(folder / "speed.yaml", folder / "emulated") as served:
            rounds = [
                (*tool(served["campaign"], folder / "run"), loop(served["pna"], folder / "loop.h5", arguments.sweeps))
                for _ in range(arguments.rounds)
            ]
    ours, whole, theirs = (statistics.median(column) for column in zip(*rounds))
    print(f"elaalab run       {ours * 1e3:.2f} ms a sweep ({whole * 1e3:.2f} ms with start-up, the HDF5 file and the report)")
    print(f"pyvisa-py + h5py  {theirs * 1e3:.2f} ms a sweep")
    print(f"ratio             {ours / theirs:.2f} (at most 1 is the target)")
    return int(ours > theirs)


if __name__ == "__main__":
    sys.exit(main())
