"""How well edges and labels are predicted with the defaults, beside the best published figures."""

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
PUBLISHED_ACCURACY = {"cora": "0.914 ± 0.037", "citeseer": "0.836 ± 0.069", "pubmed": "0.922 ± 0.045"}
# Of BioNEV (Yue et al. 2020), whose classifier is told how many labels each test node has.
PUBLISHED_MICRO_F1 = {"node2vec_ppi": "about 0.24"}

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


def edge_row(bench: Bench, graph: str, *options: str, as_in_paper: bool = False) -> list[str]:
    case = " ".join([graph, *options])
    result = evaluate(bench, case, EDGE_HOLDOUTS, "edges", bench.data.graph(graph), *options)
    return [
        f"`{case}`",
        shown(result, "auprc"),
        PUBLISHED_AUPRC[graph] if as_in_paper else "",
        *(result.cell(key, "{:.4f}".format) for key in ("baseline_auprc", "auroc", "mcc")),
        result.cell("seconds", lambda total: seconds(total / bench.size(EDGE_HOLDOUTS, 1))),
    ]


def published_for_labels(graph: str, with_features: bool) -> str:
    if graph in PUBLISHED_MICRO_F1:
        return f"micro-F1 {PUBLISHED_MICRO_F1[graph]}, given the number of labels"
    return PUBLISHED_ACCURACY[graph] + ("" if with_features else ", with features")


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
        shown(result, "micro_f1"),
        published_for_labels(graph, with_features),
        *(result.cell(key, "{:.4f}".format) for key in ("macro_f1", "baseline_micro_f1", "auroc", "auprc")),
        result.cell("seconds", seconds),
    ]


def run(bench: Bench) -> Iterator[Block]:
    yield Table(
        ["edges of", "AUPRC", "paper's best", "degree product", "AUROC", "MCC", "per holdout"],
        [
            edge_row(bench, "ctd_dda"),
            edge_row(bench, "ctd_dda", "--possible-pairs", "all", as_in_paper=True),
            edge_row(bench, "drugbank_ddi", as_in_paper=True),
            edge_row(bench, "string_ppi", as_in_paper=True),
            edge_row(bench, "string_ppi", "--max-neighbours", "10"),
            edge_row(bench, "drugbank_ddi", "--model", "cbow"),
            edge_row(bench, "drugbank_ddi", "--model", "glove"),
        ],
    )
    yield Table(
        [
            "labels of",
            "accuracy",
            "micro-F1",
            "published",
            "macro-F1",
            "prior's micro-F1",
            "AUROC",
            "AUPRC",
            "in all",
        ],
        [
            *(label_row(bench, graph, True) for graph in ("cora", "citeseer")),
            *(label_row(bench, graph, False) for graph in ("cora", "citeseer", "pubmed", "node2vec_ppi")),
        ],
    )
