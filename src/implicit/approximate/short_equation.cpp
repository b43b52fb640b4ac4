#include "implicit/approximate/short_equation.hpp"

#include "algebra/arithmetic/doubles.hpp"
#include "algebra/polynomial/operations.hpp"
#include "geometry/surfaces/local_frame.hpp"

#include <algorithm>
#include <functional>
#include <utility>

namespace tacit {
namespace {

class Shortener {
 public:
  Shortener(const PrimitiveFit& shape, std::span<const SurfacePoint> points, double tolerance)
      : shape_(shape), points_(points), tolerance_(tolerance) {}

  PrimitiveFit run() {
    if (shape_.kind == PrimitiveFit::quadric) return shorten_quadric();
    make_whole(shape_.axis(), {});
    // Where the origin is free to move, it goes where it has the most zeros.
    Vector3& origin = shape_.origin();
    const Vector3& axis = shape_.axis();
    const auto k = static_cast<std::size_t>(
        std::ranges::max_element(axis, {}, [](double x) { return std::abs(x); }) - axis.begin());
    if (shape_.kind == SurfaceKind::cylinder) origin = origin - origin[k] / axis[k] * axis;
    if (shape_.kind == SurfaceKind::plane) {
      shape_.coefficients = {0, 0, 0, 0, 0, 0, axis[0], axis[1], axis[2], -dot(origin, axis)};
      shape_.origin() = {};
      shape_.kind = PrimitiveFit::quadric;
      shorten(shape_.coefficients[9], {});
      return shape_;
    }
    for (double* x : {&shape_.radius, &shape_.second, &origin[0], &origin[1], &origin[2]})
      shorten(*x, {});
    return shape_;
  }

 private:
  /// Called after each change, with the shape as it was before, to keep the rest in place.
  using Repair = std::function<void(const PrimitiveFit&)>;

  /// Each change may use half of the remaining tolerance, which leaves some for the later ones.
  bool try_change(const std::function<void()>& change, const Repair& repair) {
    const PrimitiveFit before = shape_;
    change();
    if (repair) repair(before);
    const double error = shape_.error(points_, (error_ + tolerance_) / 2);
    if (error <= tolerance_) error_ = error;
    if (error > tolerance_) shape_ = before;
    return error <= tolerance_;
  }

  void shorten(double& x, const Repair& repair) {
    if (x == 0 || try_change([&] { x = 0; }, repair)) return;
    const long first = std::min(0L, std::lround(std::ceil(std::log10(std::abs(x)))));
    for (long power = first; power > first - 16; --power) {
      if (try_change([&] { x = nearest_double(nearest_multiple(x, power_of_ten(power))); }, repair))
        return;
    }
  }

  /// Scales some numbers to integers, by the least factor that keeps the tolerance.
  void make_whole(std::span<double> values, const std::function<void(double)>& scale_rest) {
    const double largest =
        std::abs(std::ranges::max(values, {}, [](double x) { return std::abs(x); }));
    for (long whole = 1; whole < 1'000'000'000'000'000;
         whole = whole < 1000 ? whole + 1 : 10 * whole) {
      const double factor = static_cast<double>(whole) / largest;
      const auto change = [&] {
        for (double& x : values) x = std::round(factor * x);
        if (scale_rest) scale_rest(factor);
      };
      if (try_change(change, {})) return;
    }
  }

  PrimitiveFit shorten_quadric() {
    std::array<double, 10>& c = shape_.coefficients;
    make_whole(std::span(c).first(6), [&](double factor) {
      for (double& x : std::span(c).last(4)) x *= factor;
    });
    const Vector3 o = std::exchange(shape_.origin(), {});
    const Vector3 pull{2 * c[0] * o[0] + c[3] * o[1] + c[4] * o[2],
                       2 * c[1] * o[1] + c[3] * o[0] + c[5] * o[2],
                       2 * c[2] * o[2] + c[4] * o[0] + c[5] * o[1]};
    c[9] += dot(pull, o) / 2 - dot({c[6], c[7], c[8]}, o);
    for (std::size_t k = 0; k < 3; ++k) c.at(6 + k) -= pull[k];
    for (std::size_t k = 0; k < 3; ++k) {
      shorten(c.at(6 + k), [&](const PrimitiveFit& before) {
        c[9] -= (c.at(6 + k) - before.coefficients.at(6 + k)) * o[k];
      });
    }
    shorten(c[9], {});
    return shape_;
  }

  PrimitiveFit shape_;
  std::span<const SurfacePoint> points_;
  double tolerance_;
  double error_ = shape_.error(points_, tolerance_);
};

}  // namespace

PrimitiveFit shortened(PrimitiveFit shape, std::span<const SurfacePoint> points, double tolerance) {
  return Shortener(shape, points, tolerance).run();
}

Polynomial equation_of(const PrimitiveFit& shape) {
  const PrimitiveOf<Rational> exact = shape.converted(shortest_decimal);
  ImplicitForm<Rational> form;
  std::ranges::transform(shape.coefficients, form.coefficients.begin(), shortest_decimal);
  if (exact.is_primitive()) form = exact.implicit_form();
  Polynomial support(3);
  std::vector<Rational> coefficients;
  form.for_each_term([&](Exponent i, Exponent j, Exponent k, const Rational& c) {
    support.append(std::array{i, j, k}, 1);
    coefficients.push_back(c);
  });
  return pulled_back(collected(with_coefficients(support, without_denominators(coefficients))),
                     {-exact.origin()});
}

}  // namespace tacit
