"""What the benchmarks share: data, timed runs and tables."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = ROOT / "build" / "chromawalk"

Command = Sequence[str | int | float | Path]

# Open MPI as root, and on loopback only.
MPI_ENVIRONMENT = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_oob_tcp_if_include": "lo",
    "OMPI_MCA_btl_tcp_if_include": "lo",
}


@dataclass(frozen=True)
class Run:
    seconds: float
    peak_bytes: int  # of the largest process
    out: str
    log: str

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {megabytes(self.peak_bytes)}"


def run(command: Command, folder: Path | None = None, output: Path | None = None) -> Run:
    """From start to exit. GNU time takes the peak, as a child of Python would count Python's memory too."""
    with tempfile.TemporaryDirectory() as scratch:
        peak, out = Path(scratch, "peak"), output or Path(scratch, "out")
        words = [str(word) for word in ("time", "-f", "%M", "-o", peak, *command)]
        with out.open("wb") as stream:
            start = time.perf_counter()
            done = subprocess.run(
                words,
                stdout=stream,
                stderr=subprocess.PIPE,
                text=True,
                cwd=folder,
                env=os.environ | MPI_ENVIRONMENT,
            )
            seconds = time.perf_counter() - start
        if done.returncode != 0:
            sys.exit(f"{' '.join(words[5:])[:300]} failed:\n{done.stderr}")
        return Run(seconds, 1024 * int(peak.read_text()), "" if output else out.read_text(), done.stderr)


def median_run(command: Command, repeats: int, output: Path | None = None) -> Run:
    return sorted((run(command, output=output) for _ in range(repeats)), key=lambda r: r.seconds)[
        repeats // 2
    ]


def on_ranks(ranks: int, *arguments: str | int | Path) -> Command:
    return ["mpirun", "--oversubscribe", "-n", ranks, PROGRAM, *arguments]


def data_files(name: str) -> list[Path]:
    return [Path(line) for line in run([ROOT / "scripts" / "get-data", name]).out.splitlines()]


def stats_of(index: Path) -> Any:
    return json.loads(run([PROGRAM, "stats", index, "--json"]).out)


def megabytes(count: float) -> str:
    return f"{count / 1e6:.3g} MB" if count < 999.5e6 else f"{count / 1e9:.3g} GB"


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    for row in (header, ["---"] * len(header), *rows):
        print("|", " | ".join(str(cell).replace("|", "\\|") for cell in row), "|", flush=True)
    print()
