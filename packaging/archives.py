#!/usr/bin/env python3
"""Builds archives of the tool that need nothing installed. It needs the .NET SDK, and builds for every system on any of them."""
import argparse
import json
import re
import shutil
import subprocess
import tarfile
import tempfile
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parents[1]
TOOL = ROOT / "src/ElaaLab.Cli"
SYSTEMS = ["win-x64", "linux-x64", "osx-arm64"]
VERSION = ElementTree.parse(ROOT / "Directory.Build.props").findtext(".//Version")


def dotnet(*arguments: object) -> None:
    """Every configuration is optimised, so the archives hold the one that the tests run."""
    subprocess.run(["dotnet", *map(str, arguments), "--configuration", "Debug", "--verbosity", "quiet"], cwd=ROOT, check=True)


def add_companions(folder: Path) -> None:
    """The manual and its samples, the Python package, the MATLAB function, and the packages that the C# samples need."""
    leftovers = shutil.ignore_patterns(".*", "__pycache__", "*.egg-info", "build", "bin", "obj", "runs", "pilots")
    for source in ["docs", "samples", "src/python", "src/matlab"]:
        shutil.copytree(ROOT / source, folder / Path(source).name, ignore=leftovers)
    for source in ["README.md", "LICENSE"]:
        shutil.copy(ROOT / source, folder)
    (folder / "packages").mkdir()
    for package in (ROOT / "artifacts/packages").glob(f"ElaaLab.*.{VERSION}.nupkg"):
        shutil.copy(package, folder / "packages")


def add_licences(folder: Path) -> None:
    """Lists each package in the archive with its licence, and copies the notices that the packages bring."""
    caches = json.loads((TOOL / "obj/project.assets.json").read_bytes())["packageFolders"]
    packages = {
        name.removeprefix("runtimepack.") for file in folder.rglob("*.deps.json")
        for name, library in json.loads(file.read_bytes())["libraries"].items() if library["type"] in ("package", "runtimepack")}
    font = ROOT / "src/ElaaLab.Plotting/Assets/Inter-LICENSE.txt"
    lines, notices = [], {font.read_bytes(): font.name}
    for package in sorted(packages):
        place = next(path for cache in caches if (path := Path(cache, package.lower())).is_dir())
        about = ElementTree.parse(next(place.glob("*.nuspec")))
        licence, authors, rights = (about.findtext(f".//{{*}}{key}") for key in ["license", "authors", "copyright"])
        lines.append(f"{package.replace('/', ' ')}: {licence}. {rights or authors}\n")
        for file in sorted(place.rglob("*")):
            if file.is_file() and re.match("licen[cs]e|notice|third-party", file.relative_to(place).parts[0], re.IGNORECASE):
                notices.setdefault(file.read_bytes(), f"{package.split('/')[0]}-{file.name}")
    notices["".join(lines).encode()] = "PACKAGES.txt"
    (folder / "licences").mkdir()
    for text, name in notices.items():
        (folder / "licences" / name).write_bytes(text)


def with_unix_modes(entry: tarfile.TarInfo) -> tarfile.TarInfo:
    """Gives the same owner and permissions whichever system builds the archive."""
    runs = entry.isdir() or Path(entry.name).name in ("elaalab", "createdump")
    entry.mode, entry.uid, entry.gid, entry.uname, entry.gname = 0o755 if runs else 0o644, 0, 0, "", ""
    return entry


def build(system: str, out: Path) -> Path:
    name = f"elaalab-{VERSION}-{system}"
    with tempfile.TemporaryDirectory() as work:
        folder = Path(work, name)
        dotnet("publish", TOOL, f"-p:ArchiveRuntime={system}", "-p:BuildProjectReferences=false", "--output", folder)
        add_companions(folder)
        add_licences(folder)
        if system.startswith("win"):
            return Path(shutil.make_archive(str(out / name), "zip", work, name))
        with tarfile.open(out / f"{name}.tar.gz", "w:gz", compresslevel=6) as archive:
            archive.add(folder, name, filter=with_unix_modes)
        return out / f"{name}.tar.gz"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("systems", nargs="*", default=SYSTEMS, help=f"by default {', '.join(SYSTEMS)}")
    parser.add_argument("--out", type=Path, default=ROOT / "artifacts/archives", help="by default artifacts/archives")
    parser.add_argument("--no-build", action="store_true", help="use what 'dotnet pack --configuration Debug' has just built")
    arguments = parser.parse_args()
    if not arguments.no_build:
        dotnet("pack")
    arguments.out.mkdir(parents=True, exist_ok=True)
    for system in arguments.systems:
        archive = build(system, arguments.out.resolve())
        print(f"Wrote {archive}, {archive.stat().st_size / 1e6:.0f} MB.", flush=True)


if __name__ == "__main__":
    main()
