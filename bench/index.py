"""Builds and queries beside MetaGraph and Bifrost."""

import shutil
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from harness.bench import Bench, Entry
from harness.data import Samples
from harness.files import write_lines
from harness.plots import Bars, medians
from harness.process import Command, Sample, Word
from harness.report import Block, Table
from harness.results import Result, megabytes
from harness.sequences import records_of

READS = {"genomes16": 500_000}
SIZES = ("annotation_bytes", "file_bytes", "smallest_bytes")


@dataclass(frozen=True)
class Contest:
    """The programs at work on one set of samples. A query uses what the last build left."""

    bench: Bench
    samples: Samples
    reads: Path

    def place(self, name: str, fresh: bool = False) -> Path:
        folder = self.bench.folder / self.samples.name / name
        if fresh:
            shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True, exist_ok=True)
        return folder

    @property
    def index(self) -> Path:
        return self.place("chromawalk") / "index.h5"

    @property
    def compact(self) -> Path:
        return self.index.with_name("compact.h5")

    def ours(self, *arguments: Word) -> Sample:
        return self.bench.ours(*arguments, output=self.bench.folder / "answer.tsv").cost()

    def build(self) -> Sample:
        cost = self.ours("build", *self.samples.arguments(), "-o", self.index)
        stats = self.bench.stats(self.index)
        self.convert()
        sizes = {key: stats[key] for key in ("annotation_bytes", "file_bytes")}
        return cost | sizes | {"smallest_bytes": self.compact.stat().st_size}

    def convert(self) -> Sample:
        return self.ours("convert", self.index, "--compact", "-o", self.compact)

    def build_metagraph(self) -> Sample:
        """RowDiff + Multi-BRWT relaxed to arity 32, on the primary graph with its default suffix index."""
        folder, files = self.place("metagraph", fresh=True), self.samples.files
        (folder / "rd").mkdir()
        labels = "--anno-header" if self.samples.by_record else "--anno-filename"
        columns = ["-i", "graph.dbg", "-o", "rd/out", "anno.column.annodbg"]
        row_diff = ["transform_anno", "--anno-type", "row_diff", "--row-diff-stage"]
        tree = ["--anno-type", "row_diff_brwt", "--greedy"]
        steps: list[Command] = [
            ["build", "-k", 31, "--mode", "canonical", "-o", "canonical", *files],
            ["transform", "--to-fasta", "--primary-kmers", "-o", "contigs", "canonical.dbg"],
            ["build", "-k", 31, "--mode", "primary", "-o", "graph", "contigs.fasta.gz"],
            ["annotate", "-i", "graph.dbg", labels, "-o", "anno", *files],
            *([*row_diff, stage, *columns] for stage in "012"),
            ["transform_anno", *tree, "-i", "graph.dbg", "-o", "anno", "rd/anno.row_diff.annodbg"],
            "relax_brwt --relax-arity 32 -o relaxed anno.row_diff_brwt.annodbg".split(),
        ]
        runs = [
            self.bench.run(["metagraph", *step, "-p", self.bench.threads], folder=folder) for step in steps
        ]
        small = "transform --state small --index-ranges 0 -o small graph.dbg"
        self.bench.run(["metagraph", *small.split()], folder=folder)
        annotation = (folder / "relaxed.row_diff_brwt.annodbg").stat().st_size
        return {
            "seconds": sum(done.seconds for done in runs),
            "peak_bytes": max(done.peak_bytes for done in runs),
            "annotation_bytes": annotation,
            "file_bytes": annotation + (folder / "graph.dbg").stat().st_size,
            "smallest_bytes": annotation + (folder / "small.dbg").stat().st_size,
        }

    def query_metagraph(self) -> Sample:
        index = ["-i", "graph.dbg", "-a", "relaxed.row_diff_brwt.annodbg"]
        options = ["--query-mode", "matches", "--min-kmers-fraction-label", "0.7"]
        command: Command = ["metagraph", "query", "-p", self.bench.threads, *index, *options, self.reads]
        return self.bench.run(command, self.bench.folder / "answer.tsv", self.place("metagraph")).cost()

    def build_bifrost(self) -> Sample:
        """It takes a file per label. Its query, which writes a dense table, is left out."""
        folder, files = self.place("bifrost", fresh=True), self.samples.files
        if self.samples.by_record:
            labels: dict[str, str] = defaultdict(str)
            for name, letters in records_of(files):
                labels[name] += f">{name}\n{letters}\n"
            files = [folder / f"{number}.fa" for number in range(len(labels))]
            for path, text in zip(files, labels.values(), strict=True):
                path.write_text(text)
        write_lines(folder / "files.txt", (f"{path}\n" for path in files))
        options: Command = ["-c", "-k", 31, "-t", self.bench.threads, "-o", "bifrost"]
        cost = self.bench.run(["Bifrost", "build", "-r", "files.txt", *options], folder=folder).cost()
        sizes = {path.name: path.stat().st_size for path in folder.glob("bifrost.*")}
        return cost | {
            "annotation_bytes": sizes["bifrost.color.bfg"],
            "file_bytes": sum(sizes.values()),
            "smallest_bytes": sum(sizes.values()) - sizes["bifrost.bfi"],
        }

    def further_commands(self) -> Table:
        entries = [
            Entry("`similarity --top 20`", partial(self.ours, "similarity", self.index, "--top", 20)),
            Entry("`convert --compact`", self.convert),
            Entry("opening the index", partial(self.ours, "query", self.index, "/dev/null")),
            Entry("opening the compact index", partial(self.ours, "query", self.compact, "/dev/null")),
        ]
        results = self.bench.compare(f"further commands on {self.samples.name}", entries)
        rows = [[name, result.cost()] for name, result in results.items()]
        return Table([f"`{self.samples.name}`", "chromawalk"], rows)


