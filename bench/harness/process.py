"""Runs a program, and takes its time and its peak of memory."""

import os
import re
import signal
import subprocess
import tempfile
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

Word = str | int | float | Path
Command = Sequence[Word]

# The figures of one run, by name.
Sample = dict[str, float]

# Takes a folder and a command. Each rank writes its peak to a file there: on one stream they would mingle.
TIMED = ("/bin/sh", "-c", 'exec time -f %M -a -o "$0/$$" "$@"')


class Failed(Exception):
    """A run, or a whole suite, without a result."""


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_bytes: int  # of the largest process
    out: str
    log: str

    def cost(self) -> Sample:
        return {"seconds": self.seconds, "peak_bytes": self.peak_bytes}

    def logged(self, pattern: str) -> float:
        """The number that the pattern's one group finds in the log."""
        found = re.search(pattern, self.log)
        if not found:
            raise Failed(f"the log lacks {pattern}:\n{self.log}")
        return float(found[1].replace(",", ""))


def run(
    command: Command,
    *,
    launcher: Command = (),
    folder: Path | None = None,
    output: Path | None = None,
    environment: Mapping[str, str] | None = None,
    timeout: float | None = None,
) -> Run:
    """From start to exit. GNU time takes each rank's peak: a child of Python would count Python's too."""
    name = " ".join(map(str, command))[:200]
    with (
        output.open("wb") if output else tempfile.TemporaryFile() as out,
        tempfile.TemporaryDirectory(dir=folder) as peaks,
    ):
        words = [str(word) for word in (*launcher, *TIMED, peaks, *command)]
        start = time.perf_counter()
        with subprocess.Popen(
            words,
            stdin=subprocess.DEVNULL,
            stdout=out,
            stderr=subprocess.PIPE,
            cwd=folder,
            env={**os.environ, **(environment or {})},
            start_new_session=True,
        ) as process:
            try:
                log = process.communicate(timeout=timeout)[1].decode(errors="replace")
            except subprocess.TimeoutExpired:
                raise Failed(f"{name} was stopped after {timeout:g} s (see --timeout)") from None
            finally:
                if process.poll() is None:
                    os.killpg(process.pid, signal.SIGTERM)
        seconds = time.perf_counter() - start
        if process.returncode != 0:
            raise Failed(f"{name} ended with status {process.returncode}:\n{log[-2000:]}")
        peak = max(int(word) for path in Path(peaks).iterdir() for word in path.read_text().split())
        if output:
            return Run(seconds, 1024 * peak, "", log)
        out.seek(0)
        return Run(seconds, 1024 * peak, out.read().decode(errors="replace"), log)


def kill_after(seconds: float, command: Command, folder: Path) -> float | None:
    """Sends SIGKILL, and waits for the end. Returns the program's time if it succeeds before that."""
    words = [str(word) for word in command]
    with tempfile.TemporaryFile() as log:
        start = time.perf_counter()
        with subprocess.Popen(words, stdin=subprocess.DEVNULL, stdout=log, stderr=log, cwd=folder) as process:
            try:
                status = process.wait(seconds)
            except subprocess.TimeoutExpired:
                return None
            finally:
                process.kill()
        if status != 0:
            log.seek(0)
            text = log.read().decode(errors="replace")
            raise Failed(f"{' '.join(words)[:200]} ended with status {status}:\n{text[-2000:]}")
        return time.perf_counter() - start
