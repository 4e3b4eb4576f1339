"""Builds collections of similar samples beside Cuttlefish 3, and beside another build of chromawalk."""

import json
import shutil
from collections.abc import Callable, Iterator
from functools import cache, partial
from pathlib import Path

from harness.bench import Bench, Entry
from harness.data import Samples
from harness.files import read_through, write_lines
from harness.plots import Bars, medians
from harness.process import Command, Failed, Sample
from harness.report import Block, Table
from harness.results import Result, digits, megabytes
from harness.simulated_sets import SimulatedSets

OURS, BASELINE, CUTTLEFISH = "chromawalk", "baseline", "Cuttlefish 3"

# The parts in which the baseline takes turns with chromawalk, and their rows in the tables.
BUILDS = {
    "gold16s": "`gold16s`",
    "genomes16": "`genomes16`",
    "rrna216k": "`rrna216k`",
    "pan100": "`pan100`",
    "pan1000": "`pan1000`",
    "gzipped": "`pan1000`, gzipped",
    "add": "one genome added to `pan1000`",
    "outbreak10k": "`outbreak10k`",
    "outbreak100k": "`outbreak100k`",
    "isolates8": "`isolates8`, `--min-count 3`",
}
PARTS = [*BUILDS, "spill", "exchange", "balance", "ranks", "restart"]
SHORT_BUILDS = ("gold16s", "genomes16", "pan100", "outbreak10k")
CUTTLEFISH_BUILDS = ("genomes16", "pan100", "pan1000")
PAN1000_PARTS = ("pan1000", "gzipped", "spill", "exchange", "balance", "ranks", "restart")
KILLED_AT = 0.8


def fresh(folder: Path) -> Path:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    return folder


@cache
def bases_of(*files: Path) -> int:
    """Of plain FASTA."""
    count = 0
    for path in files:
        with path.open("rb") as lines:
            count += sum(len(line) - 1 for line in lines if not line.startswith(b">"))
    return count


