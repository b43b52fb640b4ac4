// Times `meet` at 1e-7 beside a peer, in processor seconds:
//   meet_peers kernel|sisl MODEL|COUNT
// It takes all pairs of a file's polynomial patches, or so many random pairs of bicubics, and
// prints one JSON object.

#include "base/json_writer.hpp"
#include "base/parallel.hpp"
#include "geometry/pairs/segments.hpp"
#include "support/random_geometry.hpp"
#include "timing.hpp"

#include <tacit/tacit.hpp>

#include <sisl.h>
#include <GeomAPI_IntSS.hxx>
#include <Geom_BezierSurface.hxx>
#include <Geom_Curve.hxx>

#include <iostream>

namespace tacit::benchmarks {
namespace {

constexpr double tolerance = 1e-7;
constexpr int samples = 500;         // of a peer's curve
constexpr double same_curve = 1e-3;  // which is far above the sag between those

using Polyline = std::vector<Vector3>;

/// The control points of a patch, row by row.
struct Poles {
  int height, width;
  std::vector<Vector3> points;
  Bounds box;

  explicit Poles(const Patch& patch)
      : height(static_cast<int>(patch.degrees()[0]) + 1),
        width(static_cast<int>(patch.degrees()[1]) + 1) {
    for (const auto& [p, weight] : patch.control_points())
      box.add(points.emplace_back(Vector3{p[0].get_d(), p[1].get_d(), p[2].get_d()}));
  }
};

std::vector<Polyline> kernel_curves(const Poles& a, const Poles& b, double& seconds) {
  const auto surface = [](const Poles& own) -> Handle(Geom_Surface) {
    TColgp_Array2OfPnt poles(1, own.height, 1, own.width);
    for (int k = 0; const Vector3& p : own.points) {
      poles(1 + k / own.width, 1 + k % own.width) = {p[0], p[1], p[2]};
      ++k;
    }
    return new Geom_BezierSurface(poles);
  };
  GeomAPI_IntSS found;
  seconds += processor_seconds_of([&] { found.Perform(surface(a), surface(b), tolerance); });
  std::vector<Polyline> curves;
  for (int n = 1; found.IsDone() && n <= found.NbLines(); ++n) {
    const Handle(Geom_Curve)& line = found.Line(n);
    curves.emplace_back();
    for (int k = 0; k <= samples; ++k) {
      const gp_Pnt p =
          line->Value(std::lerp(line->FirstParameter(), line->LastParameter(), 1.0 * k / samples));
      curves.back().push_back({p.X(), p.Y(), p.Z()});
    }
  }
  return curves;
}

std::vector<Polyline> sisl_curves(const Poles& a, const Poles& b, double& seconds) {
  const auto surface = [](Poles own) {
    const auto knots = [](int order) {
      std::vector<double> all(static_cast<std::size_t>(order), 0);
      all.resize(2 * all.size(), 1);
      return all;
    };
    constexpr int polynomial = 1;
    constexpr int copies = 1;
    return std::unique_ptr<SISLSurf, void (*)(SISLSurf*)>(
        newSurf(own.width, own.height, own.width, own.height, knots(own.width).data(),
                knots(own.height).data(), &own.points[0][0], polynomial, 3, copies),
        freeSurf);
  };
  const auto first = surface(a);
  const auto second = surface(b);
  int point_count = 0;
  int count = 0;
  int status = 0;
  std::array<double*, 2> places{};
  SISLIntcurve** found = nullptr;
  seconds += processor_seconds_of([&] {
    s1859(first.get(), second.get(), 0, tolerance, &point_count, places.data(), &places[1], &count,
          &found, &status);
    for (int n = 0; n < count; ++n)
      s1310(first.get(), second.get(), found[n], tolerance, 0, 1, 0, &status);
  });
  std::vector<Polyline> curves;
  for (int n = 0; n < count; ++n) {
    SISLCurve* const line = found[n]->pgeom;
    if (line == nullptr) continue;
    int span = 0;
    for (int k = 0; Vector3 & point : curves.emplace_back(samples + 1))
      s1227(line, 0, std::lerp(line->et[line->ik - 1], line->et[line->in], 1.0 * k++ / samples),
            &span, &point[0], &status);
  }
  if (found != nullptr) freeIntcrvlist(found, count);
  for (double* own : places) std::free(own);
  return curves;
}

/// Whether a quarter, the middle and three quarters of a curve are all on some of the others.
bool is_among(const Polyline& curve, const std::vector<Polyline>& others) {
  return std::ranges::all_of(std::array{1U, 2U, 3U}, [&](std::size_t quarter) {
    const Vector3& point = curve[quarter * curve.size() / 4];
    return std::ranges::any_of(others, [&](const Polyline& other) {
      return std::ranges::adjacent_find(other, [&](const Vector3& from, const Vector3& to) {
               return pairs::Segment{from, to}.distance(point) < same_curve;
             }) != other.end();
    });
  });
}

struct Score {
  double seconds = 0;
  double peer_seconds = 0;
  std::size_t curves = 0;
  std::size_t missed = 0;
  std::size_t peer_missed = 0;

