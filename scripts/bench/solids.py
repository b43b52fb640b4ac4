"""Solids beside Open CASCADE and Embree, and how they grow."""

import random
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any

from .measure import PATCHES, Bench, duration, print_table

MODELS = Path("/usr/share/opencascade/data")


def brief(seconds: float) -> str:
    return f"{seconds * 1e6:.3g} µs" if seconds < 0.9995e-3 else duration(seconds)


def row_of_pillows(count: int) -> str:
    """Closed bodies side by side, as BPT."""
    lines = (PATCHES / "pillow.bpt").read_text().splitlines()[1:]
    rows = [
        f"{float(cells[0]) + 2 * k} {cells[1]} {cells[2]}" if len(cells) == 3 else line
        for k in range(count)
        for line in lines
        for cells in [line.split()]
    ]
    return "\n".join([str(2 * count), *rows, ""])


def rough_slab(m: int, n: int) -> str:
    """One body, as BPT: m by n twisted faces above, as many below, and those of the sides."""

    def point(i: int, j: int, side: int) -> str:
        return f"{i} {j} {side * (1 + random.Random(f'{i} {j} {side}').randrange(50) / 100)}"

    faces = [
        [point(i + k // 2, j + k % 2, side) for k in range(4)]
        for i, j, side in product(range(m), range(n), (-1, 1))
    ]
    for (i, j), (di, dj) in [
        *product(product(range(m), (0, n)), [(1, 0)]),
        *product(product((0, m), range(n)), [(0, 1)]),
    ]:
        faces.append([point(i + k * di, j + k * dj, side) for k in (0, 1) for side in (-1, 1)])
    return f"{len(faces)}\n" + "".join("\n".join(["1 1", *face, ""]) for face in faces)


@dataclass
class Solids:
    bench: Bench
    folders: list[Path]

    def info(self) -> None:
        """Needs build/kernel_masses, and so TACIT_BUILD_BENCHMARKS."""
        peer = self.bench.program.with_name("kernel_masses")
        models = [model for folder in self.folders for model in sorted(folder.glob("*.step"))]
        if not peer.exists() or not models:
            print("\nThe suite info needs STEP files, and TACIT_BUILD_BENCHMARKS.")
            return
        rows, totals = [], [0.0, 0.0]
        for model in models:
            command = [self.bench.program, "info", model, "--format", "json", "--threads", 1]
            own, theirs = self.bench.in_turn([command, [peer, model]])
            volume = sum(body["volume"] or 0 for body in own.records())
            lines = [line.split() for line in theirs.output.read_text().splitlines()]
            other = sum(abs(float(cells[1])) for cells in lines if cells[:1] == ["solid"])
            difference = abs(volume - other) / max(volume, other)
            self.bench.require(difference < 1e-2, f"{model.name}: the volumes differ")
            rows.append([model.name, str(own), str(theirs), f"{difference:.0e}", "", ""])
            totals = [totals[0] + own.seconds, totals[1] + theirs.seconds]
        target = self.bench.target("info", totals[0] / totals[1], 1.5, at_most=True)
        rows.append(["All", *map(duration, totals), "", *target])
        heading = ["Model", "tacit", "Open CASCADE", "Volumes differ by", "Ratio", "Target"]
        print_table("Reading and measuring", heading, rows)

    def solid(self) -> None:
        """Needs build/solid_peers, and so TACIT_BUILD_BENCHMARKS and Embree 3."""
        program = self.bench.program.with_name("solid_peers")
        if not program.exists() or not MODELS.exists():
            print("\nThe suite solid needs occt-misc, libembree-dev, and then scripts/test.")
            return
        rows = []
        for name, tolerance in (("screw", 0.001), ("linkrods", 0.00083)):
            arguments = (MODELS / f"step/{name}.step", tolerance)
            found = self.bench.once(program, *arguments)
            found |= self.bench.once(program.with_name("distance_peers"), *arguments)
            rows += self.rows_of(name, found)
        heading = ["Model", "Work", "tacit", "Peer", "Its figure", "Ratio", "Target"]
        print_table("Solids", heading, rows)

    def rows_of(self, name: str, found: dict[str, Any]) -> list[list[str]]:
        found["kernel_build"] = 10_000 * found["kernel_classify"]
        rows = [
            [name, work, brief(found[own]), peer, brief(found[theirs])]
            + self.bench.target(f"{name}, {work}", found[theirs] / found[own], bound)
            for work, own, peer, theirs, bound in (
                ("classify", "classify", "the kernel", "kernel_classify", 2000),
                ("classify, uniform points", "uniform", "an Embree ray", "embree_uniform", 1),
                ("distance", "distance", "the kernel", "kernel_distance", 100),
                ("distance", "distance", "Embree", "embree_distance", 1),
                ("ray", "ray", "the kernel", "kernel_ray", 50),
                ("ray", "ray", "Embree", "embree_ray", 0.67),
                ("build", "build", "10,000 kernel points", "kernel_build", 1),
            )
        ]
        own, stl = found["bytes"], found["stl_bytes"]
        rows.append(
            [name, "size", f"{own / 1e3:.0f} kB", "binary STL", f"{stl / 1e3:,.0f} kB"]
            + self.bench.target(f"{name}, size", stl / own, 1)
        )
        counts = found["faults"]
        self.bench.require(not any(counts), f"{name}: wrong sides, distances and rays: {counts}")
        return rows

    def solid_growth(self) -> None:
        rows = []
        part = self.bench.scratch / "part"
        models = ((MODELS / "occ/Pump_Nut.brep", 0.0016), (PATCHES / "lump.bpt", 1e-4))
        for model, tolerance in models:
            sizes = []
            for share in (1, 100):
                self.bench.tacit("solid", model, "--tolerance", tolerance / share, "-o", part)
                sizes.append(part.stat().st_size)
            rows.append(
                [f"{model.name}, size at {tolerance} and at a hundredth"]
                + [f"{size / 1e3:,.0f} kB" for size in sizes]
                + self.bench.target(model.name, sizes[1] / sizes[0], 15, at_most=True)
            )
        for name, texts in (
            ("10 and 100 bodies", (row_of_pillows(10), row_of_pillows(100))),
            ("one body of 96 and 966 faces", (rough_slab(6, 6), rough_slab(21, 21))),
        ):
            few, many = (
                self.bench.tacit("solid", self.bench.file(text), "--tolerance", 1e-4)
                for text in texts
            )
            rows.append(
                [f"{name}, time", str(few), str(many)]
                + self.bench.target(name, many.seconds / few.seconds, 12, at_most=True)
            )
            rows.append(
                [f"{name}, memory", f"{few.megabytes:.0f} MB", f"{many.megabytes:.0f} MB"]
                + self.bench.target(name, many.megabytes / few.megabytes, 12, at_most=True)
            )
        program = self.bench.program.with_name("assembly_queries")
        if program.exists():
            ten, thousand = (self.bench.once(program, models[0][0], n) for n in (10, 1000))
            rows += [
                [f"{name} among 10 and 1,000 bodies", brief(ten[name]), brief(thousand[name])]
                + self.bench.target(name, thousand[name] / ten[name], 3, at_most=True)
                for name in ten
            ]
        print_table("Growth of solids", ["Measure", "First", "Second", "Ratio", "Target"], rows)
