"""Turns a suite's tables and plots into Markdown, and puts that into a marked region of a page."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from .bench import Bench
from .files import replace
from .plots import Bars, Lines, can_draw


@dataclass(frozen=True)
class Table:
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    in_docs: bool = True

    def markdown(self) -> str:
        lines = (self.header, ["---"] * len(self.header), *self.rows)
        return "\n".join(
            "| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |" for line in lines
        )


Block = Table | Bars | Lines


def provenance(bench: Bench) -> str:
    record, settings = bench.record, bench.settings
    hardware = record.conditions["hardware"]
    source = f"commit {record.notes['commit']}" if record.notes["commit"] else record.notes["version"]
    nodes = f"{hardware['nodes']} nodes, each with " if hardware["nodes"] > 1 else ""
    counts = {len(result.samples) for case in record.cases.values() for result in case.values() if result}
    peers = [f"{p.name} {p.version if p.executable else 'absent'}" for p in bench.peers.values()]
    return (
        f"*Measured at {source} on {nodes}{hardware['cores']} cores of {hardware['cpu']} and "
        f"{hardware['memory_gb']} GB, under {hardware['system']}.\n"
        f"Threads: {settings.threads}. Runs per figure: {' or '.join(map(str, sorted(counts) or [0]))}."
        f"{' Peers: ' + ', '.join(peers) + '.' if peers else ''}*"
    )


def publish(page: Path, suite: str, blocks: Iterable[Block], footer: str) -> str:
    """Rewrites the suite's region, or appends one. Plots go to plots/ beside the page. Returns the text."""
    parts = []
    for block in blocks:
        if isinstance(block, Table):
            parts.append(block.markdown())
            continue
        if not can_draw():
            parts.append(f"*{block.description}: install Matplotlib, and the same command draws this.*")
            continue
        plot = page.parent / "plots" / f"{block.name}.svg"
        plot.parent.mkdir(exist_ok=True)
        replace(plot, block.save)
        parts.append(f"![{block.description}](plots/{plot.name})")
    body = "\n\n".join([*parts, footer])
    begin, end = f"<!-- suite {suite} -->", f"<!-- end of suite {suite} -->"
    region = f"{begin}\n\n{body}\n\n{end}"
    text = page.read_text() if page.exists() else "# Benchmarks\n"
    text, found = re.subn(f"{begin}.*?{end}", lambda _: region, text, flags=re.DOTALL)
    if not found:
        text += f"\n## {suite}\n\n{region}\n"
    replace(page, lambda path: path.write_text(text))
    return body
