"""The suites on many inputs that tacit was not tuned on: SymbolicData, and generated maps."""

import os
import random
import re
import shutil
import signal
import subprocess
from dataclasses import dataclass, replace
from pathlib import Path
from xml.etree import ElementTree

from . import peers
from .algebra import expanded, fingerprint
from .measure import Bench, Run, duration, print_table
from .systems import System

MAP_COUNT = 300
# A peer is clearly quicker if it wins by this factor, and by so many seconds too.
CLEAR_FACTOR, CLEAR_SECONDS = 2, 0.02
SINGULAR_STEPS = {
    "grevlex": {"std": "ideal G = std(I)"},
    "lex": {
        "std": "setring L; ideal G = std(imap(R, I))",
        "fglm": "ideal J = std(I); if (dim(J) != 0) { quit; } setring L; ideal G = fglm(R, J)",
    },
}


class ProcessorBench(Bench):
    """Times one run by the processor's clock, which other work on the machine hardly disturbs.
    A run that fails counts as one that takes longer than the patience."""

    def run(
        self, *arguments: object, source: Path | None = None, limit: float | None = None
    ) -> Run:
        output = self.scratch / f"f{next(self.file_numbers)}"
        with open(source or os.devnull) as given, output.open("w") as out:
            process = subprocess.Popen(
                list(map(str, arguments)),
                stdin=given,
                stdout=out,
                stderr=subprocess.DEVNULL,
                preexec_fn=self.start_timer,
            )
        _, process.returncode, usage = os.wait4(process.pid, 0)
        seconds = self.patience if process.returncode else usage.ru_utime + usage.ru_stime
        return Run(seconds, usage.ru_maxrss / 1024, output, "", process.returncode != 0)

    def start_timer(self) -> None:
        """The timer outlives `exec`, and its signal ends the program."""
        signal.setitimer(signal.ITIMER_PROF, self.patience)


@dataclass(frozen=True)
class Contest:
    """Seconds on one input, for those programs that gave a result."""

    name: str
    ours: float | None
    theirs: dict[str, float]

    @property
    def best(self) -> float | None:
        return min(self.theirs.values(), default=None)

    def is_clear_loss(self, patience: float) -> bool:
        own = self.ours or patience
        return own > max(CLEAR_FACTOR * (self.best or own), (self.best or own) + CLEAR_SECONDS)


def read_symbolic_data(path: Path) -> System:
    """With names for the variables that no peer reserves."""
    root = ElementTree.parse(path).getroot()
    given = (root.findtext("vars") or "").split(",")
    names = {name.strip(): f"x{k}" for k, name in enumerate(given)}
    texts = ("".join((f.text or "").split()) for f in root.iterfind("basis/poly"))
    renamed = [re.sub(r"[A-Za-z]\w*", lambda name: names[name[0]], f) for f in texts]
    return System(list(names.values()), renamed)


@dataclass(frozen=True)
class GeneratedMap:
    """Formulas for tacit, and for the peers polynomials whose first variables are to go."""

    kind: str
    formulas: str
    eliminated: str
    generators: list[str]
    script: str = ""  # for PARI, if one is quicker than its iterated resultants


