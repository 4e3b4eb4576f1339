import os
import pickle
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import chromawalk
import h5py
import pandas as pd
import pytest
from conftest import run_command, table_of, write_fasta


def assert_same(columns, expected):
    pd.testing.assert_frame_equal(pd.DataFrame(columns), pd.DataFrame(expected), check_dtype=False)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({}, []),
        ({"min_fraction": 0.3, "top": 5}, ["--min-fraction", "0.3", "--top", "5"]),
        ({"min_fraction": 0.9, "counts": True}, ["--min-fraction", "0.9", "--counts"]),
        ({"min_fraction": 0}, ["--min-fraction", "0"]),
    ],
)
def test_a_query_is_the_commands(index_file, reads, tmp_path, options, words):
    expected = table_of("query", index_file, write_fasta(tmp_path / "reads.fa", enumerate(reads)), *words)
    assert len(expected) > 1000
    for threads in (1, 3):
        assert_same(chromawalk.Index(index_file, threads=threads).query(reads, **options), expected)


def test_a_compact_index_and_any_iterable_give_the_same(index_file, reads, tmp_path, monkeypatch):
    run_command("convert", index_file, "--compact", "-o", tmp_path / "compact.h5")
    expected = chromawalk.Index(index_file).query(reads)
    monkeypatch.chdir(tmp_path)
    pickled = pickle.dumps(chromawalk.Index("compact.h5"))
    monkeypatch.chdir("/")
    compact = pickle.loads(pickled)
    assert (compact.k, compact.labels[:2], compact.stats["labels"]) == (31, ["gene0", "gene1"], 60)
    assert_same(compact.query(read.encode() for read in reads), expected)
    assert_same(compact.query(pd.Series(reads)), expected)
    assert list(pd.DataFrame(compact.query([]))) == list(expected)


@pytest.mark.parametrize("align", [False, True])
def test_places_are_the_commands(index_file, reads, tmp_path, align):
    fasta = write_fasta(tmp_path / "reads.fa", enumerate(reads[:40]))
    paf = table_of("locate", index_file, fasta, *["--align"] * align, header=None)
    found = pd.DataFrame(chromawalk.Index(index_file).locate(reads[:40], align=align))
    assert found.iloc[:, :11].to_numpy().tolist() == paf.iloc[:, :11].to_numpy().tolist()
    assert list("lb:Z:" + found["label"]) == list(paf[12])
    if align:
        assert [f"NM:i:{edits}" for edits in found["edits"]] == list(paf[13])
        assert list("cg:Z:" + found["cigar"]) == list(paf[14])


def test_names_come_back_as_they_are(genes, tmp_path):
    names = ["=é\\n", "-x"]
    fasta = write_fasta(tmp_path / "odd.fa", zip(names, genes, strict=False))
    run_command("build", fasta, "--label-by", "record", "--coordinates", "-o", tmp_path / "odd.h5")
    index = chromawalk.Index(tmp_path / "odd.h5")
    assert index.labels == names == list(index.query(genes[:2], top=1)["label"])
    with pytest.warns(UserWarning, match="left out lines"):
        found = index.locate(genes[:1], label=names[0], max_hits=1)
    assert (list(found["record"]), list(found["label"])) == (names[:1], names[:1])


def test_a_result_owns_its_labels_and_frees_them(index_file, reads):
    index = chromawalk.Index(index_file)
    name, other = index.labels[0], "-".join("ab")
    before = sys.getrefcount(name), sys.getrefcount(other)
    labels = index.query(reads)["label"]
    rows = int((labels == name).sum())
    assert labels.dtype == object and rows > 10
    assert sys.getrefcount(name) == before[0] + rows
    labels[labels == name] = other
    del labels
    assert (sys.getrefcount(name), sys.getrefcount(other)) == before

    labels = index.query(reads, min_fraction=0)["label"]
    del index
    assert set(labels) == {f"gene{number}" for number in range(60)}


