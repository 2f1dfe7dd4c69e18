"""What the estimator's benchmarks share: the independent scenes of ../shared/bench, and the built tool."""
import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
SHARED = ROOT.parent / "shared"
TOOL = os.environ.get("ELAALAB_DLL", str(ROOT / "src/ElaaLab.Cli/bin/Debug/net10.0/elaalab.dll"))

sys.dont_write_bytecode = True
sys.path.insert(0, str(SHARED / "bench"))
import scenes  # noqa: E402

Scene = dict[str, Any]
Result = dict[str, Any]


def randomised(scene: Scene, rng: np.random.Generator, apart: float) -> Scene:
    """The scene with its angles, ranges and shadows drawn afresh. The gains and the shadows' lengths stay."""
    ranges, _, gains = np.array(scene["paths"]).T
    count, elements = len(gains), scene["shape"][1]
    slack = np.sort(rng.uniform(0, 120 - apart * (count - 1), count))
    angles = rng.permutation(slack + apart * np.arange(count) - 60)
    lengths = [last - first + 1 for first, last in scene["blocked"]]
    firsts = [int(rng.integers(1, elements - length + 2)) for length in lengths]
    return scene | {
        "paths": list(zip(rng.uniform(ranges.min(), ranges.max(), count), angles, gains)),
        "blocked": [(first, first + length - 1) for first, length in zip(firsts, lengths)],
    }


def estimate(folder: Path, *options: str) -> list[Result]:
    """Runs `elaalab estimate` once over all the recordings in a folder."""
    command = ["dotnet", TOOL, "estimate", str(folder / "*.h5"), "--json", *options]
    return [json.loads(line) for line in subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout.splitlines()]


__all__ = ["SHARED", "TOOL", "Result", "Scene", "estimate", "randomised", "scenes"]
