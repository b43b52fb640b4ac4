"""The command line of the benchmark."""

import argparse
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

from .formulas import Formulas
from .ideals import Ideals
from .matrices import Matrices
from .measure import ROOT, Bench
from .models import Models
from .pairs import Pairs
from .queries import Queries
from .rivals import Rivals
from .solids import MODELS, Solids
from .structured import Structured
from .surfaces import BEARING, Surfaces
from .wide import Wide


def suites_of(bench: Bench, folders: list[Path], wide: Wide) -> dict[str, Callable[[], None]]:
    surfaces, solids, ideals = Surfaces(bench), Solids(bench, folders), Ideals(bench)
    formulas, models = Formulas(bench), Models(bench, folders)
    pairs = Pairs(bench, folders, wide.stride)
    suites = [
        surfaces.teapot,
        surfaces.others,
        surfaces.bearing,
        surfaces.scaling,
        surfaces.growth,
        surfaces.kernels,
        surfaces.cad,
        Matrices(bench, folders).matrix,
        formulas.hard,
        Structured(bench).structured,
        formulas.mixed,
        formulas.baseline,
        Rivals(bench, wide).rivals,
        wide.generated_maps,
        wide.symbolic_data,
        Queries(bench).queries,
        solids.info,
        solids.solid,
        solids.solid_growth,
        models.building,
        models.querying,
        models.survey,
        models.tracking,
        pairs.clearance,
        pairs.meet,
        ideals.lex,
        ideals.paths,
        ideals.elimination,
        ideals.f4,
        ideals.fan,
        ideals.dynamic,
        ideals.knapsack,
    ]
    return {suite.__name__: suite for suite in suites}


def main() -> int:
    """Returns 1 if results disagree or a target is missed."""
    parser = argparse.ArgumentParser(
        description="Times tacit beside the peers on PATH, and prints Markdown tables."
    )
    parser.add_argument(
        "suites", nargs="*", metavar="SUITE", help="default: all; a wrong name lists them"
    )
    parser.add_argument(
        "--tacit", type=Path, default=ROOT / "build/tacit", help="the program to time"
    )
    parser.add_argument(
        "--patience",
        type=float,
        default=20,
        help="seconds for Singular, PARI, giac and Macaulay2 (default: 20)",
    )
    parser.add_argument("--baseline", type=Path, help="an earlier build, to time beside it")
    parser.add_argument(
        "--models",
        type=Path,
        action="append",
        help="a folder of CAD files for the suites matrix, info, building, querying, survey and"
        " tracking; it may be given several times",
    )
    parser.add_argument(
        "--systems",
        type=Path,
        help="SymbolicData's folder XMLResources/IntPS, for the suites rivals and symbolic_data",
    )
    parser.add_argument(
        "--every",
        type=int,
        default=1,
        metavar="N",
        help="take only each N-th input of generated_maps, symbolic_data, clearance and meet",
    )
    parser.add_argument("--once", action="store_true", help="time each command by a single run")
    arguments = parser.parse_args()
    baseline = arguments.baseline and arguments.baseline.resolve()

    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(arguments.tacit.resolve(), Path(scratch), arguments.patience, baseline)
        bench.repeats = not arguments.once
        folders = [f.resolve() for f in arguments.models or [MODELS / "step"]]
        suites = suites_of(bench, folders, Wide(bench, arguments.systems, arguments.every))
        if not set(arguments.suites) <= set(suites):
            parser.error("the suites are " + ", ".join(suites))
        subprocess.run([bench.program, "--version"], check=True)
        for name in arguments.suites or suites:
            if name in ("bearing", "cad") and not BEARING.exists():
                print(f"\nThe suite {name} needs the models of Debian's occt-misc.")
            else:
                suites[name]()
        for fault in bench.faults:
            print("FAULT:", fault)
        return int(bool(bench.faults))