def test_errors_are_exceptions_and_leave_the_index_usable(index_file, reads, genes, tmp_path):
    with pytest.raises(chromawalk.Error, match="missing.h5: cannot open"):
        chromawalk.Index(tmp_path / "missing.h5")
    with pytest.raises(chromawalk.Error, match="too little"):
        chromawalk.Index(index_file, memory=1000).query(reads)
    run_command("build", write_fasta(tmp_path / "one.fa", [("one", genes[0])]), "-o", tmp_path / "plain.h5")
    index = chromawalk.Index(tmp_path / "plain.h5")
    for kind, message, call in [
        (chromawalk.Error, "--counts", lambda: index.query(reads, counts=True)),
        (chromawalk.Error, "--coordinates", lambda: index.locate(reads)),
        (ValueError, "min_fraction", lambda: index.query(reads, float("nan"))),
        (TypeError, "one name", lambda: index.locate(reads, label=["one"])),
        (ValueError, "top", lambda: index.query(reads, top=0)),
        (TypeError, "a list", lambda: index.query(reads[0])),
        (TypeError, "a dict's values", lambda: index.query({"name": reads[0]})),
        (TypeError, "a table's column", lambda: index.query(pd.DataFrame({"read": reads}))),
        (TypeError, "sequence 1 is a NoneType", lambda: index.query(["ACGT", None])),
    ]:
        with pytest.raises(kind, match=message):
            call()
    with pytest.warns(UserWarning, match="no sequence holds a valid 31-mer"):
        index.query(["ACGT"])
    assert list(index.query(genes[:1])["label"]) == ["one"]


def test_a_damaged_file_is_an_error(index_file, reads, tmp_path):
    with h5py.File(index_file) as file:
        place = file["graph/text"].id.get_offset()
    content = bytearray(index_file.read_bytes())
    content[place + 9] ^= 1
    (tmp_path / "damaged.h5").write_bytes(content)
    with pytest.raises(chromawalk.Error, match="damaged.h5.*checksum"):
        chromawalk.Index(tmp_path / "damaged.h5").query(reads)


def test_threads_share_an_index_and_run_beside_a_query(index_file, reads):
    index = chromawalk.Index(index_file)
    with ThreadPoolExecutor(4) as pool:
        for columns in pool.map(index.query, [reads] * 8):
            assert_same(columns, index.query(reads))

    # With so long an interval, another thread only runs if this one gives up the GIL.
    many, go, seen = reads * 300, threading.Event(), []
    other = threading.Thread(target=lambda: go.wait() and seen.append(True))
    other.start()
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        go.set()
        assert not seen
        index.query(many, top=1)
        assert seen
    finally:
        sys.setswitchinterval(interval)
        other.join()


ENDLESS_QUERIES = """import sys, threading, time, chromawalk
index, graph = chromawalk.Index(sys.argv[1]), chromawalk.Graph.from_edges([1, 2], [2, 3])
reads = [sys.argv[2]] * 5000
def repeat(call):
    while True:
        call()
threading.Thread(target=repeat, args=[lambda: CALL], daemon=True).start()
time.sleep(0.3)
sys.exit(7)"""


@pytest.mark.parametrize(
    "call", ["index.query(reads, top=1)", "index.locate(reads)", "graph.walks(walks_per_node=1000)"]
)
def test_python_exits_cleanly_while_a_daemon_thread_is_in_a_call(index_file, genes, call):
    command = [sys.executable, "-c", ENDLESS_QUERIES.replace("CALL", call), index_file, genes[0]]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert (done.returncode, done.stderr) == (7, "")


@pytest.mark.parametrize("modules", ["h5py, chromawalk", "chromawalk, h5py"])
def test_h5py_opens_the_same_file_in_the_same_process(index_file, genes, modules):
    script = f"""import {modules}
for _ in range(2):
    with h5py.File({str(index_file)!r}) as file:
        index = chromawalk.Index({str(index_file)!r})
        print(len(index.query([{genes[0]!r}], top=3)["label"]), file.attrs["k"])"""
    # A process that looks as if mpirun had started it must not start MPI either.
    environment = os.environ | {"OMPI_COMM_WORLD_SIZE": "2", "OMPI_COMM_WORLD_RANK": "1"}
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, timeout=60, env=environment
    )
    assert (done.stdout, done.stderr) == ("3 31\n3 31\n", "")
