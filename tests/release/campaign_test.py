#!/usr/bin/env python3
"""Tries bench/campaign.py in quick mode. The argument is the path of chromawalk."""

import json
import os
import random
import shutil
import subprocess
import sys
import tempfile
import unittest
import xml.etree.ElementTree
from pathlib import Path
from typing import Any

PROGRAM = Path(sys.argv.pop(1)).resolve()
BENCH = Path(__file__).resolve().parents[2] / "bench"
PYTHON = next(
    python
    for python in (sys.executable, "/usr/bin/python3")
    if subprocess.run([python, "-c", "import matplotlib"], capture_output=True).returncode == 0
)


class CampaignTest(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        # The PATH has no peers, whatever this machine has.
        (self.folder / "bin").mkdir()
        for tool in ("time", "env", "mpirun"):
            (self.folder / "bin" / tool).symlink_to(str(shutil.which(tool)))

    def campaign(self, *arguments: str, status: int = 0, draws: bool = False) -> str:
        """Returns the log. Unless it `draws`, it sees no installed package."""
        options = ["--program", str(PROGRAM), "--data", "data", "-o", "out", "--ranks", "2", "--threads", "2"]
        done = subprocess.run(
            [PYTHON, *([] if draws else ["-S"]), BENCH / "campaign.py", *options, *arguments],
            cwd=self.folder,
            env=os.environ | {"PATH": str(self.folder / "bin")},
            capture_output=True,
            text=True,
        )
        self.assertEqual(done.returncode, status, done.stderr)
        return done.stderr

    def record(self, suite: str) -> Any:
        return json.loads((self.folder / "out" / f"{suite}.json").read_text())

    def page(self) -> str:
        return (self.folder / "out" / "benchmarks.md").read_text()

    def test_interleaves_and_resumes(self) -> None:
        log = self.campaign("--quick", "index", "--repeats", "2")
        self.assertLess(log.index("opening the index, run 1"), log.index("`convert --compact`, run 2"))
        before = self.record("index")["cases"]["build made_up"]["chromawalk"]["samples"]

        log = self.campaign("--quick", "index", "--repeats", "3")
        self.assertEqual({line.rpartition(", ")[2] for line in log.splitlines()}, {"run 3"})
        build = self.record("index")["cases"]["build made_up"]["chromawalk"]
        self.assertEqual(build["samples"][:2], before)
        least, median, most = sorted(sample["seconds"] for sample in build["samples"])
        self.assertEqual(build["figures"]["seconds"], {"median": median, "min": least, "max": most})

        self.assertIn("run 1", self.campaign("--quick", "index", "--threads", "1"))

    def test_shows_absent_and_failed_peers(self) -> None:
        (self.folder / "bin" / "Bifrost").symlink_to(str(shutil.which("false")))
        self.campaign("--quick", "index")
        self.assertIn("| MetaGraph | absent | absent | absent | absent | absent |", self.page())
        self.assertIn("| Bifrost | failed |", self.page())

    def test_draws_plots_once_matplotlib_is_there(self) -> None:
        self.campaign("--quick", "index", "scaling")
        self.assertEqual(self.page().count("install Matplotlib"), 2)
        self.assertNotIn("run 1", self.campaign("--quick", "index", "scaling", draws=True))
        self.assertNotIn("install Matplotlib", self.page())
        for name, texts in {
            "index_made_up": {"MetaGraph", "not measured", "build (s)"},
            "scaling": {"ranks, of one thread each", "speed-up over one rank", "1", "2"},
        }.items():
            plot = xml.etree.ElementTree.parse(self.folder / "out" / "plots" / f"{name}.svg")
            self.assertLessEqual(texts, set(plot.getroot().itertext()))

    def test_rewrites_only_its_own_region(self) -> None:
        (self.folder / "out").mkdir()
        head = "Prose.\n<!-- suite graph -->\nkept\n<!-- end of suite graph -->\n<!-- suite rwr -->\n"
        tail = "<!-- end of suite rwr -->\nMore prose.\n"
        (self.folder / "out" / "benchmarks.md").write_text(f"{head}stale\n{tail}")
        self.campaign("--quick", "rwr")
        self.assertTrue(self.page().startswith(head) and self.page().endswith(tail))
        self.assertNotIn("stale", self.page())
        self.assertIn(self.record("rwr")["hardware"]["cpu"], self.page())

    def test_leaves_out_slow_runs(self) -> None:
        self.assertNotIn("size", self.campaign("--quick", "graph", "index_scale", "--slow-repeats", "0"))
        self.assertIn("| no cap, 1 rank | not run |", self.page())

    def test_takes_the_peak_of_ranks(self) -> None:
        self.campaign("--quick", "embed")
        speeds = self.record("embed")["cases"]["speed"]
        alone, spread = (speeds[f"chromawalk, {on}"]["samples"][0] for on in ("1 thread", "2 ranks"))
        self.assertTrue(0.5 < spread["peak_bytes"] / alone["peak_bytes"] < 5)

    def test_takes_a_list_of_samples(self) -> None:
        (self.folder / "mine").mkdir()
        for name in "ab":
            bases = "".join(random.Random(name).choices("ACGT", k=2000))
            (self.folder / "mine" / f"{name}.fq").write_text(f"@{name}\n{bases}\n+\n{'I' * len(bases)}\n")
        (self.folder / "mine" / "cohort.csv").write_text("label,path\nfirst,a.fq\nsecond,b.fq\n")
        self.campaign("--quick", "index", "--list", "mine/cohort.csv")
        index = self.folder / "out" / "index.work" / "cohort" / "chromawalk" / "index.h5"
        stats = json.loads(subprocess.check_output([PROGRAM, "stats", index, "--json", "--quiet"]))
        self.assertEqual((stats["labels"], stats["kmers"]), (2, 2 * 1970))
        self.assertIn("| `cohort` | build |", self.page())

    def collections(self, parts: str, *arguments: str, status: int = 0) -> str:
        return self.campaign("--quick", "index_collections", "--parts", parts, *arguments, status=status)

    def stand_in(self, name: str, script: str) -> str:
        path = self.folder / "bin" / name
        path.write_text(f"#!/bin/sh\n{script}\n")
        path.chmod(0o755)
        return str(path)

    def test_adds_parts_to_the_tables(self) -> None:
        self.collections("pan100")
        self.assertIn("| `pan1000` | not run |", self.page())
        self.assertNotIn("pan100:", self.collections("gzipped,add,spill,exchange,balance,ranks,restart"))
        self.assertIn("| `pan100` | 1 |", self.page())
        self.assertIn("| one genome added to `pan1000` | 11 |", self.page())
        self.assertRegex(self.page(), r"exchanged on 4 rank.* \| [0-9.]+ bytes a base")
        self.assertRegex(self.page(), r"kill at 80% \| [0-9.]+ of the whole")
        self.assertIn("no such part: pan7", self.collections("pan7", status=1))

    def test_compares_with_a_baseline(self) -> None:
        log = self.collections("pan100,isolates8", "--baseline", str(PROGRAM), "--repeats", "2")
        self.assertLess(log.index("pan100: baseline, run 1"), log.index("pan100: chromawalk, run 2"))
        self.assertNotIn("isolates8: baseline, run 2", log)
        self.assertEqual(self.page().count("| equal |"), 2)

        other = self.stand_in("other", f'[ "$1" != build ] || set -- "$@" -k 21\nexec "{PROGRAM}" "$@"')
        self.assertIn("the digests differ", self.collections("pan100", "--baseline", other, status=1))

    def test_distrusts_the_status_of_cuttlefish(self) -> None:
        self.stand_in("cuttlefish", "exit 0")
        self.assertIn("wrote no graph", self.collections("pan100"))
        self.assertRegex(self.page(), r"`pan100` \|.*\| failed \|")

    def queries(self, parts: str, *arguments: str, status: int = 0) -> str:
        return self.campaign("--quick", "query", "--parts", parts, *arguments, status=status)

    def test_adds_parts_of_query_to_the_tables(self) -> None:
        self.queries("pan1000")
        self.assertRegex(self.page(), r"\| `pan1000` \|.* MB \| absent \|")
        self.assertRegex(self.page(), r"\| `outbreak10k` \|.*\| not run \|")
        self.assertNotRegex(self.campaign("--quick", "query"), "(?m)^pan1000:")
        self.assertNotIn("not run", self.page())
        self.assertRegex(self.page(), r"on 4 rank.*; the largest holds .*, [0-9]+% of")

    def test_compares_answers_with_the_baseline(self) -> None:
        self.queries("gold16s", "--baseline", str(PROGRAM))
        self.assertIn("| beside the baseline |", self.page())
        other = self.stand_in("other", f'[ "$1" != query ] || set -- "$@" --runs\nexec "{PROGRAM}" "$@"')
        for _ in range(2):
            self.assertIn("the baseline's differ", self.queries("gold16s", "--baseline", other, status=1))

    def test_compares_answers_with_fulgor(self) -> None:
        self.queries("outbreak10k")
        index = self.folder / "out" / "query.work" / "outbreak10k.h5"
        digest = json.loads(subprocess.check_output([PROGRAM, "stats", index, "--json", "--quiet"]))["digest"]
        kept = self.folder / "data" / "generated" / "fulgor" / f"outbreak10k_{digest}.fur"
        kept.parent.mkdir()
        kept.touch()
        self.stand_in("fulgor", '[ "$1" != pseudoalign ] || printf "0\\t0\\n" > "$7"')
        self.assertIn("Fulgor names other labels", self.queries("outbreak10k", status=1))

    def test_simulation_depends_on_the_seed_alone(self) -> None:
        def first_assembly(parts: str, seed: int, data: str) -> bytes:
            self.collections(parts, "--simulation-seed", str(seed), "--data", data, "-o", f"{data}.out")
            [path] = (self.folder / data).glob("**/genome0000.fa")
            return path.read_bytes()

        alone = first_assembly("pan100", 1, "few")
        self.assertEqual(first_assembly("pan1000", 1, "many"), alone)
        self.assertNotEqual(first_assembly("pan100", 2, "other"), alone)

    def test_refuses_data_with_another_checksum(self) -> None:
        (self.folder / "string_ppi.edges.tsv").write_text("0\t1\n")
        self.assertIn("not the published string_ppi", self.campaign("rwr", "--graphs", ".", status=1))
        self.assertEqual(list((self.folder / "data" / "graphs").iterdir()), [])


unittest.main()
