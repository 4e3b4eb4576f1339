#!/usr/bin/env python3
"""Runs the benchmarks beside the peers that it finds, and writes JSON, Markdown tables and SVG plots.

The same command resumes. See docs/benchmarks.md.
"""

import argparse
import importlib
import os
import shlex
import shutil
import signal
import sys
from pathlib import Path
from types import FrameType
from typing import Any

from harness import machine, plots, report
from harness.bench import LOCAL_LAUNCHER, Bench, Settings
from harness.data import SEED, Data, listed_samples
from harness.files import sha256
from harness.process import Failed
from harness.results import Record

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
IS_CHECKOUT = (ROOT / "CMakeLists.txt").exists()

# Every other module here is a suite: it has run(bench), which yields tables and plots.
SUITES = sorted(path.stem for path in HERE.glob("*.py") if path.stem != "campaign")
OWN_LIST_SUITES = ["index", "scaling"]
SUITES_WITH_PARTS = ["index_collections", "query"]
STOPPED = 75


def absolute(text: str) -> Path:
    return Path(text).resolve()


def positive(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def parse_options() -> argparse.Namespace:
    cores = len(os.sched_getaffinity(0))
    built = ROOT / "build" / "chromawalk" if IS_CHECKOUT else ROOT.parent.parent / "bin" / "chromawalk"
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("suites", nargs="*", metavar="SUITE", help=f"some of {', '.join(SUITES)} (default: all)")
    add("-o", "--output", type=absolute, default="benchmark-results", help="a folder (default: %(default)s)")
    add("--repeats", type=positive, help="runs per figure (default: 5, or 1 with --quick)")
    add("--slow-repeats", type=int, default=1, help="likewise for runs of a minute or so; 0 leaves them out")
    add("--quick", action="store_true", help="try everything on tiny made-up data")
    add("--list", type=absolute, help=f"your own samples, for the suites {' and '.join(OWN_LIST_SUITES)}")
    add("--update-docs", action="store_true", help="also rewrite the suites' regions of docs/benchmarks.md")
    add("--data", type=absolute, default=os.environ.get("CHROMAWALK_DATA"), help="where inputs are kept")
    add("--graphs", type=absolute, help="a folder of NAME.edges.tsv[.gz] and the like, instead of downloads")
    add("--python", action="append", default=[], help="another interpreter that has peers; may be repeated")
    add("--program", type=absolute, default=os.environ.get("CHROMAWALK", built), help="chromawalk")
    add(
        "--baseline",
        type=absolute,
        default=os.environ.get("CHROMAWALK_BASELINE") or None,
        help="another chromawalk, for index_collections, query and cohorts",
    )
    add(
        "--parts",
        type=lambda text: text.split(","),
        default=[],
        help="of index_collections or of query, as in pan100,add",
    )
    add("--simulation-seed", type=int, default=SEED, help="of the simulated sets (default: %(default)s)")
    add("--threads", type=positive, default=cores, help="of each lone process (default: %(default)s)")
    add("--ranks", type=positive, default=cores, help="the most to scale to (default: %(default)s)")
    add("--launcher", default=LOCAL_LAUNCHER, help="a command that takes -n RANKS (default: a local mpirun)")
    add("--timeout", type=float, default=3600, help="seconds for each run (default: %(default)s)")
    options = parser.parse_intermixed_args()
    if unknown := set(options.suites) - set(SUITES):
        parser.error(f"no such suite: {', '.join(sorted(unknown))} (choose from {', '.join(SUITES)})")
    if options.update_docs and (options.quick or options.list or not IS_CHECKOUT):
        parser.error("--update-docs is for the public data at full size, in a checkout")
    if options.update_docs and options.simulation_seed != SEED:
        parser.error("--update-docs is for the default --simulation-seed")
    if options.update_docs and not plots.can_draw():
        parser.error("--update-docs needs Matplotlib")
    if options.parts and (len(options.suites) != 1 or options.suites[0] not in SUITES_WITH_PARTS):
        parser.error(f"--parts is for one suite alone (name {' or '.join(SUITES_WITH_PARTS)})")
    options.suites = options.suites or (OWN_LIST_SUITES if options.list else SUITES)
    options.repeats = options.repeats or (1 if options.quick else 5)
    options.data = options.data or (ROOT / ".cache" if IS_CHECKOUT else options.output) / "data"
    return options


def conditions_of(options: argparse.Namespace, data: Data) -> dict[str, Any]:
    """What must be equal for earlier samples to count."""
    own = [options.list, *data.own.files] if data.own else []
    return {
        "program_sha256": sha256([options.program]),
        "hardware": machine.hardware(),
        "threads": options.threads,
        "ranks": options.ranks,
        "launcher": options.launcher,
        "seed": SEED,
        "simulation_seed": options.simulation_seed,
        "quick": options.quick,
        "list": [[str(path), path.stat().st_size, path.stat().st_mtime_ns] for path in own],
    }


def run_suite(name: str, bench: Bench, options: argparse.Namespace) -> None:
    if not bench.record.resumed:
        bench.record.save()
        shutil.rmtree(bench.folder, ignore_errors=True)
    bench.folder.mkdir(parents=True, exist_ok=True)
    blocks = list(importlib.import_module(name).run(bench))
    footer = report.provenance(bench)
    print(report.publish(options.output / "benchmarks.md", name, blocks, footer), end="\n\n", flush=True)
    if options.update_docs:
        public = [block for block in blocks if not isinstance(block, report.Table) or block.in_docs]
        report.publish(ROOT / "docs" / "benchmarks.md", name, public, footer)


def run_campaign(options: argparse.Namespace) -> list[str]:
    """Returns the suites that failed."""
    if not shutil.which("time"):
        raise Failed("GNU time is missing (install the package time)")
    version = machine.answer([options.program, "--version"])
    if not version:
        raise Failed(f"{options.program} does not run (run scripts/setup, or name it with --program)")
    if options.baseline and not machine.answer([options.baseline, "--version"]):
        raise Failed(f"{options.baseline} does not run (--baseline names another build of chromawalk)")
    settings = Settings(
        program=options.program,
        launcher=shlex.split(options.launcher),
        pythons=[*options.python, sys.executable],
        threads=options.threads,
        ranks=options.ranks,
        repeats=options.repeats,
        slow_repeats=options.slow_repeats,
        timeout=options.timeout,
        quick=options.quick,
        baseline=options.baseline,
        parts=options.parts,
        simulation_seed=options.simulation_seed,
    )
    own = listed_samples(options.list) if options.list else None
    data = Data(options.data, options.program, options.quick, own, options.graphs)
    conditions = conditions_of(options, data)
    notes = {"version": version, "commit": machine.commit_of(options.program) if IS_CHECKOUT else ""}
    failed = []
    for name in options.suites:
        record = Record(options.output / f"{name}.json", conditions, notes)
        try:
            run_suite(name, Bench(settings, data, record, options.output / f"{name}.work"), options)
        except (Failed, OSError) as failure:
            print(f"campaign: suite {name}: {failure}", file=sys.stderr)
            failed.append(name)
    return failed


def stop(number: int, _: FrameType | None) -> None:
    print(f"campaign: stopped by {signal.Signals(number).name}; the same command resumes", file=sys.stderr)
    sys.exit(STOPPED)


def main() -> None:
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGUSR1):
        signal.signal(number, stop)
    try:
        if failed := run_campaign(parse_options()):
            raise Failed(f"these suites failed: {', '.join(failed)}")
    except (Failed, OSError) as failure:
        sys.exit(f"campaign: {failure}")


if __name__ == "__main__":
    main()
