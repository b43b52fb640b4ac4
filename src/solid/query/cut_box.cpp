#include "solid/query/cut_box.hpp"

#include "base/parallel.hpp"
#include "geometry/measure/quadrature.hpp"
#include "solid/query/rule_walk.hpp"

namespace tacit::solid {
namespace {

/// The volume, the area and the flux.
using Sums = measure::Integrals<5>;

/// Kronrod's rule of five points, on halves for as long as Gauss's of two is far from it. Between
/// its stops an integrand is nearly a polynomial, so a longer rule would be wasted.
template <class Integrand>
Sums integral_of(const Integrand& f, double from, double to, double accuracy, int halvings = 14) {
  const auto [whole, error] = measure::gauss_kronrod<5>(f, from, to);
  if (halvings == 0 || error <= accuracy) return whole;
  Sums sum = integral_of(f, from, (from + to) / 2, accuracy, halvings - 1);
  sum.add(1, integral_of(f, (from + to) / 2, to, accuracy, halvings - 1));
  return sum;
}

/// By Newton's method from the middle of a box, if it ends in the box.
std::optional<Vector3> common_zero(const std::array<const Trivariate*, 3>& all, const Bounds& box) {
  const double size = box.diagonal();
  Vector3 point = box.centre();
  for (int pass = 0; pass < 12; ++pass) {
    Matrix3 rows;
    Vector3 values;
    for (std::size_t k = 0; k < 3; ++k) values[k] = all.at(k)->at(point, rows.at(k));
    const Vector3 step = 1 / determinant(rows) * transposed_times(cofactors(rows), values);
    point = point - step;
    if (!(norm(point - box.centre()) < 4 * size)) break;
    if (norm(step) < 1e-5 * size)
      return box.widened(1e-9 * size).contains(point) ? std::optional(point) : std::nullopt;
  }
  return std::nullopt;
}

}  // namespace

/// What a sweep takes of the boundary.
enum class BoundaryShare : std::uint8_t {
  nothing,
  /// Its own component of the flux, and the square of the normal's as a share of the area. The
  /// sweeps along three axes add up to the whole.
  along_lines,
  whole,  ///< if the lines are nowhere near to tangent
};

/// The integrals by lines along the last of three axes. They give the whole volume.
class CutBox::Sweep {
 public:
  /// With 2 or 3 `nodes`, Gauss's rule of that many is known to serve. With 0, the rule adapts.
  Sweep(const CutBox& cut, const Axes& axes, unsigned nodes, double accuracy, BoundaryShare share)
      : cut_(cut),
        box_(cut.box_),
        x_(axes[0]),
        y_(axes[1]),
        z_(axes[2]),
        nodes_(nodes),
        accuracy_(accuracy),
        share_(share) {}

  [[nodiscard]] Cut run() const {
    std::vector<double> stops;
    for (const std::size_t corner : {0U, 1U, 2U, 3U}) {
      Vector3 start = box_.low;
      if (corner % 2 == 1) start[y_] = box_.high[y_];
      if (corner / 2 == 1) start[z_] = box_.high[z_];
      add_roots(start, x_, stops);
    }
    for (const std::size_t axis : {y_, z_}) {
      for (const Vector3& corner : {box_.low, box_.high})
        add_meetings(wall_at(axis, corner[axis]), 0, x_, stops);
    }
    for (std::size_t k = 0; k < cut_.entries_.size(); ++k)
      add_meetings(*cut_.entries_[k].polynomial, k + 1, x_, stops);
    std::vector<double> room;
    const auto [volume, area, along_x, along_y, along_z] =
        between(stops, x_, accuracy_, [&](double x) { return slice_at(x, room); }).values;
    return {volume, area / thickness_, Vector3{along_x, along_y, along_z} / thickness_};
  }

