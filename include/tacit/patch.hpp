#pragma once

#include <tacit/polynomial.hpp>

#include <array>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace tacit {

/// A point of a control net. The position is not multiplied by the weight. As everywhere in GMP,
/// fractions must be in lowest terms.
struct ControlPoint {
  std::array<Rational, 3> position;
  Rational weight = 1;
};

/// Something to implicitize: a Bézier patch or curve, or a parametrization given by formulas.
/// A patch is immutable, cheap to copy and safe to share among threads.
class Patch {
 public:
  /// A tensor-product Bézier patch of bidegree (m, n), from (m+1)(n+1) points with the second
  /// index running fastest. Throws `ArgumentError` for another count, or if all weights are zero.
  Patch(unsigned m, unsigned n, std::vector<ControlPoint> points);

  /// The representation, which is private to the library.
  struct Data;
  explicit Patch(Data data);
  [[nodiscard]] const Data& data() const { return *data_; }

 private:
  std::shared_ptr<const Data> data_;
};

/// Reads a Newell, BPT, parametrization, OBJ, STEP or IGES file. Its content decides which.
/// Throws `InputError`.
[[nodiscard]] std::vector<Patch> read_patches(const std::filesystem::path& file);

/// The same for the bytes of a file. Messages call the file `name`.
[[nodiscard]] std::vector<Patch> parse_patches(std::string_view bytes,
                                               const std::string& name = "<text>");

}  // namespace tacit
