"""The suites on patches: the teapot, a CAD model, growth, and long files."""

import re
import subprocess
from fractions import Fraction
from functools import cached_property
from math import dist
from pathlib import Path

from . import peers
from .algebra import fingerprint, patch_ideals
from .measure import PATCHES, Bench, Run, duration, figure, print_table, ratio
from .systems import graph_system, random_patch, repeated_patches

TEAPOT = PATCHES / "teapot.bpt"
CAD_DATA = Path("/usr/share/opencascade/data")  # Debian's occt-misc
BEARING = CAD_DATA / "iges/bearing.iges"
HEADING = ["Run", "Time", "Peak MB", "Measure", "Value", "Target"]


def against(peer: Run, ours: Run) -> str:
    return str(peer) if peer.timed_out else f"{peer} ({figure(peer.seconds / ours.seconds)}×)"


class Surfaces:
    def __init__(self, bench: Bench) -> None:
        self.bench = bench

    @cached_property
    def msolve_answers(self) -> list[peers.Answer]:
        answers = (
            peers.msolve(self.bench, graph_system(ideal), 0, 2) for ideal in patch_ideals(TEAPOT)
        )
        return [answer for answer in answers if answer]

    @property
    def msolve_seconds(self) -> float | None:
        """For the whole teapot: the unit of most targets."""
        return sum(answer.run.seconds for answer in self.msolve_answers) or None

    def row(
        self,
        name: str,
        run: Run,
        measure: str,
        value: float | None,
        bound: float,
        at_most: bool = False,
    ) -> list[str]:
        return [
            name,
            str(run),
            figure(run.megabytes),
            measure,
            *self.bench.target(name, value, bound, at_most),
        ]

    def agree(self, run: Run, answers: list[peers.Answer], what: str) -> None:
        for record, answer in zip(run.records(), answers):
            is_same = answer.run.timed_out or fingerprint(record["equations"]) == fingerprint(
                answer.polynomials
            )
            self.bench.require(
                is_same and record["status"] == "certified",
                f"{what}: patch {record['index']} differs",
            )

    def teapot(self) -> None:
        peer, quicker = self.msolve_seconds, "times quicker than msolve"
        five = (1, 13, 17, 19, 21)
        spout = sum(self.msolve_answers[k - 1].run.seconds for k in five) if peer else None
        default = self.bench.tacit("implicitize", TEAPOT)
        walk, two, ceiling = self.bench.on_one_and_two_threads(
            "implicitize", TEAPOT, "--method", "walk"
        )
        floats = self.bench.tacit("implicitize", TEAPOT, "--arithmetic", "float")
        for run in (default, walk, two, floats):
            self.agree(run, self.msolve_answers, "teapot")
        single = self.bench.tacit(
            "implicitize", TEAPOT, "--method", "walk", "--patches", ",".join(map(str, five))
        )
        modular = self.bench.tacit("implicitize", TEAPOT, "--method", "walk", "--modulus", 32003)
        in_floats = ["implicitize", TEAPOT, "--patches", 17, "--arithmetic", "float"]
        rising, fixed = self.bench.tacit(*in_floats), self.bench.tacit(*in_floats, "--digits", 700)
        rows = [
            self.row("default flags", default, quicker, ratio(peer, default.seconds), 1500),
            self.row("`--method walk`", walk, quicker, ratio(peer, walk.seconds), 200),
            self.row(
                "`--method walk`, five patches", single, quicker, ratio(spout, single.seconds), 200
            ),
            self.row(
                "`--method walk`, two threads",
                two,
                f"times one thread; two processes gain {ceiling:.2f}",
                walk.seconds / two.seconds,
                1.7,
            ),
            self.row("`--arithmetic float`", floats, quicker, ratio(peer, floats.seconds), 30),
            self.row(
                "`--method walk --modulus 32003`",
                modular,
                "times the run over Q",
                modular.seconds / walk.seconds,
                1,
                True,
            ),
            self.row(
                "patch 17, `--digits 700`",
                fixed,
                f"times the automatic {rising}",
                fixed.seconds / rising.seconds,
                1.2,
                True,
            ),
        ]
        self.bench.target(
            "teapot memory", max(default.megabytes, walk.megabytes, two.megabytes), 300, True
        )
        if peer and spout:
            peak = max(answer.run.megabytes for answer in self.msolve_answers)
            rows.append(
                ["msolve", duration(peer), figure(peak), f"the five: {duration(spout)}", "", ""]
            )
        print_table("The teapot", HEADING, rows)

    def others(self) -> None:
        rows = []
        for index in (1, 13, 19):
            system = graph_system(patch_ideals(TEAPOT)[index - 1])
            ours = self.bench.tacit("implicitize", TEAPOT, "--patches", index)
            answers = [
                peers.msolve(self.bench, system, 0, 2),
                peers.singular(self.bench, system, "ideal G = eliminate(I, u*v)"),
                peers.giac(self.bench, system, 2),
                peers.macaulay2(self.bench, system, "(eliminate({u, v}, I))_*"),
            ]
            for answer in filter(None, answers):
                self.agree(ours, [answer], "a peer")
            cells = [against(a.run, ours) if a else "absent" for a in answers]
            rows.append([str(index), str(ours), *cells])
        print_table(
            "Single patches of the teapot",
            ["Patch", "tacit", "msolve", "Singular", "giac", "Macaulay2"],
            rows,
        )

    def converted(self, model: Path, *flags: str) -> Path:
        return self.bench.tacit("convert", model, *flags, is_json=False).output

    def bearing(self) -> None:
        model, unit = self.converted(BEARING), "share of msolve's teapot"
        first = self.bench.tacit("implicitize", model, "--patches", 1)
        peer = peers.msolve(
            self.bench,
            graph_system(patch_ideals(self.converted(BEARING, "--patches", "1"))[0]),
            0,
            2,
        )
        self.agree(first, [peer] if peer else [], "bearing")
        whole = self.bench.tacit("implicitize", model, threads=2)
        one, two, ceiling = self.bench.on_one_and_two_threads("implicitize", model, "--patches", 17)
        self.bench.target("bearing memory", whole.megabytes, 2000, True)
        print_table(
            "The 213 surfaces of bearing.iges",
            HEADING,
            [
                self.row(
                    "patch 1",
                    first,
                    "times quicker than msolve",
                    ratio(peer.run.seconds if peer else None, first.seconds),
                    300,
                ),
                self.row(
                    "all, two threads",
                    whole,
                    unit,
                    ratio(whole.seconds, self.msolve_seconds),
                    4,
                    True,
                ),
                self.row(
                    "patch 17, two threads",
                    two,
                    f"times one thread ({one}); two processes gain {ceiling:.2f}",
                    one.seconds / two.seconds,
                    1.7,
                ),
            ],
        )

    def scaling(self) -> None:
        files = [self.bench.file(repeated_patches(TEAPOT, count)) for count in (1000, 10000)]
        longer_text = (files[1].stat().st_size - files[0].stat().st_size) / 2**20
        rows = []
        for threads in (1, 2):
            few, many = (self.bench.tacit("implicitize", file, threads=threads) for file in files)
            name = f"patches, {threads} thread{'s' * (threads - 1)}"
            growth = many.megabytes - few.megabytes - longer_text
            rows += [
                [f"1,000 {name}", str(few), figure(few.megabytes), "", "", ""],
                self.row(
                    f"10,000 {name}", many, "times 1,000", many.seconds / few.seconds, 11, True
                ),
                [
                    "",
                    "",
                    "",
                    "more MB, besides the input",
                    *self.bench.target(name, growth, 2, True),
                ],
            ]
        print_table("Long files", HEADING, rows)

    def growth(self) -> None:
        rows = []
        for m, n, digits in [
            (2, 2, 4),
            (3, 2, 4),
            (3, 3, 4),
            (4, 3, 4),
            (5, 3, 4),
            (4, 4, 4),
            (6, 3, 4),
            (8, 3, 4),
            (3, 3, 2),
            (3, 3, 8),
            (3, 3, 16),
            (3, 3, 32),
        ]:
            patch = self.bench.file(random_patch(m, n, digits))
            direct = self.bench.tacit("implicitize", patch, "--method", "direct")
            (record,) = direct.records()
            walk = (
                self.bench.tacit("implicitize", patch, "--method", "walk") if m * n <= 15 else None
            )
            self.bench.require(
                not walk or walk.records()[0]["equations"] == record["equations"],
                "the routes differ",
            )
            rows.append(
                [
                    f"({m}, {n})",
                    str(digits),
                    f"{record['terms']:,}",
                    str(record["digits"]),
                    str(direct),
                    str(walk or "not run"),
                ]
            )
        print_table(
            "Growth, on random patches",
            ["Bidegree", "Input digits", "Terms", "Output digits", "Direct", "Walk"],
            rows,
        )

    def kernels(self) -> None:
        print("\n### Kernels\n", flush=True)
        subprocess.run([self.bench.program.with_name("kernel_rates")], check=True)

    def approximation_row(self, model: Path, tolerance: float, bound: float) -> list[str]:
        run = self.bench.tacit("approximate", model, "--tolerance", tolerance)
        records = run.records()
        self.bench.target(f"{model.name} memory", run.megabytes, 1000, True)
        counts = f"{records[0]['count']:,} patches, {len(records):,} pieces"
        name = f"{model.name} to {tolerance:g}: {counts}"
        return self.row(
            name,
            run,
            "share of msolve's teapot",
            ratio(run.seconds, self.msolve_seconds),
            bound,
            True,
        )

    def size_of(self, model: Path) -> float:
        """The diagonal of the box around the control points."""
        rows = re.findall(r"^(\S+) (\S+) (\S+)", self.converted(model).read_text(), re.MULTILINE)
        columns = [[float(Fraction(row[axis])) for row in rows] for axis in range(3)]
        return dist([min(column) for column in columns], [max(column) for column in columns])

    def cad(self) -> None:
        rows = [
            self.approximation_row(TEAPOT, 1e-3, 0.05),
            self.approximation_row(BEARING, 1e-6, 1),
        ]
        for model in sorted({*CAD_DATA.glob("iges/*"), *CAD_DATA.glob("step/*")} - {BEARING}):
            rows.append(
                self.approximation_row(model, float(f"{1e-4 * self.size_of(model):.2g}"), 1)
            )
        render = self.bench.tacit(
            "render", TEAPOT, "-o", self.bench.file(suffix=".png"), is_json=False
        )
        rows.append(
            self.row(
                "rendering the teapot at 800×600",
                render,
                "share of msolve's teapot",
                ratio(render.seconds, self.msolve_seconds),
                0.1,
                True,
            )
        )
        print_table("Approximation and rendering", HEADING, rows)
