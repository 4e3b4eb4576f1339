"""Queries beside Fulgor and another build of chromawalk: over ranks, and under a memory cap."""

import filecmp
import os
import re
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from harness.bench import Bench, Entry
from harness.files import read_through, sha256
from harness.fulgor import Fulgor, as_themisto
from harness.machine import Peer
from harness.plots import Bars, medians
from harness.process import Failed, Run, Sample, Word
from harness.query_inputs import QueryInputs
from harness.report import Block, Table
from harness.results import Result, digits, megabytes

OURS, BASELINE, FULGOR = "chromawalk", "baseline", "Fulgor"
NOWHERE = Path(os.devnull)

THRESHOLD = 0.7  # the default of --min-fraction
FULL, TOP1, TOP10, THEMISTO = "", "--top 1", "--top 10", "--format themisto"
LENIENT = "--top 1 --min-fraction 0.1"


@dataclass(frozen=True)
class Workload:
    """Some queries against one index, and the options that each program answers them with."""

    index: str
    count: int
    options: Sequence[str]
    baseline_options: Sequence[str] = ()
    with_fulgor: bool = False
    noun: str = "reads"
    source: Callable[[QueryInputs, str, int], list[Path]] = QueryInputs.reads


SETS = {
    "pan1000": Workload(
        "pan1000", 500_000, [TOP1, THEMISTO, FULL, f"{TOP1} --memory 128M"], [TOP1, FULL], with_fulgor=True
    ),
    "outbreak10k": Workload("outbreak10k", 20_000, [TOP1, THEMISTO], [TOP1], with_fulgor=True),
    "gold16s": Workload("gold16s", 300_000, [TOP1, FULL], [TOP1, FULL]),
    "genomes16": Workload("genomes16", 1_000_000, [TOP1, FULL], [TOP1, FULL], with_fulgor=True),
    "rrna216k": Workload("rrna216k", 20_000, [TOP10, f"{TOP10} --memory 300M"], [TOP10]),
    "rrna216k_more": Workload("rrna216k", 200_000, [f"{TOP10} --memory 300M"], [TOP10]),
}
KINDS = {
    "long": Workload(
        "pan1000", 5000, [LENIENT], [LENIENT], noun="long reads with 5% errors", source=QueryInputs.long_reads
    ),
    "assemblies": Workload("pan1000", 10, [TOP1], [TOP1], noun="assemblies", source=QueryInputs.assemblies),
    "unmatched": Workload(
        "pan1000", 500_000, [TOP1], [TOP1], noun="random reads", source=QueryInputs.random_reads
    ),
    "single": Workload("pan1000", 1, [TOP1], [TOP1], noun="read"),
}
WORKLOADS = SETS | KINDS
PARTS = [*WORKLOADS, "sizes", "growth", "ranks", "shard", "capped"]
BESIDE_FULGOR = [name for name, workload in SETS.items() if workload.with_fulgor]

GROWTH_SETS = ("outbreak10k", "outbreak100k")
GROWTH_COUNTS = (20_000, 1_000_000)
RANKS_COPIES = 6

CAP_MIB = 96
CAP = f"--memory {CAP_MIB}M"
CAPPED_COMMANDS = ("query", "check", "similarity --top 5", "export")
CAPPED_READS = 100_000
CAPPED_THREADS = 2  # each thread needs memory, and more would not fit the caps

# How many reads are compared with a peer, and under which options. A full table of the two largest sets has
# up to 100,000 lines a read.
CHECKED_READS = 2000
CHECKS = {"rrna216k": (CHECKED_READS, [TOP10]), "outbreak100k": (500, [TOP10])}


def entry_name(program: str, options: str) -> str:
    return f"{program} {options}".strip()


def bytes_held(done: Run) -> float:
    """Of the index, by the largest rank."""
    found = re.search(r"with ([0-9.]+) ([kMGT]?)B of the index in memory", done.log)
    if not found:
        raise Failed(f"the log does not say how much of the index was in memory:\n{done.log}")
    return float(found[1]) * 1000.0 ** ["", "k", "M", "G", "T"].index(found[2])


