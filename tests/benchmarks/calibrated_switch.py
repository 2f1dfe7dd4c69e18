"""Position errors behind a simulated switch with random cables, port gains and drift: ideal, uncalibrated and calibrated.

The scene is the paper's at 10 dB, with the same noise on all three benches. Everything runs through the built tool.
"""
import argparse
import json
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from estimator_scenes import TOOL, estimate, scenes

CHAIN = {"cable_delay": "20 ns", "port_delay": "3 ns", "port_gain": "3 dB", "port_phase": "180 deg", "drift": "60 deg"}


def campaign(trials: int, order: str, chain: dict[str, str]) -> dict[str, Any]:
    user, *scatterers = [{"range": f"{distance} m", "angle": f"{angle} deg", "gain": gain, "blocked": [f"{first}-{last}"]}
                         for (distance, angle, gain), (first, last) in zip(scenes.THREE, scenes.SCENES["paper"]["blocked"])]
    return {
        "sweep": {"start": "30 GHz", "stop": "30.00216 GHz", "points": 4},
        "array": {"shape": "line", "elements": 100, "spacing": "5 mm"},
        "snapshots": 4, "order": order, "points": [{"name": "trial", "repeat": trials}], "estimate": "off", "checks": "off",
        "selector": {"plugin": "simulated-switch"},
        "receiver": {"plugin": "simulated", "chain": chain, "scene": {"snr": "10 dB", "leakage": "fresh", "user": user, "scatterers": scatterers}},
    }


def tool(*arguments: str | Path) -> None:
    subprocess.run(["dotnet", TOOL, *map(str, arguments)], check=True, capture_output=True)


def error(folder: Path, text: dict[str, Any]) -> float:
    """The root mean square distance from each true position to the nearest one found, or to the array if there is none."""
    folder.with_suffix(".yaml").write_text(json.dumps(text))
    tool("run", folder.with_suffix(".yaml"), "--out", folder, "--yes")
    truths = [distance * np.exp(1j * np.radians(angle)) for distance, angle, _ in scenes.THREE]
    misses = [min((abs(complex(*path["position_m"][:2]) - truth) for path in result["paths"] if path["position_m"]), default=abs(truth))
              for result in estimate(folder, "--paths", "3") for truth in truths]
    return round(float(np.sqrt(np.mean(np.square(misses)))), 4)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--trials", type=int, default=200)
    parser.add_argument("--order", choices=["snapshot", "element", "passes"], default="snapshot")
    parser.add_argument("--every", type=int, default=10, help="elements between two visits to the drift reference")
    parser.add_argument("--element", type=int, default=1, help="the drift reference; element 50 lies in a fade")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        real = campaign(args.trials, args.order, CHAIN)
        figures = {"ideal_m": error(folder / "ideal", campaign(args.trials, args.order, {})),
                   "uncalibrated_m": error(folder / "bare", campaign(min(10, args.trials), args.order, CHAIN))}
        tool("calibrate", "back-to-back", folder / "bare.yaml", "--attenuator", "30dB", "--yes", "--out", folder / "switch.cal.h5")
        drift = {"element": args.element, "every": args.every}
        figures["calibrated_m"] = error(folder / "calibrated", real | {"calibration": "switch.cal.h5", "drift": drift})
    print(json.dumps(figures | {"calibrated_over_ideal": round(figures["calibrated_m"] / figures["ideal_m"], 3)}))


if __name__ == "__main__":
    main()
