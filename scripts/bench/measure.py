"""Running a command against the clock, and printing tables with targets."""

import json
import os
import shutil
import signal
import statistics
import subprocess
import time
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
PATCHES = ROOT / "patches"


@dataclass(frozen=True)
class Run:
    """The median wall time of a whole process, its peak memory, and what it printed."""

    seconds: float
    megabytes: float
    output: Path
    notes: str
    timed_out: bool = False

    def records(self) -> list[dict[str, Any]]:
        with self.output.open() as lines:
            return [json.loads(line) for line in lines]

    def __str__(self) -> str:
        return ("> " if self.timed_out else "") + duration(self.seconds)


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


@dataclass
class Bench:
    """One run of the benchmark. `faults` lists disagreements and missed targets."""

    program: Path
    scratch: Path
    patience: float
    faults: list[str] = field(default_factory=list)
    file_count: int = 0

    def file(self, text: str = "", suffix: str = "") -> Path:
        self.file_count += 1
        path = self.scratch / f"f{self.file_count}{suffix}"
        path.write_text(text)
        return path

    def run(
        self, *arguments: object, source: Path | None = None, limit: float | None = None
    ) -> Run:
        """A first run measures memory. A command that takes under 5 s is then timed repeatedly."""
        command = list(map(str, arguments))
        output, notes, memory = self.file(), self.file(), self.file()

        def once(prefix: list[str]) -> float | None:
            with open(source or os.devnull) as given, output.open("w") as out, notes.open(
                "w"
            ) as err:
                start = time.perf_counter()
                process = subprocess.Popen(
                    prefix + command,
                    stdin=given,
                    stdout=out,
                    stderr=err,
                    cwd=self.scratch,
                    start_new_session=limit is not None,
                )
                try:
                    # Waiting with a limit polls, which is too coarse for the repeated runs.
                    status = process.wait(limit if prefix else None)
                except subprocess.TimeoutExpired:
                    os.killpg(process.pid, signal.SIGKILL)
                    process.wait()
                    return None
                if status != 0:
                    raise RuntimeError(f"{' '.join(command)} failed: {notes.read_text()[-500:]}")
                return time.perf_counter() - start

        first = once([shutil.which("time") or "time", "-f", "%M", "-o", str(memory)])
        if first is None:
            return Run(limit or 0, 0, output, "", True)
        repeats = 0 if first > 5 else max(3, min(41, int(3 / first)))
        times = [once([]) or 0 for _ in range(repeats)] or [first]
        return Run(
            statistics.median(times), int(memory.read_text()) / 1024, output, notes.read_text()
        )

    def tacit(self, *arguments: object, threads: int = 1, is_json: bool = True) -> Run:
        return self.run(
            self.program, *arguments, "--threads", threads, *["--format", "json"] * is_json
        )

    def require(self, holds: bool, what: str) -> None:
        if not holds:
            self.faults.append(what)

    def target(
        self, name: str, value: float | None, bound: float, at_most: bool = False
    ) -> list[str]:
        """The cells for a measured value and its target. No value means that a peer is absent."""
        wanted = f"{'≤' if at_most else '≥'} {bound:,}"
        if value is None:
            return ["no peer", wanted]
        is_met = value <= bound if at_most else value >= bound
        self.require(is_met, f"{name}: {figure(value)}, target {wanted}")
        return [figure(value), wanted + ("" if is_met else " **missed**")]


def ratio(a: float | None, b: float | None) -> float | None:
    return None if a is None or b is None else a / b


def print_table(title: str, heading: list[str], rows: list[list[str]]) -> None:
    print(f"\n### {title}\n")
    for row in [heading, ["---"] * len(heading), *rows]:
        print("| " + " | ".join(row) + " |", flush=True)
