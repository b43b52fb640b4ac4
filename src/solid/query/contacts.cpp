#include "solid/query/contacts.hpp"

#include <algorithm>

namespace tacit::solid {

class Contacts::Implication {
 public:
  Implication(const Contacts& contacts, Side side, Side other)
      : contacts_(contacts),
        side_(side),
        other_(other),
        body_(contacts.data_.bodies[side.body]),
        other_body_(contacts.data_.bodies[other.body]),
        motion_(body_.placement().motion.inverse().value_or(Frame()) *
                other_body_.placement().motion),
        back_(motion_.inverse().value_or(Frame())) {}

  bool holds(Rule rule, const Bounds& box, int halvings) {
    if (holds_at_once(rule, box, LocalBox(box))) return true;
    const Vector3 centre = box.centre();
    if (halvings == 0 || fails_around(rule, centre)) return false;
    const Vector3 sides = box.high - box.low;
    const auto axis = static_cast<std::size_t>(std::ranges::max_element(sides) - sides.begin());
    std::array halves{box, box};
    halves[0].high[axis] = halves[1].low[axis] = centre[axis];
    return holds(rule, halves[0], halvings - 1) && holds(rule, halves[1], halvings - 1);
  }

 private:
  /// At points that no layer of the tolerance holds all of.
  [[nodiscard]] bool fails_around(Rule rule, const Vector3& centre) const {
    constexpr std::array<Vector3, 4> corners{{{1, 1, 1}, {1, -1, -1}, {-1, 1, -1}, {-1, -1, 1}}};
    return std::ranges::all_of(corners, [&](const Vector3& corner) {
      const Vector3 point = centre + contacts_.data_.tolerance * corner;
      return (body_.part().layout().decide(rule, point) != 0) == side_.is_inside &&
             other_body_.part().contains(back_.apply(point)) != other_.is_inside;
    });
  }

  bool holds_at_once(Rule rule, const Bounds& box, const LocalBox& local) {
    if (rule.is_answer()) return (rule.number() != 0) != side_.is_inside || other_agrees(box);
    const PartLayout& part = body_.part().layout();
    const Test& test = part.tests[rule.number()];
    if (const int sign = local.sign(part.polynomials[test.polynomial].about(local.centre())))
      return holds_at_once(test.next.at(sign > 0 ? 1 : 0), box, local);
    return std::ranges::all_of(std::array{false, true}, [&](bool is_positive) {
      signs_.emplace_back(test.polynomial, is_positive);
      const bool is_so = holds_at_once(test.next.at(is_positive ? 1 : 0), box, local);
      signs_.pop_back();
      return is_so;
    });
  }

  [[nodiscard]] bool other_agrees(const Bounds& box) const {
    const PartLayout& part = other_body_.part().layout();
    const Bounds own = back_.apply(box);
    if (other_.is_inside && !(part.box.contains(own.low) && part.box.contains(own.high)))
      return false;
    return part.visit_cells(own.within(part.box), [&](Rule rule, const Bounds& common) {
      const Bounds both = motion_.apply(common).within(box);
      return !(both.volume() > 0) || agrees(rule, LocalBox(both));
    });
  }

  /// For a rule of the other body.
  [[nodiscard]] bool agrees(Rule rule, const LocalBox& box) const {
    if (rule.is_answer()) return (rule.number() != 0) == other_.is_inside || is_ruled_out(box);
    const PartLayout& part = other_body_.part().layout();
    const Test& test = part.tests[rule.number()];
    const Trivariate f = moved_by(part.polynomials[test.polynomial], motion_).about(box.centre());
    if (const int sign = box.sign(f)) return agrees(test.next.at(sign > 0 ? 1 : 0), box);
    const bool is_fit = contacts_.roles_of(other_.body)[test.polynomial].is_fit;
    for (const auto& [polynomial, is_positive] : signs_) {
      const double layer = layer_for(is_fit || contacts_.roles_of(side_.body)[polynomial].is_fit);
      const LocalBox::Relation relation = box.relation(f, own_in(box, polynomial), layer);
      if (relation.depth_on(is_positive) <= layer)
        return agrees(test.next.at(relation.is_positive_on(is_positive) ? 1 : 0), box);
    }
    return std::ranges::all_of(std::array{false, true}, [&](bool is_positive) {
      return agrees(test.next.at(is_positive ? 1 : 0), box) ||
             barely_has(f, is_positive, box, is_fit);
    });
  }

  /// Whether a box misses the signs that are assumed.
  [[nodiscard]] bool is_ruled_out(const LocalBox& box) const {
    return std::ranges::any_of(signs_, [&](const auto& sign) {
      return barely_has(own_in(box, sign.first), sign.second, box,
                        contacts_.roles_of(side_.body)[sign.first].is_fit);
    });
  }

  /// One fit may just reach into a box that the other misses.
  [[nodiscard]] bool barely_has(const Trivariate& f, bool is_positive, const LocalBox& box,
                                bool is_fit) const {
    const auto [low, high] = box.range(f);
    return box.depth_for(f, is_positive ? high : -low) <= layer_for(is_fit) / 2;
  }

  [[nodiscard]] double layer_for(bool is_fit) const {
    return (is_fit ? 1 : 1e-6) * contacts_.data_.tolerance;
  }
  [[nodiscard]] Trivariate own_in(const LocalBox& box, std::uint32_t polynomial) const {
    return body_.part().layout().polynomials[polynomial].about(box.centre());
  }

  const Contacts& contacts_;
  Side side_;
  Side other_;
  const Body& body_;
  const Body& other_body_;
  Frame motion_;  ///< from the other body's part to the first one's
  Frame back_;
  std::vector<std::pair<std::uint32_t, bool>> signs_;  ///< that are assumed in the first body
};

Contacts::Contacts(const Solid::Data& data) : data_(data) {
  for (const Body& body : data.bodies) {
    roles_.resize(std::max<std::size_t>(roles_.size(), body.placement().part + 1));
    std::vector<Role>& roles = roles_[body.placement().part];
    if (roles.empty()) roles = roles_in(body.part().layout());
  }
}

bool Contacts::implies(Side side, Rule rule, const Bounds& box, Side other) const {
  // Two fits of one face are shown to agree in boxes of about an eighth of their cells.
  constexpr int most_halvings = 9;
  return Implication(*this, side, other).holds(rule, box, most_halvings);
}

}  // namespace tacit::solid
