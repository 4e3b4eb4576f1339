"""What a suite works with: it runs programs, and compares entries in interleaved rounds."""

import json
import os
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from . import machine, process
from .data import SEED, Data
from .files import sha256
from .machine import Peer
from .process import Command, Failed, Run, Sample, Word
from .results import Record, Result

PEER_SCRIPTS = Path(__file__).resolve().parent.parent / "peers"

# Without --launcher, all ranks run on this machine, on loopback. Open MPI would refuse root.
LOCAL_LAUNCHER = (
    "env OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_plm=isolated "
    "OMPI_MCA_oob_tcp_if_include=lo OMPI_MCA_btl_tcp_if_include=lo mpirun --oversubscribe"
)


@dataclass(frozen=True)
class Settings:
    program: Path
    launcher: Sequence[str]  # takes -n RANKS
    pythons: Sequence[str]
    threads: int
    ranks: int
    repeats: int
    slow_repeats: int
    timeout: float
    quick: bool
    baseline: Path | None  # another build of chromawalk
    parts: Sequence[str]  # of a suite that has parts; empty for all
    simulation_seed: int


@dataclass(frozen=True)
class Entry:
    """One contestant. A peer that fails is shown as failed; any other failure ends the suite."""

    name: str
    measure: Callable[[], Sample]
    peer: Peer | None = None
    slow: bool = False


@dataclass
class Bench:
    settings: Settings
    data: Data
    record: Record
    folder: Path  # the suite's own, which is kept for as long as its samples are
    peers: dict[str, Peer] = field(default_factory=dict)

    @property
    def threads(self) -> int:
        return self.settings.threads

    def size(self, full: int, quick: int) -> int:
        return quick if self.settings.quick else full

    def crowded_ranks(self, wanted: int) -> int:
        """For a figure that allows more ranks than cores. Slurm starts no more than it has granted."""
        return min(wanted, self.settings.ranks) if "SLURM_JOB_ID" in os.environ else wanted

    def chosen_parts(self, parts: Sequence[str]) -> Sequence[str]:
        """Those of a suite's parts that --parts names, or all."""
        if unknown := set(self.settings.parts) - set(parts):
            raise Failed(f"no such part: {', '.join(sorted(unknown))} (choose from {', '.join(parts)})")
        return self.settings.parts or parts

    def baseline(self) -> "tuple[Bench, Peer] | None":
        """A bench whose `ours` runs the program of --baseline, and that program as a peer."""
        if not (program := self.settings.baseline):
            return None
        other = replace(self, settings=replace(self.settings, program=program))
        return other, Peer("baseline", str(program), sha256([program]))

    def program_peer(self, name: str, executable: str, version_option: str = "--version") -> Peer:
        return self.peers.setdefault(name, machine.find_program(name, executable, version_option))

    def python_peer(self, name: str, package: str) -> Peer:
        return self.peers.setdefault(name, machine.find_package(name, package, self.settings.pythons))

    def companion(self, name: str) -> Peer:
        """A program made from bench/NAME.cpp. Only a build folder has these."""
        path = self.settings.program.parent / "bench" / name
        return Peer(name, str(path) if path.exists() else None)

    def run(self, command: Command, output: Path | None = None, folder: Path | None = None) -> Run:
        """In the suite's folder, with the common thread pools held to the threads granted."""
        pools = ("OMP", "OPENBLAS", "RAYON", "NUMBA", "PARLAY")
        return process.run(
            command,
            folder=folder or self.folder,
            output=output,
            environment={f"{pool}_NUM_THREADS": str(self.threads) for pool in pools},
            timeout=self.settings.timeout,
        )

    def ours(self, *arguments: Word, ranks: int = 0, threads: int = 0, output: Path | None = None) -> Run:
        """chromawalk: alone on all threads, or under the launcher on `ranks` of one thread each."""
        if ranks and threads > 1:
            raise ValueError("a launcher may bind a rank to one core, which its threads would share")
        threads = threads or (1 if ranks else self.threads)
        return process.run(
            [self.settings.program, *arguments, "--threads", threads, "--seed", SEED],
            launcher=[*self.settings.launcher, "-n", ranks] if ranks else [],
            folder=self.folder,
            output=output,
            timeout=self.settings.timeout,
        )

    def kill_ours(self, *arguments: Word, after: float) -> float | None:
        """Kills a lone chromawalk after so many seconds. Returns its time if it ends by itself first."""
        command: Command = [self.settings.program, *arguments, "--threads", self.threads, "--seed", SEED]
        return process.kill_after(after, command, self.folder)

    def stats(self, index: Word) -> Any:
        return json.loads(self.ours("stats", index, "--json").out)

    def script(self, peer: Peer, name: str, *arguments: Word) -> Sample:
        """Runs bench/peers/NAME.py. Its last line is a JSON object of figures, which may replace the time."""
        done = self.run([str(peer.executable), "-W", "ignore", PEER_SCRIPTS / f"{name}.py", *arguments])
        figures: Sample = json.loads(done.out.splitlines()[-1])
        return done.cost() | figures

    def compare(self, case: str, entries: Sequence[Entry]) -> dict[str, Result]:
        """Each round runs every entry once, so that a change in the machine's speed meets all alike."""
        results = {
            e.name: self.record.result(case, e.name, e.peer.version if e.peer else "") for e in entries
        }
        for entry in entries:
            if not results[entry.name]:
                results[entry.name].status = (
                    "absent" if entry.peer and not entry.peer.executable else "not run"
                )
        for done in range(max(self.settings.repeats, self.settings.slow_repeats)):
            for entry in entries:
                result = results[entry.name]
                wanted = self.settings.slow_repeats if entry.slow else self.settings.repeats
                if len(result.samples) <= done < wanted and result.status not in ("absent", "failed"):
                    print(f"{case}: {entry.name}, run {done + 1}", file=sys.stderr, flush=True)
                    self._sample(entry, result)
        self.record.save()
        return results

    def _sample(self, entry: Entry, result: Result) -> None:
        try:
            result.samples.append(entry.measure())
            result.status = "measured"
        except Failed as failure:
            if not entry.peer:
                raise
            print(f"{entry.name}: {failure}", file=sys.stderr, flush=True)
            if not result:
                result.status = "failed"
        self.record.save()
