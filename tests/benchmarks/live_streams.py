"""How much longer a paced campaign takes with 20 event streams open. The target is at most 5 %.

  python3 tests/benchmarks/live_streams.py [--rounds N]

Each round runs samples/rail.yaml twice: plainly, and with --serve and 20 streams of every topic, as 20 open pages have.
Two of the streams are never read, like frozen tabs. The time is from the first sweep to the last, by the recording's own stamps.
"""
import argparse
import os
import re
import statistics
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection, HTTPResponse
from pathlib import Path

import h5py

ROOT = Path(__file__).resolve().parents[2]
TOOL = os.environ.get("ELAALAB_DLL", str(ROOT / "src/ElaaLab.Cli/bin/Debug/net10.0/elaalab.dll"))
STREAMS, FROZEN, TARGET = 20, 2, 1.05


def open_stream(port: int) -> HTTPResponse:
    connection = HTTPConnection("127.0.0.1", port)
    connection.request("GET", "/api/events")
    return connection.getresponse()


def drain(stream: HTTPResponse) -> int:
    return sum(len(block) for block in iter(lambda: stream.read1(1 << 16), b""))


def scan_seconds(folder: Path, watched: bool) -> float:
    # The prompt holds the scan until every stream is open.
    campaign, out = folder / "rail.yaml", folder / "run"
    campaign.write_text((ROOT / "samples/rail.yaml").read_text() + "points: [{ name: rail, prompt: Ready }]\n")
    command = ["dotnet", TOOL, "run", str(campaign), "--out", str(out), "--force", *(["--serve", "--port", "0"] if watched else [])]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as tool, \
            ThreadPoolExecutor(STREAMS) as pool:
        assert tool.stderr
        streams: list[HTTPResponse] = []
        for line in tool.stderr:
            if address := re.search(r"127\.0\.0\.1:(\d+)", line):
                streams = [open_stream(int(address[1])) for _ in range(STREAMS)]
            if line.startswith("Ready"):
                break
        readers = [pool.submit(drain, stream) for stream in streams[FROZEN:]]
        errors = tool.communicate("\n")[1]
        if tool.returncode != 0 or (watched and min(reader.result() for reader in readers) < 100_000):
            sys.exit(f"The run failed, or its streams were not fed.\n{errors}")
    with h5py.File(out / "rail.h5") as recording:
        times = recording["time"][:]
    return float(times.max() - times.min()) / 1e9


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--rounds", type=int, default=3)
    ratios = []
    with tempfile.TemporaryDirectory() as folder:
        for _ in range(parser.parse_args().rounds):
            plain, watched = (scan_seconds(Path(folder), watched) for watched in (False, True))
            ratios.append(watched / plain)
            print(f"plain {plain:.2f} s, with {STREAMS} streams {watched:.2f} s, ratio {ratios[-1]:.3f}", flush=True)
    print(f"median ratio {statistics.median(ratios):.3f} (target {TARGET})")
    sys.exit(statistics.median(ratios) > TARGET)


if __name__ == "__main__":
    main()
