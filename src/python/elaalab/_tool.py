"""Finds the tool, runs it, and turns what it says into warnings and exceptions."""

from __future__ import annotations

import os
import queue
import shutil
import subprocess
import sys
import threading
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import IO, Any, Union

import numpy as np

from ._errors import ElaaLabError, InputError, warn

FilePath = Union[str, "os.PathLike[str]"]

BAD_INPUT = 2
ERROR, WARNING = "elaalab: ", "warning: "

# Windows delivers Ctrl-C only between waits, so no wait is longer than this.
LONGEST_WAIT_S = 0.1

# A program that the tool started may keep its pipes open after it has ended.
MOST_WAITS_AFTER_END = 50


def find(tool: FilePath | None) -> list[str]:
    """The command that starts the tool: the one given, or else ELAALAB_TOOL, or else ``elaalab`` on PATH."""
    name = os.path.expanduser(tool or os.environ.get("ELAALAB_TOOL") or "elaalab")
    if name.lower().endswith(".dll") and os.path.isfile(name):
        return ["dotnet", name]
    program = shutil.which("elaalab", path=name) if os.path.isdir(name) and name != "elaalab" else shutil.which(name)
    if program is None:
        raise ElaaLabError(f"The tool '{name}' was not found. Put its folder on PATH, set ELAALAB_TOOL to its path, or give tool=PATH.")
    return [program]


def flags(options: Mapping[str, Any]) -> list[str]:
    """Keywords as flags: ``per_path=True`` is ``--per-path``, and a list is joined by commas. None and False are left out."""
    words = []
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        if isinstance(value, (bool, np.bool_)):
            words += [flag] if value else []
        elif value is not None:
            words += [flag, ",".join(str(item) for item in np.ravel(value))]
    return words


class Tool:
    """One run of the tool. ``aliases`` says what messages call each temporary file."""

    def __init__(self, tool: FilePath | None, arguments: Sequence[str], aliases: Mapping[str, str] | None = None) -> None:
        command = find(tool)
        try:
            self._process = subprocess.Popen(
                [*command, *arguments], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                creationflags=0 if sys.stdout else getattr(subprocess, "CREATE_NO_WINDOW", 0))
        except OSError as error:
            raise ElaaLabError(f"{command[0]} could not be started: {error}") from error
        self.warnings: list[str] = []
        self._aliases = aliases or {}
        self._said: list[str] = []
        self._lines: queue.Queue[tuple[IO[bytes] | None, bytes]] = queue.Queue()
        for pipe in (self._process.stdout, self._process.stderr):
            threading.Thread(target=self._read, args=(pipe,), daemon=True).start()

    def send(self, line: str) -> None:
        """Types a line on the tool's input. A tool that has ended needs none."""
        assert self._process.stdin is not None
        with suppress(OSError):
            os.write(self._process.stdin.fileno(), f"{line}\n".encode())

    def follow(self, take: Callable[[str], object], stop: Callable[[], object] | None = None) -> None:
        """Gives ``take`` each line of output until the tool ends.

        On any exception, Ctrl-C included, the tool is ended by ``stop`` or else by a signal, and is waited for.
        """
        try:
            self._take_lines(take)
        except BaseException:
            (stop or self._process.terminate)()
            raise
        finally:
            status = self._wait()
        if status != 0:
            raise (InputError if status == BAD_INPUT else ElaaLabError)(self._reason(status))

    def output(self) -> list[str]:
        """Waits for the end, and gives the lines of output."""
        lines: list[str] = []
        self.follow(lines.append)
        return lines

    def _read(self, pipe: IO[bytes]) -> None:
        with pipe:
            for line in pipe:
                self._lines.put((pipe, line))
        self._lines.put((None, b""))

    def _take_lines(self, take: Callable[[str], object]) -> None:
        open_pipes, waits_after_end = 2, 0
        while open_pipes and waits_after_end < MOST_WAITS_AFTER_END:
            try:
                pipe, data = self._lines.get(timeout=LONGEST_WAIT_S)
            except queue.Empty:
                waits_after_end += self._process.poll() is not None
                continue
            line = data.decode("utf-8", "replace").rstrip("\r\n")
            if pipe is None:
                open_pipes -= 1
            elif pipe is self._process.stdout:
                take(line)
            else:
                self._hear(line)

    def _hear(self, line: str) -> None:
        for path, alias in self._aliases.items():
            line = line.replace(f": {path}", f": {alias.capitalize()}").replace(path, alias)
        if line.startswith(WARNING):
            self.warnings.append(line.removeprefix(WARNING))
            warn(self.warnings[-1])
        else:
            self._said.append(line)

    def _wait(self) -> int:
        while self._process.poll() is None:
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(LONGEST_WAIT_S)
        assert self._process.stdin is not None
        self._process.stdin.close()
        return self._process.returncode

    def _reason(self, status: int) -> str:
        for index, line in enumerate(self._said):
            if line.startswith(ERROR):
                return "\n".join(rest.removeprefix(ERROR) for rest in self._said[index:])
        return "\n".join([f"The tool ended with status {status}.", *self._said[-10:]])
