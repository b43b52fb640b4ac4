#include "base/strings.hpp"
#include "output/export/check_script.hpp"
#include "output/export/symbolic_code.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <cstdint>
#include <numeric>
#include <tacit/control.hpp>
#include <tacit/polynomial.hpp>
#include <vector>
#include "algebra/arithmetic/primes.hpp"
#include "algebra/polynomial/residue_polynomial.hpp"
#include "algebra/polynomial/terms.hpp"
#include "base/parallel.hpp"

namespace tacit {
namespace {

/// A line a + b t modulo a prime, and what a polynomial is on it, by ascending powers of t.
struct LineWitness {
  std::uint64_t prime = 0;
  std::vector<std::uint64_t> start;
  std::vector<std::uint64_t> direction;
  std::vector<std::uint64_t> restriction;
};

/// Fills in the restriction, and tells whether it is irreducible and has the degree of f.
bool restricts_well(const Polynomial& f, LineWitness& line) {
  const WordField field(line.prime);
  const std::size_t count = f.degree() + 1;
  std::vector<Word> nodes(count);
  std::iota(nodes.begin(), nodes.end(), 0);
  std::vector<Word> values;
  std::vector<Word> point = line.start;
  for (std::size_t t = 0; t < count; ++t) {
    values.push_back(value_at(f, point, field));
    for (std::size_t v = 0; v < point.size(); ++v)
      point[v] = field.add(point[v], line.direction[v]);
  }
  const ResiduePolynomial g = ResiduePolynomial::through(nodes, values, line.prime);
  line.restriction = g.coefficients();
  line.restriction.resize(count);
  return g.has_simple_roots(count - 1) && g.factor_degrees().size() == 1;
}

/// A line on which f is irreducible and keeps its degree d. For a true equation about one line in d
/// serves, and for a false one the answer is any line.
LineWitness line_for(const Polynomial& f, const Control& control) {
  Random random(hash_of({&f, 1}));
  LineWitness line{std::max<std::uint64_t>(1000, f.degree()), {}, {}, {}};
  for (std::uint64_t attempt = 0; attempt < 40 * (f.degree() + 1); ++attempt) {
    checkpoint(control);
    do ++line.prime;
    while (!is_prime(line.prime));
    for (auto* vector : {&line.start, &line.direction}) {
      vector->resize(f.variable_count());
      std::ranges::generate(*vector, [&] { return random.below(line.prime); });
    }
    if (restricts_well(f, line)) break;
  }
  return line;
}

constexpr std::string_view python_heading = R"script(#!/usr/bin/env python
"""Proves implicit equations again. It needs only the standard library. The logic is at the end.

A net lists x, y, z and the weight of each control point. A map lists numerators, then their
denominator. Witnesses are checked, not trusted: a false one fails.
"""

CLAIMS = [
)script";

constexpr std::string_view python_logic = R"script(]

import re, sys
from collections import defaultdict
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate, product, zip_longest
from math import comb, isqrt, lcm

getattr(sys, "set_int_max_str_digits", int)(0)

def parse(text, names):  # A polynomial is a dictionary from exponents to integers.
    f = {}
    for sign, term in re.findall(r"([+-]?)([^+-]+)", text):
        c, e = -1 if sign == "-" else 1, [0] * len(names)
        for base, _, power in (factor.partition("^") for factor in term.split("*")):
            if base.isdigit(): c *= int(base) ** int(power or 1)
            else: e[names.index(base)] += int(power or 1)
        f[tuple(e)] = f.get(tuple(e), 0) + c
    return {e: c for e, c in f.items() if c}

def expand(net):  # The Bernstein sums of wx, wy, wz and w, in powers of u and v.
    m, n = len(net) - 1, len(net[0]) - 1
    P = {(a, b): [w * x, w * y, w * z, w] for a in range(m + 1) for b in range(n + 1)
         for x, y, z, w in [map(Fraction, net[a][b].split())]}
    scale = lcm(*(c.denominator for point in P.values() for c in point))
    return [{(i, j): comb(m, i) * comb(n, j) * sum(
        (-1) ** ((i - a + j - b) % 2) * comb(i, a) * comb(j, b) * int(scale * P[a, b][k]) for a, b in P)
        for i, j in P} for k in range(4)]

def values(f, points):  # Exactly, at each of the points.
    power = lru_cache(None)(lambda v, k: [point[v] ** k for point in points])
    def rest(terms, v):
        if v == len(points[0]): return [sum(c for _, c in terms)] * len(points)
        total = [0] * len(points)
        for k in {e[v] for e, _ in terms}:
            part = rest([term for term in terms if term[0][v] == k], v + 1)
            total = [s + a * b for s, a, b in zip(total, part, power(v, k))]
        return total
    return rest(list(f.items()), 0)

# Substitution. With f of degree d and the map X/W, G = W^d f(X/W) is a polynomial, whose degree in a
# parameter is at most d times the map's. If it vanishes on a grid with more points than that along
# each parameter, it is zero. So f vanishes on the image.
def vanishes(f, X, count):
    d = max(map(sum, f))
    grid = list(product(*(range(d * max(e[p] for g in X for e in g) + 1) for p in range(count))))
    homogeneous = {(*e, d - sum(e)): c for e, c in f.items()}
    return not any(any(values(homogeneous, list(zip(*(values(g, grid[k:k + 999]) for g in X)))))
                   for k in range(0, len(grid), 999))

# Rank. Where W is not 0, the rows (X, W) and their derivatives have one more than the Jacobian's
# rank, and the image has at least that dimension.
def dimension(X, point):
    at = lambda g: Fraction(values(g, [point])[0])
    slope = lambda g, p: {(*e[:p], e[p] - 1, *e[p + 1:]): c * e[p] for e, c in g.items() if e[p]}
    rows, rank = [list(map(at, X))] + [[at(slope(g, p)) for g in X] for p in range(len(point))], 0
    for k in range(len(X)):
        if pivot := next((row for row in rows if row[k]), None):
            rows, rank = [[a - row[k] / pivot[k] * b for a, b in zip(row, pivot)] for row in rows], rank + 1
    return rank - 1

def remainder(a, b, p):  # Polynomials in t modulo p are lists, by ascending powers.
    a = [c % p for c in a]
    while a and (not a[-1] or len(a) >= len(b)):
        q, low = a[-1] * pow(b[-1], -1, p), max(0, len(a) - len(b))
        a = a[:low] + [(c - q * e) % p for c, e in zip(a[low:-1], b)]
    return a

def times(a, b):
    c = [0] * (len(a) + len(b))
    for (i, x), (j, y) in product(enumerate(a), enumerate(b)): c[i + j] += x * y
    return c

# Irreducibility. Modulo a prime p > d, let g(t) be f on the line a + b t: d + 1 values show that. If g
# keeps the degree d, any factors of f give factors of g. But a factor of degree k would divide
# t^(p^k) - t, and g is coprime to that for each k up to d/2.
def irreducible(f, p, a, b, g):
    d = max(map(sum, f))
    on_line = values(f, [[x + t * y for x, y in zip(a, b)] for t in range(d + 1)])
    if p <= d or any(p % q == 0 for q in range(2, isqrt(p) + 1)) or len(g) != d + 1 or g[d] % p == 0 \
            or any((y - sum(c * t ** k for k, c in enumerate(g))) % p for t, y in enumerate(on_line)):
        return False
    h = [0, 1]
    for _ in range(d // 2):
        base, h = h, [1]
        for bit in bin(p)[2:]: h = remainder(times(times(h, h), base if bit == "1" else [1]), g, p)
        r, s = g, remainder([c - (k == 1) for k, c in enumerate(h + [0, 0])], g, p)
        while s: r, s = s, remainder(r, s, p)
        if len(r) > 1: return False
    return d > 0
)script";

constexpr std::string_view python_ending = R"script(
# An image of dimension n - 1 in n coordinates has a prime ideal with one generator. An irreducible f
# that vanishes on it is that generator. An image of dimension n has no equation.
def fault(kind, variables, equations, point, net=None, parameters=(), formulas=(), line=(), matrix=None, **_):
    X = expand(net) if net else [parse(text, parameters) for text in formulas]
    X, n, F = X[:len(variables)] + X[-1:], len(variables), [parse(text, variables) for text in equations]
    if not values(X[-1], [point])[0]: return "denominator"
    if matrix: return matrix_fault(X, point, **matrix)
    if not all(f and vanishes(f, X, len(point)) for f in F): return "substitution"
    if kind == "hypersurface" and not (len(F) == 1 and irreducible(F[0], *line)): return "irreducibility"
    if kind != "vanishing" and dimension(X, point) < n - len(F): return "rank"

failures = 0
for claim in CLAIMS:
    failed = "kind" in claim and fault(**claim)
    failures += bool(failed)
    verdict = f"FAILED: {failed}" if failed else "verified: " + claim["kind"] if "kind" in claim else "not checked"
    print(f"{claim['title']}: {verdict}" + ("; left out: " + claim["left_out"] if claim["left_out"] else ""), flush=True)
sys.exit(failures > 0)
)script";

std::string quoted_list(const std::vector<std::string>& texts) {
  return '[' + join(texts, ", ", [](const std::string& text) { return '"' + text + '"'; }) + ']';
}

std::string net_text(const BezierPatch& net) {
  std::string text;
  for (std::size_t i = 0; i <= net.m; ++i) {
    const auto spell = [](const ControlPoint& own) {
      return fmt::format("\"{} {}\"",
                         join(own.position, " ", [](const Rational& x) { return x.get_str(); }),
                         own.weight.get_str());
    };
    text += "\n        [" +
            join(std::span(net.points).subspan(i * (net.n + 1), net.n + 1), ", ", spell) + "],";
  }
  return text;
}

std::string python_claim(const Claim& claim, const Control& control) {
  constexpr std::array kinds{"hypersurface", "whole space", "vanishing", "", "matrix form"};
  if (claim.kind == Claim::Kind::nothing || !claim.relations.empty()) {
    return fmt::format(
        "  dict(title=\"{}\", left_out=\"{}\"),\n", claim.title,
        claim.kind == Claim::Kind::nothing
            ? claim.left_out
            : "all, since its parameters have relations; the script for Singular takes those");
  }
  std::string text = fmt::format(
      "  dict(equations={},\n       title=\"{}\", kind=\"{}\", left_out=\"{}\", variables={},\n  "
      "     ",
      quoted_list(spelled(claim.equations, claim.variables)), claim.title,
      kinds.at(static_cast<std::size_t>(claim.kind)), claim.left_out, quoted_list(claim.variables));
  text += claim.net ? fmt::format("net=[{}]", net_text(*claim.net))
                    : fmt::format("parameters={}, formulas={}", quoted_list(claim.parameters),
                                  quoted_list(spelled(claim.map, claim.parameters)));
  text += fmt::format(",\n       point=[{}]", fmt::join(claim.point, ", "));
  if (claim.kind == Claim::Kind::hypersurface) {
    const LineWitness line = line_for(claim.equations.front(), control);
    text += fmt::format(", line=({}, [{}], [{}], [{}])", line.prime, fmt::join(line.start, ", "),
                        fmt::join(line.direction, ", "), fmt::join(line.restriction, ", "));
  }
  if (claim.record != nullptr) text += ",\n       " + python_matrix(*claim.record, control);
  return text + "),\n";
}

}  // namespace

const CheckLanguage checks_in_python{
    python_heading, python_claim,
    [] { return fmt::format("{}{}{}", python_logic, python_matrix_logic, python_ending); }};

}  // namespace tacit
