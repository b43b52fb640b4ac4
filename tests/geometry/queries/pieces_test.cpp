#include "geometry/queries/pieces.hpp"

#include "algebra/polynomial/operations.hpp"
#include "geometry/measure/moments.hpp"
#include "geometry/queries/patch_set.hpp"
#include "geometry/queries/plane_system.hpp"
#include "geometry/queries/prepared_face.hpp"
#include "geometry/surfaces/patch.hpp"
#include "geometry/surfaces/spline.hpp"
#include "support/polynomials.hpp"
#include "support/random_geometry.hpp"
#include "support/testing.hpp"

/// The bounds and searches in doubles, against the same splines in rational numbers.
namespace tacit::testing {
namespace {

using ExactVector = VectorOf<Rational>;

ExactVector exact_vector(const Vector3& a) {
  return mapped(a, [](double x) { return Rational(x); });
}

/// A rational spline with an unclamped end, a crease and a short span, at some way from the origin.
struct ExactSpline {
  Spline spline;
  std::vector<SpanPatch> patches;
  Face face;

  ExactSpline(Random& random, int shift)
      : spline{{3, {0, 1, 2, 4, 5, 5, 5, 8, 9, 11, 12}, {}},
               {2, {0, 0, 0, 1, 1 + 0x1p-20, 3, 3, 3}, {}},
               random_points(random, 35, false)} {
    for (ControlPoint& point : spline.points) {
      point.position[0] += Rational(shift) / 3;
      point.weight = Rational(3 + random.below(5)) / 7;
    }
    patches = bezier_patches(spline);
    face.surface.kind = SurfaceKind::nurbs;
    face.surface.nurbs = to_nurbs(spline).value();
    face.extent = {4, 8, 0, 3};
  }

  [[nodiscard]] ExactVector at(const Rational& u, const Rational& v) const {
    const auto& [net, span] = *std::ranges::find_if(
        patches, [&](const SpanPatch& own) { return u <= own.span[1] && v <= own.span[3]; });
    return {point_on(Patch(net.m, net.n, net.points), (u - span[0]) / (span[1] - span[0]),
                     (v - span[2]) / (span[3] - span[2]))};
  }
};

/// Whether a vector is within `radii` of `middle`, along some axes.
bool is_within_radii(const ExactVector& vector, const Matrix3& axes, const Vector3& middle,
                     const Vector3& radii) {
  return std::ranges::all_of(std::array<std::size_t, 3>{0, 1, 2}, [&](std::size_t k) {
    return abs(dot(exact_vector(axes[k]), vector) - middle[k]) <= radii[k];
  });
}

/// The coordinates of a patch without weights, over a common divisor.
struct PolynomialPatch {
  Patch patch;
  Parametrization map;
  double divisor;
  Face face;

