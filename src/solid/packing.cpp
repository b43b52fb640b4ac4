#include "solid/packing.hpp"

#include <unordered_map>

namespace tacit::solid {
namespace {

/// The place of an item in a list, to which it is added unless it is known.
template <class Key, class Item>
std::uint32_t intern(std::map<Key, std::uint32_t>& known, const Key& key, std::vector<Item>& list,
                     const Item& item) {
  const auto [place, is_new] = known.try_emplace(key, static_cast<std::uint32_t>(list.size()));
  if (is_new) list.push_back(item);
  return place->second;
}

/// The parabola through the ends of some chords and through a point near their middle.
Arc arc_through(std::span<const Segment> chords) {
  const Vector3 a = chords.front().ends[0];
  const Vector3 b = chords.back().ends[1];
  Arc arc{0.5 * (a + b), 0.5 * (b - a), {}, 0};
  if (chords.size() == 1) return arc;
  const auto height = [&](const Segment& chord) {
    return dot(chord.ends[0] - arc.middle, arc.along) / squared(arc.along);
  };
  const Segment& top = *std::ranges::min_element(
      chords.subspan(1), {}, [&](const Segment& s) { return std::abs(height(s)); });
  const double t = std::clamp(height(top), -0.9, 0.9);
  arc.bend = 1 / (t * t - 1) * (top.ends[0] - arc.at(t));
  arc.middle = arc.middle - arc.bend;
  return arc;
}

void add_arcs(std::span<const Segment> chords, std::uint32_t face, double accuracy,
              std::vector<Arc>& arcs) {
  Arc arc = arc_through(chords);
  const auto is_near = [&](const Segment& chord) {
    return norm(arc.nearest_to(chord.ends[0]) - chord.ends[0]) <= accuracy &&
           norm(arc.nearest_to(chord.at(0.5)) - chord.at(0.5)) <= accuracy;
  };
  if (chords.size() == 1 ||
      (norm(arc.bend) < 0.15 * norm(arc.along) && std::ranges::all_of(chords, is_near))) {
    arc.face = face;
    return arcs.push_back(arc);
  }
  add_arcs(chords.first(chords.size() / 2), face, accuracy, arcs);
  add_arcs(chords.subspan(chords.size() / 2), face, accuracy, arcs);
}

class Packer {
 public:
  explicit Packer(const Setting& setting) : setting_(setting) {}

  BodyLayout pack(const Node& root, const Region& whole) {
    body_.box = setting_.shell.box().widened(setting_.tolerance);
    body_.corner = whole.corner;
    body_.size = whole.size;
    body_.root = cell_of(root);
    for (std::size_t k = 0; k < setting_.naturals.size(); ++k) {
      if (const auto& round = setting_.naturals[k].round)
        body_.round_faces.push_back(
            {setting_.shell.faces()[k].box().widened(setting_.tolerance), *round});
    }
    add_edges();
    return std::move(body_);
  }

 private:
  std::uint32_t number_of(const QuarticPtr& f) {
    return intern(polynomials_, f.get(), body_.polynomials, *f);
  }

  Rule rule_of(const Decision& decision, const LeafRules& leaf) {
    if (decision.next.empty()) return Rule::answer(decision.value);
    const Test test{number_of(leaf.polynomials[decision.value]),
                    {rule_of(decision.next[0], leaf), rule_of(decision.next[1], leaf)}};
    return {intern(tests_, test, body_.tests, test) << 1};
  }

