#pragma once

#include <tacit/clearance.hpp>
#include <tacit/control.hpp>
#include <tacit/meet.hpp>
#include <tacit/patch.hpp>
#include <tacit/solid.hpp>

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

namespace tacit {

/// Something to draw over a model.
struct RenderMark {
  enum class Kind {
    curve,    ///< black
    contact,  ///< orange
    gap,      ///< blue
    clash,    ///< red
  };

  Kind kind = Kind::curve;
  std::vector<Solid::Vector> points;
  bool is_line = true;  ///< otherwise each point is a dot

  [[nodiscard]] static RenderMark of(const Meeting& meeting);
  [[nodiscard]] static RenderMark of(const Clearance& pair);
};

/// From the JSON records of `meet`, `clearance` or `overlaps`. Throws `InputError`.
[[nodiscard]] std::vector<RenderMark> read_marks(const std::filesystem::path& file);

/// A parallel projection with z up, which is fitted to the model.
struct RenderOptions {
  unsigned width = 800;  ///< in pixels, from 1 to 8192
  unsigned height = 600;
  double azimuth = -70;  ///< of the eye, in degrees from the x axis
  double elevation = 25;
  /// Of patches: a list such as "1,17-20". Empty selects all.
  std::string patches = {};
  /// Of a solid: a plane to cut it open at, such as "y", "z=1.5" or "1,1,0=2".
  std::string cut = {};
  std::vector<RenderMark> marks = {};
};

struct Picture {
  unsigned width = 0;
  unsigned height = 0;
  std::vector<std::uint8_t> rgb;  ///< row by row from the top
  /// A line for each patch that is left out, with the reason.
  std::vector<std::string> notes = {};
  std::string caption = {};  ///< of a plane curve: the window, and the step of the grid

  /// The bytes of a PNG file. Throws `ArgumentError` unless there are three bytes for each pixel.
  [[nodiscard]] std::string to_png() const;
  /// Writes that file, which appears only when it is complete. Throws `Error`.
  void save(const std::filesystem::path& file) const;
};

/// Casts rays at the equations of patches, or plots a plane curve. The control's `progress` counts
/// patches. Throws `ArgumentError`, `Error` if there is nothing to draw, and `Interrupted`.
[[nodiscard]] Picture render(const std::vector<Patch>& patches, const RenderOptions& options = {},
                             const Control& control = {});

/// Draws a solid by its own rays.
[[nodiscard]] Picture render(const Solid& solid, const RenderOptions& options = {},
                             const Control& control = {});

/// Draws a saved solid, or any file of patches with the trims of its faces. `records` is a file of
/// their equations, which are otherwise computed. Throws `InputError` too.
[[nodiscard]] Picture render_file(const Input& model, const std::filesystem::path& records = {},
                                  const RenderOptions& options = {}, const Control& control = {});

}  // namespace tacit
