#pragma once

#include "algebra/arithmetic/integers.hpp"
#include "algebra/arithmetic/lane_field.hpp"
#include "base/stopwatch.hpp"

#include <tacit/control.hpp>

#include <functional>
#include <optional>
#include <vector>

namespace tacit {

/// Vectors of fractions, each with 1 as its first entry, modulo one batch of primes.
using LaneImage = std::vector<ResidueVector>;

struct ImageSource {
  /// Computes the image in a field, whose unlucky lanes it marks. Called from several threads.
  std::function<LaneImage(LaneField&)> image;
  /// Whether one image keeps all threads busy. Then no batch is computed just to occupy a thread.
  bool is_parallel = false;
  /// A guess from below at the longest entry. Spare threads take the batches for so many bits at
  /// once, which spares them from waiting for each other in every batch.
  std::size_t likely_bits = 0;
  /// If it is set, the fields are `LaneField::quickest` for so many divisions.
  std::optional<double> division_count{};
  /// Whether an image mostly waits for memory, so that half a batch saves well under half its time.
  bool is_bound_by_memory = false;
  /// After so many batches in a row without a lucky lane, the source is taken to be wrong.
  std::size_t patience = 3;
  /// If it is set, the judge finds here a product of lucky moduli. Modulo each of them, each of its
  /// vectors is exactly a multiple of the image.
  Integer* common_modulus = nullptr;
};

/// Judges the vectors, each scaled to coprime integers. It may move from them.
using VectorJudge = std::function<bool(std::vector<IntegerVector>&)>;

/// The multi-modular driver of all routes. Adds batches of primes from `first_batch` on until
/// the fractions can be reconstructed, and shows them to `accept`.
///
/// Returns the number of the first unused batch if the source proves to be wrong: no lane of
/// several batches is lucky, or `accept` refuses the same vectors twice. Returns nothing once
/// `accept` is content. Primes that spoil an image unnoticed are outgrown: the driver
/// also tries the later half of the primes alone.
[[nodiscard]] std::optional<std::size_t> reconstruct_vectors(const ImageSource& source,
                                                             const VectorJudge& accept,
                                                             std::size_t first_batch,
                                                             const Control& control,
                                                             Stopwatch& stopwatch);

}  // namespace tacit
