"""The suites on ideals: lex bases, paths, elimination, F4, and the companions of the walk."""

import re

from . import peers
from .algebra import fingerprint, formula_ideal, lines_of
from .measure import PATCHES, Bench, Run, duration, figure, print_table, ratio
from .systems import System, cyclic, graph_system, katsura, read_system

SURFACES = ["agk4", "agk8", "newellp1", "newellp25", "hoffmann", "tran-rational"]
PATHS = ["standard", "perturbed", "generic"]
SINGULAR_TO_LEX = {
    "fglm": "ideal J = std(I); setring L; ideal G = fglm(R, J)",
    "modStd": "setring L; ideal G = modStd(imap(R, I), 0)",
    **{
        walk: f"setring L; ideal G = {walk}(imap(R, I))"
        for walk in ("gwalk", "fwalk", "twalk", "awalk1")
    },
}


def example(name: str) -> System:
    return read_system(PATCHES / f"ideals/{name}.ms")


def inner_seconds(run: Run) -> float:
    """By tacit's own clock, from --stats."""
    return float(re.findall(r"([\d.]+) s \(", run.notes)[-1])


class Ideals:
    def __init__(self, bench: Bench) -> None:
        self.bench = bench

    def basis(self, system: System, *flags: object) -> Run:
        return self.bench.tacit("groebner", self.bench.file(system.text()), "--stats", *flags)

    def agrees(
        self, ours: Run, answer: peers.Answer, field: str = "basis", modulus: int = 0
    ) -> bool:
        return fingerprint(ours.records()[0][field], modulus) == fingerprint(
            answer.polynomials, modulus
        )

    def lex(self) -> None:
        rows = []
        for name, system in (
            ("chap4", example("chap4")),
            ("cyclic6", cyclic(6)),
            ("katsura7", katsura(7)),
        ):
            ours = self.basis(system, "--order", "lex")
            own = inner_seconds(ours)
            walk = peers.macaulay2(self.bench, system, "flatten entries gens groebnerWalk(gb I, L)")
            self.bench.require(
                not walk or walk.run.timed_out or self.agrees(ours, walk),
                f"{name}: Macaulay2 differs",
            )
            theirs = (walk.inner_seconds or walk.run.seconds) if walk else None
            # A method counts only if it returns the reduced basis.
            attempts = {
                method: peers.singular(self.bench, system, steps)
                for method, steps in SINGULAR_TO_LEX.items()
            }
            times = [
                (a.inner_seconds, method)
                for method, a in attempts.items()
                if a and a.inner_seconds and self.agrees(ours, a)
            ]
            best, method = min(times, default=(None, "none"))
            rows.append(
                [
                    name,
                    duration(own),
                    ("> " if walk and walk.run.timed_out else "")
                    + (duration(theirs) if theirs else "absent"),
                    *self.bench.target(f"{name} against Macaulay2", ratio(theirs, own), 5),
                    f"{duration(best)} ({method})" if best else "absent",
                    *self.bench.target(f"{name} against Singular", ratio(best, own), 1),
                ]
            )
        print_table(
            "Lex bases over Q, by each system's own clock",
            [
                "System",
                "tacit",
                "Macaulay2's walk",
                "Ratio",
                "Target",
                "Singular's best",
                "Ratio",
                "Target",
            ],
            rows,
        )

    def paths(self) -> None:
        def cell(run: Run) -> str:
            lengths = list(
                map(int, re.findall(r"^(?:patch 1: )?crossing.* (\d+)$", run.notes, re.MULTILINE))
            )
            return f"{len(lengths)}, {max(lengths, default=0)}, {duration(inner_seconds(run))}"

        rows = []
        for name, system in (
            ("chap3", example("nowell")),
            ("chap4", example("chap4")),
            ("cyclic5", cyclic(5)),
            ("cyclic6", cyclic(6)),
            ("katsura6", katsura(6)),
            ("katsura7", katsura(7)),
        ):
            rows.append(
                [f"{name}, to lex"]
                + [
                    cell(self.basis(system, "--order", "lex", "--trace", "--path", path))
                    for path in PATHS
                ]
            )
        for name in SURFACES[:4]:
            runs = (
                self.bench.tacit(
                    "implicitize", PATCHES / f"{name}.param", "--stats", "--trace", "--path", path
                )
                for path in PATHS
            )
            rows.append([f"{name}, with early abort", *map(cell, runs)])
        print_table(
            "The three paths: conversions, longest initial form, time", ["System", *PATHS], rows
        )

    def elimination(self) -> None:
        rows, own, theirs = [], 0.0, 0.0
        for name in SURFACES:
            path = PATCHES / f"{name}.param"
            system = graph_system(formula_ideal(path))
            ours = self.bench.tacit("implicitize", path, "--method", "walk")
            peer = peers.msolve(self.bench, system, 0, len(system.variables) - 3)
            self.bench.require(
                not peer or self.agrees(ours, peer, "equations"), f"{name}: msolve differs"
            )
            own, theirs = own + ours.seconds, theirs + (peer.run.seconds if peer else 0)
            rows.append(
                [
                    name,
                    str(ours),
                    str(peer.run) if peer else "absent",
                    figure(peer.run.seconds / ours.seconds) if peer else "",
                    "",
                ]
            )
        rows.append(
            [
                "total",
                duration(own),
                duration(theirs),
                *self.bench.target("elimination", ratio(theirs or None, own), 10),
            ]
        )
        print_table(
            "Surfaces from the literature, by the walk",
            ["Surface", "tacit", "msolve", "Ratio", "Target"],
            rows,
        )

    def f4(self) -> None:
        rows, prime = [], 1073741827
        for name, system in (("cyclic 8", cyclic(8)), ("katsura 11", katsura(11))):
            ours = self.basis(system, "--modulus", prime)
            answers = [peers.msolve(self.bench, system, prime, algebra=kind) for kind in (2, 44)]
            for answer in filter(None, answers):
                self.bench.require(self.agrees(ours, answer, modulus=prime), f"{name} differs")
            theirs = [answer.run for answer in answers if answer]
            seconds = min((run.seconds for run in theirs), default=None)
            megabytes = min((run.megabytes for run in theirs), default=None)
            cells = [f"{run}, {figure(run.megabytes)} MB" for run in (ours, *theirs)]
            rows.append(
                [
                    name,
                    *(cells if theirs else [*cells, "absent", "absent"]),
                    *self.bench.target(f"{name} time", ratio(ours.seconds, seconds), 1, True),
                    *self.bench.target(
                        f"{name} memory", ratio(ours.megabytes, megabytes), 1.5, True
                    ),
                ]
            )
        peer_columns = ["msolve", "msolve `-l 44`"]
        print_table(
            "Grevlex modulo a 31-bit prime",
            ["System", "tacit", *peer_columns, "Time ratio", "Target", "Memory ratio", "Target"],
            rows,
        )

    def fan(self) -> None:
        ours = self.bench.tacit("fan", PATCHES / "ideals/sturmfels39.ms")
        cones = len(ours.records()[0]["cones"])
        peer = peers.gfan(self.bench, example("sturmfels39"))
        self.bench.require(not peer or peer[1] == cones, "gfan finds another number of cones")
        print_table(
            "The Gröbner fan",
            ["Ideal", "Cones", "tacit", "gfan", "Ratio", "Target"],
            [
                [
                    "sturmfels39",
                    str(cones),
                    str(ours),
                    str(peer[0]) if peer else "absent",
                    *self.bench.target("fan", peer[0].seconds / ours.seconds if peer else None, 10),
                ]
            ],
        )

    def dynamic(self) -> None:
        def counts(system: System, *flags: str) -> tuple[Run, dict[str, int]]:
            run = self.basis(system, "--order", "dynamic", "--modulus", 32003, *flags)
            return run, {
                key: int(value)
                for key, value in re.findall(r"(\w[\w -]*) (\d+)", run.notes.splitlines()[-1])
            }

        rows = []
        for name, system, published in (
            ("caboara1", example("caboara1"), 35),
            ("cyclic 5", cyclic(5), 11),
            ("cyclic 6", cyclic(6), 20),
            ("cyclic 7", cyclic(7), 63),
            ("cyclic 5, homogeneous", cyclic(5, True), 11),
            ("cyclic 6, homogeneous", cyclic(6, True), 33),
            ("cyclic 7, homogeneous", cyclic(7, True), 222),
            ("katsura 6", katsura(6), 22),
            ("katsura 7", katsura(7), 49),
        ):
            run, both = counts(system)
            plain = (
                None
                if "cyclic 7" in name
                else counts(system, "--no-boundary-vectors", "--no-disjoint-cones")[1]
            )
            static = self.basis(system, "--modulus", 32003).records()[0]["basis"]
            rows.append(
                [
                    name,
                    str(both["polynomials"]),
                    str(published),
                    str(len(static)),
                    f"{both['rejected by corners']:,}",
                    str(both["rejected by disjoint cones"]),
                    *(
                        f"{c['programs solved'] + c['programs failed']:,}" if c else "not run"
                        for c in (both, plain)
                    ),
                    str(run),
                ]
            )
        print_table(
            "The dynamic algorithm, modulo 32003",
            [
                "System",
                "Basis",
                "In the paper",
                "Grevlex",
                "Rejected by corners",
                "By disjoint cones",
                "Programs",
                "Without criteria",
                "Time",
            ],
            rows,
        )
        run, peer = counts(cyclic(7))[0], peers.singular(
            self.bench, cyclic(7), "ideal G = std(I)", 32003
        )
        theirs = peer.inner_seconds if peer else None
        print_table(
            "Dynamic cyclic 7 against a static basis",
            ["tacit", "Singular's `std`, grevlex", "Ratio", "Target"],
            [
                [
                    str(run),
                    duration(theirs) if theirs else "absent",
                    *self.bench.target("dynamic cyclic 7", ratio(run.seconds, theirs), 5, True),
                ]
            ],
        )

    def knapsack(self) -> None:
        rows, ours, theirs = [], [], []
        for name, size, frobenius, *weights in map(str.split, lines_of(PATCHES / "knapsacks.txt")):
            runs = [
                self.bench.tacit("knapsack", *weights, "--target", frobenius, "--algorithm", a)
                for a in ("auto", "walk", "buchberger")
            ]
            peer = peers.four_ti_two(self.bench, list(map(int, weights)))
            sizes = {run.records()[0]["test_set_size"] for run in runs} | {
                peer[1] if peer else int(size)
            }
            self.bench.require(sizes == {int(size)}, f"{name}: the test sets differ in size")
            ours.append(runs[0])
            theirs += [peer[0]] if peer else []
            rows.append(
                [name, f"{int(size):,}", *map(str, runs), str(peer[0]) if peer else "absent"]
            )
        print_table(
            "Knapsacks", ["Problem", "Test set", "`auto`", "`walk`", "`buchberger`", "4ti2"], rows
        )
        seconds, peak = [sum(r.seconds for r in runs) for runs in (ours, theirs)], [
            max((r.megabytes for r in runs), default=0) for runs in (ours, theirs)
        ]
        print_table(
            "Knapsacks in total",
            ["Measure", "tacit", "4ti2", "Ratio", "Target"],
            [
                [
                    "time",
                    *map(duration, seconds),
                    *self.bench.target(
                        "knapsack time", ratio(seconds[0], seconds[1] or None), 1, True
                    ),
                ],
                [
                    "peak MB",
                    *map(figure, peak),
                    *self.bench.target("knapsack memory", ratio(peak[0], peak[1] or None), 2, True),
                ],
            ],
        )
