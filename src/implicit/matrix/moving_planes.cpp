#include "implicit/matrix/moving_planes.hpp"

#include "base/parallel.hpp"

#include <tacit/errors.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace tacit::matrix {
namespace {

/// With `ResidueRing`, the two rings that the matrix is built in.
struct IntegerRing {
  using Number = Integer;
  /// Each entry sums products of a number from each F_k. Four matrices are kept.
  static double entry_bytes(std::span<const IntegerRows> f) {
    constexpr double overhead = 32;
    std::size_t limbs = 0;
    for (const IntegerRows& own : f) {
      for (const std::vector<Integer>& row : own) {
        for (const Integer& x : row) limbs = std::max(limbs, mpz_size(x.get_mpz_t()));
      }
    }
    return 4 * (overhead + static_cast<double>(f.size() * limbs * sizeof(mp_limb_t)));
  }
  static Integer negative(const Integer& a) { return -a; }
  static void add(Integer& sum, const Integer& a) { sum += a; }
  static void add_product(Integer& sum, const Integer& a, const Integer& b) {
    mpz_addmul(sum.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t());
  }
};

struct ResidueRing {
  using Number = Word;
  WordField field;
  /// Elimination makes copies.
  static double entry_bytes(std::span<const Rows<Word>> /*f*/) { return 4 * sizeof(Word); }
  [[nodiscard]] Word negative(Word a) const { return field.negate(a); }
  void add(Word& sum, Word a) const { sum = field.add(sum, a); }
  void add_product(Word& sum, Word a, Word b) const { add(sum, field.multiply(a, b)); }
};

void require_room(const Layout& layout, double entry_bytes) {
  constexpr double most_bytes = 2e9;
  const double bytes = std::pow(layout.dixon_size(), 2) * entry_bytes;
  if (bytes <= most_bytes) return;
  throw LimitError(
      fmt::format("the entries of a matrix of {} rows would take {:.1f} GB, above the limit of 2",
                  layout.dixon_size(), bytes / 1e9));
}

/// Adds factor * terms to the entries from `sums` on, for so many terms.
template <class Ring, class Number = typename Ring::Number>
void add_multiple(Ring ring, Number* sums, const Number& factor, const Number* terms,
                  std::size_t count) {
  if (factor == 0) return;
  for (std::size_t k = 0; k < count; ++k) ring.add_product(sums[k], factor, terms[k]);
}

/// (f(s, b) g(a, b) - g(s, b) f(a, b)) / (s - a). Row i holds the coefficient of s^i a^p b^q in
/// column p * width + q, for q below `width`.
template <class Ring, class Number = typename Ring::Number>
Rows<Number> bezout_matrix(Ring ring, const Rows<Number>& f, const Rows<Number>& g) {
  const auto [m, n] = Layout(f);
  const std::size_t width = std::max<std::size_t>(2 * n, 1);
  Rows<Number> rows(m, std::vector<Number>(m * width));
  for (std::size_t i = m; i-- > 0;) {
    if (i + 1 < m) std::copy_n(rows[i + 1].data(), (m - 1) * width, rows[i].data() + width);
    for (std::size_t l = 0; l <= n; ++l) {
      const Number minus_g = ring.negative(g[i + 1][l]);
      const std::size_t count = std::min(n + 1, width - l);
      for (std::size_t p = 0; p < m; ++p) {
        add_multiple(ring, &rows[i][p * width + l], f[i + 1][l], g[p].data(), count);
        add_multiple(ring, &rows[i][p * width + l], minus_g, f[p].data(), count);
      }
    }
  }
  return rows;
}

/// Expands the determinant along its first row, and divides by t - b from the top power of t down.
template <class Ring, class Number = typename Ring::Number>
Rows<Number> dixon_matrix(Ring ring, std::span<const Rows<Number>> f, const Control& control) {
  require_room(Layout(f[0]), Ring::entry_bytes(f));
  if (f.size() == 2) return bezout_matrix(ring, f[0], f[1]);
  const Layout layout(f[0]);
  const std::size_t size = layout.dixon_size();
  Rows<Number> rows(size, std::vector<Number>(size));
  for (std::size_t k = 0; k < 3; ++k) {
    const Rows<Number> cofactor = bezout_matrix(ring, f[(k + 1) % 3], f[(k + 2) % 3]);
    for (std::size_t j = 0; j < layout.n; ++j) {
      checkpoint(control);
      for (std::size_t i = 0; i <= layout.m; ++i) {
        for (std::size_t l = 0; l < layout.m; ++l)
          add_multiple(ring, rows[layout.row(i + l, j)].data(), f[k][i][j + 1], cofactor[l].data(),
                       size);
      }
    }
  }
  for (std::size_t row = size - 2 * layout.m; row-- > 0;) {
    const std::vector<Number>& above = rows[row + 2 * layout.m];
    for (std::size_t first = 0; first < size; first += 2 * layout.n) {
      for (std::size_t q = 1; q < 2 * layout.n; ++q)
        ring.add(rows[row][first + q], above[first + q - 1]);
    }
  }
  return rows;
}

/// Some columns of the whole matrix, from Dixon's part and from F. An empty F_k stands for zero.
template <class Number>
Rows<Number> columns_of(Rows<Number> dixon, std::span<const Rows<Number>> f, const Layout& layout,
                        const Places& columns) {
  Rows<Number> rows(layout.row_count(columns), std::vector<Number>(columns.size()));
  for (std::size_t c = 0; c < columns.size(); ++c) {
    if (columns[c] < dixon.size()) {
      for (std::size_t i = 0; i < dixon.size(); ++i) std::swap(rows[i][c], dixon[i][columns[c]]);
      continue;
    }
    const std::size_t monomial = (columns[c] - dixon.size()) / 3;
    const Rows<Number>& factor = f[(columns[c] - dixon.size()) % 3];
    for (std::size_t i = 0; i < factor.size(); ++i) {
      for (std::size_t j = 0; j <= layout.n; ++j)
        rows[layout.row(i + monomial % layout.m, j + monomial / layout.m)][c] = factor[i][j];
    }
  }
  return rows;
}

}  // namespace