class Contest:
    def __init__(self, bench: Bench) -> None:
        self.bench = bench
        self.inputs = QueryInputs(bench)
        self.fulgor = Fulgor(bench)
        self.baseline = bench.baseline()
        self.two_ranks = bench.crowded_ranks(2)
        self.many_ranks = bench.crowded_ranks(4)
        self.capped_threads = min(bench.threads, CAPPED_THREADS)

    def result(self, case: str, name: str) -> Result:
        """From this run of the campaign or an earlier one."""
        return self.bench.record.cases.get(case, {}).get(name, Result())

    def files(self, workload: Workload) -> list[Path]:
        """The index and the queries, in the page cache."""
        index = self.inputs.index(workload.index)
        files = [index, *workload.source(self.inputs, workload.index, workload.count)]
        read_through(files)
        return files

    def time_query(self, bench: Bench, workload: Workload, options: str) -> Sample:
        threads = self.capped_threads if "--memory" in options else bench.threads
        files = self.files(workload)
        return bench.ours("query", *files, *options.split(), threads=threads, output=NOWHERE).cost()

    def time_fulgor(self, workload: Workload) -> Sample:
        index, reads = self.files(workload)
        return self.fulgor.query(index, reads, THRESHOLD, NOWHERE).cost()

    def time_into_file(self, *arguments: Word, ranks: int = 0, threads: int = 0) -> tuple[Run, Sample]:
        """The sample has a hash of the answer, short enough for a float."""
        answer = self.bench.folder / "answer.txt"
        done = self.bench.ours(*arguments, "-o", answer, ranks=ranks, threads=threads)
        sample = done.cost() | {"answer": int(sha256([answer])[:12], 16)}
        answer.unlink()
        return done, sample

    def time_ranks(self, ranks: int, copies: int, *options: str) -> Sample:
        index, reads = self.files(SETS["pan1000"])
        done, sample = self.time_into_file(
            "query", index, *[reads] * copies, *TOP1.split(), *options, ranks=ranks
        )
        return sample | {"bytes_held": bytes_held(done)}

    def time_capped(self, command: str, cap: str) -> Sample:
        index, reads = self.files(Workload("random48", CAPPED_READS, []))
        name, *options = command.split()
        files = [index, reads] if name == "query" else [index]
        _, sample = self.time_into_file(name, *files, *options, *cap.split(), threads=self.capped_threads)
        return sample | {"file_bytes": index.stat().st_size}

    def compare_equal(self, case: str, entries: Sequence[Entry]) -> None:
        results = self.bench.compare(case, entries)
        if len({sample["answer"] for result in results.values() for sample in result.samples}) > 1:
            raise Failed(f"{case}: the answers differ among the runs of {' and '.join(results)}")

    def check_once(self, workload: Workload, peer: Peer, check: Callable[[Path, Path], None]) -> None:
        """Gives `check` the index and the first reads. A file in the suite's folder records a success."""
        passed = self.bench.folder / f"{workload.index} agrees with {peer.name} {peer.version}"
        if passed.exists():
            return
        print(f"{workload.index}: comparing answers with {peer.name}", file=sys.stderr, flush=True)
        index, reads = self.files(workload)
        count = CHECKS[workload.index][0] if workload.index in CHECKS else CHECKED_READS
        check(index, self.inputs.first_reads(reads, count))
        passed.touch()

    def check_baseline(self, baseline: Bench, index: Path, reads: Path) -> None:
        ours, theirs = self.bench.folder / "ours.txt", self.bench.folder / "theirs.txt"
        for options in CHECKS[index.stem][1] if index.stem in CHECKS else [FULL, TOP1]:
            self.bench.ours("query", index, reads, *options.split(), output=ours)
            baseline.ours("query", index, reads, *options.split(), output=theirs)
            if not filecmp.cmp(ours, theirs, shallow=False):
                raise Failed(f"{index.stem}: our table and the baseline's differ (see {ours} and {theirs})")
            ours.unlink()
            theirs.unlink()

    def check_fulgor(self, index: Path, reads: Path) -> None:
        ours, theirs = self.bench.folder / "ours.txt", self.bench.folder / "theirs.txt"
        self.bench.ours("query", index, reads, *THEMISTO.split(), output=ours)
        self.fulgor.query(index, reads, THRESHOLD, theirs)
        if sorted(ours.read_text().splitlines()) != sorted(as_themisto(theirs)):
            raise Failed(f"{index.stem}: Fulgor names other labels than we do (see {ours} and {theirs})")
        ours.unlink()
        theirs.unlink()

    def check_answers(self, workload: Workload) -> None:
        if self.baseline:
            other, peer = self.baseline
            self.check_once(workload, peer, partial(self.check_baseline, other))
        if self.fulgor.peer.executable and self.result(workload.index, FULGOR):
            self.check_once(workload, self.fulgor.peer, self.check_fulgor)

    def entries(self, workload: Workload) -> list[Entry]:
        entries = [
            Entry(entry_name(OURS, options), partial(self.time_query, self.bench, workload, options))
            for options in workload.options
        ]
        if self.baseline:
            other, peer = self.baseline
            for options in workload.baseline_options:
                measure = partial(self.time_query, other, workload, options)
                entries.append(Entry(entry_name(BASELINE, options), measure, peer, slow=True))
        if workload.with_fulgor:
            entries.append(Entry(FULGOR, partial(self.time_fulgor, workload), self.fulgor.peer, slow=True))
        return entries

    def own_sizes(self, index: Path) -> Sample:
        compact = self.bench.folder / "compact.h5"
        self.bench.ours("convert", index, "--compact", "-o", compact)
        return {"file_bytes": index.stat().st_size, "smallest_bytes": compact.stat().st_size}

    def measure_sizes(self, name: str) -> None:
        index = self.inputs.index(name)
        entries = [
            Entry(OURS, partial(self.own_sizes, index), slow=True),
            Entry(FULGOR, partial(self.fulgor.sizes, index), self.fulgor.peer, slow=True),
        ]
        self.bench.compare(f"sizes {name}", entries)

    def measure_growth(self) -> None:
        for count in GROWTH_COUNTS:
            entries = [
                Entry(name, partial(self.time_query, self.bench, Workload(name, count, []), TOP10))
                for name in GROWTH_SETS
            ]
            self.bench.compare(f"growth {count}", entries)
        self.check_answers(Workload(GROWTH_SETS[-1], GROWTH_COUNTS[0], []))

    def measure(self, part: str) -> None:
        match part:
            case "sizes":
                for name in BESIDE_FULGOR:
                    self.measure_sizes(name)
            case "growth":
                self.measure_growth()
            case "ranks":
                counts = sorted({1, self.two_ranks})
                entries = [Entry(f"{n} rank(s)", partial(self.time_ranks, n, RANKS_COPIES)) for n in counts]
                self.compare_equal(part, entries)
            case "shard":
                whole = partial(self.time_ranks, 1, 1)
                shards = partial(self.time_ranks, self.many_ranks, 1, "--partition", "shard")
                self.compare_equal(
                    part, [Entry("whole", whole, slow=True), Entry("shards", shards, slow=True)]
                )
            case "capped":
                for command in CAPPED_COMMANDS:
                    entries = [
                        Entry(name, partial(self.time_capped, command, cap), slow=True)
                        for name, cap in (("no cap", ""), ("cap", CAP))
                    ]
                    self.compare_equal(f"capped {command}", entries)
            case _:
                self.bench.compare(part, self.entries(WORKLOADS[part]))
                if part in SETS:
                    self.check_answers(SETS[part])

    def row_titles(self, workload: Workload, options: str) -> list[str]:
        is_scaled = workload.source is not QueryInputs.assemblies
        count = self.inputs.scaled(workload.count) if is_scaled else workload.count
        return [
            f"`{workload.index}`",
            f"{count:,} {workload.noun}",
            f"`{options}`" if options else "full table",
        ]


