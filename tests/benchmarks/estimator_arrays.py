"""The estimator on other arrays, grids and gaps than those of ../shared/bench, against a bound computed here.

  estimator_arrays.py [CASE...] [--trials N]

Every trial draws its sources and shadows afresh. The bound is the Cramer-Rao bound for someone who is told the
blockage, with static leakage as Gaussian interference and each length free. Exits with 1 if a case misses its limit.
"""
import argparse
import sys
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

import h5py
import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment

from estimator_scenes import Result, estimate, scenes

Reals = NDArray[np.float64]
Complexes = NDArray[np.complex128]
SPACING, LEAKAGE, GAINS = 0.005, 0.05, np.array([1, 0.7, 0.5])
EVEN, WIDE = 30e9 + 10e6 * np.arange(32), 30e9 + 10e6 * np.arange(201)


@dataclass(frozen=True)
class Case:
    position: Reals
    frequency: Reals
    ranges: tuple[float, float]
    azimuth: float = 60                     # the largest, in degrees
    elevation: tuple[float, float] = (0, 0)
    snr: float = 10
    missing_sweeps: float = 0
    missing_samples: float = 0
    absolute: bool = False
    limit: float = 1.25                     # on RMSE over the bound


def grid(rows: int, columns: int, spacing: float = SPACING) -> Reals:
    z, y = np.mgrid[:rows, :columns].reshape(2, -1) * spacing
    return np.stack([0 * y, y - y.mean(), z - z.mean()], 1)


def ring(count: int, height: float = 0) -> Reals:
    turn = 2 * np.pi * np.arange(count) / count
    return np.stack([np.cos(turn), np.sin(turn), 0 * turn], 1) * count * SPACING / (2 * np.pi) + [0, 0, height]


LINE = Case(grid(1, 128), EVEN, (3, 7))
CASES = {
    "planar": Case(grid(24, 24), EVEN, (0.6, 1.5), 50, (-30, 30)),
    "planar-narrowband": Case(grid(16, 32), 30e9 + 720e3 * np.arange(4), (0.6, 1.5), 50, (-30, 30), snr=15),
    "ring": Case(ring(256), EVEN, (2, 5), 180),
    "ring-narrowband": Case(ring(256), 30e9 + 720e3 * np.arange(4), (2, 5), 180),
    "ring-elevated": Case(ring(256), EVEN, (2, 5), 180, (15, 40)),
    "cylinder": Case(np.concatenate([ring(96, SPACING * (row - 2)) for row in range(5)]), EVEN, (0.6, 1.5), 180, (-30, 30)),
    "uneven": replace(LINE, frequency=30e9 + np.sort(np.random.default_rng(0).uniform(0, 1e9, 101))),
    "two-bands": replace(LINE, frequency=np.concatenate([EVEN - 2e9, EVEN])),
    "one-tone": replace(LINE, frequency=EVEN[:1], snr=20),
    "octave": Case(grid(1, 64, 0.025), np.linspace(3e9, 6e9, 301), (3, 7), snr=0),
    "sparse": replace(LINE, position=grid(1, 64, 3 * SPACING), frequency=WIDE),
    "weak": replace(LINE, position=grid(1, 256), snr=-12),
    "missing-sweeps": replace(LINE, missing_sweeps=0.4),
    "missing-samples": replace(LINE, missing_samples=0.25),
    "absolute": Case(grid(1, 256), WIDE, (3, 6), snr=0, absolute=True, limit=1 / 3),
}


def response(case: Case, source: Reals) -> Complexes:
    """[element, frequency] for a source given as (x, y, z, length)."""
    k = 2 * np.pi * case.frequency / scenes.C
    reach, distance = np.linalg.norm(source[:3]), np.linalg.norm(case.position - source[:3], axis=1)[:, None]
    return reach / distance * np.exp(-1j * (k * (distance - reach) + (k - k.mean()) * source[3]))


def bound(case: Case, sources: Reals, gain: Complexes, seen: Reals, looks: Reals) -> Reals:
    """Each path's least mean squared position error, given the number of snapshots [element, frequency]."""
    axes = [0, 1, 2] if case.elevation != (0, 0) else [0, 1]
    h = np.stack([response(case, source) for source in sources], -1)
    columns = []
    for path, source in enumerate(sources):
        slopes = [(response(case, source + step) - response(case, source - step)) / 2e-6 for step in 1e-6 * np.eye(4)[[*axes, 3]]]
        columns += [column * gain[path] * seen[:, path, None] for column in [*slopes, h[..., path], 1j * h[..., path]]]
    weight = np.sqrt(looks)[..., None]
    j = np.stack(columns, -1) * weight
    weighted = scenes.whiten(j, h * gain * weight, LEAKAGE * (1 - seen), 10 ** (-case.snr / 10))
    information = 2 * np.einsum("nkp,nkq->pq", j.conj(), weighted, optimize=True).real
    variance = np.linalg.inv(information + 1e-9 * np.eye(len(columns))).diagonal()
    return variance.reshape(len(sources), -1)[:, :len(axes)].sum(1)


