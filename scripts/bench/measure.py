"""Running a command against the clock, and printing tables with targets."""

import itertools
import json
import os
import shutil
import signal
import statistics
import subprocess
import time
from collections.abc import Iterator, Sequence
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


@dataclass(frozen=True)
class Process:
    """A command, and the files for its standard streams."""

    command: list[str]
    source: Path | None
    output: Path
    notes: Path

    def time(self, memory: Path | None = None, limit: float | None = None) -> float | None:
        """Returns nothing after `limit` seconds. Writes the peak kilobytes to `memory`."""
        prefix = [shutil.which("time") or "time", "-f", "%M", "-o", str(memory)] if memory else []
        with (
            open(self.source or os.devnull) as given,
            self.output.open("w") as out,
            self.notes.open("w") as err,
        ):
            start = time.perf_counter()
            process = subprocess.Popen(
                prefix + self.command,
                stdin=given,
                stdout=out,
                stderr=err,
                cwd=self.output.parent,
                start_new_session=limit is not None,
            )
            try:
                status = process.wait(limit)
            except subprocess.TimeoutExpired:
                os.killpg(process.pid, signal.SIGKILL)
                process.wait()
                return None
            seconds = time.perf_counter() - start
        if status != 0:
            raise RuntimeError(f"{' '.join(self.command)} failed: {self.notes.read_text()[-500:]}")
        return seconds


@dataclass
class Bench:
    """One run of the benchmark. `faults` lists disagreements and missed targets."""

    program: Path
    scratch: Path
    patience: float
    baseline: Path | None = None
    repeats: bool = True
    faults: list[str] = field(default_factory=list)
    # A copy of the bench shares this counter, so that no name is given twice.
    file_numbers: Iterator[int] = field(default_factory=itertools.count)

    def file(self, text: str = "", suffix: str = "") -> Path:
        path = self.scratch / f"f{next(self.file_numbers)}{suffix}"
        path.write_text(text)
        return path

    def run(
        self, *arguments: object, source: Path | None = None, limit: float | None = None
    ) -> Run:
        return self.in_turn([arguments], source, limit)[0]

    def in_turn(
        self,
        commands: Sequence[Sequence[object]],
        source: Path | None = None,
        limit: float | None = None,
    ) -> list[Run]:
        """A first run measures memory. Commands that take under 5 s are then timed repeatedly,
        in turn, so that a machine whose speed drifts treats them alike."""
        processes = [
            Process(list(map(str, command)), source, self.file(), self.file())
            for command in commands
        ]
        memories = [self.file() for _ in processes]
        firsts = [p.time(memory, limit) for p, memory in zip(processes, memories)]
        if None in firsts:
            return [Run(limit or 0, 0, p.output, "", True) for p in processes]
        longest = max(first or 0 for first in firsts)
        wanted = max(3, min(41, int(3 * len(processes) ** 2 / longest)))
        repeats = wanted if self.repeats and longest <= 5 else 0
        rounds = [[p.time() for p in processes] for _ in range(repeats)] or [firsts]
        return [
            Run(
                statistics.median(seconds or 0 for seconds in times),
                int(memory.read_text()) / 1024,
                p.output,
                p.notes.read_text(),
            )
            for p, memory, times in zip(processes, memories, zip(*rounds))
        ]

    def once(self, *arguments: object) -> dict[str, Any]:
        """The JSON object of a program that times or counts for itself, whatever its status."""
        done = subprocess.run(list(map(str, arguments)), stdout=subprocess.PIPE, check=False)
        return dict(json.loads(done.stdout.splitlines()[-1]))

    def tacit(self, *arguments: object, threads: int = 1, is_json: bool = True) -> Run:
        return self.run(
            self.program, *arguments, "--threads", threads, *["--format", "json"] * is_json
        )

    def on_one_and_two_threads(self, *arguments: object) -> tuple[Run, Run, float]:
        """Also what the second core is worth: the gain from two processes that share nothing."""
        command = [self.program, *arguments, "--format", "json", "--threads"]
        twice = ["sh", "-c", '"$@" >/dev/null & "$@" >/dev/null; wait', "sh", *command, 1]
        one, two, both = self.in_turn([[*command, 1], [*command, 2], twice])
        return one, two, 2 * one.seconds / both.seconds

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
