"""A long rehearsal with faults, after which every sweep must be there once, under its own element.

An emulated PNA on a raw socket drops links, answers late and cuts blocks, and an emulated GRBL rail on a pty restarts and slips.
NumPy computes what each element must see. Each sweep has noise of its own, far below the difference between two elements.
"""
import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

import h5py
import numpy as np

sys.dont_write_bytecode = True
from instrument_rehearsal import TOOL  # noqa: E402

ELEMENTS, SPEED_OF_LIGHT, USER = 100, 299_792_458.0, np.array([1.0, 0.8, 0.0])
CAMPAIGN = """
name: faults
sweep: {{ start: 28 GHz, stop: 29 GHz, points: 51 }}
array: {{ elements: {elements}, spacing: 5 mm }}
snapshots: {snapshots}
order: snapshot
receiver: {{ plugin: vna, resource: "TCPIP::vna.example::{link}", timeout: {timeout} }}
selector: {{ plugin: grbl, resource: COM1, home_after_restart: true, y: {{ first: -497 mm, min: -500 mm, max: 0 mm }} }}
estimate: off
"""
SCENE = f"{{ snr: 60 dB, user: {{ position: [{USER[0]} m, {USER[1]} m], phase: 0 deg }} }}"


def verdict(path: Path) -> dict[str, int]:
    with h5py.File(path) as recording:
        channel, frequency, position = (recording[name][()] for name in ("channel", "frequency", "position"))
    distance = np.linalg.norm(position - USER, axis=1)[:, None]
    expected = np.linalg.norm(USER) / distance * np.exp(-2j * np.pi * frequency * distance / SPEED_OF_LIGHT)
    assert np.abs(np.diff(expected, axis=0)).max(axis=1).min() > 0.5
    sweeps = channel.reshape(-1, len(frequency))
    return {
        "lost": int(np.isnan(sweeps).any(axis=1).sum()),
        "repeated": len(sweeps) - len({sweep.tobytes() for sweep in sweeps}),
        "misfiled": int((np.abs(channel - expected).max(axis=2) > 0.01).sum()),
    }


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sweeps", type=int, default=10_000)
    parser.add_argument("--faults", default="1%")
    parser.add_argument("--link", default="5025::SOCKET", choices=["5025::SOCKET", "INSTR", "hislip0"])
    parser.add_argument("--timeout", default="500 ms")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        snapshots = arguments.sweeps // ELEMENTS
        (folder / "faults.yaml").write_text(CAMPAIGN.format(elements=ELEMENTS, snapshots=snapshots, link=arguments.link, timeout=arguments.timeout))
        (folder / "scene.yaml").write_text(SCENE)
        command = ["emulate", "faults.yaml", "--scene", "scene.yaml", "--faults", arguments.faults, "--instant", "--run", "--out", "run"]
        run = subprocess.run([*TOOL, *command], cwd=folder, capture_output=True, text=True)
        print(run.stderr.splitlines()[-1])
        if run.returncode != 0:
            return run.returncode
        counts = verdict(folder / "run" / "faults.h5")
    print(f"Of {snapshots * ELEMENTS} sweeps: " + ", ".join(f"{count} {name}" for name, count in counts.items()) + ".")
    return int(any(counts.values()))


if __name__ == "__main__":
    sys.exit(main())
