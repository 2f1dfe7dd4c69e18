"""What `until` saves and costs: the scene of samples/rail.yaml with 512 elements, scanned whole and in passes with the same noise.

Each trial has its own seed, and with --shadows random its own shadows. Everything runs through the built tool.
"""
import argparse
import json
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from estimator_scenes import TOOL

ELEMENTS = 512
SOURCES = [(4, 15, 1, 81, 104), (3, 50, 0.6, 11, 25), (5, -25, 0.4, 45, 60)]  # range, angle, gain, and the ends of the shadow


def scene(seed: int, shadows: str) -> dict[str, Any]:
    rng = np.random.default_rng(seed)
    sources = []
    for distance, angle, gain, first, last in SOURCES:
        shift = int(rng.integers(1 - first, ELEMENTS - last + 1)) if shadows == "random" else 0
        first, last = (4 * first - 3, 4 * last) if shadows == "scaled" else (first + shift, last + shift)
        sources.append({"range": f"{distance} m", "angle": f"{angle} deg", "gain": gain, "blocked": [f"{first}-{last}"]})
    return {"seed": seed, "snr": "10 dB", "user": sources[0], "scatterers": sources[1:]}


def run(folder: Path, trials: int, shadows: str, more: dict[str, Any]) -> dict[str, float]:
    text = {
        "sweep": {"start": "27 GHz", "stop": "29 GHz", "points": 201},
        "array": {"shape": "line", "elements": ELEMENTS, "spacing": "5 mm"},
        "snapshots": 2, "estimate": {"live": "off"}, "selector": {"plugin": "simulated-rail"},
        "receiver": {"plugin": "simulated", "scene": scene(0, shadows)},
        "points": [{"name": "trial", "over": {"receiver.scene": [scene(seed, shadows) for seed in range(1, trials + 1)]}}],
    }
    folder.with_suffix(".yaml").write_text(json.dumps(text | more))
    subprocess.run(["dotnet", TOOL, "run", folder.with_suffix(".yaml"), "--out", folder], check=True, capture_output=True)
    shares, misses, sigmas, edges = [], [], [], []
    for recording in sorted(folder.glob("*.h5")):
        paths = [path for path in json.loads(recording.with_suffix(".json").read_text())["paths"] if path["position_m"]]
        with h5py.File(recording) as file:
            shares.append(np.mean(file["step"][...] >= 0))
            for number, (position, visible) in enumerate(zip(file["truth/position"], file["truth/visible"])):
                found = min(paths, key=lambda path: np.linalg.norm(path["position_m"] - position))
                if number == 0:
                    user = next(path for path in paths if path["line_of_sight"])
                    misses.append(np.linalg.norm(user["position_m"] - position))
                    sigmas.append(user["position_sigma_m"])
                seen = np.flatnonzero(np.diff(np.array(found["visibility"]) > 0.5))
                edges += [np.abs(seen - edge).min(initial=ELEMENTS) for edge in np.flatnonzero(np.diff(visible))]
    return {"mean_share": float(np.mean(shares)), "largest_share": float(max(shares)),
            "user_rmse_mm": 1e3 * float(np.sqrt(np.mean(np.square(misses)))), "user_sigma_mm": 1e3 * float(np.mean(sigmas)),
            "edges": len(edges), "edges_within_one": int(np.sum(np.array(edges) <= 1))}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=80)
    parser.add_argument("--shadows", choices=["same", "scaled", "random"], default="same",
                        help="at the sample's elements, at the same shares of the array, or as wide as the sample's and anywhere")
    parser.add_argument("--sigma", default="10 mm")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        short = run(Path(name) / "short", args.trials, args.shadows, {"until": {"position_sigma": args.sigma}})
        whole = run(Path(name) / "whole", args.trials, args.shadows, {})
    print(json.dumps({"until": short, "whole": whole, "error_ratio": short["user_rmse_mm"] / whole["user_rmse_mm"]}))


if __name__ == "__main__":
    main()