void require_room_for_entries(const PowerNet& net) {
  require_room(Layout(net[0]), IntegerRing::entry_bytes(std::span(net).subspan(1)));
}

std::size_t Layout::row_count(const Places& columns) const {
  return dixon_size() * (std::ranges::max(columns) < dixon_size() ? 1 : 2);
}

std::size_t Layout::degree_bound(const Places& columns) const {
  std::size_t count = 0;
  std::size_t next_group = 0;
  for (const std::size_t column : columns) {
    count += column >= next_group ? 1 : 0;
    if (column >= dixon_size()) next_group = column - (column - dixon_size()) % 3 + 3;
  }
  return count;
}

std::vector<Rows<Word>> differences_at(const PowerNet& net, std::span<const Word> point,
                                       const WordField& field) {
  const Rows<Word> weights = reduced(net.back(), field);
  std::vector<Rows<Word>> f;
  for (std::size_t k = 0; k < point.size(); ++k) {
    Rows<Word>& own = f.emplace_back(reduced(net[k], field));
    for (std::size_t i = 0; i < own.size(); ++i)
      add_multiple(ResidueRing{field}, own[i].data(), field.negate(point[k]), weights[i].data(),
                   own[i].size());
  }
  return f;
}

Rows<Word> moving_planes_at(const PowerNet& net, const Places& columns, std::span<const Word> point,
                            const WordField& field, const Control& control) {
  const std::vector<Rows<Word>> f = differences_at(net, point, field);
  return columns_of<Word>(dixon_matrix<ResidueRing, Word>({field}, f, control), f, Layout(net[0]),
                          columns);
}

PowerNet differences_at(const PowerNet& net, std::span<const Integer> point) {
  PowerNet f(net.begin(), net.end() - 1);
  for (std::size_t k = 0; k < f.size(); ++k) {
    for (std::size_t i = 0; i < f[k].size(); ++i) {
      std::vector<Integer>& row = f[k][i];
      for (Integer& x : row) x *= point.back();
      add_multiple(IntegerRing{}, row.data(), Integer(-point[k]), net.back()[i].data(), row.size());
    }
  }
  return f;
}

IntegerRows moving_planes_at(const PowerNet& net, const Places& columns,
                             std::span<const Integer> point) {
  const PowerNet f = differences_at(net, point);
  return columns_of<Integer>(dixon_matrix<IntegerRing, Integer>({}, f, {}), f, Layout(net[0]),
                             columns);
}

Pencil moving_planes(const PowerNet& net, const Places& columns, const Control& control) {
  const std::size_t count = net.size() - 1;
  IntegerRows minus_weights = net.back();
  for (std::vector<Integer>& row : minus_weights) {
    for (Integer& x : row) x = -x;
  }
  // Dixon's part is alternating in the F_k, and each of Sylvester's columns is linear in one.
  Pencil pencil;
  for (std::size_t k = 0; k <= count; ++k) {
    PowerNet f(net.begin(), net.end() - 1);
    if (k < count) f[k] = minus_weights;
    IntegerRows dixon = dixon_matrix<IntegerRing, Integer>({}, f, control);
    for (std::size_t other = 0; other < count; ++other) {
      if (k < count && other != k) f[other].clear();
    }
    pencil.push_back(columns_of<Integer>(std::move(dixon), f, Layout(net[0]), columns));
  }
  return pencil;
}

}  // namespace tacit::matrix
