#include "geometry/pairs/sweep.hpp"

#include "algebra/arithmetic/ball.hpp"
#include "algebra/polynomial/operations.hpp"
#include "base/parallel.hpp"
#include "geometry/faces/nearest_point.hpp"
#include "geometry/surfaces/parametrization.hpp"
#include "geometry/surfaces/patch.hpp"

#include <limits>
#include <map>

namespace tacit::pairs {
namespace {

/// These keep the work below about a second: the size of a net that is implicitized, the degree of
/// a substitution, and that of the curve which is left of it.
constexpr std::size_t most_control_points = 25;
constexpr std::uint64_t most_substituted_degree = 64;
constexpr std::uint64_t most_curve_degree = 12;

/// The sweep goes along p = u + v / `slant`, so that the mirror images in a symmetric curve are met
/// one after the other. It reaches 1 / `slant` past the square.
constexpr long slant = 61;
/// A station is 2^-400 from its event, so arcs that are 1e-50 apart are still told from a turn.
constexpr unsigned long station_bits = 400;

const Rational& least_v() {
  static const Rational value(-1, slant);
  return value;
}

/// The real roots of a squarefree polynomial between two numbers that are none, ascending. Their
/// errors are far below the distance of a station from its event.
std::vector<Rational> roots_between(const Polynomial& f, const Rational& low,
                                    const Rational& high) {
  constexpr long bits = station_bits + 64;
  std::vector<Rational> roots;
  if (is_constant(f)) return roots;
  for (Ball rest : Ball::real_zeros(f, bits)) {
    if (rest.least_size() > 2) continue;
    Rational root;
    for (long taken = 0; taken < bits; taken += std::numeric_limits<double>::digits) {
      root += rest.nearest_double();
      rest = -rest.nearest_double() + rest;
    }
    if (low < root && root < high) roots.push_back(root);
  }
  return roots;
}

/// The part of the sweep between two events. There the curve is some graphs of v over p, which keep
/// their order (Collins's cylindrical decomposition).
struct Strip {
  Rational from;
  Rational to;
};

/// A curve in p and v. An event is a value of p where it turns, or leaves the range of v.
class PlaneCurve {
 public:
  /// For a squarefree polynomial in u and v.
  explicit PlaneCurve(const Polynomial& curve) {
    const Polynomial v = variable_polynomial(3, 1);
    const Polynomial scale = constant_polynomial(3, slant);
    const std::array image{scale * variable_polynomial(3, 0) - v, scale * v, scale};
    curve_ = primitive_part(shifted(substitute(homogenized(curve), image), 2, 0));
  }

  /// Nothing, unless each event is one simple turn or crossing.
  [[nodiscard]] std::optional<std::vector<Strip>> strips() const {
    const Polynomial turns = shifted(resultant(curve_, derivative(curve_, 1), 1), 1, 0);
    const Polynomial events =
        turns * with_last_at(curve_, least_v()) * with_last_at(curve_, 1 - least_v());
    const Rational first = 2 * least_v();
    const Rational last = 1 - 3 * least_v();
    if (with_last_at(events, first).is_zero() || with_last_at(events, last).is_zero() ||
        degree_in(curve_, 1) != curve_.degree())
      return std::nullopt;
    std::vector<Rational> places;
    for (const auto& [factor, multiplicity] : squarefree_factors(events)) {
      for (Rational& root : roots_between(factor, first, last)) {
        if (multiplicity > 1) return std::nullopt;
        places.push_back(std::move(root));
      }
    }
    const Rational gap = Rational(1) >> station_bits;
    std::vector<Strip> all{{first, last}};
    for (const Rational& place : places) {
      all.back().to = place - gap;
      all.push_back({place + gap, last});
    }
    const auto is_proper = [](const Strip& own) { return own.from < own.to; };
    return std::ranges::all_of(all, is_proper) ? std::optional(all) : std::nullopt;
  }

  /// The values of v, for a p that is no event.
  [[nodiscard]] std::vector<Rational> above(const Rational& p) const {
    return roots_between(with_variable_at(curve_, 0, p), least_v(), 1 - least_v());
  }

 private:
  Polynomial curve_;
};

/// Follows a curve on the parameters of one patch, and finds its places on the other.
class Sweep {
 public:
  Sweep(const PatchPair& pair, std::size_t side, const PlaneCurve& curve, const Control& control)
      : pair_(pair), side_(side), curve_(curve), control_(control) {}