  Cell cell_of(const Node& node) {
    for (const TileSeed& seed : node.tiles) add_tile(seed);
    body_.arcs.insert(body_.arcs.end(), node.points.begin(), node.points.end());
    if (node.leaf) {
      std::pair<Rule, std::vector<Carrier>> key{rule_of(node.leaf->side, *node.leaf), {}};
      for (std::size_t k = 0; k < node.leaf->faces.size(); ++k)
        key.second.push_back({number_of(node.leaf->polynomials[k]),
                              rule_of(node.leaf->faces[k], *node.leaf), node.leaf->is_trimmed});
      const std::size_t count = body_.leaves.size();
      const Leaf leaf{key.first, static_cast<std::uint32_t>(body_.carriers.size()),
                      static_cast<std::uint32_t>(key.second.size())};
      const std::uint32_t number = intern(leaves_, key, body_.leaves, leaf);
      if (number == count)
        body_.carriers.insert(body_.carriers.end(), key.second.begin(), key.second.end());
      return {Cell::leaf, number};
    }
    if (node.children.empty()) return {Cell::uniform, node.is_inside ? 1U : 0U};
    Split split;
    for (std::size_t k = 0; k < split.size(); ++k) split.at(k) = cell_of(node.children[k]);
    if (split[0].kind() != Cell::split && std::ranges::count(split, split[0]) == 8) return split[0];
    return {Cell::split, intern(splits_, split, body_.splits, split)};
  }

  /// Joins a seed to a tile of its polynomial that it touches and that faces the same way.
  void add_tile(const TileSeed& seed) {
    constexpr double least_cosine = 0.96;
    const std::uint32_t polynomial = number_of(seed.polynomial);
    std::vector<std::pair<std::size_t, Vector3>>& own = tiles_[polynomial];
    for (const auto& [place, normal] : own) {
      Tile& tile = body_.tiles[place];
      Bounds both = tile.box;
      both.add(seed.box);
      if (dot(normal, seed.middle.normal) < least_cosine || both.diagonal() > body_.size / 8 ||
          !tile.box.widened(setting_.tolerance).meets(seed.box))
        continue;
      tile.box = both;
      if (squared(seed.middle.position - both.centre()) < squared(tile.start - both.centre()))
        tile.start = seed.middle.position;
      return;
    }
    own.emplace_back(body_.tiles.size(), seed.middle.normal);
    body_.tiles.push_back({seed.box, seed.middle.position, polynomial});
  }

  /// One side of each edge, or both at a wide gap. Within one round surface the foot of a
  /// perpendicular never is missed.
  void add_edges() {
    const std::vector<Segment>& all = setting_.shell.segments();
    const auto is_needed = [&](const Segment& own) {
      const Segment& mate = all[own.mate];
      const NaturalSurface& surface = setting_.naturals[own.face];
      const bool is_within_surface =
          surface.round && surface.polynomial == setting_.naturals[mate.face].polynomial;
      if (own.gap > 0.4 * setting_.tolerance) return true;
      return !is_within_surface && (own.chain < mate.chain || all[mate.mate].chain != own.chain);
    };
    for (auto first = all.begin(); first != all.end();) {
      const bool is_kept = is_needed(*first);
      const auto last = std::find_if(first, all.end(), [&](const Segment& s) {
        return s.chain != first->chain || is_needed(s) != is_kept;
      });
      if (is_kept)
        add_arcs({first, last}, setting_.shell.faces()[first->face].number,
                 0.2 * setting_.tolerance, body_.arcs);
      first = last;
    }
    // A pole or an apex is an edge without length.
    for (const ShellFace& face : setting_.shell.faces()) {
      for (const Trim::Chain& chain : face.trim().chains()) {
        const Vector3 start = face.at(chain.points.front()).position;
        const auto is_there = [&](const Parameters& p) {
          return norm(face.at(p).position - start) < setting_.tolerance;
        };
        if (std::ranges::all_of(chain.points, is_there))
          body_.arcs.push_back({start, {}, {}, face.number});
      }
    }
  }

  const Setting& setting_;
  BodyLayout body_;
  std::map<const Quartic*, std::uint32_t> polynomials_;
  std::map<Test, std::uint32_t> tests_;
  std::map<std::pair<Rule, std::vector<Carrier>>, std::uint32_t> leaves_;
  std::map<Split, std::uint32_t> splits_;
  std::map<std::uint32_t, std::vector<std::pair<std::size_t, Vector3>>> tiles_;
};

}  // namespace

BodyLayout pack(const Node& root, const Region& whole, const Setting& setting) {
  return Packer(setting).pack(root, whole);
}

}  // namespace tacit::solid
