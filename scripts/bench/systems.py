"""Families of polynomial systems and patches, generated at any size."""

import random
from dataclasses import dataclass
from pathlib import Path

from .algebra import ONE, Polynomial, add, lines_of, multiply, spell, subtract, variable


@dataclass(frozen=True)
class System:
    variables: list[str]
    generators: list[str]

    def text(self, characteristic: int = 0) -> str:
        """In msolve's format."""
        return (
            f"{','.join(self.variables)}\n{characteristic}\n" + ",\n".join(self.generators) + "\n"
        )


def read_system(path: Path) -> System:
    names, _, *rest = lines_of(path)
    return System(names.split(","), "".join(rest).split(","))


def graph_system(generators: list[Polynomial]) -> System:
    """The parameters first, then x, y and z."""
    names = {name for f in generators for monomial in f for name, _ in monomial}
    return System(sorted(names - set("xyz")) + list("xyz"), list(map(spell, generators)))


def total(summands: list[Polynomial]) -> Polynomial:
    result: Polynomial = {}
    for f in summands:
        result = add(result, f)
    return result


def cyclic(n: int, is_homogeneous: bool = False) -> System:
    names = [f"x{i + 1}" for i in range(n)]
    x = [variable(name) for name in names] * 2
    sums = [total([multiply(*x[i : i + k]) for i in range(n)]) for k in range(1, n)]
    last = subtract(multiply(*x[:n]), multiply(*[variable("h")] * n) if is_homogeneous else ONE)
    return System(names + ["h"] * is_homogeneous, list(map(spell, sums + [last])))


def katsura(n: int) -> System:
    """In n unknowns."""
    names = [f"x{i}" for i in range(n)]
    x = {i: variable(names[abs(i)]) for i in range(1 - n, n)}
    quadrics = [
        subtract(total([multiply(x[i], x[k - i]) for i in x if k - i in x]), x[k])
        for k in range(n - 1)
    ]
    return System(names, list(map(spell, [subtract(total(list(x.values())), ONE)] + quadrics)))


def random_patch(m: int, n: int, digits: int) -> str:
    """A BPT file whose coordinates have so many decimals."""
    generator = random.Random(f"{m} {n} {digits}")
    rows = (
        " ".join(f"0.{generator.randrange(10**digits):0{digits}d}" for _ in "xyz")
        for _ in range((m + 1) * (n + 1))
    )
    return f"1\n{m} {n}\n" + "\n".join(rows) + "\n"


def repeated_patches(path: Path, count: int) -> str:
    """A BPT file that cycles through the bicubic patches of another."""
    rows = lines_of(path)[1:]
    return f"{count}\n" + "".join(rows[i % len(rows)] + "\n" for i in range(17 * count))