 private:
  void add_roots(const Vector3& start, std::size_t axis, std::vector<double>& stops) const {
    for (const auto& [f, number] : cut_.entries_) {
      const Roots roots = f->roots(start, Frame().axes.at(axis), 0, box_.high[axis] - start[axis]);
      for (unsigned k = 0; k < roots.count; ++k) stops.push_back(start[axis] + roots.at.at(k));
    }
  }

  /// Where two of the polynomials from a place on vanish with a third.
  void add_meetings(const Trivariate& third, std::size_t first, std::size_t axis,
                    std::vector<double>& stops) const {
    const std::vector<Entry>& all = cut_.entries_;
    for (std::size_t i = first; i < all.size(); ++i) {
      for (std::size_t j = i + 1; j < all.size(); ++j) {
        if (const auto point = common_zero({all[i].polynomial, all[j].polynomial, &third}, box_))
          stops.push_back(std::clamp((*point)[axis], box_.low[axis], box_.high[axis]));
      }
    }
  }

  template <class Integrand>
  [[nodiscard]] Sums between(std::vector<double>& stops, std::size_t axis, double accuracy,
                             const Integrand& f) const {
    stops.insert(stops.end(), {box_.low[axis], box_.high[axis]});
    std::ranges::sort(stops);
    Sums sum;
    for (std::size_t k = 1; k < stops.size(); ++k) {
      if (!(stops[k] - stops[k - 1] > 1e-10 * (stops.back() - stops.front()))) continue;
      sum.add(1, nodes_ == 2   ? measure::gauss<2>(f, stops[k - 1], stops[k])
                 : nodes_ == 3 ? measure::gauss<3>(f, stops[k - 1], stops[k])
                               : integral_of(f, stops[k - 1], stops[k], accuracy));
    }
    return sum;
  }

  [[nodiscard]] Sums slice_at(double x, std::vector<double>& stops) const {
    stops.clear();
    Vector3 start = box_.low;
    start[x_] = x;
    for (const double z : {box_.high[z_], box_.low[z_]}) {
      start[z_] = z;
      add_roots(start, y_, stops);
    }
    if (cut_.entries_.size() > 1) add_meetings(wall_at(x_, x), 0, y_, stops);
    return between(stops, y_, accuracy_ / (box_.high[x_] - box_.low[x_]), [&](double y) {
      start[y_] = y;
      return line_from(start);
    });
  }

  [[nodiscard]] Sums line_from(const Vector3& start) const {
    const Vector3 direction = Frame().axes.at(z_);
    const auto roots_of = [&](std::uint32_t polynomial, double from, double to) {
      return cut_.entries_[polynomial].polynomial->roots(start, direction, from, to);
    };
    Sums sum;
    bool was_inside = false;
    const auto add = [&](bool is_inside, const Stretch& own) {
      if (is_inside) sum.values[0] += own.to - own.from;
      const bool changes = is_inside != was_inside;
      was_inside = is_inside;
      if (changes && share_ != BoundaryShare::nothing && own.polynomial != none &&
          cut_.entries_[own.polynomial].number != none) {
        const Trivariate& f = *cut_.entries_[own.polynomial].polynomial;
        const Vector3 normal = normalized(f.gradient_at(start + own.from * direction));
        const bool is_whole = share_ == BoundaryShare::whole;
        sum.values[1] += thickness_ * std::abs(is_whole ? 1 / normal[z_] : normal[z_]);
        const Vector3 flux = is_whole ? normal / normal[z_] : direction;
        for (std::size_t k = 0; k < 3; ++k)
          sum.values.at(2 + k) += (is_inside ? -thickness_ : thickness_) * flux[k];
      }
      return true;
    };
    follow_rule(cut_.tests_, cut_.root_, {0, box_.high[z_] - box_.low[z_]}, roots_of, add);
    return sum;
  }