  void add(const std::vector<Patch>& patches, bool is_kernel) {
    Meetings found;
    seconds += processor_seconds_of([&] { found = meet(patches, {tolerance}, on_threads(1)); });
    const std::vector<Poles> poles(patches.begin(), patches.end());
    for (std::size_t i = 0; i < poles.size(); ++i) {
      for (std::size_t j = i + 1; j < poles.size(); ++j) {
        if (!poles[i].box.meets(poles[j].box)) continue;
        std::vector<Polyline> own;
        for (const Meeting& part : found.parts) {
          if (part.patches != std::array{i + 1, j + 1} || part.points.size() == 1) continue;
          own.emplace_back();
          for (const Meeting::Point& row : part.points)
            own.back().push_back({row[0], row[1], row[2]});
        }
        compare(own, (is_kernel ? kernel_curves : sisl_curves)(poles[i], poles[j], peer_seconds),
                {patches[i], patches[j]});
      }
    }
  }

 private:
  /// A peer's curve counts against `meet` if it is on both patches, and is no seam.
  void compare(const std::vector<Polyline>& own, const std::vector<Polyline>& theirs,
               const std::vector<Patch>& both) {
    curves += own.size();
    for (const Polyline& curve : own) peer_missed += is_among(curve, theirs) ? 0U : 1U;
    for (const Polyline& curve : theirs) {
      if (is_among(curve, own)) continue;
      const auto places = PatchSet(both).locate(curve[curve.size() / 2], 10 * tolerance);
      const auto is_inner = [](const PatchSet::Place& place) {
        return std::max(std::abs(place.u - 0.5), std::abs(place.v - 0.5)) < 0.5 - same_curve;
      };
      if (std::ranges::any_of(places, is_inner) &&
          std::ranges::any_of(places,
                              [&](const auto& place) { return place.index != places[0].index; }))
        ++missed;
    }
  }
};

/// A wavy sheet of the size 1 in any direction, whose control points have three decimals.
Patch random_bicubic(Random& random) {
  const Vector3 x = testing::random_direction(random);
  const Vector3 y = normalized(cross(x, testing::random_direction(random)));
  std::vector<ControlPoint> points;
  points.reserve(16);
  for (int k = 0; k < 16; ++k) {
    const Vector3 point = (std::floor(k / 4.0) / 3 - 0.5) * x + (k % 4 / 3.0 - 0.5) * y +
                          0.3 * random.uniform() * testing::random_direction(random);
    points.push_back({mapped(
        point, [](double t) -> Rational { return Rational(std::round(1000 * t)) / 1000; })});
  }
  return {3, 3, points};
}

}  // namespace
}  // namespace tacit::benchmarks

int main(int count, char** values) {
  using namespace tacit;
  if (count != 3) return 2;
  const bool is_kernel = std::string_view(values[1]) == "kernel";
  benchmarks::Score score;
  Random random(1);
  if (std::filesystem::exists(values[2])) {
    score.add(read_patches(values[2]), is_kernel);
  } else {
    for (std::size_t k = std::stoul(values[2]); k > 0; --k)
      score.add({benchmarks::random_bicubic(random), benchmarks::random_bicubic(random)},
                is_kernel);
  }
  JsonObject report;
  report.add("seconds", score.seconds).add("peer", score.peer_seconds).add("curves", score.curves);
  std::cout << report.add("missed", score.missed).add("peer_missed", score.peer_missed).finish()
            << '\n';
}
