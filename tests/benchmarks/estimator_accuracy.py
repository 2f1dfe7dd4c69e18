"""The estimator's accuracy on the scenes of ../shared/bench/scenes.py, fixed and drawn at random, with no --paths.

  estimator_accuracy.py [SCENE...] [--share S] [--apart DEGREES] [--seed N]

Prints a Markdown table, and exits with 1 if a figure misses its limit.
"""
import argparse
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from estimator_scenes import estimate, randomised, scenes

Limits = dict[str, tuple[float, float]]
COLUMNS = ["position_rmse_m", "rmse_over_bound", "inlier_rmse_over_bound", "outliers", "missed", "false_alarms",
           "within_2_sigma", "path_count_right", "lost"]


@dataclass(frozen=True)
class Target:
    scene: str
    snr: float
    trials: int
    limits: Limits


def detection(missed: float, false_alarms: float, right_count: float) -> Limits:
    return {"missed": (0, missed), "false_alarms": (0, false_alarms), "path_count_right": (right_count, 1)}


HONEST: Limits = {"within_2_sigma": (0.92, 0.99)}
PAPER: Limits = {"rmse_over_bound": (0, 1.1)} | HONEST
HEAVY: Limits = {"inlier_rmse_over_bound": (0, 1.15), "outliers": (0, 0.01)} | HONEST
TARGETS = [
    Target("paper", 0, 200, PAPER | detection(0.05, 0.003, 0.98)),
    *(Target("paper", snr, 200, PAPER | detection(0.005, 0.0005, 0.98)) for snr in (10, 20, 30)),
    *(Target("heavy", snr, 200, HEAVY | detection(0.01, 0.005, 0.95)) for snr in (10, 20)),
    Target("wide", 0, 40, {"rmse_over_bound": (0, 1.25)} | detection(0.01, 0.002, 0.95)),
    Target("hall", 0, 4, {"rmse_over_bound": (0, 1.5)} | detection(0.02, 0.01, 1)),
    Target("edge", 10, 40, {"position_rmse_m": (0, 0.025)} | detection(0.02, 0.03, 0.9)),
]


def measure(drawn: list[dict[str, object]], snr: float, seed: int) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as name:
        scenes.make(drawn, Path(name), snr, seed)
        return dict(scenes.score(Path(name), estimate(Path(name))))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("scenes", nargs="*", metavar="SCENE", help=", ".join(scenes.SCENES))
    parser.add_argument("--share", type=float, default=1, help="scales the number of trials")
    parser.add_argument("--apart", type=float, default=2, help="the least angle between random paths")
    parser.add_argument("--seed", type=int, default=1)
    args, failed = parser.parse_args(), False
    print("| scene | dB | trials |", " | ".join(COLUMNS), "|\n" + "|---" * (3 + len(COLUMNS)) + "|")
    for target in (target for target in TARGETS if target.scene in (args.scenes or scenes.SCENES)):
        scene, trials = scenes.SCENES[target.scene], max(1, round(target.trials * args.share))
        rng = np.random.default_rng(args.seed)
        runs = {target.scene: [scene] * trials}
        if target.scene != "paper":
            runs[f"{target.scene}, random"] = [randomised(scene, rng, args.apart) for _ in range(trials)]
        for name, drawn in runs.items():
            figures = measure(drawn, target.snr, args.seed)
            missed = [key for key, (low, high) in target.limits.items() if not low <= figures[key] <= high]
            cells = [f"{figures[key]:.3g}" + " MISSED" * (key in missed) for key in COLUMNS]
            print(f"| {name} | {target.snr} | {trials} |", " | ".join(cells), "|", flush=True)
            failed |= bool(missed)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