def workload_table(contest: Contest) -> Table:
    rows = []
    for part, workload in WORKLOADS.items():
        for options in workload.options:
            ours = contest.result(part, entry_name(OURS, options))
            peer = contest.result(part, FULGOR).cost(ours) if workload.with_fulgor else ""
            rows.append([*contest.row_titles(workload, options), ours.cost(), peer])
    return Table(["index", "queries", "options", OURS, FULGOR], rows)


def size_table(contest: Contest) -> Table:
    def cells(name: str, program: str) -> list[str]:
        result = contest.result(f"sizes {name}", program)
        return [result.cell(key, megabytes) for key in ("file_bytes", "smallest_bytes")]

    return Table(
        ["whole index", OURS, "with `--compact`", FULGOR, "its smallest form"],
        [[f"`{name}`", *cells(name, OURS), *cells(name, FULGOR)] for name in BESIDE_FULGOR],
    )


def query_plot(contest: Contest) -> Bars:
    queries = {
        OURS: contest.result("pan1000", entry_name(OURS, THEMISTO)),
        FULGOR: contest.result("pan1000", FULGOR),
    }
    sizes = {name: contest.result("sizes pan1000", name) for name in queries}
    panels = {
        f"query of {contest.inputs.scaled(SETS['pan1000'].count):,} reads (s)": medians(queries, "seconds"),
        "its peak memory (MB)": medians(queries, "peak_bytes", 1e6),
        "index (MB)": medians(sizes, "file_bytes", 1e6),
    }
    return Bars("query_pan1000", "Searching 1,000 simulated bacterial genomes", panels, peers=[FULGOR])