def run(bench: Bench) -> Iterator[Block]:
    metagraph, bifrost = (
        bench.program_peer("MetaGraph", "metagraph"),
        bench.program_peer("Bifrost", "Bifrost"),
    )
    further = []
    for samples in bench.data.sample_sets("gold16s", "genomes16"):
        count = bench.size(READS.get(samples.name, 100_000), 500)
        contest = Contest(bench, samples, bench.data.reads(samples, count, bench.folder))
        builders = [
            Entry("chromawalk", contest.build),
            Entry("MetaGraph", contest.build_metagraph, metagraph, slow=True),
            Entry("Bifrost", contest.build_bifrost, bifrost, slow=True),
        ]
        builds = bench.compare(f"build {samples.name}", builders)
        askers = [
            Entry("chromawalk", partial(contest.ours, "query", contest.index, contest.reads)),
            Entry("MetaGraph", contest.query_metagraph, metagraph, slow=True),
        ]
        queries = bench.compare(f"query {samples.name}", askers) | {"Bifrost": Result()}
        yield Table(
            [
                f"`{samples.name}`",
                "build",
                "annotation",
                "whole index",
                "smallest form",
                f"query, {count:,} reads",
            ],
            [
                [
                    name,
                    build.cost(builds["chromawalk"]),
                    *(build.cell(key, megabytes) for key in SIZES),
                    queries[name].cost(queries["chromawalk"]),
                ]
                for name, build in builds.items()
            ],
        )
        panels = {
            "build (s)": medians(builds, "seconds"),
            "whole index, smallest form (MB)": medians(builds, "smallest_bytes", 1e6),
            f"query of {count:,} reads (s)": medians(queries, "seconds"),
        }
        plot = "own" if samples.listing else samples.name
        title = f"Build time, size and query time on {samples.name}"
        yield Bars(f"index_{plot}", title, panels, peers=["MetaGraph", "Bifrost"])
        further.append(contest.further_commands())
    yield from further
