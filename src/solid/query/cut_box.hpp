#pragma once

#include "solid/file/layout.hpp"
#include "solid/polynomial/local_box.hpp"

#include <tacit/control.hpp>

#include <optional>

namespace tacit::solid {

/// Integrals over what is inside.
struct Cut {
  double volume = 0;
  double area = 0;  ///< of the faces
  Vector3 flux{};   ///< the integral of their outward normals

  void add(double factor, const Cut& other) {
    volume += factor * other.volume;
    area += factor * other.area;
    flux = flux + factor * other.flux;
  }
};

/// A rule within a box, without the tests that the box decides.
class CutBox {
 public:
  /// The rules must outlive this.
  CutBox(const Rules& rules, Rule rule, const Bounds& box);

  /// Leaves out where a polynomial is positive. Its zeros add no area, and it must outlive this.
  void keep_below(const Trivariate& limit);

  /// The side, if all of the box has one.
  [[nodiscard]] std::optional<bool> side() const {
    return root_.is_answer() ? std::optional(root_.number() != 0) : std::nullopt;
  }

  struct Accuracy {
    double volume = 0;         ///< of the cell, of which the error is to be about 1e-6
    double layer = 0;          ///< a distance by which the faces may be off besides
    bool is_one_face = false;  ///< whether all polynomials approximate the same
  };
  /// Within a cell of this volume, for polynomials with these roles.
  [[nodiscard]] Accuracy accuracy_for(double volume, std::span<const Role> roles,
                                      double tolerance) const;
  /// By lines along one axis, on which the polynomials' roots are the limits, and by quadrature
  /// across them, between the places where those roots meet each other or the walls. The box is
  /// halved until no line touches the zeros, so no part of them is missed (Saye, 2015).
  [[nodiscard]] Cut integrals(const Accuracy& accuracy, bool with_boundary,
                              const Control& control) const;

 private:
  class Sweep;
  using Axes = std::array<std::size_t, 3>;

  struct Entry {
    const Trivariate* polynomial;
    std::uint32_t number;  ///< among the rules, or `none` for a limit

    bool operator==(const Entry&) const = default;
  };

  /// A part of another.
  CutBox(const CutBox& whole, const Bounds& box);

  template <class EntryOf>
  [[nodiscard]] Rule pruned(std::span<const Test> tests, Rule rule, const EntryOf& entry_of);
  [[nodiscard]] Rule add_test(const Entry& entry, Rule below, Rule above);
  [[nodiscard]] double evenness_along(const Axes& axes) const;
  [[nodiscard]] bool is_steep_along(std::size_t axis) const;

  Bounds box_;
  LocalBox local_;
  std::vector<std::pair<std::uint32_t, int>> signs_;  ///< of the polynomials that were tried
  std::vector<Entry> entries_;
  std::vector<Test> tests_;
  Rule root_;
};

}  // namespace tacit::solid
