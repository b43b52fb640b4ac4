#include "solid/sewing/shell_maker.hpp"

#include "solid/sewing/overlap.hpp"

#include <fmt/format.h>

#include <map>

namespace tacit::solid {
namespace {

/// As shares of the tolerance, and of the size of a body.
constexpr double loop_accuracy = 0.05;
constexpr double longest_piece = 1.0 / 6;
constexpr double longest_chord = 1.0 / 24;

using Votes = std::vector<std::map<std::uint32_t, double>>;

/// For each pair of neighbours, the length of the edges that they pass in opposite directions, as
/// faces that agree do, less that of the others. Edges with more than two sides do not count, nor
/// those with a gap above `most_gap`.
Votes votes_of(const Shell& shell, double most_gap = HUGE_VAL) {
  std::map<std::uint32_t, std::set<std::uint32_t>> chains;
  for (const Segment& own : shell.segments()) chains[own.edge].insert(own.chain);
  Votes votes(shell.faces().size());
  for (const Segment& own : shell.segments()) {
    const Segment& mate = shell.segments()[own.mate];
    const double along = dot(cross(own.inward, own.normal), cross(mate.inward, mate.normal));
    if (std::abs(along) < 0.9 || own.face == mate.face || own.gap > most_gap ||
        (own.edge != 0 && chains[own.edge].size() > 2))
      continue;
    votes[own.face][mate.face] -= along * norm(own.ends[1] - own.ends[0]);
    votes[mate.face][own.face] -= along * norm(own.ends[1] - own.ends[0]);
  }
  return votes;
}

bool do_faces_agree(const Shell& shell) {
  return std::ranges::all_of(votes_of(shell), [](const auto& votes) {
    return std::ranges::all_of(votes, [](const auto& vote) { return vote.second >= 0; });
  });
}

}  // namespace

std::vector<std::vector<ShellFace>> connected_parts(Shell shell, double most_gap) {
  Votes votes = votes_of(shell, most_gap);
  std::vector<ShellFace> faces = std::move(shell).release();
  std::vector<bool> is_taken(faces.size());
  std::vector<std::vector<ShellFace>> parts;
  for (std::uint32_t first = 0; first < faces.size(); ++first) {
    // The longest common edges decide first. An entry is a face, and whether to turn it.
    std::multimap<double, std::pair<std::uint32_t, bool>, std::greater<>> open{{0, {first, false}}};
    if (!is_taken[first]) parts.emplace_back();
    while (!open.empty()) {
      const auto [face, is_turned] = open.extract(open.begin()).mapped();
      if (is_taken[face]) continue;
      is_taken[face] = true;
      if (is_turned) faces[face].turn_over();
      parts.back().push_back(std::move(faces[face]));
      for (const auto& [other, vote] : votes[face])
        open.emplace(std::abs(vote), std::pair(other, is_turned != (vote < 0)));
    }
  }
  return parts;
}

ShellFace ShellMaker::face_of(Face face, std::uint32_t number, double size) const {
  return {TrimmedFace(std::move(face), loop_accuracy * std::min(tolerance_, 1e-2 * size),
                      longest_piece * size),
          number};
}

Shell ShellMaker::shell_of(std::vector<ShellFace> faces) const {
  Bounds box;
  for (ShellFace& face : faces) {
    box.add(face.box());
    face.gap = 0;
  }
  return {std::move(faces), loop_accuracy * tolerance_, longest_chord * box.diagonal()};
}

Shell ShellMaker::without_overlaps(Shell shell, std::vector<std::string>& notes) const {
  const std::optional<Overlap> overlap = find_overlap(shell, tolerance_);
  if (!overlap) return shell;
  const double size = shell.box().diagonal();
  std::vector<ShellFace> faces = std::move(shell).release();
  for (const std::uint32_t k : overlap->faces) {
    std::optional<Face> other = other_side_of_sphere(faces[k]);
    if (!other) continue;
    notes.push_back(fmt::format(
        "face {} would overlap others, so it is taken as the rest of its sphere", faces[k].number));
    faces[k] = face_of(std::move(*other), faces[k].number, size);
    return without_overlaps(shell_of(std::move(faces)), notes);
  }
  throw Refusal{
      fmt::format("the model crosses itself: {} overlap; look near {}",
                  faces_text({faces[overlap->faces[0]].number, faces[overlap->faces[1]].number}),
                  place_text(overlap->point))};
}

Shell ShellMaker::outward(Shell shell) const {
  Random random(shell.faces().size());
  int votes = 0;
  for (int k = 0; k < 9; ++k) {
    const Vector3 far =
        shell.box().centre() + 0.6 * shell.box().diagonal() * random_direction(random);
    if (const auto is_inside = shell.is_inside(far, shell.nearest(far), random, false))
      votes += *is_inside ? 1 : -1;
  }
  if (votes <= 0) return shell;
  std::vector<ShellFace> faces = std::move(shell).release();
  for (ShellFace& face : faces) face.turn_over();
  return shell_of(std::move(faces));
}

std::vector<Shell> ShellMaker::bodies_of(Shell loose, bool is_one) const {
  std::vector<Shell> parts;
  for (std::vector<ShellFace>& faces : connected_parts(std::move(loose)))
    parts.push_back(outward(shell_of(std::move(faces))));
  std::vector<std::vector<std::size_t>> around(parts.size());
  for (std::size_t k = 0; k < parts.size(); ++k) {
    for (std::size_t j = 0; j < parts.size(); ++j) {
      if (j != k && lies_within(parts[k], parts[j])) around[k].push_back(j);
    }
  }
  std::map<std::size_t, std::vector<ShellFace>> bodies;
  for (std::size_t k = 0; k < parts.size(); ++k) {
    const bool is_void = around[k].size() % 2 == 1;
    const std::size_t owner =
        is_void ? std::ranges::max(around[k], {}, [&](std::size_t j) { return around[j].size(); })
                : k;
    for (ShellFace& face : std::move(parts[k]).release()) {
      if (is_void) face.turn_over();
      bodies[is_one ? 0 : owner].push_back(std::move(face));
    }
  }
  std::vector<Shell> shells;
  shells.reserve(bodies.size());
  for (auto& [owner, faces] : bodies) shells.push_back(shell_of(std::move(faces)));
  return shells;
}

std::vector<Shell> ShellMaker::finish(Shell shell, std::vector<std::string>& notes) const {
  // Loose faces may belong to bodies that touch.
  if (shell.faces().front().face().body == 0) return bodies_of(std::move(shell), false);
  shell = without_overlaps(std::move(shell), notes);
  if (!do_faces_agree(shell)) return bodies_of(std::move(shell), true);
  std::vector<Shell> one;
  one.push_back(outward(std::move(shell)));
  return one;
}

bool ShellMaker::lies_within(const Shell& inner, const Shell& outer) const {
  if (!inner.box().meets(outer.box())) return false;
  Random random(1);
  std::array<std::optional<Vector3>, 2> seen;  // outside, and inside
  for (const ShellFace& face : inner.faces()) {
    for (const FlatPiece& piece : face.pieces()) {
      if (!face.trim().contains(piece.at(0.5, 0.5))) continue;
      const Shell::Nearest near = outer.nearest(piece.centre);
      const auto is_inside = near.distance > 2 * tolerance_
                                 ? outer.is_inside(piece.centre, near, random)
                                 : std::nullopt;
      if (!is_inside) continue;
      seen.at(*is_inside ? 1 : 0) = piece.centre;
      if (!seen[0] || !seen[1]) continue;
      throw Refusal{fmt::format("the model crosses itself: the shells of {} overlap; look near {}",
                                faces_text({face.number, outer.faces()[near.face].number}),
                                place_text(*seen[1]))};
    }
  }
  return seen[1].has_value();
}

}  // namespace tacit::solid
