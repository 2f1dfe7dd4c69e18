"""Runs the two sample studies, checks the paper's claims, and rewrites the figures and tables of docs/studies.md.

  python3 tests/benchmarks/studies.py [--keep]

It needs the built tool, NumPy and pngquant. With --keep, trials that runs/ has already are not run again.
"""
import csv
import os
import subprocess
import sys
import time
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[2]
TOOL = os.environ.get("ELAALAB_DLL", str(ROOT / "src/ElaaLab.Cli/bin/Debug/net10.0/elaalab.dll"))
PAGE = ROOT / "docs/studies.md"
BLIND_RIVALS = ["paper", "no-sns", "random-sns", "polar-omp"]
FIGURES = {"paper": ["positions", "blockage", "position-rmse", "gain-rmse"], "blockage": ["position-rmse", "detection"]}


class Study:
    """One sample study, run and read back."""

    def __init__(self, name: str, keep: bool) -> None:
        self.name, self.folder = name, ROOT / f"runs/{name}-study"
        command = ["dotnet", TOOL, "study", str(ROOT / f"samples/{name}-study.yaml"), "--out", str(self.folder), "--threads", "2"]
        start, before = time.perf_counter(), os.times()
        subprocess.run([*command, "--resume" if keep else "--force"], check=True)
        self.seconds = time.perf_counter() - start
        self.cpu_seconds = sum(os.times()[2:4]) - sum(before[2:4])
        self.scores = {(row["value"], row["method"]): row for row in self.read("results.csv")}
        self.values = list(dict.fromkeys(value for value, _ in self.scores))
        self.methods = list(dict.fromkeys(method for _, method in self.scores))
        self.unit = next(iter(self.scores.values()))["unit"]
        self.paths = self.read("paths.csv")

    def read(self, table: str) -> list[dict[str, str]]:
        with (self.folder / table).open() as file:
            return list(csv.DictReader(file))

    def score(self, value: str, method: str, column: str) -> float:
        return float(self.scores[value, method][column] or "nan")

    def named(self, values: Iterable[str]) -> str:
        return f"{', '.join(values)} {self.unit}"

    def paired_ratio(self, value: str, method: str, other: str) -> tuple[float, float, float]:
        """One method's position RMSE over another's on the paths that both located, with a 95 % bootstrap interval over trials."""
        trials = int(self.scores[value, method]["trials"])
        squares = np.array([[float(row["error_m"] or "nan") ** 2 for row in self.paths if (row["value"], row["method"]) == (value, name)]
                            for name in (method, other)]).reshape(2, trials, -1)
        sums = np.where(np.isnan(squares).any(0), 0, squares).sum(2)
        draws = sums[:, np.random.default_rng(1).integers(trials, size=(4000, trials))].sum(2)
        low, high = np.sqrt(np.percentile(draws[0] / draws[1], [2.5, 97.5]))
        return float(np.sqrt(sums[0].sum() / sums[1].sum())), float(low), float(high)

    def clearly_worse(self, method: str, other: str, score: str, unit: str = "") -> list[str]:
        """The values at which the whole interval of one method lies above that of another."""
        return [v for v in self.values if self.score(v, method, f"{score}_low{unit}") > self.score(v, other, f"{score}_high{unit}")]


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *rows])


def positions(study: Study, title: str) -> str:
    def cell(value: str, method: str) -> str:
        lost = study.score(value, method, "lost")
        return f"{study.score(value, method, 'position_rmse_m'):#.3g}" + (f" ({100 * lost:.1f} % lost)" if lost else "")

    return table([title, *(f"`{method}`" for method in study.methods), "Bound"], [
        [study.named([v]), *(cell(v, method) for method in study.methods), f"{study.score(v, 'joint', 'position_bound_m'):#.3g}"]
        for v in study.values])


def ratios(study: Study) -> str:
    pairs = [("paper", "no-sns"), ("paper", "random-sns"), ("paper", "known-sns"), ("joint", "paper")]
    return table(["SNR", *(f"`{a}` / `{b}`" for a, b in pairs)], [
        [study.named([v]), *("{:.3f} ({:.3f} to {:.3f})".format(*study.paired_ratio(v, *pair)) for pair in pairs)] for v in study.values])


