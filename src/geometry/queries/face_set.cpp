#include "geometry/queries/face_set.hpp"

#include "geometry/queries/prepared_face.hpp"
#include "geometry/queries/ray_marks.hpp"

#include <tacit/errors.hpp>

#include <algorithm>
#include <tuple>

namespace tacit {
namespace {

/// Beyond this, the finer pieces are made anew for each search that needs them.
constexpr std::ptrdiff_t fine_piece_bytes = 128 << 20;

/// The lower, the cheaper it is to search a face's edges. Most curved primitives are rectangles,
/// whose closed forms cover their edges.
int cost_of_edges(const Surface& surface) {
  return surface.kind == SurfaceKind::plane ? 1 : surface.is_primitive() ? 0 : 2;
}

/// Finds a box around faces by branch and bound.
class BoxSearch {
 public:
  /// Returns a box that exceeds the points found so far by no more than the slack.
  Bounds around(const FaceSet& set, double slack) {
    hull_ = {};
    slack_ = slack;
    const auto add_piece = [this](const auto& piece) { return add(piece); };
    for (std::uint32_t k = 0; k < set.faces().size(); ++k) {
      if (settles(set.rough_boxes()[k], true)) continue;
      const queries::PreparedFace& face = set.prepared(k);
      if (face.is_empty()) continue;
      for (const queries::EdgeTree* edges : face.all_edges()) {
        for (const queries::EdgeRoot& root : edges->roots) root.piece.visit_while(add_piece);
      }
      // A point of a ruled face lies between two of its edges.
      if (!face.face().surface.is_straight_along_v()) face.surface().visit_while(add_piece);
    }
    return hull_;
  }

  [[nodiscard]] const Bounds& reached() const { return reached_; }

 private:
  bool settles(const Bounds& box, bool can_be_halved) {
    const Bounds allowed = reached_.widened(slack_);
    if (can_be_halved && box.low[0] <= box.high[0] &&
        !(allowed.contains(box.low) && allowed.contains(box.high)))
      return false;
    hull_.add(box);
    return true;
  }

  /// Both return whether the halves of a piece need a search.
  bool add(const queries::EdgePiece& piece) {
    reached_.add(piece.start());
    reached_.add(piece.start() + piece.chord());
    return !settles(piece.bounds(), piece.can_be_halved());
  }
  bool add(const queries::SurfacePiece& piece) {
    if (piece.cover() == queries::Cover::none) return false;
    if (piece.model() != nullptr && piece.model()->is_middle_on_face)
      reached_.add(piece.model()->middle.position);
    const Bounds box = piece.box().bounds();
    return !settles(box, piece.can_be_halved() && box.diagonal() > slack_);
  }

  Bounds reached_;
  Bounds hull_;
  double slack_ = 0;
};

}  // namespace

FaceSet::FaceSet(std::vector<Face> faces, double accuracy, bool are_sewn)
    : faces_(std::move(faces)),
      accuracy_(accuracy),
      allowance_(std::make_unique<queries::Allowance>(fine_piece_bytes)),
      prepared_(faces_.size()) {
  double reach = 0;
  for (const Face& face : faces_) {
    const Bounds& box = boxes_.emplace_back(tacit::rough_box(face));
    if (!(box.high[0] < Bounds::far)) throw ArgumentError(queries::unbounded_face);
    for (std::size_t k = 0; k < 3; ++k) reach = std::max({reach, -box.low[k], box.high[k]});
  }
  resolution_ = 0x1p-38 * reach;
  accuracy_ = std::max(accuracy_, 16 * resolution_);
  for (std::size_t k = 0; k < faces_.size(); ++k) {
    boxes_[k] = boxes_[k].widened(queries::widest_gap_of(faces_[k]) + 16 * resolution_);
    rough_box_.add(boxes_[k]);
  }
  tree_ = BoxTree(boxes_);
  if (are_sewn) choose_owners();
}

FaceSet::FaceSet(FaceSet&&) noexcept = default;
FaceSet& FaceSet::operator=(FaceSet&&) noexcept = default;
FaceSet::~FaceSet() = default;

void FaceSet::choose_owners() {
  std::vector<std::tuple<std::uint32_t, int, std::uint32_t>> sides;
  for (std::uint32_t k = 0; k < faces_.size(); ++k) {
    if (!(boxes_[k].low[0] <= boxes_[k].high[0])) continue;
    for (const Loop& loop : faces_[k].loops) {
      for (const Coedge& coedge : loop) {
        if (coedge.edge != 0) sides.emplace_back(coedge.edge, cost_of_edges(faces_[k].surface), k);
      }
    }
  }
  std::ranges::sort(sides);
  for (const auto& [edge, cost, face] : sides) {
    if (owners_.empty() || owners_.back()[0] != edge) owners_.push_back({edge, face});
  }
}

const queries::PreparedFace& FaceSet::prepare(std::uint32_t face) const {
  const auto owns = [&](const Coedge& coedge) {
    const auto owner = std::ranges::lower_bound(owners_, std::array{coedge.edge, 0U});
    return owner == owners_.end() || (*owner)[0] != coedge.edge || (*owner)[1] == face ||
           coedge.gap > accuracy_ / 8;
  };
  return prepared_[face].get([&] {
    return queries::PreparedFace(faces_[face], accuracy_, resolution_, *allowance_, owns);
  });
}

const Bounds& FaceSet::box() const {
  return box_.get([this] {
    if (!(rough_box_.low[0] <= rough_box_.high[0])) return Bounds();
    // The first passes find the points that let the last one pass over most pieces.
    BoxSearch search;
    search.around(*this, rough_box_.diagonal() / 16);
    const auto share = [&](double parts) {
      return std::max(accuracy_,
                      std::min(search.reached().diagonal(), rough_box_.diagonal()) / parts);
    };
    search.around(*this, share(32));
    return search.around(*this, share(256));
  });
}

}  // namespace tacit
