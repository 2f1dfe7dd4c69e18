"""How well `elaalab prior fit` recovers a known prior, and what the fitted prior is worth to the estimator.

  prior_fit.py masks|unlabelled [--repeats N]   errors, and how often the 95 % intervals cover the truth
  prior_fit.py benefit [--trials N]             element errors at -5 dB with the fitted, default and independent priors

The masks and recordings are made here, with the paper's scene from ../shared/bench, and not by the product's simulator.
"""
import argparse
import json
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from estimator_scenes import TOOL, estimate, scenes

ELEMENTS, SNAPSHOTS, TONES = 128, 4, 4
Masks = NDArray[np.bool_]


def draw_masks(count: int, beta: float, gamma: float, rng: np.random.Generator) -> Masks:
    """Exact draws from the Ising chain; True is visible."""
    spin = np.array([-1, 1])
    step = np.exp(-beta * np.outer(spin, spin))
    ahead = np.tile(np.exp(-gamma * spin), (ELEMENTS, 1))
    for n in reversed(range(ELEMENTS - 1)):
        ahead[n] *= step @ ahead[n + 1] / ahead[n + 1].sum()
    masks = np.zeros((count, ELEMENTS), bool)
    for n in range(ELEMENTS):
        weights = ahead[n] * (step[masks[:, n - 1].astype(int)] if n else np.ones((count, 2)))
        masks[:, n] = rng.random(count) * weights.sum(1) < weights[:, 1]
    return masks


def record(folder: Path, count: int, snr: float, beta: float, gamma: float, rng: np.random.Generator) -> Masks:
    """Writes recordings of the paper's three paths with Ising shadows, and returns the masks [recording, path, element]."""
    folder.mkdir()
    x = (np.arange(ELEMENTS) - (ELEMENTS - 1) / 2) * scenes.SPACING
    f = scenes.CARRIER + np.arange(TONES) * 720e3
    distance, angle, size = np.array(scenes.THREE, float).T
    where = distance * np.exp(1j * np.radians(angle))
    waves = scenes.response(np.stack([where.imag / distance, 1 / distance, distance + abs(where - where[0])], 1), x, f)[0]
    masks = draw_masks(3 * count, beta, gamma, rng).reshape(count, 3, ELEMENTS)
    for number, seen in enumerate(masks):
        amplitude = np.where(seen.T, 1, np.sqrt(scenes.LEAKAGE) * scenes.gaussian(rng, SNAPSHOTS, ELEMENTS, 3))
        channel = (amplitude[:, :, None] * waves) @ (size * np.exp(2j * np.pi * rng.random(3)))
        scenes.write(folder / f"{number:04}.h5", channel + 10 ** (-snr / 20) * scenes.gaussian(rng, *channel.shape), x, f)
    return masks


def fit(inputs: Path, prior: Path) -> Any:
    command = ["dotnet", TOOL, "prior", "fit", str(inputs), "--out", str(prior), "--figure", str(prior.with_suffix(".svg")), "--json"]
    return json.loads(subprocess.run(command, check=True, capture_output=True).stdout)["fit"]


def recovery(source: str, repeats: int, recordings: int, beta: float, gamma: float, rng: np.random.Generator) -> dict[str, Any]:
    fits = []
    for _ in range(repeats):
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            if source == "masks":
                np.savetxt(folder / "masks.csv", draw_masks(400, beta, gamma, rng), "%d", ",")
            else:
                record(folder / "scenes", recordings, 10, beta, gamma, rng)
            found = fit(folder / ("masks.csv" if source == "masks" else "scenes/*.h5"), folder / "prior.json")
            fits.append(found | found["couplings"][0])
    truths = {"beta": beta, "gamma": gamma} | ({} if source == "masks" else {"blocked_variance": scenes.LEAKAGE})
    return {name: {"mean_error": round(float(np.mean([f[name]["value"] - truth for f in fits])), 4),
                   "largest_error": round(max(abs(f[name]["value"] - truth) for f in fits), 4),
                   "covered": f"{sum(f[name]['low'] <= truth <= f[name]['high'] for f in fits)}/{repeats}"}
            for name, truth in truths.items()}


def element_errors(folder: Path, masks: Masks, *options: str) -> float:
    """The share of elements on the wrong side of 0.5. A path that was not found within 3 degrees counts as blocked throughout."""
    wrong = 0
    for result in estimate(folder, "--paths", "3", *options):
        for (_, angle, _), seen in zip(scenes.THREE, masks[int(Path(result["recording"]).stem)]):
            near = [path for path in result["paths"] if abs(path["angle_deg"] - angle) < 3]
            wrong += int(((np.array(near[0]["visibility"]) > 0.5) != seen).sum() if near else seen.sum())
    return round(wrong / masks.size, 5)


def benefit(trials: int, beta: float, gamma: float, rng: np.random.Generator) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        training = record(folder / "training", 100, 10, beta, gamma, rng)
        fit(folder / "training/*.h5", folder / "fitted.json")
        # Independent elements get the true blocked share and the fitted variances, so that only the clustering differs.
        prior = json.loads((folder / "fitted.json").read_text())
        odds = (1 - training.mean()) / training.mean()
        (folder / "independent.json").write_text(json.dumps(prior | {"beta": 0, "gamma": np.log(odds) / 2}))
        masks = record(folder / "fresh", trials, -5, beta, gamma, rng)
        return {"default": element_errors(folder / "fresh", masks)} | {
            kind: element_errors(folder / "fresh", masks, "--prior", str(folder / f"{kind}.json")) for kind in ("fitted", "independent")}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("what", choices=["masks", "unlabelled", "benefit"])
    parser.add_argument("--repeats", type=int, default=20)
    parser.add_argument("--recordings", type=int, default=100, help="for each unlabelled fit")
    parser.add_argument("--trials", type=int, default=200)
    parser.add_argument("--beta", type=float, default=-1.2)
    parser.add_argument("--gamma", type=float, default=-0.1)
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    rng = np.random.default_rng(args.seed)
    print(json.dumps(benefit(args.trials, args.beta, args.gamma, rng) if args.what == "benefit"
                     else recovery(args.what, args.repeats, args.recordings, args.beta, args.gamma, rng)))


if __name__ == "__main__":
    main()
