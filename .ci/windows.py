"""Uses the Windows archive under Wine as a new user would: windows.py ARCHIVE.zip. h5py reads what it stores."""
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import h5py
import numpy as np

WINE, WINESERVER = "/usr/lib/wine/wine64", "/usr/lib/wine/wineserver"
PATIENCE_S = 300
BENCH = """
name: bench
sweep: { start: 26.5 GHz, stop: 28.5 GHz, points: 51 }
array: { shape: line, elements: 32, spacing: 5 mm }
receiver: { plugin: vna, resource: "TCPIP::vna.example::hislip0::INSTR", timeout: 60 s }
selector: { plugin: grbl, resource: '\\\\.\\COM10', timeout: 60 s, y: { axis: X, first: -185 mm, min: -195 mm, max: -5 mm } }
"""


def start(*arguments: str) -> "subprocess.Popen[bytes]":
    return subprocess.Popen([WINE, os.environ["ELAALAB_TOOL"], *arguments], stdin=subprocess.DEVNULL, stdout=subprocess.PIPE)


def finish(tool: "subprocess.Popen[bytes]") -> str:
    output = tool.communicate(timeout=PATIENCE_S)[0].decode("utf-8")
    assert tool.returncode == 0, f"{tool.args!r} ended with {tool.returncode}:\n{output}"
    return output


def elaalab(*arguments: str) -> str:
    return finish(start(*arguments))


def until(condition: Callable[[], bool], process: "subprocess.Popen[bytes]") -> None:
    end = time.monotonic() + PATIENCE_S
    while not condition():
        assert process.poll() is None and time.monotonic() < end, f"{process.args!r} did not get as far as it should"
        time.sleep(0.02)


def size(path: str) -> int:
    return os.path.getsize(path) if os.path.exists(path) else 0


def channel(path: str) -> np.ndarray:
    with h5py.File(path) as file:
        return file["channel"][...]


def angles(path: str) -> list[int]:
    return sorted(round(found["angle_deg"]) for found in json.loads(Path(path).read_bytes())["paths"])


def a_campaign_with_its_report() -> None:
    assert "Göteborg 测" in elaalab("init", "--sample", "paper", "Göteborg 测")
    elaalab("run", r"Göteborg 测\paper.yaml", "--out", "paper")
    assert angles("paper/paper.json") == [-25, 15, 50]
    assert b"<svg" in Path("paper/report.html").read_bytes()
    elaalab("estimate", r"paper\*.h5", "--figures", "figures")
    assert {figure.read_bytes()[:4] for figure in Path("figures").iterdir()} == {b"\x89PNG"}


def a_kill_and_a_resume() -> None:
    elaalab("init", "--sample", "rail")
    run = start("run", "rail.yaml", "--out", "rail")
    until(lambda: size("rail/rail.journal") > 50_000, run)
    run.kill()
    run.wait()
    elaalab("recover", "rail", "--out", "part.h5")
    elaalab("run", "rail.yaml", "--out", "rail", "--resume")
    part, whole = channel("part.h5"), channel("rail/rail.h5")
    kept = np.isfinite(part)
    assert kept.any() and not kept.all() and np.isfinite(whole).all() and np.array_equal(part[kept], whole[kept])
    assert not Path("rail/rail.journal").exists()


def an_emulated_analyser() -> None:
    Path("bench.yaml").write_text(BENCH)
    elaalab("init", "--sample", "scenes")
    elaalab("emulate", "bench.yaml", "--scene", "hall.yaml", "--run", "--instant", "--out", "bench")
    assert np.allclose(angles("bench/bench.json"), [-20, 35], atol=1)


def an_import() -> None:
    samples = np.random.default_rng(1).normal(size=(12, 5, 2)).round(3)
    Path("sweeps").mkdir()
    for element, sweep in enumerate(samples, 1):
        rows = "".join(f"{27 + index} {real} {imaginary}\r\n" for index, (real, imaginary) in enumerate(sweep))
        Path(f"sweeps/element{element}.s1p").write_text(f"# GHz S RI R 50\r\n{rows}")
    elaalab("import", "sweeps", "--spacing", "5mm", "--out", "imported.h5")
    assert np.allclose(channel("imported.h5")[0], samples @ [1, 1j], atol=1e-6)


def a_file_that_another_program_has_open() -> None:
    holder = subprocess.Popen([WINE, "cmd", "/c", "pause", ">", "held.yaml"], stdin=subprocess.PIPE)
    until(lambda: size("held.yaml") > 0, holder)
    tool = start("init", "held.yaml", "--force")
    until(lambda: size("held.yaml.partial") > 0, tool)
    time.sleep(1)
    assert b"receiver:" not in Path("held.yaml").read_bytes()
    holder.communicate(b"\n", timeout=PATIENCE_S)
    finish(tool)
    assert b"receiver:" in Path("held.yaml").read_bytes()


CHECKS = [a_campaign_with_its_report, a_kill_and_a_resume, an_emulated_analyser, an_import, a_file_that_another_program_has_open]


def main() -> None:
    with tempfile.TemporaryDirectory() as work:
        shutil.unpack_archive(sys.argv[1], work)
        os.chdir(work)
        # Under Wine 8 the runtime dies in a finaliser if it keeps its code from being writable.
        os.environ.update(
            ELAALAB_TOOL=str(next(Path(work).glob("*/elaalab.exe"))), LC_ALL="C.UTF-8", DOTNET_EnableWriteXorExecute="0",
            WINEPREFIX=f"{work}/wine", WINEDEBUG="-all")
        no_downloads_or_menus = os.environ | {"WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe="}
        try:
            Path("wine").mkdir()
            subprocess.run([WINESERVER, "--persistent"], check=True)
            subprocess.run([WINE, "wineboot"], check=True, timeout=PATIENCE_S, env=no_downloads_or_menus, stderr=subprocess.DEVNULL)
            for check in CHECKS:
                began = time.monotonic()
                check()
                print(f"Under Wine, {check.__name__.replace('_', ' ')}: passed in {time.monotonic() - began:.0f} s.", flush=True)
        finally:
            # This ends only the programs of the prefix above.
            subprocess.run([WINESERVER, "--kill"])
            subprocess.run([WINESERVER, "--wait"])


if __name__ == "__main__":
    main()
