#pragma once

#include "input/models/number_stream.hpp"
#include "input/models/spline_model.hpp"

#include <vector>

/// The bodies of splines and of trimming curves in GoTools' .g2 format.
namespace tacit::gotools {

constexpr std::size_t spline_curve = 100;
constexpr std::size_t spline_surface = 200;
constexpr std::size_t bounded_surface = 210;
constexpr std::size_t point_cloud = 400;
constexpr std::size_t line_cloud = 410;
constexpr std::size_t spline_volume = 700;
constexpr std::size_t last_class = 999;

/// A spline as it is written, with any number of parameters and of coordinates.
struct Net {
  std::size_t dimension = 0;
  bool is_rational = false;
  std::vector<SplineAxis> axes;
  /// The first parameter runs fastest. A rational point is multiplied by its weight, which follows.
  std::vector<Rational> coefficients;
};

/// Throws `ReadError`.
Net read_net(NumberStream& in, std::size_t parameter_count);

/// For a curve or surface in the plane or in space. Throws `ArgumentError` for a weight of 0.
[[nodiscard]] Spline spline_of(Net net);

/// A part of a loop, which a file may give in space alone.
struct TrimCurve {
  Coedge coedge;
  bool is_in_space = false;
};

/// One part of a loop: its curve in the parameters if it has one, and else that in space. Throws
/// `ReadError`, or else `ArgumentError` after all of it is read, if neither curve can be used.
[[nodiscard]] TrimCurve read_curve_on_surface(NumberStream& in);

}  // namespace tacit::gotools
