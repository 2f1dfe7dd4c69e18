"""A whole `elaalab estimate` of the paper's scene from an unpacked archive, over the whole process of ../shared/bench/baseline.py.

  start_up.py FOLDER/elaalab [ROUNDS]

The two take turns, on one thread and with the number of paths given. Ratios are of medians. Exits with 1 if one misses its limit.
"""
import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from estimator_scenes import SHARED, scenes
from estimator_speed import check, recorded

LIMIT = 1.5


def children_cpu() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def timed(command: list[str]) -> tuple[float, float]:
    """The CPU time and the wall time of a process."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith("OPENBLAS_")}
    cpu, wall = children_cpu(), time.perf_counter()
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL, env=environment | {"OPENBLAS_NUM_THREADS": "1"})
    return children_cpu() - cpu, time.perf_counter() - wall


def main() -> int:
    tool, rounds = sys.argv[1], int(sys.argv[2]) if len(sys.argv) > 2 else 15
    with tempfile.TemporaryDirectory() as root:
        recording = str(recorded(Path(root), "paper", scenes.SCENES["paper"], 10, 1) / "0000.h5")
        commands = [
            [tool, "estimate", recording, "--json", "--paths", "3", "--threads", "1"],
            [sys.executable, str(SHARED / "bench/baseline.py"), recording, "3"],
        ]
        # The first round only brings the files into memory.
        ours, theirs = np.median([[timed(command) for command in commands] for _ in range(rounds + 1)][1:], axis=0)
    return int(not all([
        check(f"{kind} time: ours {mine:.3f} s over the baseline's {other:.3f} s", mine / other, high=LIMIT)
        for kind, mine, other in zip(["CPU", "wall"], ours, theirs)
    ]))


if __name__ == "__main__":
    sys.exit(main())