  const CutBox& cut_;
  const Bounds& box_;
  std::size_t x_;
  std::size_t y_;
  std::size_t z_;
  unsigned nodes_;
  double accuracy_;
  BoundaryShare share_;
  /// Areas are integrated times this, so they may be off by 50 times the share that the volume may.
  double thickness_ = box_.diagonal() / 50;
};

template <class EntryOf>
Rule CutBox::pruned(std::span<const Test> tests, Rule rule, const EntryOf& entry_of) {
  if (rule.is_answer()) return rule;
  const Test& test = tests[rule.number()];
  const Entry entry = entry_of(test.polynomial);
  const auto known =
      std::ranges::find(signs_, test.polynomial, &std::pair<std::uint32_t, int>::first);
  const int sign = known != signs_.end()
                       ? known->second
                       : signs_
                             .emplace_back(test.polynomial,
                                           local_.sign(entry.polynomial->about(local_.centre())))
                             .second;
  if (sign != 0) return pruned(tests, test.next.at(sign > 0 ? 1 : 0), entry_of);
  const Rule below = pruned(tests, test.next[0], entry_of);
  return add_test(entry, below, pruned(tests, test.next[1], entry_of));
}

CutBox::CutBox(const Rules& rules, Rule rule, const Bounds& box) : box_(box), local_(box) {
  root_ = pruned(rules.tests, rule, [&](std::uint32_t k) {
    return Entry{&rules.polynomials[k], k};
  });
}

CutBox::CutBox(const CutBox& whole, const Bounds& box) : box_(box), local_(box) {
  root_ = pruned(whole.tests_, whole.root_, [&](std::uint32_t k) { return whole.entries_[k]; });
}

void CutBox::keep_below(const Trivariate& limit) {
  const int sign = local_.sign(local_.local(limit));
  if (sign >= 0)
    root_ = sign > 0 ? Rule::answer(0) : add_test({&limit, none}, root_, Rule::answer(0));
}

Rule CutBox::add_test(const Entry& entry, Rule below, Rule above) {
  if (below == above) return below;
  const auto place = [](auto& list, const auto& item) {
    const auto found = static_cast<std::uint32_t>(std::ranges::find(list, item) - list.begin());
    if (found == list.size()) list.push_back(item);
    return found;
  };
  return {place(tests_, Test{place(entries_, entry), {below, above}}) << 1};
}

CutBox::Accuracy CutBox::accuracy_for(double volume, std::span<const Role> roles,
                                      double tolerance) const {
  // A fit is itself off by about a tenth of the tolerance.
  constexpr double layer_share = 0.01;
  const auto is_fit = [&](const Entry& entry) {
    return entry.number != none && roles[entry.number].is_fit;
  };
  const auto fits_first_face = [&](const Entry& entry) {
    return is_fit(entry) && roles[entry.number].face == roles[entries_.front().number].face;
  };
  return {volume, std::ranges::any_of(entries_, is_fit) ? layer_share * tolerance : 0,
          std::ranges::all_of(entries_, fits_first_face)};
}

/// The least ratio of two slopes of a polynomial along the last axis, or along the second in a wall
/// across the last. It is 0 if a line of the sweep may touch the zeros, and 1 for planes.
double CutBox::evenness_along(const Axes& axes) const {
  const auto ratio = [](const LocalBox& box, const Trivariate& f, std::size_t axis) {
    const auto [low, high] = box.slopes(f, Frame().axes.at(axis));
    if (low * high > 0) return std::min(low / high, high / low);
    const Vector3 variations = box.variations(f);
    return variations[axis] <= 1e-10 * norm(variations) ? 1.0 : 0.0;  // the lines run along them
  };
  double least = 1;
  for (const auto& [f, number] : entries_) {
    if (f->degree == 1 || least == 0) continue;
    least = std::min(least, ratio(local_, f->about(local_.centre()), axes[2]));
    for (const double level : {box_.low[axes[2]], box_.high[axes[2]]}) {
      Bounds side = box_;
      side.low[axes[2]] = side.high[axes[2]] = level;
      const LocalBox wall(side);
      const Trivariate own = f->about(wall.centre());
      if (wall.sign(own) == 0) least = std::min(least, ratio(wall, own, axes[1]));
    }
  }
  return least;
}

/// Whether lines along an axis cross the zeros of all of the part's polynomials at a good angle.
bool CutBox::is_steep_along(std::size_t axis) const {
  constexpr double least_cosine = 0.1;
  return std::ranges::all_of(entries_, [&](const Entry& entry) {
    const Trivariate f = entry.polynomial->about(local_.centre());
    const auto [low, high] = local_.slopes(f, Frame().axes.at(axis));
    return entry.number == none || std::max(low, -high) > least_cosine * norm(f.linear_part());
  });
}

Cut CutBox::integrals(const Accuracy& accuracy, bool with_boundary, const Control& control) const {
  constexpr double share = 2e-6;  // for a rule of lower order than the one that is used
  // That of a box which is still halved. A wire may have much area and next to no volume.
  const double least_share = with_boundary ? 1e-12 : 1e-7;
  // Above this evenness, the nearest singularity is some widths of the box away.
  constexpr double even = 0.8;
  // Below this, it is so near that two rules may agree and both be wrong.
  constexpr double uneven = 0.25;
  if (root_.is_answer()) return {root_.number() * box_.volume()};
  checkpoint(control);
  Vector3 steepness{};
  Vector3 variations{};
  bool has_curves = false;
  for (const auto& [f, number] : entries_) {
    const Trivariate own = f->about(local_.centre());
    const Vector3 gradient = normalized(own.linear_part());
    for (std::size_t k = 0; k < 3; ++k)
      steepness[k] += (f->degree > 1 ? 1 : 1e-3) * std::sqrt(std::abs(gradient[k]));
    if (f->degree > 1) variations = variations + normalized(local_.variations(own));
    has_curves = has_curves || f->degree > 1;
  }
  Axes axes{0, 1, 2};
  std::ranges::sort(axes, {}, [&](std::size_t k) { return steepness[k]; });
  const double evenness = evenness_along(axes);
  const Vector3 sides = box_.high - box_.low;
  const double error = std::max(share * std::min(accuracy.volume, 8 * box_.volume()),
                                accuracy.layer * box_.volume() / std::ranges::max(sides));
  if (evenness < uneven && box_.volume() > std::max(least_share * accuracy.volume, error)) {
    const std::size_t axis = std::ranges::max(
        axes, {}, [&](std::size_t k) { return variations[k] > 1e-9 ? sides[k] : 0; });
    const std::array halves = parts_of(box_, axis, local_.centre()[axis]);
    Cut sum = CutBox(*this, halves[0]).integrals(accuracy, with_boundary, control);
    sum.add(1, CutBox(*this, halves[1]).integrals(accuracy, with_boundary, control));
    return sum;
  }
  const bool is_plain = (entries_.size() == 1 || accuracy.is_one_face) &&
                        evenness > (accuracy.layer > 0 ? even / 2 : even);
  const bool is_rough = accuracy.layer > 0 && evenness > even;
  const unsigned nodes = !has_curves ? 2 : !is_plain || with_boundary ? 0 : is_rough ? 2 : 3;
  if (!with_boundary) return Sweep(*this, axes, nodes, error, BoundaryShare::nothing).run();
  if (is_steep_along(axes[2])) return Sweep(*this, axes, nodes, error, BoundaryShare::whole).run();
  Cut sum = Sweep(*this, axes, nodes, error, BoundaryShare::along_lines).run();
  for (std::size_t k = 0; k < 2; ++k) {
    Cut other = Sweep(*this, {axes.at(1 - k), axes[2], axes.at(k)}, nodes, error,
                      BoundaryShare::along_lines)
                    .run();
    other.volume = 0;
    sum.add(1, other);
  }
  return sum;
}

}  // namespace tacit::solid
