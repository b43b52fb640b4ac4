#include "geometry/pairs/body_pair.hpp"

#include <algorithm>
#include <bit>

namespace tacit::pairs {
namespace {

using Faces = std::array<const queries::PreparedFace*, 2>;

/// Whether both lie on one ring, the first within it and the second around it or the reverse.
bool are_one_torus(const Faces& faces, const Frame& motion, double tolerance) {
  const auto is_ring = [](const queries::PreparedFace* face) {
    return face->primitive() && face->primitive()->primitive().kind == SurfaceKind::torus &&
           face->primitive()->primitive().radius > face->primitive()->primitive().second;
  };
  if (!std::ranges::all_of(faces, is_ring)) return false;
  const auto outward = [](const PrimitiveFace& own) {
    const Primitive& ring = own.primitive();
    return dot(own.normal_at({ring.radius, 0, ring.second}), ring.axis()) > 0;
  };
  const Primitive& a = faces[0]->primitive()->primitive();
  const Primitive& b = faces[1]->primitive()->primitive();
  const double shift = norm(motion.apply(a.origin()) - b.origin()) + std::abs(a.radius - b.radius) +
                       1.5 * a.radius * norm(cross(motion.turn(a.axis()), b.axis()));
  return outward(*faces[0]->primitive()) != outward(*faces[1]->primitive()) &&
         shift + std::abs(a.second - b.second) < tolerance;
}

/// One of the eight symmetries of a grid.
struct Symmetry {
  bool is_transposed, reverses_u, reverses_v;

  /// Where an entry goes, in a grid whose last indices were m and n.
  [[nodiscard]] std::array<std::size_t, 2> of(std::size_t i, std::size_t j, std::size_t m,
                                              std::size_t n) const {
    const std::array own{reverses_u ? m - i : i, reverses_v ? n - j : j};
    return is_transposed ? std::array{own[1], own[0]} : own;
  }
};

bool are_one_net(const PatchNet& a, const PatchNet& b, const Symmetry& symmetry,
                 const Frame& motion, double size, double tolerance) {
  if (symmetry.is_transposed ? a.m != b.n || a.n != b.m : a.m != b.m || a.n != b.n) return false;
  Range ratios;
  double distance = 0;
  for (std::size_t k = 0; k < a.values.size() && distance < tolerance; ++k) {
    const auto [i, j] = symmetry.of(k / (a.n + 1), k % (a.n + 1), a.m, a.n);
    ratios.add(a.values[k][3] / b.at(i, j)[3]);
    distance =
        std::max(distance, norm(motion.apply(position_of(a.values[k])) - position_of(b.at(i, j))));
  }
  return distance + (ratios.high / ratios.low - 1) * size < tolerance;
}

/// Whether their nets are the same but for the order of the points, and face each other.
bool have_one_net(const Faces& faces, const Frame& motion, double tolerance) {
  const BezierSpans& a = faces[0]->spans();
  const BezierSpans& b = faces[1]->spans();
  for (unsigned k = 0; k < 8; ++k) {
    const Symmetry symmetry{(k & 1U) != 0, (k & 2U) != 0, (k & 4U) != 0};
    const bool is_turned = (std::popcount(k) % 2 == 1) != motion.is_mirror();
    bool is_same = (sense_of(faces[0]->face()) == sense_of(faces[1]->face())) == is_turned &&
                   a.count(0) == b.count(k & 1U) && a.count(1) == b.count(1 - (k & 1U));
    for (std::size_t s = 0; is_same && s < a.count(0) * a.count(1); ++s) {
      const auto [i, j] =
          symmetry.of(s / a.count(1), s % a.count(1), a.count(0) - 1, a.count(1) - 1);
      is_same = are_one_net(a.net(s / a.count(1), s % a.count(1)), b.net(i, j), symmetry, motion,
                            a.box().diagonal(), tolerance);
    }
    if (is_same) return true;
  }
  return false;
}

}  // namespace

bool lie_on_each_other(const BodyPair& pair, const FacePair& places) {
  const Faces faces{&pair.shapes[0]->faces().prepared(places[0]),
                    &pair.shapes[1]->faces().prepared(places[1])};
  return are_one_torus(faces, pair.to_other[0], pair.tolerance) ||
         have_one_net(faces, pair.to_other[0], pair.tolerance);
}

}  // namespace tacit::pairs
