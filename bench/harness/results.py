"""The repeated samples of one measurement, and the record of a suite that keeps them across restarts."""

import json
import statistics
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from .files import replace
from .process import Sample


def digits(value: float) -> str:
    """Three that count, without an exponent."""
    return f"{value:,.0f}" if abs(value) >= 99.95 else f"{value:#.3g}"


def megabytes(count: float) -> str:
    return f"{count / 1e6:.3g} MB" if count < 999.5e6 else f"{count / 1e9:.3g} GB"


def seconds(count: float) -> str:
    return f"{digits(count)} s"


@dataclass
class Result:
    """False if it has no samples. Its cells then give the reason."""

    samples: list[Sample] = field(default_factory=list)
    status: str = "not run"  # or measured, absent, failed
    version: str = ""  # of a peer

    def __bool__(self) -> bool:
        return bool(self.samples)

    def __getitem__(self, key: str) -> float:
        return statistics.median(sample[key] for sample in self.samples)

    def summary(self, key: str) -> dict[str, float]:
        values = [sample[key] for sample in self.samples]
        return {"median": self[key], "min": min(values), "max": max(values)}

    def cell(self, key: str, show: Callable[[float], str] = digits) -> str:
        """The median."""
        return show(self[key]) if self else self.status

    def spread_cell(self, key: str, show: Callable[[float], str] = digits) -> str:
        """The median, and half the range of the samples."""
        if len(self.samples) < 2 or self[key] == 0:
            return self.cell(key, show)
        summary = self.summary(key)
        return f"{show(self[key])} ± {(summary['max'] - summary['min']) / 2 / self[key]:.0%}"

    def cost(self, base: "Result | None" = None) -> str:
        """Time and peak memory, and the time as a multiple of another's."""
        if not self:
            return self.status
        text = f"{self.spread_cell('seconds', seconds)}, {megabytes(self['peak_bytes'])}"
        return f"{text} ({self.ratio(base)})" if base and base is not self else text

    def ratio(self, base: "Result", key: str = "seconds") -> str:
        return f"{digits(self[key] / base[key])} ×" if self and base else ""


class Record:
    """A suite's JSON file. Earlier samples are kept if they were taken under the same `conditions`."""

    def __init__(self, path: Path, conditions: dict[str, Any], notes: dict[str, Any]) -> None:
        self.path, self.conditions, self.notes = path, conditions, notes
        self.cases: dict[str, dict[str, Result]] = {}
        earlier = json.loads(path.read_text()) if path.exists() else {}
        self.resumed = all(earlier.get(key) == value for key, value in conditions.items())
        if self.resumed:
            for case, results in earlier["cases"].items():
                self.cases[case] = {
                    name: Result(stored["samples"], stored["status"], stored["version"])
                    for name, stored in results.items()
                }

    def result(self, case: str, name: str, version: str) -> Result:
        results = self.cases.setdefault(case, {})
        if name not in results or results[name].version != version:
            results[name] = Result(version=version)
        return results[name]

    def save(self) -> None:
        def stored(result: Result) -> dict[str, Any]:
            figures = {key: result.summary(key) for key in result.samples[0]} if result else {}
            return vars(result) | {"figures": figures}

        cases = {
            case: {name: stored(result) for name, result in results.items()}
            for case, results in self.cases.items()
        }
        text = json.dumps(self.notes | self.conditions | {"cases": cases}, indent=1)
        replace(self.path, lambda path: path.write_text(text + "\n"))