  PolynomialPatch(Random& random, unsigned m, unsigned n)
      : patch(m, n, random_points(random, std::size_t{m + 1} * (n + 1), false)),
        map(parametrization_of(patch)),
        divisor(map.denominator.coefficient(0).get_d()),
        face(PatchSet::Data({{1, patch}}, nullptr, {}, {}).sheets.faces().front()) {}
};

/// At an extreme, each parameter is at an end or has the derivative 0.
Range range_on_square(const Polynomial& f) {
  Range range;
  for (const Polynomial& a : {derivative(f, 0), poly("u^2-u", {"u", "v"})}) {
    for (const Polynomial& b : {derivative(f, 1), poly("v^2-v", {"u", "v"})}) {
      for (const queries::PlanePoint& place : queries::zeros_in_square(a, b, {}))
        range.add(place.value_of(f, {}).nearest_double());
    }
  }
  return range;
}

}  // namespace

TEST_CASE("The Bézier nets of a spline in doubles are within their bounds of the exact ones") {
  Random random(1);
  const ExactSpline exact(random, GENERATE(0, 1'000'000));
  const BezierSpans spans(exact.face, exact.face.extent);
  REQUIRE(spans.count(0) * spans.count(1) == exact.patches.size());
  for (std::size_t k = 0; k < exact.patches.size(); ++k) {
    const PatchNet& net = spans.net(k / spans.count(1), k % spans.count(1));
    const HomogeneousPatch<Rational> truth = homogeneous_form(exact.patches[k].patch);
    for (std::size_t axis = 0; axis < 4; ++axis) {
      CHECK(net.bounds[axis].error < 1e-13 * net.bounds[axis].magnitude);
      for (std::size_t i = 0; i < net.values.size(); ++i)
        CHECK(abs(truth[axis].values[i] - net.values[i][axis]) <= net.bounds[axis].error);
    }
  }
}

TEST_CASE("A piece of a face holds the exact points, and bounds their differences") {
  Random random(2);
  const ExactSpline exact(random, GENERATE(0, 1'000'000));
  const FaceSet set({exact.face}, 0);
  for (int round = 0; round < 4; ++round) {
    const queries::SurfacePiece* piece = &set.prepared(0).surface();
    for (int depth = 0; depth < 24; ++depth, piece = &piece->halves().at(random.below(2))) {
      const Extent own = piece->extent();
      const OrientedBox& box = piece->box();
      std::array<std::array<ExactVector, 3>, 3> grid;
      for (unsigned k = 0; k < 9; ++k) {
        const ExactVector& point = grid.at(k / 3).at(k % 3) =
            exact.at(own[0] + (Rational(own[1]) - own[0]) * (k / 3) / 2,
                     own[2] + (Rational(own[3]) - own[2]) * (k % 3) / 2);
        CHECK(is_within_radii(point - exact_vector(box.centre), box.axes, {}, box.radii));
      }
      const queries::PieceModel* const model = piece->model();
      if (model == nullptr) continue;
      // A divided difference is a mean of the derivative.
      const std::array bends{4 * (grid[0][1] - 2 * grid[1][1] + grid[2][1]),
                             4 * (grid[1][0] - 2 * grid[1][1] + grid[1][2]),
                             grid[0][0] - grid[0][2] - grid[2][0] + grid[2][2]};
      for (std::size_t k = 0; k < 3; ++k)
        CHECK(is_within_radii(bends.at(k), box.axes, model->bends.at(k), model->bend_radii.at(k)));
      CHECK(squared(grid[2][0] - grid[0][0]) <= model->speeds[0] * model->speeds[0]);
      CHECK(squared(grid[0][2] - grid[0][0]) <= model->speeds[1] * model->speeds[1]);
    }
    CHECK(piece->box().radii[2] < 0.01 * piece->box().radii[0]);
  }
}

TEST_CASE("The exact points of an edge are within the sag of its chords, also across a crease") {
  Random random(3);
  const ExactSpline exact(random, GENERATE(0, 1'000'000));
  const FaceSet set({exact.face}, 0);
  const queries::EdgePiece root(set.prepared(0),
                                arcs_of(straight_coedge({4.25, 0.5}, {7.5, 2.75})).front());
  for (int round = 0; round < 4; ++round) {
    const queries::EdgePiece* piece = &root;
    for (int depth = 0; depth < 14; ++depth, piece = &piece->halves().at(random.below(2))) {
      const Rational t = std::lerp(piece->shares().low, piece->shares().high, random.uniform());
      const ExactVector offset =
          exact.at(4.25 + 3.25 * t, 0.5 + 2.25 * t) - exact_vector(piece->start());
      const ExactVector chord = exact_vector(piece->chord());
      const auto share = std::clamp<Rational>(dot(offset, chord) / squared(chord), 0, 1);
      CHECK(squared(offset - share * chord) <= piece->sag() * piece->sag());
    }
    CHECK(piece->sag() < 0.1 * norm(piece->chord()));
  }
}

TEST_CASE("The nearest point of a patch is the nearest of the exact critical points") {
  Random random(4);
  for (unsigned round = 0; round < 12; ++round) {
    const PolynomialPatch own(random, 1 + round % 2, 1 + round / 9);
    const ExactVector near{point_on(own.patch, random.uniform(), random.uniform())};
    const Vector3 shift = random_size(1, 100, random) * random_direction(random);
    Vector3 point{};
    Polynomial square(2);
    for (std::size_t k = 0; k < 3; ++k) {
      point[k] = std::floor(near[k].get_d() + shift[k]);
      square = square + power(own.map.numerators[k] -
                                  own.map.denominator *
                                      poly(std::to_string(std::lround(point[k])), {"u", "v"}),
                              2);
    }
    const double distance = std::sqrt(range_on_square(square).low) / std::abs(own.divisor);
    const PatchSet set({&own.patch, 1});
    CHECK(set.nearest(point).distance == Approx(distance).epsilon(1e-11));
    CHECK(set.locate(point, (1 + 1e-7) * distance).at(0).distance ==
          Approx(distance).epsilon(1e-9));
    CHECK(set.locate(point, (1 - 1e-7) * distance).empty());
  }
}

TEST_CASE("The box of a patch touches the farthest of the exact critical points") {
  Random random(6);
  for (unsigned round = 0; round < 4; ++round) {
    const PolynomialPatch own(random, 2 + round % 2, 2);
    const FaceSet set({own.face}, 0);
    const Bounds box = set.box_along(Frame().axes, 1e-6);
    for (std::size_t k = 0; k < 3; ++k) {
      const Range range = 1 / own.divisor * range_on_square(own.map.numerators[k]);
      CHECK(box.low[k] == Approx(range.low).epsilon(0).margin(1e-9));
      CHECK(box.high[k] == Approx(range.high).epsilon(0).margin(1e-9));
      CHECK((set.box().low[k] < range.low && range.high < set.box().high[k]));
    }
  }
}

TEST_CASE("The moments of a trimmed patch are the exact integrals of its polynomials") {
  Random random(5);
  for (unsigned m = 1; m < 5; ++m) {
    const PolynomialPatch own(random, m, 3);
    Face face = own.face;
    face.loops = {{straight_coedge({0, 0}, {1, 0}), straight_coedge({1, 0}, {0, 1}),
                   straight_coedge({0, 1}, {0, 0})}};
    constexpr double radius = 100;
    const measure::Moments found = measure::moments_of(face, Trim(face), {}, radius, {});

    // Over that triangle, u^i v^j has the integral i! j! / (i + j + 2)!.
    const auto integral = [&](const Polynomial& f, int factor_count) {
      Rational sum = 0;
      for (std::size_t t = 0; t < f.size(); ++t) {
        const auto [i, j] = std::pair(f.exponents(t)[0], f.exponents(t)[1]);
        sum += Rational(f.coefficient(t) * Integer::factorial(i) * Integer::factorial(j)) /
               Integer::factorial(i + j + 2);
      }
      return sum.get_d() / std::pow(radius * own.divisor, factor_count);
    };
    const std::vector<Polynomial>& r = own.map.numerators;
    for (std::size_t j = 0; j < 3; ++j) {
      const Polynomial normal = derivative(r[(j + 1) % 3], 0) * derivative(r[(j + 2) % 3], 1) -
                                derivative(r[(j + 2) % 3], 0) * derivative(r[(j + 1) % 3], 1);
      const double allowed = 1e-9 * found.values[measure::Moments::area];
      CHECK(std::abs(found.values.at(measure::Moments::flux + j) - integral(normal, 2)) < allowed);
      for (std::size_t i = 0; i < 3; ++i)
        CHECK(std::abs(found.values.at(measure::Moments::stretch + 3 * i + j) -
                       integral(r[i] * normal, 3)) < allowed);
    }
  }
}

}  // namespace tacit::testing
