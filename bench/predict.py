"""How well edges and labels are predicted with the defaults, beside the best figures of the GRAPE paper."""

import json
import random
from collections.abc import Iterator
from pathlib import Path

from harness.bench import Bench, Entry
from harness.data import SEED
from harness.process import Command, Sample
from harness.report import Block, Table
from harness.results import Result, seconds

# Tables S10 and S11 of Cappelletti et al., "GraPE: fast and scalable Graph Processing and Embedding".
PUBLISHED_AUPRC = {"ctd_dda": "0.980", "drugbank_ddi": "0.985", "string_ppi": "0.986"}
PUBLISHED_ACCURACY = {"cora": "0.914 ± 0.037", "pubmed": "0.922 ± 0.045, with features"}

EDGE_HOLDOUTS, LABEL_HOLDOUTS = 3, 10
QUICK: Command = ["--epochs", 1, "--length", 10, "--dimensions", 8, "--network-epochs", 1]


def evaluate(bench: Bench, case: str, holdouts: int, *arguments: str | Path) -> Result:
    def measure() -> Sample:
        smaller = QUICK if bench.settings.quick else []
        done = bench.ours("predict", *arguments, "--holdouts", bench.size(holdouts, 1), "--json", *smaller)
        figures = json.loads(done.out)
        parts = {"": figures["mean"], "std_": figures["std"], "baseline_": figures["baseline"]["mean"]}
        return done.cost() | {
            kind + key: value for kind, part in parts.items() for key, value in part.items()
        }

    return bench.compare(case, [Entry("chromawalk", measure, slow=True)])["chromawalk"]


def shown(result: Result, key: str) -> str:
    return f"{result[key]:.4f} ± {result['std_' + key]:.4f}" if result else result.status


def edge_row(bench: Bench, graph: str, *options: str) -> list[str]:
    case = " ".join([graph, *options])
    result = evaluate(bench, case, EDGE_HOLDOUTS, "edges", bench.data.graph(graph), *options)
    return [
        f"`{case}`",
        shown(result, "auprc"),
        "" if options else PUBLISHED_AUPRC[graph],
        *(result.cell(key, "{:.4f}".format) for key in ("baseline_auprc", "auroc", "mcc")),
        result.cell("seconds", lambda total: seconds(total / bench.size(EDGE_HOLDOUTS, 1))),
    ]


def label_row(bench: Bench, graph: str, with_features: bool) -> list[str]:
    edges = bench.data.graph(graph)
    if bench.settings.quick:
        draw = random.Random(SEED).randrange
        lines = (f"{node}\t{draw(3)}\n" for node in sorted(set(edges.read_text().split())))
        labels = features = bench.data.generated(f"{edges.stem}.labels.tsv", lines)
    else:
        labels = bench.data.table(graph, "labels")
        features = bench.data.table(graph, "features") if with_features else labels
    options: list[str | Path] = ["--features", features] if with_features else []
    case = f"`{graph}` {'with' if with_features else 'without'} features"
    result = evaluate(bench, case, LABEL_HOLDOUTS, "labels", edges, "--labels", labels, *options)
    return [
        case,
        shown(result, "accuracy"),
        PUBLISHED_ACCURACY[graph] if with_features or graph != "cora" else "",
        *(result.cell(key, "{:.4f}".format) for key in ("baseline_accuracy", "auroc", "auprc")),
        result.cell("seconds", seconds),
    ]


def run(bench: Bench) -> Iterator[Block]:
    yield Table(
        ["edges of", "AUPRC", "paper's best", "degree product", "AUROC", "MCC", "per holdout"],
        [
            *(edge_row(bench, graph) for graph in PUBLISHED_AUPRC),
            edge_row(bench, "string_ppi", "--max-neighbours", "10"),
            edge_row(bench, "drugbank_ddi", "--model", "cbow"),
            edge_row(bench, "drugbank_ddi", "--model", "glove"),
        ],
    )
    yield Table(
        ["labels of", "accuracy", "paper's best", "commonest class", "AUROC", "AUPRC", "in all"],
        [label_row(bench, "cora", True), label_row(bench, "cora", False), label_row(bench, "pubmed", False)],
    )
