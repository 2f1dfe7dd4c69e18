"""What the instruments' benchmarks share: the built tool, and a rehearsal that it serves on loopback."""
import os
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TOOL = ["dotnet", os.environ.get("ELAALAB_DLL", str(ROOT / "src/ElaaLab.Cli/bin/Debug/net10.0/elaalab.dll"))]


@contextmanager
def emulate(campaign: Path, folder: Path) -> Iterator[dict[str, str]]:
    """Serves a campaign's instruments with no sweep time. Yields each one's resource by name, and the rehearsal's `campaign`."""
    command = [*TOOL, "emulate", str(campaign), "--out", str(folder), "--instant"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            assert server.stdout is not None
            served: dict[str, str] = {}
            while "campaign" not in served:
                name, value = server.stdout.readline().split(maxsplit=1)
                served[name] = value.strip()
            yield served
        finally:
            server.terminate()