def generated_map(seed: int) -> GeneratedMap:
    """The peers get each input in the form that suits them: an offset, say, as an envelope."""
    chance = random.Random(seed)

    def drawn(least: int, most: int, name: str = "t") -> tuple[str, str]:
        """A polynomial and its derivative."""
        sizes = range(chance.randint(least, most) + 1)
        terms = [(chance.choice([-1, 1]) * chance.randint(1, 20), k) for k in sizes]
        return (
            "(" + "".join(f"{c:+}*{name}^{k}" for c, k in terms).lstrip("+") + ")",
            "(" + "".join(f"{c * k:+}*{name}^{k - 1}" for c, k in terms[1:]).lstrip("+") + ")",
        )

    def around(kind: str, axes: str, most: int, radius: tuple[str, str]) -> GeneratedMap:
        """The envelope of circles or spheres whose centres are on a curve."""
        centre = {axis: drawn(2, most) for axis in axes}
        family = "+".join(f"({x}-{f})^2" for x, (f, _) in centre.items()) + f"-{radius[0]}^2"
        slope = "+".join(f"({x}-{f})*{df}" for x, (f, df) in centre.items())
        formulas = f"{family} = 0; diff({family}, t) = 0"
        if kind == "offset":
            (f, df), (g, dg) = centre.values()
            step = f"{radius[0]}/sqrt({df}^2+{dg}^2)"
            formulas = f"x = {f}+{dg}*{step}; y = {g}-{df}*{step}"
        return GeneratedMap(kind, formulas, "t", [family, f"{slope}+{radius[0]}*{radius[1]}"])

    distance = (str(chance.randint(1, 5)), "0")
    match seed % 6:
        case 0:
            return around("offset", "xy", 8, distance)
        case 1:
            return around("pipe", "xyz", 4, distance)
        case 2:
            return around("circles", "xy", 6, drawn(1, 3))
        case 3:
            (a, da), (b, db), (c, dc) = drawn(2, 12), drawn(2, 12), drawn(2, 12)
            line = f"{a}*x+{b}*y+{c}"
            formulas = f"{line} = 0; diff({line}, t) = 0"
            return GeneratedMap("lines", formulas, "t", [line, f"{da}*x+{db}*y+{dc}"])
    # A sum of roots over the x-axis, or roots in both coordinates.
    roots = [(s, chance.choice([2, 2, 3]), drawn(1, 3)[0]) for s in "abcd"[: chance.randint(2, 4)]]
    if seed % 6 == 4:
        values = ["t", "+".join(f"{chance.randint(1, 3)}*{s}" for s, _, _ in roots)]
    else:
        roots = roots[:2]
        values = [f"{drawn(1, 3)[0]}+a", f"{drawn(1, 2)[0]}*b+{chance.randint(0, 2)}*t"]
    formulas = "x = {}; y = {}".format(*values)
    for s, order, radicand in roots:
        formulas = re.sub(rf"\b{s}\b", f"{radicand}^(1/{order})", formulas)
    relations = [f"{s}^{order}-{radicand}" for s, order, radicand in roots]
    generators = relations + [f"x-({values[0]})", f"y-({values[1]})"]
    return GeneratedMap("roots", formulas, "".join(s for s, _, _ in roots) + "t", generators)


def iterated_resultants(given: GeneratedMap) -> str:
    """A script for PARI. Its result may have surplus factors, which it is not asked to remove."""
    *relations, first, second = given.generators
    steps = f"F = {first}; G = {second};"
    for s, relation in zip(given.eliminated, relations):
        for f in "FG":
            steps += f" if(poldegree({f}, {s}) > 0, {f} = polresultant({f}, {relation}, {s}));"
    return f"[{','.join(given.eliminated)},x,y,z]; {steps} print(polresultant(F, G, t))"


