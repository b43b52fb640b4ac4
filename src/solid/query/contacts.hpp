#pragma once

#include "solid/query/comparison.hpp"
#include "solid/query/solid.hpp"

namespace tacit::solid {

/// Compares the rules of two bodies. Each has its own approximations of a free-form face that they
/// share, and those count as one surface if they are within the tolerance of each other.
class Contacts {
 public:
  /// The solid must outlive this.
  explicit Contacts(const Solid::Data& data);

  /// One side of a body, by its place.
  struct Side {
    std::uint32_t body;
    bool is_inside;
  };
  /// Whether bounds show that within a box of the first body's part, where that has this rule, all
  /// of one side is on the other.
  [[nodiscard]] bool implies(Side side, Rule rule, const Bounds& box, Side other) const;

  [[nodiscard]] std::span<const Role> roles_of(std::uint32_t body) const {
    return roles_[data_.bodies[body].placement().part];
  }

 private:
  class Implication;

  const Solid::Data& data_;
  std::vector<std::vector<Role>> roles_;  ///< for each part
};

}  // namespace tacit::solid
