"""The estimator's speed beside ../shared/bench/baseline.py, as ratios within one run. Run it on an idle machine.

Times are medians of the `seconds` that each program reports. Exits with 1 if a ratio misses its limit.
"""
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from estimator_scenes import SHARED, TOOL, Scene, estimate, scenes


def recorded(root: Path, name: str, scene: Scene, snr: float, trials: int) -> Path:
    scenes.make([scene] * trials, root / name, snr, seed=1)
    return root / name


def ours(folder: Path, paths: int) -> float:
    return float(np.median([result["seconds"] for result in estimate(folder, "--threads", "1", "--paths", str(paths))]))


def baseline(folder: Path, paths: int, repeats: int) -> float:
    environment = {name: value for name, value in os.environ.items() if not name.startswith("OPENBLAS_")}
    command = [sys.executable, str(SHARED / "bench/baseline.py"), str(folder / "0000.h5"), str(paths), str(repeats)]
    return float(json.loads(subprocess.check_output(command, env=environment | {"OPENBLAS_NUM_THREADS": "1"}))["seconds"])


def with_memory(folder: Path) -> tuple[float, float]:
    """The seconds and the peak megabytes for one recording on two threads, with the count found."""
    # A child starts with its parent's peak memory, so a small Python goes between this one and the tool.
    report = "import resource as r, subprocess as s, sys; s.run(sys.argv[1:]); print(r.getrusage(r.RUSAGE_CHILDREN).ru_maxrss)"
    tool = ["dotnet", TOOL, "estimate", str(folder / "0000.h5"), "--json", "--threads", "2"]
    result, peak = subprocess.check_output([sys.executable, "-c", report, *tool], text=True).splitlines()
    return json.loads(result)["seconds"], int(peak) / (1e6 if sys.platform == "darwin" else 1e3)


def enlarged(scene: Scene, elements: int, tones: int) -> Scene:
    """The scene with so many times the elements and the tones. The array, its shadows and the ranges grow together."""
    snapshots, old_elements, old_tones = scene["shape"]
    return scene | {
        "shape": (snapshots, old_elements * elements, old_tones * tones),
        "step": scene["step"] / tones,
        "paths": [(reach * elements, angle, gain) for reach, angle, gain in scene["paths"]],
        "blocked": [((first - 1) * elements + 1, last * elements) for first, last in scene["blocked"]],
    }


def check(what: str, value: float, low: float = 0, high: float = np.inf) -> bool:
    met = low <= value <= high
    print(f"{what}: {value:.3g} ({f'at least {low}' if low else f'at most {high}'}){'' if met else ' MISSED'}", flush=True)
    return met


def main() -> int:
    met, theirs = [], {}
    with tempfile.TemporaryDirectory() as name:
        root = Path(name)
        for scene, snr, trials, limit in [("paper", 10, 50, 5), ("wide", 0, 3, 15)]:
            folder, paths = recorded(root, scene, scenes.SCENES[scene], snr, trials), len(scenes.SCENES[scene]["paths"])
            time, theirs[scene] = ours(folder, paths), baseline(folder, paths, trials)
            met.append(check(f"{scene}: baseline {theirs[scene] * 1e3:.1f} ms over ours {time * 1e3:.2f} ms", theirs[scene] / time, limit))

        time, megabytes = with_memory(recorded(root, "hall", scenes.SCENES["hall"], 0, 1))
        met.append(check(f"hall: ours {time:.2f} s over the baseline's wide", time / theirs["wide"], high=3))
        met.append(check("hall: peak MB", megabytes, high=500))

        for scene, snr, trials in [("paper", 10, 10), ("wide", 0, 3)]:
            paths = len(scenes.SCENES[scene]["paths"])
            for what, elements, tones in [("elements", 10, 1), ("tones", 1, 10)]:
                larger = recorded(root, f"{scene}-{what}", enlarged(scenes.SCENES[scene], elements, tones), snr, trials)
                met.append(check(f"{scene}: time for ten times the {what}", ours(larger, paths) / ours(root / scene, paths), high=15))
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
