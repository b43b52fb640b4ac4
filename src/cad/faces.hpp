#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <vector>

/// The faces of a STEP or IGES model as plain doubles, in the file's own unit. This is all that
/// passes between the library and the module that links Open CASCADE.
namespace tacit::cad {

using Triple = std::array<double, 3>;

/// The map p -> origin + scale (p[0] axes[0] + p[1] axes[1] + p[2] axes[2]), with orthonormal axes.
struct Frame {
  Triple origin{};
  std::array<Triple, 3> axes{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  double scale = 1;
};

struct Nurbs {
  std::array<unsigned, 2> degrees{};
  std::array<std::vector<double>, 2> knots{{{0, 1}, {0, 1}}};  ///< with repeats
  std::vector<std::array<double, 4>> poles;                    ///< x, y, z, weight; v runs fastest
};

/// The curve that a surface sweeps.
struct Curve {
  enum class Kind {
    line,      ///< along the frame's third axis
    ellipse,   ///< with `radii` along the first two axes
    parabola,  ///< (t^2 / (4 radii[0]), t)
    nurbs,
  };
  Kind kind = Kind::line;
  Frame frame;
  std::array<double, 2> radii{};
  Nurbs nurbs;
};

struct Face {
  /// The analytic kinds are as Open CASCADE parametrizes them, about the frame's third axis.
  enum class Kind {
    plane,
    cylinder,
    cone,
    sphere,
    torus,
    nurbs,
    extrusion,
    revolution,
    unsupported
  };
  Kind kind = Kind::unsupported;
  std::string name;
  std::string reason;  ///< why it is unsupported
  Frame placement;     ///< of its part in the assembly
  Frame frame;
  double radius = 0;
  double second = 0;  ///< a cone's half angle, or a torus's minor radius
  Nurbs nurbs;
  Curve curve;
  std::array<double, 4> bounds{};  ///< u0, u1, v0, v1
};

struct Document {
  std::string unit;
  std::vector<Face> faces;
  std::string fault;  ///< why the file cannot be used, or empty
  std::size_t fault_line = 0;
};

enum class Format { step, iges };

/// The module's one entry. It throws nothing, and must not be called from two threads at once.
using ReadFunction = void(const char* path, Format format, Document& document);
constexpr const char* read_function_name = "tacit_read_cad_1";

}  // namespace tacit::cad