def trial(case: Case, rng: np.random.Generator, path: Path) -> tuple[Reals, Reals, Reals]:
    """Writes a recording, and returns the true positions, visibility and bound."""
    count, shape = len(GAINS), (2, len(case.position), len(case.frequency))
    azimuth = np.radians(case.azimuth) * (2 * (rng.permutation(count) + rng.uniform(0.05, 0.95, count)) / count - 1)
    elevation = np.radians(rng.uniform(*case.elevation, count))
    where = np.stack([np.cos(elevation) * np.cos(azimuth), np.cos(elevation) * np.sin(azimuth), np.sin(elevation)], 1)
    where *= rng.uniform(*case.ranges, (count, 1))
    sources = np.column_stack([where, np.linalg.norm(where, axis=1) + np.linalg.norm(where - where[0], axis=1)])

    # A shadow is the sixth of the elements that are nearest to one of them.
    apart = np.linalg.norm(case.position[:, None] - rng.choice(case.position, count), axis=2)
    seen = (apart > np.quantile(apart, 1 / 6, axis=0)).astype(float)
    gain = GAINS * np.exp(2j * np.pi * rng.random(count))
    amplitude = seen + (1 - seen) * np.sqrt(LEAKAGE) * scenes.gaussian(rng, *seen.shape)
    clean = sum(gain[i] * amplitude[:, i, None] * response(case, sources[i]) for i in range(count))
    channel = clean + 10 ** (-case.snr / 20) * scenes.gaussian(rng, *shape)
    channel[rng.random(shape[:2]) < case.missing_sweeps] = np.nan
    channel[rng.random(shape) < case.missing_samples] = np.nan
    with h5py.File(path, "w") as file:
        file.attrs.update(format="elaalab-recording", format_version=1, absolute_delays=int(case.absolute))
        file.update(channel=channel, frequency=case.frequency, position=case.position)
    return where, seen.T, bound(case, sources, gain, seen, np.isfinite(channel).sum(0))


def score(truths: list[tuple[Reals, Reals, Reals]], results: list[Result]) -> dict[str, float]:
    excess, covered, said, real = [], [], [], []
    for (where, seen, least), result in zip(truths, results):
        paths = [path for path in result["paths"] if path["position_m"]]
        found = np.array([path["position_m"] for path in paths]).reshape(-1, 3)
        error = np.linalg.norm(where[:, None] - found, axis=2)
        for true, match in zip(*linear_sum_assignment(error)):
            excess.append(error[true, match] ** 2 / least[true])
            covered.append(error[true, match] <= 2 * paths[match]["position_sigma_m"])
            said.append(np.array(paths[match]["visibility"]) < 0.5)
            real.append(seen[true] == 0)
    blocked, called = np.array(real), np.array(said)
    return {
        "rmse_over_bound": np.sqrt(np.mean(excess)), "lost": len(GAINS) * len(truths) - len(excess),
        "missed": np.mean(~called[blocked]), "false_alarms": np.mean(called[~blocked]), "within_2_sigma": np.mean(covered),
        "path_count_right": np.mean([len(result["paths"]) == len(GAINS) for result in results]),
        "median_seconds": np.median([result["seconds"] for result in results]),
    }


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=", ".join(CASES))
    parser.add_argument("--trials", type=int, default=50)
    args, failed = parser.parse_args(), False
    for name in args.cases or CASES:
        case, rng = CASES[name], np.random.default_rng(1)
        with tempfile.TemporaryDirectory() as folder:
            truths = [trial(case, rng, Path(folder) / f"{number:04}.h5") for number in range(args.trials)]
            figures = score(truths, estimate(Path(folder)))
        met = figures["rmse_over_bound"] <= case.limit and figures["path_count_right"] >= 0.95
        failed |= not met
        print(f"{name:18}", *(f"{key}={value:.3g}" for key, value in figures.items()), "" if met else "MISSED", flush=True)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