  std::vector<Branch> branches(const std::vector<Strip>& strips) {
    std::vector<Rational> before;
    for (const Strip& strip : strips) {
      const std::size_t first = graphs_.size();
      const std::vector<Rational> after = curve_.above(strip.from);
      graphs_.resize(first + after.size());
      partners_.resize(2 * graphs_.size());
      if (&strip != &strips.front()) link(first, before, after);
      rows_.clear();
      if (!after.empty()) add_spans(strip, 0, 1, first);
      before = curve_.above(strip.to);
    }
    std::vector<Branch> all;
    for (const bool is_loop : {false, true}) {
      for (std::size_t end = 0; end < partners_.size(); ++end) {
        if (graphs_[end / 2].empty() || (partners_[end] && !is_loop)) continue;
        // The equation also holds on sheets of the surface that are not the patch.
        const auto is_on_both = [this](const Row& row) { return gap_at(row) <= pair_.tolerance; };
        const auto no_marks = [](const Span&) { return std::vector<double>(); };
        std::ranges::move(stretches_where({chain_from(end), is_loop}, no_marks, is_on_both),
                          std::back_inserter(all));
      }
    }
    return all;
  }

 private:
  /// Joins the graphs at an event. Those that come after it start at `first`. Graph k has the ends
  /// 2 k and 2 k + 1, in the order of the sweep.
  void link(std::size_t first, const std::vector<Rational>& before,
            const std::vector<Rational>& after) {
    std::array<std::vector<std::size_t>, 2> ends;
    for (std::size_t k = first - before.size(); k < first; ++k) ends[0].push_back(2 * k + 1);
    for (std::size_t k = first; k < graphs_.size(); ++k) ends[1].push_back(2 * k);
    const auto join = [this](std::size_t a, std::size_t b) {
      std::tie(partners_[a], partners_[b]) = std::pair(b, a);
    };
    const bool grows = after.size() > before.size();
    const std::vector<Rational>& values = grows ? after : before;
    std::vector<std::size_t>& more = ends.at(grows ? 1 : 0);
    const std::size_t surplus = more.size() - ends.at(grows ? 0 : 1).size();
    if (surplus == 1) {
      const bool is_below = values.front() + values.back() < 1;
      more.erase(is_below ? more.begin() : more.end() - 1);
    } else if (surplus == 2) {
      std::size_t turn = 0;
      for (std::size_t k = 1; k + 1 < values.size(); ++k) {
        if (values[k + 1] - values[k] < values[turn + 1] - values[turn]) turn = k;
      }
      join(more[turn], more[turn + 1]);
      const auto place = more.begin() + static_cast<std::ptrdiff_t>(turn);
      more.erase(place, place + 2);
    }
    for (std::size_t k = 0; k < more.size(); ++k) join(ends[0].at(k), ends[1].at(k));
  }

  /// It uses up the graphs that it passes.
  std::vector<Span> chain_from(std::size_t start) {
    std::vector<Span> chain;
    for (std::optional end = start; end && !graphs_[*end / 2].empty(); end = partners_[*end ^ 1U]) {
      Branch own{std::exchange(graphs_[*end / 2], {})};
      if (*end % 2 == 1) own.reverse();
      std::ranges::copy(own.spans, std::back_inserter(chain));
    }
    return chain;
  }

  [[nodiscard]] double gap_at(const Row& row) const {
    return norm(pair_.point_on(1 - side_, place_in(row)) - point_in(row));
  }

  /// With the nearest place on the other patch, or a little past it.
  [[nodiscard]] Row row_at(const Parameters& own) const {
    constexpr double margin = 1.0 / 16;
    constexpr int grid = 8;
    const Vector3 point = tangents_of(pair_.nets.at(side_), own).position;
    const auto at = [this](const Parameters& place) {
      return tangents_of(pair_.nets.at(1 - side_), place);
    };
    std::vector<Parameters> starts;
    for (int i = 0; i < grid; ++i) {
      for (int j = 0; j < grid; ++j) starts.push_back({(i + 0.5) / grid, (j + 0.5) / grid});
    }
    const Parameters start = std::ranges::min(
        starts, {}, [&](const Parameters& place) { return squared(at(place).position - point); });
    const Parameters other = descend(at, point, start, {-margin, 1 + margin, -margin, 1 + margin});
    const auto& [a, b] = side_ == 0 ? std::tie(own, other) : std::tie(other, own);
    return row_of(point, {a[0], a[1], b[0], b[1]});
  }

  /// A row for each graph. The share of the strip has slope 0 at both ends, so that the square root
  /// at a turn is smooth in t.
  const std::vector<Row>& rows_at(const Strip& strip, const Rational& t) {
    const auto [place, is_new] = rows_.try_emplace(t);
    if (!is_new) return place->second;
    checkpoint(control_);
    const Rational p = strip.from + (strip.to - strip.from) * t * t * (3 - 2 * t);
    for (const Rational& v : curve_.above(p))
      place->second.push_back(row_at({Rational(p - v / slant).get_d(), v.get_d()}));
    return place->second;
  }

  /// The cubic through four rows of one graph, at even steps.
  Span span_of(const Strip& strip, const Rational& from, const Rational& width, std::size_t k) {
    const auto row = [&](long third) { return rows_at(strip, from + width * third / 3).at(k); };
    const auto inner = [](const Row& a, const Row& b, const Row& c, const Row& d) {
      return -5.0 / 6 * a + 3 * b + -1.5 * c + 1.0 / 3 * d;
    };
    return {{row(0), inner(row(0), row(1), row(2), row(3)), inner(row(3), row(2), row(1), row(0)),
             row(3)}};
  }

