#pragma once

#include "input/cad/step/file.hpp"

#include <tacit/errors.hpp>

#include <fmt/format.h>

#include <array>

namespace tacit::cad {

/// The attributes of a B-spline, which a complex entity spreads over its parts.
class SplineEntity {
 public:
  SplineEntity(const StepValue& entity, std::string_view noun)
      : entity_(entity), noun_(noun), dimension_(noun == "CURVE" ? 1 : 2) {}

  [[nodiscard]] bool is_spline() const {
    return form("B_SPLINE_{}_WITH_KNOTS") != nullptr || form("QUASI_UNIFORM_{}") != nullptr ||
           form("UNIFORM_{}") != nullptr || form("BEZIER_{}") != nullptr;
  }

  /// What a reader such as `SplineReader` makes of its numbers.
  template <class Reader>
  [[nodiscard]] auto read(const StepFile& file, Reader reader) const {
    const StepValue* common = form("B_SPLINE_{}");
    const auto attribute = [&](std::size_t k) -> const StepValue& {
      return common != nullptr ? (*common)[k] : entity_[k + 1];
    };
    const StepValue& net = attribute(dimension_);
    const StepValue* rational = form("RATIONAL_B_SPLINE_{}");
    const std::array<std::size_t, 2> counts{net.items.size(),
                                            dimension_ == 2 ? net[0].items.size() : 1};
    for (std::size_t axis = 0; axis < dimension_; ++axis) {
      reader.set_degree(axis, attribute(axis).count());
      add_knots(reader, axis, attribute(axis).count(), counts.at(axis));
    }
    for (std::size_t i = 0; i < counts[0]; ++i) {
      for (std::size_t j = 0; j < (dimension_ == 2 ? net[i].items.size() : 1); ++j) {
        const auto at = [&](const StepValue& table) -> const StepValue& {
          return dimension_ == 2 ? table[i][j] : table[i];
        };
        const StepValue pole = file.typed(at(net), "CARTESIAN_POINT");
        reader.add_point({pole[1][0].text, pole[1][1].text,
                          pole[1].items.size() == 2 && dimension_ == 1 ? "0" : pole[1][2].text},
                         rational != nullptr ? at((*rational)[0]).text : "1");
      }
    }
    return reader.finish();
  }

 private:
  [[nodiscard]] const StepValue* form(std::string_view pattern) const {
    return entity_.part(fmt::format(fmt::runtime(pattern), noun_));
  }

  void add_knots(auto& reader, std::size_t axis, std::size_t degree, std::size_t count) const {
    if (const StepValue* listed = form("B_SPLINE_{}_WITH_KNOTS")) {
      const std::size_t first = listed == &entity_ ? 4 + 2 * dimension_ : 0;
      const StepValue& knots = (*listed)[first + dimension_ + axis];
      for (std::size_t k = 0; k < knots.items.size(); ++k)
        reader.add_knot(axis, knots[k].text, (*listed)[first + axis][k].count());
      return;
    }
    if (count <= degree) throw ArgumentError("a spline has too few control points");
    const bool is_uniform = form("UNIFORM_{}") != nullptr;
    const std::size_t inner = form("BEZIER_{}") != nullptr ? degree : 1;
    const std::size_t last = is_uniform ? count + degree : (count - degree - 1) / inner + 1;
    for (std::size_t k = 0; k <= last; ++k) {
      const bool is_clamped = !is_uniform && (k == 0 || k == last);
      reader.add_knot(axis, std::to_string(k), is_clamped ? degree + 1 : inner);
    }
  }

  const StepValue& entity_;
  std::string_view noun_;
  std::size_t dimension_;
};

}  // namespace tacit::cad
