#include "certify/distance.hpp"

#include "arithmetic/crt.hpp"
#include "polynomial/terms.hpp"
#include "runtime/parallel.hpp"

#include <algorithm>
#include <map>

namespace tacit {
namespace {

using Powers = std::array<Exponent, 3>;

constexpr unsigned most_depth = 28;
constexpr std::size_t most_cells = 4000;
/// Covers the rounding of the few operations in one inequality, and of the length of e.
constexpr double safety = 1e-9;

std::vector<double> binomials(unsigned n) {
  std::vector<double> row{1};
  for (unsigned k = 1; k <= n; ++k) row.push_back(row.back() * (n - k + 1) / k);
  return row;
}

/// Multiplies or divides each coefficient by its two binomials. With them, a product of Bernstein
/// forms is a convolution.
Net<double> with_binomials(Net<double> net, bool is_removed) {
  const std::vector<double> along_u = binomials(net.m);
  const std::vector<double> along_v = binomials(net.n);
  auto value = net.values.begin();
  for (const double a : along_u) {
    for (const double b : along_v) {
      *value = is_removed ? *value / (a * b) : *value * (a * b);
      ++value;
    }
  }
  return net;
}

Net<double> convolution(const Net<double>& a, const Net<double>& b) {
  Net<double> product{a.m + b.m, a.n + b.n,
                      std::vector<double>(std::size_t{a.m + b.m + 1} * (a.n + b.n + 1))};
  for (std::size_t k = 0; k < b.values.size(); ++k) {
    const double factor = b.values[k];
    for (std::size_t i = 0; i <= a.m; ++i) {
      double* target = &product.values[(i + k / (b.n + 1)) * (product.n + 1) + k % (b.n + 1)];
      for (std::size_t j = 0; j <= a.n; ++j) target[j] += factor * a.values[i * (a.n + 1) + j];
    }
  }
  return product;
}

/// The net of X^i Y^j Z^k W^(degree - i - j - k), for each (i, j, k). Since |X|, |Y|, |Z| <= W
/// coefficient by coefficient, none exceeds the net of W^degree, and errors are relative to that.
std::map<Powers, Net<double>> monomial_nets(const HomogeneousPatch<double>& patch,
                                            unsigned degree) {
  HomogeneousPatch<double> factors;
  for (std::size_t k = 0; k < 4; ++k) factors.at(k) = with_binomials(patch.at(k), false);
  std::map<Powers, Net<double>> nets{{Powers{}, {0, 0, {1}}}};
  for (unsigned level = 0; level < degree; ++level) {
    std::map<Powers, Net<double>> next;
    for (const auto& [powers, net] : nets) {
      next.emplace(powers, convolution(net, factors[3]));
      for (std::size_t k = 0; k < 3 && total_degree(powers) == level; ++k) {
        Powers raised = powers;
        ++raised.at(k);
        if (!next.contains(raised)) next.emplace(raised, convolution(net, factors.at(k)));
      }
    }
    nets = std::move(next);
  }
  for (auto& [powers, net] : nets) net = with_binomials(std::move(net), true);
  return nets;
}

bool is_in_unit_cube(const HomogeneousPatch<double>& patch) {
  constexpr double least_weight = 1e-20;  // so that underflow stays far below the error bound
  for (std::size_t i = 0; i < patch[3].values.size(); ++i) {
    const double weight = patch[3].values[i];
    const auto is_inside = [&](const Net<double>& net) {
      return std::abs(net.values[i]) <= weight;
    };
    if (!(weight >= least_weight) || !std::ranges::all_of(patch, is_inside)) return false;
  }
  return true;
}

/// The coefficients times one power of two, so that the largest is about 1.
std::vector<double> rounded_coefficients(const Polynomial& f) {
  const auto bits = static_cast<long>(bit_length(one_norm(f)));
  std::vector<double> values;
  for (std::size_t t = 0; t < f.size(); ++t) {
    long exponent = 0;
    const double mantissa = mpz_get_d_2exp(&exponent, f.coefficient(t).get_mpz_t());
    values.push_back(std::ldexp(mantissa, static_cast<int>(std::max(exponent - bits, -2000L))));
  }
  return values;
}

/// The factor of x^(powers - order) in the derivative of x^powers of this order over its factorial.
double taylor_factor(ExponentSpan powers, const Powers& order) {
  double factor = 1;
  for (std::size_t k = 0; k < 3; ++k) {
    for (Exponent i = 0; i < order.at(k); ++i) factor = factor * (powers[k] - i) / (i + 1);
  }
  return factor;
}

}  // namespace

DistanceProver::DistanceProver(const LocalFrame& frame, const Polynomial& f) : frame_(frame) {
  const unsigned m = frame.patch()[0].m;
  const unsigned n = frame.patch()[0].n;
  is_usable_ = f.degree() >= 1 && f.degree() <= most_degree &&
               std::max(m, n) <= most_patch_degree && is_in_unit_cube(frame.patch());
  if (!is_usable_) return;
  const auto degree = static_cast<unsigned>(f.degree());
  const Polynomial local = frame.to_local(f);
  const std::vector<double> coefficients = rounded_coefficients(local);
  const std::map<Powers, Net<double>> nets = monomial_nets(frame.patch(), degree);

  // The roundings on the way to one coefficient of a cell: in each convolution with its inputs and
  // binomials, in the sum over the monomials, and in each halving. Each is at most 2^-52.
  const double roundings = degree * ((m + 1) * (n + 1) + 4 * (m + n) + 8) +
                           static_cast<double>(nets.size()) + 8 +
                           most_depth * degree * std::max(m, n);
  relative_error_ = 2 * roundings * 0x1p-52;

  const Net<double>& unit = root_[4] = nets.at({});
  for (const auto& [order, unused] : nets) {
    Net<double> net{unit.m, unit.n, std::vector<double>(unit.values.size())};
    double norm = 1e-30;  // stands for coefficients that underflow
    for (std::size_t t = 0; t < local.size(); ++t) {
      const ExponentSpan e = local.exponents(t);
      if (!divides(order, e)) continue;
      const double factor = coefficients[t] * taylor_factor(e, order);
      const std::vector<double>& term =
          nets.at({e[0] - order[0], e[1] - order[1], e[2] - order[2]}).values;
      for (std::size_t i = 0; i < term.size(); ++i) net.values[i] += factor * term[i];
      norm += std::abs(factor);
    }
    if (total_degree(order) <= 1) {
      const auto place = static_cast<std::size_t>(std::ranges::find(order, 1U) - order.begin());
      root_.at(place) = std::move(net);
      norms_.at(place) = norm;
      continue;
    }
    double bound = 0;
    for (std::size_t i = 0; i < net.values.size(); ++i)
      bound = std::max(bound, std::abs(net.values[i]) / unit.values[i]);
    higher_.push_back({order, bound + 2 * relative_error_ * norm});
  }
}

bool DistanceProver::holds(const Cell& cell, std::size_t first, std::size_t count,
                           double distance) const {
  Vector3 gradient{};
  for (std::size_t k = 0; k < 3; ++k) {
    for (std::size_t i = first; i < first + count; ++i) gradient[k] += cell.at(k).values[i];
  }
  const Vector3 step =
      distance * (1 - safety) *
      times(frame_.matrix(), normalized(transposed_times(frame_.matrix(), gradient)));

  double margin = norms_[3];
  std::array<std::array<double, most_degree + 1>, 3> powers{};
  for (std::size_t k = 0; k < 3; ++k) {
    margin += std::abs(step[k]) * norms_.at(k);
    powers.at(k)[0] = 1;
    for (std::size_t e = 1; e <= most_degree; ++e)
      powers.at(k).at(e) = powers.at(k).at(e - 1) * std::abs(step[k]);
  }
  margin *= 2 * relative_error_;
  for (const auto& [order, bound] : higher_)
    margin += bound * powers[0].at(order[0]) * powers[1].at(order[1]) * powers[2].at(order[2]);
  margin *= 1 + safety;

  for (std::size_t i = first; i < first + count; ++i) {
    const double rise = dot(step, {cell[0].values[i], cell[1].values[i], cell[2].values[i]});
    if (!(rise - std::abs(cell[3].values[i]) > margin * cell[4].values[i])) return false;
  }
  return true;
}

bool DistanceProver::is_within(double distance, const Control& control) const {
  if (!is_usable_ || !(distance > 0 && std::isfinite(distance))) return false;
  const std::size_t size = root_[0].values.size();
  const std::array<std::size_t, 4> corners{0, root_[0].n, size - 1 - root_[0].n, size - 1};
  std::vector<std::pair<Cell, unsigned>> open{{root_, 0}};
  for (std::size_t count = 0; !open.empty(); ++count) {
    const auto [cell, depth] = std::move(open.back());
    open.pop_back();
    if (holds(cell, 0, size, distance)) continue;
    checkpoint(control);
    // A corner's coefficient is a value, so no halving mends a failure there.
    const auto holds_at = [&, &nets = cell](std::size_t corner) {
      return holds(nets, corner, 1, distance);
    };
    if (depth == most_depth || count > most_cells || !std::ranges::all_of(corners, holds_at))
      return false;
    for (Cell& half : split(cell, depth % 2, 0.5)) open.emplace_back(std::move(half), depth + 1);
  }
  return true;
}

}  // namespace tacit