def growth_table(contest: Contest) -> Table:
    def per_read(result: Result, reads: int) -> str:
        return (
            f"{digits(1e6 * result['seconds'] / reads)} µs a read; {result.cost()}"
            if result
            else result.status
        )

    rows = []
    for count in GROWTH_COUNTS:
        reads = contest.inputs.scaled(count)
        small, large = (contest.result(f"growth {count}", name) for name in GROWTH_SETS)
        rows.append([f"{reads:,}", per_read(small, reads), per_read(large, reads), large.ratio(small)])
    return Table([f"reads, `{TOP10}`", *(f"`{name}`" for name in GROWTH_SETS), "ratio"], rows)


def ranks_table(contest: Contest) -> Table:
    reads = contest.inputs.scaled(SETS["pan1000"].count)
    one, two = (contest.result("ranks", f"{ranks} rank(s)") for ranks in (1, contest.two_ranks))
    speed_up = f"; {one.ratio(two)} as fast" if one and two else ""
    whole, shards = (contest.result("shard", name) for name in ("whole", "shards"))
    held = share = ""
    if whole and shards:
        held = f"; it holds {megabytes(whole['bytes_held'])} of the index"
        fraction = shards["bytes_held"] / whole["bytes_held"]
        share = f"; the largest holds {megabytes(shards['bytes_held'])}, {fraction:.0%} of that"
    return Table(
        [f"`pan1000`, `{TOP1}`", "reads", "time, and peak memory of a rank"],
        [
            ["1 rank", f"{RANKS_COPIES * reads:,}", one.cost()],
            [f"{contest.two_ranks} rank(s)", f"{RANKS_COPIES * reads:,}", two.cost() + speed_up],
            ["1 rank", f"{reads:,}", whole.cost() + held],
            [f"`--partition shard` on {contest.many_ranks} rank(s)", f"{reads:,}", shards.cost() + share],
        ],
    )


def capped_table(contest: Contest) -> Table:
    rows = []
    for command in CAPPED_COMMANDS:
        free, capped = (contest.result(f"capped {command}", name) for name in ("no cap", "cap"))
        reads = f", {contest.inputs.scaled(CAPPED_READS):,} reads" if command == "query" else ""
        rows.append([f"`{command}`{reads}", free.cost(), capped.cost(free)])
    title = "`random48`"
    if query := contest.result("capped query", "cap"):
        size = query["file_bytes"]
        title += f": an index of {megabytes(size)}, {digits(size / (CAP_MIB << 20))} × the cap"
    return Table([title, "no cap", f"`{CAP}`"], rows)


def baseline_table(contest: Contest) -> Table:
    """The baseline runs without a cap, so a capped run of ours stands beside that one."""
    rows = []
    for part, workload in WORKLOADS.items():
        for options in workload.options:
            uncapped = options.partition(" --memory")[0]
            if uncapped in workload.baseline_options:
                ours = contest.result(part, entry_name(OURS, options))
                other = contest.result(part, entry_name(BASELINE, uncapped))
                rows.append(
                    [*contest.row_titles(workload, options), ours.cost(), other.cost(), other.ratio(ours)]
                )
    return Table(
        ["beside the baseline", "queries", "options", OURS, BASELINE, "speed-up"], rows, in_docs=False
    )


def run(bench: Bench) -> Iterator[Block]:
    chosen = bench.chosen_parts(PARTS)
    contest = Contest(bench)
    for part in PARTS:
        if part in chosen:
            contest.measure(part)
    yield workload_table(contest)
    yield size_table(contest)
    yield query_plot(contest)
    yield growth_table(contest)
    yield ranks_table(contest)
    yield capped_table(contest)
    if contest.baseline:
        yield baseline_table(contest)
