"""The suite on maps and ideals with structure, beside the peer that is best at each."""

import re
import shutil
from dataclasses import dataclass

from . import peers
from .algebra import fingerprint, lines_of
from .formulas import elimination
from .measure import PATCHES, Bench, Run, figure, print_table
from .systems import System, read_system

FOLDER = PATCHES / "structured"
MOST_MEGABYTES = 200
# The Chebyshev polynomial of degree 180 has the minimal polynomial of cos(1°) as a factor.
OVER_COSINE = """ring Q = 0, a, dp; poly p = 1; poly q = a; poly r; poly s; int k;
    for (k = 2; k <= 90; k++) { r = 2*a*q - p; p = q; q = r; }
    ideal F = factorize(q, 1); for (k = 1; k <= size(F); k++) { if (deg(F[k]) == 48) { s = F[k]; } }
    string m = string(s); string b = string(reduce(p, std(s)));
    ring K = (0, a), (c, d, x, y), dp; execute("minpoly = " + m + "; number B = " + b + ";");
    ideal G = std(eliminate(ideal(x - c, y - a*c + B*d, c^2 + d^2 - 1), c*d))"""
OVER_ROOTS = """ring K = (0, a), (t, x, y), dp; minpoly = a^12 - 2;
    ideal G = std(eliminate(ideal(x - t + 5*t^2 - a^3*t^2, y - a^4*(4*t^2 + t - 4)), t))"""


def exponent_matrix(lines: list[str]) -> list[list[int]]:
    """Of a monomial map, with a column for each coordinate."""
    columns = [
        {name: int(power or 1) for name, power in re.findall(r"([a-z]\w*)(?:\^(\d+))?", value)}
        for _, _, value in (line.partition("=") for line in lines)
    ]
    return [[column.get(name, 0) for column in columns] for name in sorted(set().union(*columns))]


@dataclass
class Structured:
    bench: Bench

    def row(self, name: str, ours: Run, peer: Run | None, share: float, slack: float) -> list[str]:
        """tacit is to take at most a share of the peer's time, or else at most `slack` seconds."""
        self.bench.target(f"{name} memory", ours.megabytes, MOST_MEGABYTES, True)
        cells = [name, str(ours), figure(ours.megabytes), str(peer) if peer else "absent"]
        most = round(1000 * max(share * peer.seconds, slack), 1) if peer else 0
        return cells + self.bench.target(name, 1000 * ours.seconds if peer else None, most, True)

    def beside_singular(
        self, name: str, ours: Run, system: System, steps: str, share: float = 1
    ) -> list[str]:
        peer = peers.singular(self.bench, system, steps, libraries=[])
        record = ours.records()[0]
        if peer and not peer.run.timed_out:
            theirs = fingerprint([f for f in peer.polynomials if f != "0"])
            own = fingerprint(record.get("equations", record.get("basis")))
            self.bench.require(own == theirs, f"{name} differs")
        slack = peer.run.seconds + 0.01 if peer and share == 1 else 0
        return self.row(name, ours, peer.run if peer else None, share, slack)

    def ideal(self, name: str, eliminated: int) -> list[str]:
        path = FOLDER / f"{name}.ms"
        system = read_system(path)
        gone = system.variables[:eliminated]
        if not gone:
            ours = self.bench.tacit("groebner", path, "--order", "lex", "--certify")
            return self.beside_singular(name, ours, system, "setring L; ideal G = std(imap(R, I))")
        ours = self.bench.tacit("eliminate", path, "--variables", ",".join(gone), "--certify")
        steps = f"ideal G = std(eliminate(I, {'*'.join(gone)}))"
        return self.beside_singular(name, ours, system, steps)

    def image(self, name: str, share: float = 1) -> list[str]:
        path = FOLDER / f"{name}.param"
        system, count = elimination(lines_of(path))
        steps = f"ideal G = std(eliminate(I, {'*'.join(system.variables[:count])}))"
        own = self.bench.tacit("implicitize", path)
        return self.beside_singular(name, own, system, steps, share)

    def toric(self, name: str) -> list[str]:
        path = FOLDER / f"{name}.param"
        ours = self.bench.tacit("implicitize", path)
        peer = None
        if shutil.which("4ti2-groebner"):
            matrix = exponent_matrix(lines_of(path))
            width = len(matrix[0])
            grevlex = [[1] * width] + [
                [-(k == j) for k in range(width)] for j in range(width - 1, 0, -1)
            ]
            peer, size = peers.lattice_basis(self.bench, matrix, grevlex)
            self.bench.require(size == len(ours.records()[0]["equations"]), f"{name} differs")
        return self.row(name, ours, peer, 1, peer.seconds + 0.01 if peer else 0)

    def over_field(self, name: str, steps: str) -> list[str]:
        """The two systems name different generators of the field, so only the times compare."""
        ours = self.bench.tacit("implicitize", FOLDER / f"{name}.param")
        peer = peers.singular(self.bench, System(["x"], ["x"]), "short = 0; " + steps, libraries=[])
        return self.row(name, ours, peer.run if peer else None, 1, 0.1)

    def structured(self) -> None:
        rows = [self.ideal("already-lex", 0), self.ideal("cumulants", 8), self.ideal("henon", 4)]
        rows += map(self.image, ("gaussian-chain", "gaussian-graph", "inner-map"))
        rows += [self.image(name, 0.5) for name in ("factor-analysis", "plane-distances")]
        rows += map(self.toric, ("tables-233", "tables-333", "monomial-curve"))
        rows += [self.over_field("phase", OVER_COSINE), self.over_field("roots", OVER_ROOTS)]
        heading = ["Input", "tacit", "Peak MB", "Singular or 4ti2", "Milliseconds", "Target"]
        print_table("Maps and ideals with structure", heading, rows)