def where(study: Study, values: list[str]) -> str:
    return "at every SNR" if values == study.values else f"at {study.named(values)}" if values else "at no SNR"


def beats(study: Study, method: str, other: str) -> str:
    better = [v for v in study.values if study.paired_ratio(v, method, other)[2] < 1]
    worse = [v for v in study.values if study.paired_ratio(v, method, other)[1] > 1]
    return (f"Position: better {where(study, better)}; worse {where(study, worse)}. "
            f"Gain: better {where(study, study.clearly_worse(other, method, 'gain_rmse'))}.")


def joint_holds(study: Study) -> str:
    """Methods that never call an element blocked raise no false alarm, so detection is compared with `paper` alone."""
    contests = [(other, *score) for other in BLIND_RIVALS for score in [("position_rmse", "_m"), ("gain_rmse", "")]]
    contests += [("paper", "missed", ""), ("paper", "false_alarms", "")]
    losses = [f"`{other}` is better in `{score}{unit}` at {study.named(values)}"
              for other, score, unit in contests if (values := study.clearly_worse("joint", other, score, unit))]
    trades = set(study.clearly_worse("joint", "paper", "false_alarms")) & set(study.clearly_worse("paper", "joint", "missed"))
    trade = f" At {study.named(sorted(trades, key=float))} that is a trade: `paper` misses more blocked elements." if trades else ""
    return f"Not throughout: {'; '.join(losses)}.{trade}" if losses else "Yes, at every value, in position, gain, misses and false alarms."


def claims(study: Study) -> str:
    missed, false = (100 * study.score("10", "paper", column) for column in ("missed", "false_alarms"))
    excess = [100 * (study.paired_ratio(v, "paper", "known-sns")[0] - 1) for v in study.values]
    clear = [v for v in study.values if study.paired_ratio(v, "paper", "known-sns")[1] > 1]
    return table(["Claim", "Found"], [
        ["`paper` detects the blocked elements at 10 dB", f"It misses {missed:.2g} % of them, and calls {false:.2g} % of the clear ones blocked."],
        ["`paper` beats `no-sns`", beats(study, "paper", "no-sns")],
        ["`paper` beats `random-sns`", beats(study, "paper", "random-sns")],
        ["`paper` is a little worse than `known-sns`",
         f"Its position RMSE differs by {min(excess):+.1f} to {max(excess):+.1f} %, and is significantly higher {where(study, clear)}."],
        ["Ours: within the intervals, `joint` is as good as every method that is not told the truth", joint_holds(study)],
    ])


def with_block(page: str, name: str, text: str) -> str:
    """The page with new text between a block's two markers. A missing marker is an error."""
    before, rest = page.split(f"<!-- {name} -->\n")
    return f"{before}<!-- {name} -->\n{text}\n{rest[rest.index('<!-- end -->'):]}"


def main() -> None:
    keep = "--keep" in sys.argv[1:]
    paper, blockage = Study("paper", keep), Study("blockage", keep)
    parts = {
        "paper": positions(paper, "SNR"), "ratios": ratios(paper), "claims": claims(paper), "blockage": positions(blockage, "Blocked"),
        "blockage-claim": f"Is `joint`, within the intervals, as good as every method that is not told the truth? {joint_holds(blockage)}",
    }
    if not keep:
        busy = ", which it shared with other work" if paper.cpu_seconds < 1.6 * paper.seconds else ""
        parts["time"] = f"The paper's study took {paper.cpu_seconds:.0f} s of processor time, and {paper.seconds:.0f} s on the two cores{busy}."

    page = PAGE.read_text()
    for name, text in parts.items():
        print(f"\n{text}")
        page = with_block(page, name, text)
    PAGE.write_text(page)
    for study in (paper, blockage):
        for figure in FIGURES[study.name]:
            image = ROOT / f"docs/images/{study.name}-study-{figure}.png"
            subprocess.run(["pngquant", "--force", "--nofs", "--output", image, "64", study.folder / f"{figure}.png"], check=True)


if __name__ == "__main__":
    main()
