"""Other systems, on one thread. Each function returns nothing if its system is not on PATH."""

import re
import shutil
from collections.abc import Sequence
from dataclasses import dataclass

from .measure import Bench, Run
from .systems import System


@dataclass(frozen=True)
class Answer:
    run: Run
    polynomials: list[str]
    inner_seconds: float | None = None  # by the system's own clock, without start-up


def marked(run: Run, mark: str) -> list[str]:
    return re.findall(rf"^\"?{mark} ?([^\"\n]*)", run.output.read_text() + run.notes, re.MULTILINE)


def answer(run: Run) -> Answer:
    """From a script that prints RESULT before each polynomial and SECONDS before its time."""
    seconds = marked(run, "SECONDS")
    return Answer(run, marked(run, "RESULT"), float(seconds[0]) if seconds else None)


def msolve(
    bench: Bench,
    system: System,
    characteristic: int = 0,
    eliminated: int = 0,
    algebra: int = 2,
    limit: float | None = None,
) -> Answer | None:
    """`algebra` is its linear algebra: 2 is the exact default, and 44 is probabilistic."""
    if not shutil.which("msolve"):
        return None
    block = ["-e", eliminated] if eliminated else []
    given = bench.file(system.text(characteristic))
    run = bench.run("msolve", "-t", 1, "-g", 2, "-l", algebra, *block, "-f", given, limit=limit)
    if run.timed_out:
        return Answer(run, [])
    listed = re.search(r"\[(.*)\]:", run.output.read_text(), re.DOTALL)
    assert listed, "msolve printed no basis"
    removed = set(system.variables[:eliminated])
    return Answer(
        run, [f for f in listed[1].split(",") if not removed & set(re.findall(r"[a-z]\w*", f))]
    )


def singular(
    bench: Bench,
    system: System,
    steps: str,
    characteristic: int = 0,
    libraries: Sequence[str] = ("modstd", "grwalk"),
) -> Answer | None:
    """`steps` turn the ideal I of the grevlex ring R into G. The lex ring L exists too."""
    if not shutil.which("Singular"):
        return None
    names = ",".join(system.variables)
    loads = "".join(f'LIB "{name}.lib"; ' for name in libraries) + "setcores(1);" * bool(libraries)
    script = f"""{loads}
        system("--ticks-per-sec", 1000000);
        ring L = {characteristic}, ({names}), lp; ring R = {characteristic}, ({names}), dp;
        option(redSB); ideal I = {",".join(system.generators)};
        int start = rtimer; {steps}; "SECONDS " + string(rtimer - start) + "e-6";
        short = 0; for (int i = 1; i <= ncols(G); i++) {{ "RESULT " + string(G[i]); }} quit;"""
    return answer(bench.run("Singular", "-q", source=bench.file(script), limit=bench.patience))


def pari(bench: Bench, script: str) -> Run | None:
    if not shutil.which("gp"):
        return None
    settings = ["-D", "nbthreads=1", "-D", "debugmem=0", "-s", "1G"]
    given = bench.file(script + "\nquit\n")
    return bench.run("gp", "-q", "-f", *settings, given, limit=bench.patience)


def macaulay2(bench: Bench, system: System, steps: str) -> Answer | None:
    """`steps` give polynomials from the ideal I of the grevlex ring R. The lex ring is L."""
    if not shutil.which("M2"):
        return None
    names = ",".join(system.variables)
    script = f"""needsPackage "GroebnerWalk"; L = QQ[{names}, MonomialOrder => Lex];
        R = QQ[{names}];
        I = ideal({",".join(system.generators)});
        result = elapsedTiming ({steps}); print("SECONDS " | toString result#0);
        scan(result#1, f -> print("RESULT " | replace("[()]", "", toString f)));"""
    return answer(bench.run("M2", "--script", bench.file(script, ".m2"), limit=bench.patience))


def giac(bench: Bench, system: System, eliminated: int) -> Answer | None:
    if not shutil.which("giac"):
        return None
    script = (
        f"threads:=1:; G:=eliminate([{','.join(system.generators)}],"
        f"[{','.join(system.variables[:eliminated])}]):; print(\"RESULT \"+string(G[0])):;"
    )
    return answer(bench.run("giac", bench.file(script), limit=bench.patience))


def gfan(bench: Bench, system: System) -> tuple[Run, int] | None:
    """The run, and the number of cones."""
    if not shutil.which("gfan"):
        return None
    run = bench.run(
        "gfan",
        "_bases",
        source=bench.file(f"Q[{','.join(system.variables)}]{{{','.join(system.generators)}}}"),
    )
    return run, run.output.read_text().count("{") - 1


def lattice_basis(bench: Bench, matrix: list[list[int]], costs: list[list[int]]) -> tuple[Run, int]:
    """4ti2's run on the kernel of a matrix, and the size of its basis. 4ti2 must be on PATH."""

    def spelt(rows: list[list[int]]) -> str:
        return f"{len(rows)} {len(rows[0])}\n" + "".join(" ".join(map(str, r)) + "\n" for r in rows)

    path = bench.file(spelt(matrix), ".mat")
    path.with_suffix(".cost").write_text(spelt(costs))
    run = bench.run("4ti2-groebner", "-q", "-p", 64, path.with_suffix(""))
    return run, int(path.with_suffix(".gro").read_text().split()[0])


def four_ti_two(bench: Bench, weights: list[int]) -> tuple[Run, int] | None:
    """The run, and the size of the test set."""
    if not shutil.which("4ti2-groebner"):
        return None
    width = len(weights) + 1
    costs = [
        [(1 if row == 0 else -1) * (row == column) for column in range(width)]
        for row in range(width)
    ]
    return lattice_basis(bench, [[1, *weights]], costs)
