"""The estimator under a distributed array: 42 antennas 0.6 by 1.2 m apart, one tone at 920 MHz, a source 1.7 m below, 20 dB.

  estimator_ceiling.py [--trials N] [--seed N]

Prints the share of sources found within 5 cm, with a box for the room and without. A level array cannot tell above from
below, so without the box the mirror image counts. Exits with 1 if either share is below 90 %.
"""
import argparse
import sys
import tempfile
from pathlib import Path

import h5py
import numpy as np
from numpy.typing import NDArray

from estimator_scenes import Result, estimate, scenes

FREQUENCY, HEIGHT, DROP, NOISE = 920e6, 2.4, 1.7, 0.1
ANTENNAS = np.array([(1.2 * x, 0.6 * y, HEIGHT) for x in range(7) for y in range(6)])


def record(folder: Path, trials: int, rng: np.random.Generator) -> NDArray[np.float64]:
    """Writes the recordings, and returns their sources."""
    sources = rng.uniform([0, 0, HEIGHT - DROP], [7.2, 3, HEIGHT - DROP], (trials, 3))
    for number, source in enumerate(sources):
        distance = np.linalg.norm(ANTENNAS - source, axis=1)
        wave = np.exp(-2j * np.pi * FREQUENCY * distance / scenes.C) / distance
        channel = wave / np.sqrt(np.mean(abs(wave) ** 2)) + NOISE * scenes.gaussian(rng, len(wave))
        with h5py.File(folder / f"{number:04}.h5", "w") as file:
            file.attrs.update(format="elaalab-recording", format_version=1)
            file.update(channel=channel[None, :, None], frequency=[FREQUENCY], position=ANTENNAS)
    return sources


def share_found(sources: NDArray[np.float64], results: list[Result]) -> float:
    users = [next((path["position_m"] for path in result["paths"] if path["line_of_sight"]), None) for result in results]
    return float(np.mean([user is not None and np.linalg.norm(source - user) < 0.05 for source, user in zip(sources, users)]))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--trials", type=int, default=30)
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        sources = record(Path(name), args.trials, np.random.default_rng(args.seed))
        boxed = share_found(sources, estimate(Path(name), "--box", f"0,0,0,7.2,3,{HEIGHT}"))
        free = share_found(sources + [0, 0, 2 * DROP], estimate(Path(name)))
    print(f"found within 5 cm: {boxed:.0%} with a box, {free:.0%} without")
    return int(min(boxed, free) < 0.9)


if __name__ == "__main__":
    sys.exit(main())
