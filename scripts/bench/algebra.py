"""Just enough exact polynomial arithmetic to write peers' inputs and compare their outputs."""

import ast
import re
import sys
from fractions import Fraction
from math import comb, gcd, lcm
from pathlib import Path

if hasattr(sys, "set_int_max_str_digits"):
    sys.set_int_max_str_digits(0)

Monomial = tuple[tuple[str, int], ...]
Polynomial = dict[Monomial, Fraction]
Quotient = tuple[Polynomial, Polynomial]
Fingerprint = frozenset[frozenset[tuple[Monomial, int]]]

ONE: Polynomial = {(): Fraction(1)}


def variable(name: str) -> Polynomial:
    return {((name, 1),): Fraction(1)}


def add(f: Polynomial, g: Polynomial, factor: Fraction = Fraction(1)) -> Polynomial:
    """f + factor * g."""
    total = dict(f)
    for monomial, c in g.items():
        total[monomial] = total.get(monomial, Fraction(0)) + factor * c
    return {monomial: c for monomial, c in total.items() if c}


def subtract(f: Polynomial, g: Polynomial) -> Polynomial:
    return add(f, g, Fraction(-1))


def multiply(*factors: Polynomial) -> Polynomial:
    product = ONE
    for g in factors:
        total: Polynomial = {}
        for a, c in product.items():
            for b, d in g.items():
                powers = dict(a)
                for name, power in b:
                    powers[name] = powers.get(name, 0) + power
                monomial = tuple(sorted(powers.items()))
                total[monomial] = total.get(monomial, Fraction(0)) + c * d
        product = {monomial: c for monomial, c in total.items() if c}
    return product


def integer_terms(f: Polynomial) -> list[tuple[Monomial, int]]:
    scale = lcm(*(c.denominator for c in f.values()))
    return sorted((monomial, int(c * scale)) for monomial, c in f.items())


def spell(f: Polynomial) -> str:
    """An integer multiple of f, in a syntax that every peer reads."""
    terms = (
        f"{c:+d}" + "".join(f"*{name}^{power}" for name, power in monomial)
        for monomial, c in integer_terms(f)
    )
    return "".join(terms).lstrip("+")


def parse_expanded(text: str) -> Polynomial:
    f: Polynomial = {}
    for sign, term in re.findall(r"([+-]?)([^+-]+)", "".join(text.split())):
        c, powers = Fraction(-1 if sign == "-" else 1), {}
        for factor in term.split("*"):
            name, _, power = factor.partition("^")
            if name[0].isdigit():
                c *= Fraction(name)
            elif power != "0":
                powers[name] = int(power or 1)
        f[tuple(sorted(powers.items()))] = c
    return f


def fingerprint(texts: list[str], modulus: int = 0) -> Fingerprint:
    """Equal for lists of polynomials that differ only in order and by constant factors."""
    rows = set()
    for terms in (integer_terms(parse_expanded(text)) for text in texts):
        if modulus:
            inverse = pow(terms[0][1], -1, modulus)
            rows.add(frozenset((m, c * inverse % modulus) for m, c in terms))
        else:
            content = gcd(*(c for _, c in terms)) * (1 if terms[0][1] > 0 else -1)
            rows.add(frozenset((m, c // content) for m, c in terms))
    return frozenset(rows)


def evaluate(node: ast.expr) -> Quotient:
    if isinstance(node, ast.Constant):
        return add({}, ONE, Fraction(str(node.value))), ONE
    if isinstance(node, ast.Name):
        return variable(node.id), ONE
    if isinstance(node, ast.UnaryOp) and isinstance(node.op, ast.USub):
        above, below = evaluate(node.operand)
        return subtract({}, above), below
    assert isinstance(node, ast.BinOp), "only + - * / ^ are understood"
    (a, b), (c, d) = evaluate(node.left), evaluate(node.right)
    if isinstance(node.op, ast.Pow):
        return multiply(*[a] * int(c.get((), 0))), multiply(*[b] * int(c.get((), 0)))
    if isinstance(node.op, ast.Mult):
        return multiply(a, c), multiply(b, d)
    if isinstance(node.op, ast.Div):
        return (
            (add({}, multiply(a, d), 1 / c[()]), b)
            if set(c) == {()}
            else (multiply(a, d), multiply(b, c))
        )
    sign = Fraction(1 if isinstance(node.op, ast.Add) else -1)
    return add(multiply(a, d), multiply(c, b), sign), multiply(b, d)


def expanded(text: str) -> str:
    """A polynomial without brackets."""
    return spell(evaluate(ast.parse(text.replace("^", "**"), mode="eval").body)[0])


def lines_of(path: Path) -> list[str]:
    lines = (line.partition("#")[0].strip() for line in path.read_text().splitlines())
    return [line for line in lines if line]


def formula_ideal(path: Path) -> list[Polynomial]:
    """The ideal of the graph of x, y, z, with r as the reciprocal of a common denominator."""
    generators, poles = [], ONE
    for line in lines_of(path):
        name, formula = map(str.strip, line.split("="))
        above, below = evaluate(ast.parse(formula.replace("^", "**"), mode="eval").body)
        generators.append(subtract(multiply(variable(name), below), above))
        poles = below if below != ONE else poles
    return generators + ([subtract(multiply(variable("r"), poles), ONE)] if poles != ONE else [])


def bernstein(name: str, degree: int, k: int) -> Polynomial:
    t = variable(name)
    return add(
        {}, multiply(*[t] * k, *[subtract(ONE, t)] * (degree - k)), Fraction(comb(degree, k))
    )


def patch_ideals(path: Path) -> list[list[Polynomial]]:
    """The ideal of the graph of each patch in a BPT file without weights."""
    rows = iter(line.split() for line in lines_of(path)[1:])
    ideals = []
    for header in rows:
        m, n = map(int, header)
        generators = [variable(name) for name in "xyz"]
        for i in range(m + 1):
            for j in range(n + 1):
                basis = multiply(bernstein("u", m, i), bernstein("v", n, j))
                generators = [add(f, basis, -Fraction(c)) for f, c in zip(generators, next(rows))]
        ideals.append(generators)
    return ideals