class Wide:
    def __init__(self, bench: Bench, folder: Path | None, stride: int) -> None:
        self.bench = ProcessorBench(**vars(bench))
        self.folder = folder
        self.stride = stride

    def contest(
        self, name: str, ours: Run, field: str, answers: dict[str, peers.Answer | None]
    ) -> Contest:
        done = {peer: a for peer, a in answers.items() if a and not a.run.timed_out}
        done = {peer: a for peer, a in done.items() if a.polynomials}
        if done and not ours.timed_out:
            own = fingerprint(ours.records()[0][field])
            for peer, answer in done.items():
                is_same = own == fingerprint(answer.polynomials)
                self.bench.require(is_same, f"{name}: {peer} differs")
        for answer in filter(None, answers.values()):
            answer.run.output.unlink()  # some take hundreds of megabytes
        times = {peer: answer.run.seconds for peer, answer in done.items()}
        return Contest(name, None if ours.timed_out else ours.seconds, times)

    def on_system(self, path: Path, order: str) -> Contest:
        system = read_symbolic_data(path)
        answers = {
            f"Singular's {method}": peers.singular(self.bench, system, steps, libraries=[])
            for method, steps in SINGULAR_STEPS[order].items()
        }
        if order == "grevlex":
            answers["msolve"] = peers.msolve(self.bench, system)
        ours = self.bench.tacit("groebner", self.bench.file(system.text()), "--order", order)
        contest = self.contest(path.stem, ours, "basis", answers)
        ours.output.unlink()
        return contest

    def require_divisor(self, name: str, ours: Run, resultant: Run) -> None:
        """The equation divides the resultant on a line, and so all but surely everywhere."""
        (f,) = ours.records()[0]["equations"]
        on_line = "substvec({}, [y, z], [3 * x + 1009, 7 * x - 997])"
        a, b = map(on_line.format, (resultant.output.read_text().strip(), f))
        test = peers.pari(replace(self.bench, patience=60), f"R = {a}; print(R && !(R % {b}))")
        is_multiple = test is not None and test.output.read_text().strip() == "1"
        self.bench.require(is_multiple, f"{name}: PARI differs")

    def on_map(self, name: str, given: GeneratedMap) -> Contest:
        ours = self.bench.tacit("implicitize", "-e", given.formulas)
        resultant = peers.pari(self.bench, given.script or iterated_resultants(given))
        times = {"PARI": resultant.seconds} if resultant and not resultant.timed_out else {}
        if resultant and times and not ours.timed_out:
            self.require_divisor(name, ours, resultant)
        kept = [axis for axis in "xyz" if axis in "".join(given.generators)]
        system = System([*given.eliminated, *kept], list(map(expanded, given.generators)))
        steps = f"ideal G = eliminate(I, {'*'.join(given.eliminated)})"
        # A slower peer cannot change the best time. The margin is for the timer's coarse ticks.
        limit = min([self.bench.patience, *(t + CLEAR_SECONDS for t in times.values())])
        answer = peers.singular(replace(self.bench, patience=limit), system, steps, libraries=[])
        contest = self.contest(name, ours, "equations", {"Singular": answer})
        return replace(contest, theirs=contest.theirs | times)

    def report(self, title: str, groups: dict[str, list[Contest]]) -> None:
        patience = self.bench.patience
        shares, losses = [], []
        for group, contests in groups.items():
            solved = [c for c in contests if c.ours or c.best]
            wins = sum((c.ours or patience) <= (c.best or patience) for c in solved)
            clear = [c for c in solved if c.is_clear_loss(patience)]
            counts = [len(contests), len(solved), sum(not c.best for c in solved)]
            counts += [sum(not c.ours for c in solved), wins, len(solved) - wins, len(clear)]
            shares.append([group, *map(str, counts)])
            for c in clear:
                own = duration(c.ours) if c.ours else f"> {duration(patience)}"
                peer = min(c.theirs, key=c.theirs.__getitem__)
                losses.append([group, c.name, own, peer, duration(c.theirs[peer])])
        heading = ["Inputs", "Count", "Solved", "By tacit alone", "By peers alone"]
        print_table(title, heading + ["tacit quicker", "A peer quicker", "Clearly so"], shares)
        print_table("Clear losses", ["Inputs", "Name", "tacit", "Peer", "Its time"], losses)

    def symbolic_data(self) -> None:
        if not self.folder or not shutil.which("Singular"):
            print("\nThe suite symbolic_data needs Singular, and --systems.")
            return
        paths = sorted(self.folder.glob("*.xml"))[:: self.stride]
        groups = {
            order: [self.on_system(path, order) for path in paths] for order in SINGULAR_STEPS
        }
        self.report("SymbolicData's systems over Q", groups)

    def generated_maps(self) -> None:
        groups: dict[str, list[Contest]] = {}
        for seed in range(0, MAP_COUNT, self.stride):
            given = generated_map(seed)
            groups.setdefault(given.kind, []).append(self.on_map(f"{given.kind} {seed}", given))
        self.report("Offsets, envelopes and maps with roots", groups)
