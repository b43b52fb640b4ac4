#include "base/strings.hpp"
#include "implicit/matrix/proof.hpp"
#include "output/export/check_script.hpp"
#include "output/export/symbolic_code.hpp"
#include "output/records/describe.hpp"

#include <fmt/format.h>

namespace tacit {

const std::string_view python_matrix_logic = R"script(
# A matrix form. Its net Q lists the numerators and then the denominator W, each with the coefficient
# of s^i t^j at [i][j]. For F = Q - point * W, a column of moving planes holds the coefficients of a
# polynomial in s and t: that of a^p b^q in det(F(s, t), F(s, b), F(a, b)) / ((s - a) (t - b)), or a
# monomial times one F_k. A curve has det(F(s), F(a)) / (s - a). Each is zero where the point is
# Q(s, t), since F(s, t) is zero there.
def moving_planes(Q, point, columns):
    F = [[[c - x * w for c, w in zip(*rows)] for rows in zip(f, Q[-1])] for f, x in zip(Q, point)]
    m, n = len(Q[0]) - 1, len(Q[0][0]) - 1
    terms = [[(i, j, c) for i, row in enumerate(f) for j, c in enumerate(row) if c] for f in F]
    def bezout(f, g):  # By the powers of s, a and b.
        B = defaultdict(int)
        for (i, j, c), (k, l, d) in product(f, g):
            for e in range(min(i, k), max(i, k)): B[e, i + k - 1 - e, j + l] += c * d * (1 if i > k else -1)
        return B
    if n == 0: return [[B[i, p, 0] for p in columns] for B in [bezout(*terms)] for i in range(m)]
    N = 2 * m * n
    M = [[0] * (N + 3 * m * n) for _ in range(2 * N)]
    for k in range(3):
        for (i, j, c), ((e, p, q), d) in product(terms[k], bezout(terms[k - 2], terms[k - 1]).items()):
            if j and q < 2 * n: M[i + e + 2 * m * (j - 1)][2 * n * p + q] += c * d
        for (i, j, c), a, b in product(terms[k], range(m), range(n)):
            M[i + a + 2 * m * (j + b)][N + 3 * (a + m * b) + k] = c
    for i, j in product(reversed(range(N - 2 * m)), range(N)):  # This completes the division by t - b.
        if j % (2 * n): M[i][j] += M[i + 2 * m][j - 1]
    return [[row[j] for j in columns] for row in M[:N if max(columns) < N else 2 * N]]

def rank_modulo(rows, p):
    count = 0
    for k in range(len(rows[0])):
        if pivot := next((row for row in rows if row[k] % p), None):
            inverse, count = pow(pivot[k], -1, p), count + 1
            rows = [[(a - q * b) % p for a, b in zip(row, pivot)] for row in rows if row is not pivot
                    for q in [row[k] * inverse % p]]
    return count

def powers(a, b, d): return [a ** k * b ** (d - k) for k in range(d + 1)]

# Q at s = a / b and t = c / d, with the denominators cleared.
def net_at(Q, a, b, c, d):
    S, T = powers(a, b, len(Q[0]) - 1), powers(c, d, len(Q[0][0]) - 1)
    return [sum(s * sum(t * x for t, x in zip(T, row)) for s, row in zip(S, f)) for f in Q]

def proportional(left, right):
    a, b = next(((a, b) for a, b in zip(left, right) if a), (0, 0))
    return b != 0 and all(x * b == y * a for x, y in zip(left, right))

# Whether X is Q(s(u), t(v)) times a number, by a grid with more points than their degrees. The
# order -1 exchanges u and v.
def is_net_of(X, Q, inner, count, order):
    degrees = [len(Q[0]) - 1, len(Q[0][0]) - 1]
    inner = (inner + [[[0, 1], [1, 0]]] * 2)[:2]
    axes = [p for p in range(count) if any(e[p] for g in X for e in g if g[e])][::order]
    if len(axes) != len(Q) - 2: return False
    sizes = [max(e[p] for g in X for e in g) + 1 for p in range(count)]
    for p, d, (top, _) in zip(axes, degrees, inner): sizes[p] = max(sizes[p], d * (len(top) - 1) + 1)
    grid, left, right = list(product(*map(range, sizes))), [], []
    for point, row in zip(grid, zip(*(values(g, grid) for g in X))):
        left += row
        right += net_at(Q, *(sum(c * point[p] ** k for k, c in enumerate(f)) for p, own in zip(axes * 2, inner) for f in own))
    return proportional(left, right)

# A change of s and t that leaves Q as it is gives the rows at Q(s, t) one more relation: the
# monomials at the new s and t. With k independent relations besides the constant ones, the k-th
# power of the equation divides the determinant.
def has_power(Q, symmetries, relations, count, p, start):
    m, n = len(Q[0]) - 1, len(Q[0][0]) - 1
    image = lambda change, s, t: [a + b * s + c * t for a, b, c in change]
    changes = [[[0, 1, 0], [1, 0, 0], [0, 0, 1], [1, 0, 0]]] + symmetries
    first, *others = [[x for s, t in product(range(m + n + 1), repeat=2) for x in net_at(Q, *image(own, s, t))] for own in changes]
    monomials = [[x * y for y in powers(c, d, count // (2 * m) - 1) for x in powers(a, b, 2 * m - 1)]
                 for own in changes for a, b, c, d in [image(own, *start[:2])]]
    return all(proportional(first, own) for own in others) and rank_modulo(relations + monomials, p) == len(relations + monomials)

# Let R be the polynomials in s modulo p and h. If Q(s, t) lies on the line start + r * direction over
# R, then each f that vanishes on the image is zero there. If f(start) is not zero, its degree is
# therefore at least the number of independent powers of r.
def least_degree(Q, p, start, direction, h, top, bottom, inverse):
    if p < 2 or any(p % q == 0 for q in range(2, isqrt(p) + 1)) or len(h) < 2 or h[-1] % p == 0: return 0
    mul = lambda a, b: remainder(times(a, b), h, p)
    add = lambda a, b: remainder([x + y for x, y in zip_longest(a, b, fillvalue=0)], h, p)
    def at(f):
        value, power = [], [1]
        for column in reversed(list(zip(*f))):
            value, power = add(mul(value, top), mul([c % p for c in column], power)), mul(power, bottom)
        return mul(value, inverse)
    *point, one = map(at, Q)
    r = add(point[-1], [-start[-1]])
    if one != [1] or point != [add([a], mul([b], r)) for a, b in zip(start, direction)]: return 0
    powers = accumulate([r] * (len(h) - 2), mul, initial=[1])
    return rank_modulo([(f + [0] * len(h))[:len(h)] for f in powers], p)

# The determinant g vanishes on the image if the rows that are left out are constant combinations of
# the others. It is not zero at the line's start, and neither is its irreducible factor f that
# vanishes on the image. So g is a constant times a power of f that divides it, if the line shows that
# this power has g's degree.
def matrix_fault(X, point, Q, inner, symmetries, plane, rows, columns, degree, power, entries, relations, line):
    axes, r = list(range(len(X) - 1)), len(rows)
    if plane:
        if any(sum(c * g.get(e, 0) for c, g in zip(plane, X)) for g in X for e in g): return "plane"
        axes.remove(next(k for k, c in enumerate(plane) if c))
    X = [X[k] for k in axes] + X[-1:]
    if len(X) != len(Q) or not any(is_net_of(X, Q, inner, len(point), order) for order in (1, -1)): return "net"
    p, start = line[:2]
    M = moving_planes([[[c % p for c in row] for row in f] for f in Q], start, columns)
    if len(columns) != r or rank_modulo([M[i] for i in rows], p) < r: return "determinant"
    others = [i for i in range(len(M)) if i not in rows]
    if entries or others:  # The planes are affine in the point, so these points span them.
        E = [moving_planes(Q, [int(k == j) for j in axes], columns) for k in axes + [3]]
        if [[c[i] != 0 for i in others] for c in relations] != [[i == j for i in others] for j in others] \
                or any(sum(a * b for a, b in zip(c, column)) for c in relations for A in E for column in zip(*A)):
            return "substitution"
        part = lambda k: [[a - b * (k < 3) for a, b in zip(E[(axes + [3]).index(k)][i], E[-1][i])] for i in rows]
        if entries and entries != [part(k) if k in axes + [3] else [[0] * r] * r for k in range(4)]: return "entries"
    N = (len(Q[0]) - 1) * max(1, 2 * len(Q[0][0]) - 2)
    bound = len({j if j < N else j - (j - N) % 3 for j in columns})  # Three of Sylvester's count once.
    if power != len(symmetries) + 1 or symmetries and not has_power(Q, symmetries, relations * bool(others), len(M), p, start): return "power"
    if degree * power != bound or least_degree(Q, *line) < degree: return "irreducibility"
    if dimension(X, point) < len(X) - 2: return "rank"
)script";

std::string python_matrix(const Record& record, const Control& control) {
  const MatrixForm form = form_of(record);
  const MatrixRecipe& recipe = form.recipe();
  const matrix::LineSection line = matrix::section_for(recipe, control);
  const auto list = [](const auto& items) { return fmt::format("[{}]", fmt::join(items, ", ")); };
  matrix::Rows<Word> witness = line.witness;
  witness.resize(3);
  return fmt::format(
      "matrix=dict(Q={},\n        inner={}, symmetries={}, plane={}, rows={}, columns={},\n        "
      "degree={}, "
      "power={}, entries={},\n        relations={},\n        line=({}, {}, {}, {}, {}))",
      python_array(recipe.net), python_array(recipe.inner), python_array(recipe.symmetries),
      python_array(recipe.plane), list(recipe.rows), list(recipe.columns),
      record.degree.value_or(form.degree()), record.power.value_or(form.power()),
      python_array(record.matrix.value_or(std::vector<IntegerRows>())),
      python_array(matrix::relations_of_rows(recipe, control)), line.field.prime(),
      list(line.start), list(line.direction), list(line.roots), join(witness, ", ", list));
}

}  // namespace tacit
