"""The estimator in the independent rooms of ../shared/bench/rooms.py: its scores, and its speed beside another build.

  estimator_rooms.py [SCENE ...] [--seed S] [--trials N] [--against OTHER.dll] [--scaling]

Times are CPU seconds of whole processes on one thread, so a busy machine changes them little.
"""
import argparse
import json
import resource
import subprocess
import tempfile
from dataclasses import replace
from pathlib import Path

from estimator_scenes import TOOL, Result

import room_scores
import rooms


def timed(tool: str, folder: Path, *options: str) -> tuple[list[Result], float]:
    """The results for a folder of recordings, and the CPU seconds that they took."""
    def spent() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    before = spent()
    output = subprocess.check_output(["dotnet", tool, "estimate", str(folder / "*.h5"), "--json", "--threads", "1", *options], text=True)
    return [json.loads(line) for line in output.splitlines()], spent() - before


def scaling(root: Path, trials: int, seed: int) -> None:
    """Ten times the elements of a plane, and ten times the tones in the same band."""
    plane, office = rooms.SCENES["plane"], rooms.SCENES["office"]
    pairs = {
        "elements": (replace(plane, columns=32, rows=8), replace(plane, columns=80, rows=32)),
        "tones": (office, replace(office, tones=3001, step=office.step / 10)),
    }
    for name, pair in pairs.items():
        seconds = []
        for size, room in enumerate(pair):
            rooms.make(room, root / f"{name}{size}", trials, seed)
            seconds.append(sum(result["seconds"] for result in timed(TOOL, root / f"{name}{size}")[0]))
        print(f"ten times the {name}: {seconds[1] / seconds[0]:.1f} times as long", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("scenes", nargs="*", default=list(rooms.SCENES))
    parser.add_argument("--seed", type=int, default=7)
    parser.add_argument("--trials", type=int, default=10)
    parser.add_argument("--against", help="another build's elaalab.dll")
    parser.add_argument("--scaling", action="store_true", help="measure only how the time grows")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        root = Path(temporary)
        if args.scaling:
            scaling(root, args.trials, args.seed)
            return
        for name in args.scenes:
            rooms.make(rooms.SCENES[name], root / name, args.trials, args.seed)
            results, seconds = timed(TOOL, root / name, *(["--track"] if rooms.SCENES[name].walks else []))
            figures = room_scores.score(root / name, results) | {"warned": sum(bool(result["warnings"]) for result in results)}
            if args.against:
                figures["time_over_other"] = round(seconds / timed(args.against, root / name)[1], 2)
            print(name, json.dumps(figures), flush=True)


if __name__ == "__main__":
    main()