  /// Whether a span is true to a row of its graph. Far from the other patch, its place there is not
  /// needed.
  [[nodiscard]] bool fits(const Span& span, double t, const Row& row) const {
    const Row guess = span.row(t);
    const auto miss = [&](std::size_t side) {
      return norm(pair_.point_on(side, place_in(guess)) - pair_.point_on(side, place_in(row)));
    };
    const bool is_far =
        gap_at(row) > 2 * norm(point_in(span[3]) - point_in(span[0])) + pair_.tolerance;
    return norm(point_in(guess) - point_in(row)) + miss(side_) + (is_far ? 0 : miss(1 - side_)) <
               pair_.tolerance / 8 &&
           (is_far || !span.grazes(patch_walls()));
  }

  /// Halves a range of t until the cubics of all graphs fit.
  void add_spans(const Strip& strip, const Rational& from, const Rational& width,
                 std::size_t first) {
    constexpr double narrowest = 0x1p-32;
    std::vector<Span> spans;
    bool is_fine = width <= Rational(1, 4);
    for (std::size_t k = 0; first + k < graphs_.size() && is_fine; ++k) {
      const Span& span = spans.emplace_back(span_of(strip, from, width, k));
      is_fine = width < narrowest || std::ranges::all_of(std::array{1, 3, 5}, [&](int sixths) {
                  return fits(span, sixths / 6.0, rows_at(strip, from + width * sixths / 6).at(k));
                });
    }
    if (is_fine) {
      for (std::size_t k = 0; k < spans.size(); ++k) graphs_[first + k].push_back(spans[k]);
      return;
    }
    add_spans(strip, from, width / 2, first);
    add_spans(strip, from + width / 2, width / 2, first);
  }

  const PatchPair& pair_;
  std::size_t side_;  ///< whose parameters the curve is in
  const PlaneCurve& curve_;
  const Control& control_;
  std::vector<std::vector<Span>> graphs_;
  std::vector<std::optional<std::size_t>> partners_;  ///< of their ends
  std::map<Rational, std::vector<Row>> rows_;         ///< of the strip in hand, by t
};

/// The equation of one patch on the parameters of another.
std::optional<Polynomial> pulled_back(const Patch& onto, const Patch& other,
                                      const EquationOf& equation_of, const Control& control) {
  if (std::get<BezierPatch>(other.data().shape).points.size() > most_control_points)
    return std::nullopt;
  const std::optional<Polynomial> equation = equation_of(other);
  const std::vector<Polynomial> point =
      parametrization_of(std::get<BezierPatch>(onto.data().shape)).homogeneous_coordinates();
  const std::uint64_t degree = std::ranges::max(point, {}, &Polynomial::degree).degree();
  if (!equation || equation->variable_count() + 1 != point.size() ||
      equation->degree() * degree > most_substituted_degree)
    return std::nullopt;
  return substitute(homogenized(*equation), point, control);
}

/// A multiple factor is a curve along which the patches are tangent.
std::optional<std::vector<Branch>> branches_of(const Polynomial& f, const PatchPair& pair,
                                               std::size_t side, const Control& control) {
  std::vector<Branch> all;
  if (is_constant(f)) return all;
  const std::vector<Factor> factors = squarefree_factors(f);
  Polynomial whole = constant_polynomial(2, 1);
  for (const Factor& factor : factors) whole = whole * factor.polynomial;
  if (whole.degree() > most_curve_degree || (factors.size() > 1 && !PlaneCurve(whole).strips()))
    return std::nullopt;
  for (const auto& [factor, multiplicity] : factors) {
    const PlaneCurve curve(factor);
    const std::optional<std::vector<Strip>> strips = curve.strips();
    if (!strips) return std::nullopt;
    for (Branch& branch : Sweep(pair, side, curve, control).branches(*strips)) {
      branch.is_tangent = multiplicity > 1;
      all.push_back(std::move(branch));
    }
  }
  return all;
}

}  // namespace

std::optional<std::vector<Branch>> swept_branches(const PatchPair& pair,
                                                  const std::array<const Patch*, 2>& patches,
                                                  const EquationOf& equation_of,
                                                  const Control& control) {
  // The patch with the smaller net has the simpler equation, as a rule.
  const std::size_t first = pair.nets[0].values.size() >= pair.nets[1].values.size() ? 0 : 1;
  for (const std::size_t side : {first, 1 - first}) {
    const std::optional<Polynomial> all =
        pulled_back(*patches.at(side), *patches.at(1 - side), equation_of, control);
    if (!all) continue;
    if (all->is_zero()) break;
    if (const auto branches = branches_of(*all, pair, side, control))
      return clipped(*branches, patch_walls(), is_within_borders);
  }
  return std::nullopt;
}

}  // namespace tacit::pairs
