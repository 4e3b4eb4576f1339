"""What a figure was measured with: hardware, commit and peers."""

import os
import platform
import re
import shutil
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .process import Command


@dataclass(frozen=True)
class Peer:
    name: str
    executable: str | None  # the program, or the Python that has the package; None if absent
    version: str = ""


def answer(command: Command) -> str:
    """Nothing if the command fails."""
    try:
        done = subprocess.run([str(word) for word in command], capture_output=True, text=True, timeout=60)
    except (OSError, subprocess.TimeoutExpired):
        return ""
    return (done.stdout or done.stderr).strip() if done.returncode == 0 else ""


def find_program(name: str, executable: str, version_option: str) -> Peer:
    path = shutil.which(executable)
    if not path:
        return Peer(name, None)
    version = re.search(r"\d+\.\d+[-.\w]*", answer([path, version_option]))
    return Peer(name, os.path.abspath(path), version[0] if version else "of unknown version")


def find_package(name: str, package: str, pythons: Sequence[str]) -> Peer:
    probe = f"import importlib.metadata as installed; print(installed.version({package!r}))"
    for python in pythons:
        if version := answer([python, "-c", probe]):
            return Peer(name, os.path.abspath(shutil.which(python) or python), version)
    return Peer(name, None)


def commit_of(program: Path) -> str:
    """Of the checkout that holds the program, if any does."""
    git: Command = ["git", "-C", program.parent]
    commit = answer([*git, "rev-parse", "--short", "HEAD"])
    changes = answer([*git, "status", "--porcelain", "-uno", "--", ":/", ":/!docs", ":/!README.md"])
    return f"{commit} with changes" if changes else commit


def hardware() -> dict[str, Any]:
    model = re.search(r"^model name\s*: (.*)", Path("/proc/cpuinfo").read_text(), re.MULTILINE)
    return {
        "cpu": " ".join(re.sub(r"\((R|TM)\)", "", model[1]).split()) if model else platform.machine(),
        "cores": len(os.sched_getaffinity(0)),
        "memory_gb": round(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 1e9),
        "nodes": int(os.environ.get("SLURM_JOB_NUM_NODES", 1)),
        "system": platform.freedesktop_os_release()["PRETTY_NAME"],
    }
