#pragma once

#include <tacit/control.hpp>
#include <tacit/info.hpp>
#include <tacit/input.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <limits>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace tacit {

struct SolidOptions {
  /// In the model's unit. 0 takes 1e-5 of the diagonal of the model's box.
  double tolerance = 0;
  /// Whether what is open is left out, with a note for each shell, and not refused.
  bool skips_open = false;
};

/// A model as its trimmed faces, with piecewise implicit rules for quick answers. It is immutable,
/// cheap to copy and safe to query from many threads. Bodies and faces count from 1, and 0 is none.
/// With T as its tolerance: a point farther than T from the boundary is on its right side, a
/// distance is within T, and a hit is within T of the true face. That is proved, outside the
/// model's own `gaps()`, as docs/certificate.md explains. docs/solid.md says what holds for files
/// of earlier releases. A query with a coordinate that is not finite throws `ArgumentError`.
class Solid {
 public:
  using Vector = std::array<double, 3>;

  struct Distance {
    double distance = 0;  ///< the least over the bodies, and negative inside
    std::uint32_t body = 0;
    std::uint32_t face = 0;
  };

  struct Ray {
    Vector origin{};
    Vector direction{};  ///< of any length but 0
  };

  struct Hit {
    /// To the first crossing of any body's boundary, in or out. Infinite for a miss.
    double distance = std::numeric_limits<double>::infinity();
    Vector normal{};  ///< of length 1, and out of the body
    std::uint32_t body = 0;
    std::uint32_t face = 0;
  };

  /// A stretch of a ray within a body, by its distances from the origin.
  struct Segment {
    double from = 0;
    double to = 0;
    std::uint32_t body = 0;
    std::uint32_t entry_face = 0;  ///< 0 if the ray starts inside
    std::uint32_t exit_face = 0;
  };

  struct Step {
    double distance =
        std::numeric_limits<double>::infinity();  ///< infinite if there is no boundary within reach
    Vector normal{};         ///< of length 1, and out of the body that has the face
    std::uint32_t body = 0;  ///< beyond the boundary
    std::uint32_t face = 0;  ///< of the body that ends there, or else of the one that begins
  };

  struct Closest {
    double distance = 0;  ///< as in `Distance`
    Vector point{};
    Vector normal{};  ///< of length 1, and out of the body
    std::uint32_t body = 0;
    std::uint32_t face = 0;
  };

  struct Overlap {
    std::array<std::uint32_t, 2> bodies{};
    double depth = 0;  ///< the diameter of the largest ball that was found in both
    Vector point{};    ///< its centre
  };

  /// An edge at which two faces are farther apart than T. Sides are in doubt within its width of
  /// it.
  struct Gap {
    std::array<std::uint32_t, 2> faces{};
    double width = 0;
    Vector point{};  ///< where it is widest
  };

  /// The first body that holds the point.
  [[nodiscard]] std::uint32_t body_at(const Vector& point) const;
  [[nodiscard]] bool contains(const Vector& point) const { return body_at(point) != 0; }
  [[nodiscard]] Distance distance(const Vector& point) const;
  [[nodiscard]] Hit raycast(const Ray& ray) const;

  /// The same for many, on the control's threads.
  [[nodiscard]] std::vector<std::uint32_t> bodies_at(std::span<const Vector> points,
                                                     const Control& control = {}) const;
  [[nodiscard]] std::vector<Distance> distances(std::span<const Vector> points,
                                                const Control& control = {}) const;
  [[nodiscard]] std::vector<Hit> raycasts(std::span<const Ray> rays,
                                          const Control& control = {}) const;

  /// Every stretch of the ray within each body, by ascending `from`, however thin the body. Where
  /// two bodies touch within T, one ends where the other begins.
  [[nodiscard]] std::vector<Segment> segments(const Ray& ray) const;
  /// From a point in `body`, or in none for 0, to where another body or none is the first to hold
  /// the ray. It follows the rules of `segments`, so the origin may be on the last boundary. It
  /// allocates nothing.
  [[nodiscard]] Step step(const Ray& ray, std::uint32_t body,
                          double reach = std::numeric_limits<double>::infinity()) const;
  /// A quick bound from below on the distance to any body's boundary, and at least half of it.
  [[nodiscard]] double safety(const Vector& point) const;
  [[nodiscard]] Closest closest(const Vector& point) const;
  /// Just the pairs of bodies that share more than a layer of T. A solid that was saved without its
  /// faces is only sampled, so some can be missed, and the control gets a note that says so.
  [[nodiscard]] std::vector<Overlap> overlaps(const Control& control = {}) const;
  /// The same solid, in which all other bodies are empty. Throws `ArgumentError` unless there are
  /// such bodies.
  [[nodiscard]] Solid only(std::span<const std::uint32_t> bodies) const;

  [[nodiscard]] std::size_t body_count() const;
  /// Their names and measures, from the faces of the model.
  [[nodiscard]] std::vector<BodyInfo> bodies() const;
  /// The sum over the bodies.
  [[nodiscard]] double volume() const;
  [[nodiscard]] double tolerance() const;
  /// Such as "mm", or empty if the model names none.
  [[nodiscard]] const std::string& unit() const;
  /// The size of that unit, or 0.
  [[nodiscard]] double millimetres() const;
  /// The least and the greatest corner of a box around all bodies.
  [[nodiscard]] std::array<Vector, 2> box() const;
  [[nodiscard]] std::vector<Gap> gaps() const;
  /// How many bodies are proved everywhere. That is all of them, but in files of earlier releases.
  [[nodiscard]] std::size_t proved_count() const;
  /// Boxes, as their least and greatest corners, around all points whose side is not proved.
  [[nodiscard]] std::vector<std::array<Vector, 2>> unproved() const;
  /// What the builder has to say, a line each. They are not saved.
  [[nodiscard]] const std::vector<std::string>& notes() const;

  /// The bytes of the solid's file, which are the same for any number of threads.
  [[nodiscard]] std::string to_bytes() const;
  /// Writes that file, which appears only when it is complete. Throws `Error`.
  void save(const std::filesystem::path& file) const;

  /// The representation, which is private to the library.
  struct Data;
  explicit Solid(std::shared_ptr<const Data> data) : data_(std::move(data)) {}
  [[nodiscard]] const Data& data() const { return *data_; }

 private:
  std::shared_ptr<const Data> data_;
};

/// Opens a saved solid, or builds one from STEP, IGES, BREP or a closed set of BPT or OBJ patches.
/// The content decides. Throws `InputError` for a damaged file and for a model that is open or
/// crosses itself, `Timeout` and `Interrupted`. The
/// control's `progress` counts thousandths of the work.
[[nodiscard]] Solid read_solid(const Input& input, const SolidOptions& options = {},
                               const Control& control = {});

/// The same for the bytes of a file. Messages call the file `name`.
[[nodiscard]] Solid parse_solid(std::string_view bytes, const std::string& name = "<bytes>",
                                const SolidOptions& options = {}, const Control& control = {});

}  // namespace tacit