class Contest:
    """Makes a set's files only once a run needs them. Each contestant has a folder for each part."""

    def __init__(self, bench: Bench) -> None:
        self.bench = bench
        self.cuttlefish = bench.program_peer("Cuttlefish", "cuttlefish", "version")
        self.many_ranks = bench.crowded_ranks(4)
        self.most_ranks = bench.crowded_ranks(8)
        self.two_ranks = bench.crowded_ranks(2)
        simulated = SimulatedSets(bench.data, bench.settings.simulation_seed, bench.threads)
        sources: dict[str, Callable[[], Samples]] = {
            **{
                name: partial(bench.data.public_samples, name)
                for name in ("gold16s", "genomes16", "rrna216k")
            },
            "pan100": partial(simulated.pangenome, 100),
            "pan1000": partial(simulated.pangenome, 1000),
            "gzipped": partial(simulated.pangenome, 1000, compressed=True),
            "add": partial(simulated.genome_after, 1000),
            "outbreak10k": partial(simulated.outbreak, 10_000),
            "outbreak100k": partial(simulated.outbreak, 100_000),
            "isolates8": partial(simulated.isolates, 8),
        }
        self.samples = cache(lambda name: sources[name]())

    def command(self, part: str, folder: Path) -> Command:
        samples = self.samples(part if part in BUILDS else "pan1000")
        read_through(samples.files)
        memory = "1G" if part in ("spill", "balance") or self.bench.settings.quick else "4G"
        files: Command = ["--work-dir", folder / "work", "--report", folder / "report.json"]
        options = ["--min-count", "3"] if part == "isolates8" else []
        return [
            "build",
            *samples.arguments(),
            "-o",
            folder / "index.h5",
            *files,
            "--memory",
            memory,
            *options,
        ]

    def finish(self, bench: Bench, command: Command, folder: Path, ranks: int = 0) -> Sample:
        """Runs a build, and adds the figures of its index and its report."""
        sample = bench.ours(*command, ranks=ranks).cost()
        stats = bench.stats(folder / "index.h5")
        stages = json.loads((folder / "report.json").read_text())["stages"]
        return {
            **sample,
            **{key: stats[key] for key in ("labels", "kmers", "relations", "file_bytes")},
            **{key: sum(stage[key] for stage in stages) for key in ("bytes_spilled", "bytes_exchanged")},
            "byte_imbalance": max(stage.get("byte_imbalance", 1) for stage in stages),
            "digest": int(stats["digest"], 16),
        }

    def build(self, bench: Bench, name: str, part: str, ranks: int = 0) -> Sample:
        folder = fresh(bench.folder / part / name)
        command = self.command(part, folder)
        if part == "add":
            # Each program extends its own index.
            start = bench.folder / "pan1000" / name / "index.h5"
            if not start.exists():
                self.build(bench, name, "pan1000")
            command = [*command, "--add-to", start]
        return self.finish(bench, command, folder, ranks)

    def traffic(self, part: str, ranks: int) -> Sample:
        sample = self.build(self.bench, OURS, part, ranks)
        return sample | {"bases": bases_of(*self.samples("pan1000").files)}

    def restart(self, whole: float) -> Sample:
        """A build that ends before the kill gives the time of the whole for the next try."""
        while True:
            folder = fresh(self.bench.folder / "restart" / OURS)
            command = self.command("restart", folder)
            ended = self.bench.kill_ours(*command, after=KILLED_AT * whole)
            if ended is None:
                sample = self.finish(self.bench, command, folder)
                return sample | {"share_of_whole": sample["seconds"] / whole}
            whole = ended

    def build_cuttlefish(self, part: str) -> Sample:
        folder = fresh(self.bench.folder / part / "cuttlefish")
        files = self.samples(part).files
        read_through(files)
        write_lines(folder / "files.txt", (f"{path}\n" for path in files))
        options = "build --ref --color -k 31 -l files.txt -o graph -w .".split()
        done = self.bench.run([str(self.cuttlefish.executable), *options], folder=folder)
        # Its status is 0 after some errors, such as an option that an older version lacks.
        if not (folder / "graph.fa").exists():
            raise Failed(f"cuttlefish wrote no graph:\n{done.log[-2000:]}")
        shutil.rmtree(folder)
        return done.cost()

    def builders(self, part: str) -> list[Entry]:
        bench = self.bench
        entries = [Entry(OURS, partial(self.build, bench, OURS, part))]
        if baseline := bench.baseline():
            other, peer = baseline
            measure = partial(self.build, other, BASELINE, part)
            entries.append(Entry(BASELINE, measure, peer, slow=part not in SHORT_BUILDS))
        if part in CUTTLEFISH_BUILDS:
            entries.append(
                Entry(CUTTLEFISH, partial(self.build_cuttlefish, part), self.cuttlefish, slow=True)
            )
        return entries

    def entries(self, part: str) -> list[Entry]:
        match part:
            case "spill":
                return [Entry(OURS, partial(self.traffic, part, 0), slow=True)]
            case "exchange":
                return [Entry(OURS, partial(self.traffic, part, self.many_ranks), slow=True)]
            case "balance":
                return [Entry(OURS, partial(self.build, self.bench, OURS, part, self.most_ranks), slow=True)]
            case "ranks":
                counts = sorted({1, self.two_ranks})
                return [Entry(f"{n} rank(s)", partial(self.build, self.bench, OURS, part, n)) for n in counts]
            case "restart":
                whole = self.bench.compare("pan1000", self.builders("pan1000")[:1])[OURS]
                return [Entry(OURS, partial(self.restart, whole["seconds"]))]
        return self.builders(part)

    def result(self, part: str, name: str = OURS) -> Result:
        """From this run of the campaign or an earlier one."""
        return self.bench.record.cases.get(part, {}).get(name, Result())

    def digests(self, *parts: str) -> dict[int, str]:
        """Each digest that a build of these parts gave, and one such build."""
        return {
            int(sample["digest"]): f"{part}, {name}"
            for part in parts
            for name, result in self.bench.record.cases.get(part, {}).items()
            for sample in result.samples
            if "digest" in sample
        }

    def check_digests(self, part: str) -> None:
        digests = self.digests(*(PAN1000_PARTS if part in PAN1000_PARTS else [part]))
        if len(digests) > 1:
            raise Failed("the digests differ: " + "; ".join(f"{d:016x} ({by})" for d, by in digests.items()))


