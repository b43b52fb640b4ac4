"""The suite on single inputs of several kinds, each beside the strongest peer for its kind."""

from pathlib import Path

from . import peers
from .algebra import patch_ideals, spell
from .measure import Bench, duration, print_table
from .systems import random_patch
from .wide import Contest, GeneratedMap, Wide, generated_map

DIXON = Path(__file__).with_name("dixon.gp")
SPARSE_SYSTEMS = ["Twomat3", "Geometry.Chou.383_1", "Geometry.Chou.420_2", "Gonnet-83_1"]
# Seeds of generated maps whose degrees are among the highest of their kinds.
LARGE_MAPS = {"An offset": 0, "A pipe": 91, "An envelope of circles": 56, "One of lines": 21}


def sum_of_roots(count: int) -> GeneratedMap:
    names = "abcdefgh"[:count]
    formulas = "x = t; y = " + " + ".join(f"sqrt(t + {k})" for k in range(count))
    relations = [f"{s}^2-t-{k}" for k, s in enumerate(names)]
    values = ["x-t", "-".join("y" + names)]
    norm = "F = polresultant(subst(F, y, y - s), s^2 - x - k, s)"
    script = f"F = y; for(k = 0, {count - 1}, {norm}); print(F)"
    return GeneratedMap("roots", formulas, names + "t", relations + values, script)


class Rivals:
    def __init__(self, bench: Bench, wide: Wide) -> None:
        self.bench = bench
        self.wide = wide

    def row(self, name: str, contest: Contest, least: float) -> list[str]:
        own = contest.ours or self.bench.patience
        peer = min(contest.theirs, key=contest.theirs.__getitem__, default="none")
        times = [duration(own), peer, duration(contest.best) if contest.best else ""]
        return [name, *times, *self.bench.target(name, contest.best and contest.best / own, least)]

    def dense_bicubic(self) -> Contest:
        path = self.bench.file(random_patch(3, 3, 15), ".bpt")
        self.wide.bench.tacit("implicitize", path)  # a cold start can double so short a time
        ours = self.wide.bench.tacit("implicitize", path)
        # Each generator is a multiple of a coordinate, less its polynomial.
        values = (
            f"-polcoef({f}, 0, {axis}) / polcoef({f}, 1, {axis})"
            for axis, f in zip("xyz", map(spell, patch_ideals(path)[0]))
        )
        patch = f"[{', '.join(values)}, 1]".replace("u^", "s^").replace("v^", "t^")
        script = f'read("{DIXON}");\nprint(equation(simplify({patch}), 3, 3))'
        peer = peers.pari(self.wide.bench, script)
        if not peer or peer.timed_out:
            return Contest("bicubic", ours.seconds, {})
        self.wide.require_divisor("bicubic", ours, peer)
        return Contest("bicubic", ours.seconds, {"PARI": peer.seconds})

    def rivals(self) -> None:
        rows = [self.row("A dense bicubic with 15 digits", self.dense_bicubic(), 110)]
        for name, seed in LARGE_MAPS.items():
            rows.append(self.row(name, self.wide.on_map(name, generated_map(seed)), 2))
        for count in (5, 6, 7):
            name = f"A sum of {count} square roots"
            rows.append(self.row(name, self.wide.on_map(name, sum_of_roots(count)), 1))
        if folder := self.wide.folder:
            orders = [(name, "lex") for name in SPARSE_SYSTEMS] + [("Twomat3", "grevlex")]
            for name, order in orders:
                contest = self.wide.on_system(folder / f"{name}.xml", order)
                rows.append(self.row(f"{name} in {order}", contest, 1))
        heading = ["Input", "tacit", "Best peer", "Its time", "Ratio", "Target"]
        print_table("Beside the strongest peers, by the processor's clock", heading, rows)
