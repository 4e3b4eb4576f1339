import _thread
import threading

import chromawalk
import h5py
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from conftest import run_command, table_of


@pytest.fixture(scope="module")
def edges():
    """Two communities of 40 nodes."""
    links = nx.planted_partition_graph(2, 40, 0.3, 0.01, seed=1).edges
    weights = np.random.default_rng(1).integers(1, 9, len(links)) / 4
    return pd.DataFrame(
        [(f"n{a}", f"n{b}", w) for (a, b), w in zip(links, weights, strict=True)],
        columns=["source", "target", "weight"],
    )


@pytest.fixture
def edge_file(edges, tmp_path):
    edges.to_csv(tmp_path / "edges.csv", index=False)
    return tmp_path / "edges.csv"


@pytest.mark.parametrize("directed", [False, True])
def test_every_source_gives_the_commands_walks(edges, edge_file, directed):
    text = run_command(
        "walk",
        edge_file,
        "--length",
        9,
        "--walks-per-node",
        3,
        "-p",
        2,
        "-q",
        0.5,
        "--seed",
        7,
        *["--directed"] * directed,
    )
    network = nx.from_pandas_edgelist(
        edges, edge_attr="weight", create_using=nx.DiGraph if directed else nx.Graph
    )
    for graph in [
        chromawalk.Graph(edge_file, directed=directed),
        chromawalk.Graph.from_edges(edges["source"], edges["target"], edges["weight"], directed=directed),
        chromawalk.Graph.from_networkx(network),
        chromawalk.Graph.from_scipy(nx.to_scipy_sparse_array(network), nodes=network.nodes),
    ]:
        assert (graph.directed, graph.weighted, graph.edge_count) == (directed, True, len(edges))
        walks = graph.walks(9, 3, p=2, q=0.5, seed=7)
        assert [[graph.nodes[node] for node in walk if node >= 0] for walk in walks] == [
            line.split() for line in text.splitlines()
        ]
        assert (walks == -1).any() == directed


def test_nodes_are_any_objects_and_repeated_edges_combine():
    graph = chromawalk.Graph.from_edges(
        [(0, 1), 5], [5, (0, 1)], [1, 2], nodes=["alone", (0, 1), 5], combine="sum"
    )
    assert {name: list(column) for name, column in graph.edges().items()} == {
        "source": [(0, 1)],
        "target": [5],
        "weight": [3],
    }
    assert graph.walks(3).tolist() == [[0, -1, -1], [1, 2, 1], [2, 1, 2]]
    assert chromawalk.Graph.from_edges([], []).walks(4).shape == (0, 4)
    assert not chromawalk.Graph.from_scipy(scipy.sparse.csr_array(np.ones((2, 2)))).weighted


def test_rankings_are_the_commands(edge_file, tmp_path):
    sets = {"first": ["n1", "n2", "n3"], "second": ["n50", "n41"]}
    species = {f"n{node}": f"kind{node % 3}" for node in range(70)}
    (tmp_path / "sets.tsv").write_text("".join(f"{name}\t{node}\n" for name in sets for node in sets[name]))
    (tmp_path / "species.tsv").write_text("".join(f"{node}\t{kind}\n" for node, kind in species.items()))
    files = ["--queries", tmp_path / "sets.tsv", "--species", tmp_path / "species.tsv"]
    expected = table_of("rwr", edge_file, *files, "--restart", 0.3, "--steps", "all", "--replicates", 5000)
    graph = chromawalk.Graph(edge_file)
    found = pd.DataFrame(graph.rwr(sets, restart=0.3, steps=None, replicates=5000, species=species))
    pd.testing.assert_frame_equal(
        found.fillna(-1).astype({"is_query": int}), expected.fillna(-1), check_dtype=False, rtol=1e-6
    )
    with pytest.warns(UserWarning, match="lacks 1 of its nodes, such as 'x'"):
        assert graph.rwr(["n1", "x"], replicates=0)["node"][0] == "n1"


def test_an_embedding_is_the_commands_and_tells_the_communities(edge_file, tmp_path):
    run_command("embed", edge_file, "--dimensions", 12, "--epochs", 3, "-t", 1, "-o", tmp_path / "nodes.npy")
    graph = chromawalk.Graph(edge_file, threads=1)
    vectors = graph.embed(12, epochs=3)
    np.testing.assert_array_equal(vectors, np.load(tmp_path / "nodes.npy"))
    side = np.array([int(node[1:]) < 40 for node in graph.nodes])
    distances = np.linalg.norm(vectors[:, None] - vectors, axis=2) + 1e9 * np.eye(len(side))
    assert (side[distances.argmin(axis=1)] == side).mean() > 0.9


def test_stored_reals_are_floats(edges, edge_file, tmp_path):
    (tmp_path / "set.txt").write_text("n1\n")
    run_command("graph", "convert", edge_file, "-o", tmp_path / "graph.h5")
    run_command(
        "rwr", edge_file, "--queries", tmp_path / "set.txt", "--replicates", 0, "-o", tmp_path / "rwr.h5"
    )
    with h5py.File(tmp_path / "graph.h5") as graph, h5py.File(tmp_path / "rwr.h5") as families:
        assert (
            graph["arcs/weights"][:].sum()
            == graph["arcs/weights"][:].view("f8").sum()
            == 2 * edges["weight"].sum()
        )
        assert families["score"][:].sum() == pytest.approx(1)
        assert chromawalk.Graph(tmp_path / "graph.h5").edges()["weight"].sum() == edges["weight"].sum()


def test_bad_input_is_an_exception(edge_file, tmp_path):
    (tmp_path / "bad.tsv").write_text("a\tb\t1\nb\tc\t2\nc\td\t-3\n")
    graph, from_edges = chromawalk.Graph(edge_file), chromawalk.Graph.from_edges
    for kind, message, call in [
        (chromawalk.Error, "bad.tsv:3", lambda: chromawalk.Graph(tmp_path / "bad.tsv")),
        (chromawalk.Error, "edge", lambda: from_edges([], [], nodes="ab").embed()),
        (ValueError, "from 'a' to 'b' has the weight 0", lambda: from_edges("a", "b", [0])),
        (ValueError, "2 sources, but 1 targets", lambda: from_edges("ab", "c")),
        (ValueError, "'c', which is not among", lambda: from_edges("a", "c", nodes="ab")),
        (ValueError, "None or NaN", lambda: from_edges([1.0, np.nan], [2.0, 3.0])),
        (ValueError, "None or NaN", lambda: from_edges(pd.Series(["a", None], dtype="string"), "bc")),
        (ValueError, "shape", lambda: chromawalk.Graph.from_scipy(scipy.sparse.eye(2, 3))),
        (ValueError, "p must be", lambda: graph.walks(p=0)),
        (TypeError, "whole number", lambda: graph.walks(2.5)),
        (ValueError, "model must be one of", lambda: graph.embed(model="bert")),
        (ValueError, "no set has a node", lambda: graph.rwr({"empty": []})),
    ]:
        with pytest.raises(kind, match=message):
            call()


def test_ctrl_c_ends_a_long_call(edge_file):
    graph = chromawalk.Graph(edge_file)
    threading.Timer(0.3, _thread.interrupt_main).start()
    with pytest.raises(KeyboardInterrupt):
        graph.embed(epochs=1_000_000, patience=0)