def build_table(contest: Contest) -> Table:
    rows = []
    for part, title in BUILDS.items():
        ours = contest.result(part)
        counts = [ours.cell(key, "{:,.0f}".format) for key in ("labels", "kmers")]
        digest = f"`{int(ours.samples[0]['digest']):016x}`" if ours else ours.status
        peer = contest.result(part, CUTTLEFISH).cost(ours) if part in CUTTLEFISH_BUILDS else ""
        rows.append([title, *counts, ours.cost(), ours.cell("file_bytes", megabytes), digest, peer])
    return Table(["build", "labels", "k-mers", OURS, "index", "digest", CUTTLEFISH], rows)


def build_plot(contest: Contest) -> Bars:
    results = {name: contest.result("pan1000", name) for name in (OURS, CUTTLEFISH)}
    panels = {
        "time (s)": medians(results, "seconds"),
        "peak memory (MB)": medians(results, "peak_bytes", 1e6),
    }
    return Bars("build_pan1000", "Building 1,000 simulated bacterial genomes", panels, peers=[CUTTLEFISH])


def growth_table(contest: Contest) -> Table:
    result = contest.result

    def per_base(part: str, key: str) -> str:
        found = result(part)
        return (
            f"{digits(found[key] / found['bases'])} bytes a base; {found.cost()}" if found else found.status
        )

    def growth(small: str, large: str) -> list[str]:
        return [f"time of `{large}` over `{small}`", result(large).ratio(result(small)) or "not run"]

    one, two = (result("ranks", f"{ranks} rank(s)") for ranks in (1, contest.two_ranks))
    speed_up = f"{one.ratio(two)}; {two.cost()} against {one.cost()}" if one and two else "not run"
    rest = result("restart")
    resumed = f"{rest.spread_cell('share_of_whole')} of the whole; {rest.cost()}" if rest else rest.status
    return Table(
        ["growth, traffic and restart", OURS],
        [
            growth("pan100", "pan1000"),
            growth("outbreak10k", "outbreak100k"),
            ["`pan1000`, spilled under `--memory 1G`", per_base("spill", "bytes_spilled")],
            [
                f"`pan1000`, exchanged on {contest.many_ranks} rank(s)",
                per_base("exchange", "bytes_exchanged"),
            ],
            [
                f"`pan1000`, bytes of the busiest of {contest.most_ranks} rank(s) over the mean",
                result("balance").cell("byte_imbalance", "at most {:.2f} in any stage".format),
            ],
            [f"`pan1000`, speed of {contest.two_ranks} rank(s) over 1", speed_up],
            [f"`pan1000`, the rest after a kill at {KILLED_AT:.0%}", resumed],
        ],
    )


def baseline_table(contest: Contest) -> Table:
    rows = []
    for part, title in BUILDS.items():
        ours, other = contest.result(part), contest.result(part, BASELINE)
        size = other.cell("file_bytes", megabytes)
        ratios = [other.ratio(ours), size, ours.ratio(other, "file_bytes")]
        rows.append([title, ours.cost(), other.cost(), *ratios, "equal" if ours and other else ""])
    header = ["beside the baseline", OURS, BASELINE, "speed-up", "its index", "ours over it", "digest"]
    return Table(header, rows, in_docs=False)


def run(bench: Bench) -> Iterator[Block]:
    chosen = bench.chosen_parts(PARTS)
    contest = Contest(bench)
    for part in PARTS:
        if part in chosen:
            bench.compare(part, contest.entries(part))
        contest.check_digests(part)
    yield build_table(contest)
    yield build_plot(contest)
    yield growth_table(contest)
    if bench.settings.baseline:
        yield baseline_table(contest)
