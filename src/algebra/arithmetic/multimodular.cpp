#include "algebra/arithmetic/multimodular.hpp"

#include "algebra/arithmetic/crt.hpp"
#include "base/parallel.hpp"
#include "base/random.hpp"

#include <algorithm>
#include <atomic>
#include <utility>

namespace tacit {
namespace {

constexpr std::size_t margin_bits = 24;

struct Batch {
  Residues primes{};
  LaneSet lucky;
  LaneImage image;
  LaneImage samples;
};

/// Random combinations of the entries in each of some runs, and several of the whole vector.
///
/// They reveal the common denominator a factor at a time, so it takes primes for a numerator and
/// one such factor, not for a numerator and the whole denominator. Runs are short at both ends,
/// where most factors first appear. A round with too few primes fails before it has touched the
/// entries.
ResidueVector samples_of(const ResidueVector& vector, const LaneField& field) {
  constexpr std::size_t of_whole = 4;
  const std::size_t size = vector.size();
  Random random(size);
  ResidueVector weights(size + of_whole);  // shifted by one place for each sample of an entry
  for (Residues& weight : weights) weight = LaneField::constant(1 + random.below(256));
  ResidueVector samples;
  const auto add_samples = [&](std::size_t begin, std::size_t end, std::size_t shift,
                               std::size_t count) {
    samples.resize(samples.size() + count);
    field.kernels().multiply_matrices(field.moduli(), &samples[samples.size() - count],
                                      {vector.data() + begin, 0, 1},
                                      {&weights[begin + shift], 1, 1}, 1, end - begin, count);
  };
  for (std::size_t begin = 1, end = 0; begin < size; begin = end) {
    end = std::min(begin + std::max<std::size_t>(begin / 2, 1), size - (size - begin) / 8);
    add_samples(begin, end, 0, 1);
  }
  add_samples(0, size, 1, of_whole);
  return samples;
}

Batch compute_batch(const ImageSource& source, std::size_t number, std::size_t lanes) {
  LaneField field = source.division_count ? LaneField::quickest(number, *source.division_count)
                                          : LaneField(number);
  field.use_lanes(lanes);
  Batch batch{field.primes(), {}, source.image(field), {}};
  batch.lucky = field.lucky();
  for (const ResidueVector& vector : batch.image)
    batch.samples.push_back(samples_of(vector, field));
  return batch;
}

bool has_same_shape(const Batch& a, const Batch& b) {
  return std::ranges::equal(a.image, b.image, {}, &ResidueVector::size, &ResidueVector::size);
}

/// Recovers integer vectors from their images modulo the lucky primes of some batches.
class Lifter {
 public:
  Lifter(std::span<const Batch> batches, const Control& control) : control_(control) {
    for (const Batch& batch : batches) {
      for (std::size_t lane = 0; lane < lane_count; ++lane) {
        if (!batch.lucky[lane]) continue;
        primes_.push_back(batch.primes.lane[lane]);
        lanes_.emplace_back(&batch, lane);
      }
    }
    all_.emplace(primes_);
    vector_count_ = batches.front().image.size();
  }

  std::optional<std::vector<IntegerVector>> lift() {
    std::vector<Scale> scales(vector_count_);
    for (std::size_t v = vector_count_; v-- > 0;) {
      for (std::size_t sample = 0; sample < lanes_.front().first->samples[v].size(); ++sample) {
        if (!widen(scales[v], &Batch::samples, v, sample)) return std::nullopt;
      }
    }
    std::vector<IntegerVector> vectors(vector_count_);
    for (std::size_t v = 0; v < vector_count_; ++v) {
      while (const std::optional<std::size_t> misfit = lift_entries(v, scales[v], vectors[v])) {
        const Scale before = scales[v];
        if (!widen(scales[v], &Batch::image, v, *misfit) || scales[v] == before)
          return std::nullopt;
      }
    }
    return vectors;
  }

  /// The product of the primes that have entered into all entries.
  [[nodiscard]] const Integer& common_modulus() const { return common_modulus_; }

 private:
  struct Scale {
    Integer denominator = 1;
    std::size_t numerator_bits = 0;
    bool operator==(const Scale&) const = default;
  };

  void collect(LaneImage Batch::*part, std::size_t v, std::size_t entry,
               std::span<Word> out) const {
    for (std::size_t i = 0; i < out.size(); ++i) {
      out[i] = (lanes_[i].first->*part)[v][entry].lane[lanes_[i].second];
    }
  }

  /// Extends `scale` to cover one more entry, if the primes suffice for it.
  bool widen(Scale& scale, LaneImage Batch::*part, std::size_t v, std::size_t entry) {
    std::vector<Word> residues(primes_.size());
    collect(part, v, entry, residues);
    all_->set_factor(scale.denominator);
    const auto fraction =
        reconstruct_rational(all_->combine(residues), all_->modulus(), margin_bits);
    if (!fraction) return false;
    scale.denominator *= fraction->get_den();
    scale.numerator_bits = std::max(scale.numerator_bits + bit_length(fraction->get_den()) - 1,
                                    bit_length(fraction->get_num()));
    return true;
  }

  /// With the denominator known, fewer primes may determine the numerators.
  /// Returns an entry that is not a short integer at this scale, if there is one.
  std::optional<std::size_t> lift_entries(std::size_t v, const Scale& scale, IntegerVector& out) {
    const std::size_t count =
        std::min(primes_.size(), (scale.numerator_bits + margin_bits) / (lane_bits - 1) + 1);
    ChineseRemainder remainder({primes_.data(), count});
    remainder.set_factor(scale.denominator);
    const std::size_t most_bits = bit_length(remainder.modulus()) - margin_bits;
    const std::size_t size = lanes_.front().first->image[v].size();
    out.resize(size);
    std::atomic<std::size_t> misfit = size;
    parallel_ranges(size, 256, control_, [&](std::size_t begin, std::size_t end) {
      std::vector<Word> residues(count);
      for (std::size_t entry = begin; entry < end && misfit == size; ++entry) {
        collect(&Batch::image, v, entry, residues);
        if (std::ranges::all_of(residues, [](Word r) { return r == 0; })) continue;
        out[entry] = remainder.combine(residues);
        if (bit_length(out[entry]) > most_bits) misfit = entry;
      }
    });
    if (misfit != size) return misfit.load();
    if (v == 0 || remainder.modulus() < common_modulus_) common_modulus_ = remainder.modulus();
    return std::nullopt;
  }

  const Control& control_;
  std::vector<Word> primes_;
  std::vector<std::pair<const Batch*, std::size_t>> lanes_;
  std::optional<ChineseRemainder> all_;
  std::size_t vector_count_ = 0;
  Integer common_modulus_ = 1;
};

std::optional<std::vector<IntegerVector>> lift_batches(std::span<const Batch> batches,
                                                       const ImageSource& source,
                                                       const Control& control) {
  Lifter lifter(batches, control);
  auto vectors = lifter.lift();
  if (source.common_modulus != nullptr) *source.common_modulus = lifter.common_modulus();
  return vectors;
}

std::uint64_t fingerprint(const std::vector<IntegerVector>& vectors) {
  Random hash(vectors.size());
  for (const IntegerVector& vector : vectors) {
    for (const Integer& entry : vector) hash.absorb(entry.get_ui());
  }
  return hash.next();
}

}  // namespace

std::optional<std::size_t> reconstruct_vectors(const ImageSource& source, const VectorJudge& accept,
                                               std::size_t first_batch, const Control& control,
                                               Stopwatch& stopwatch) {
  const std::size_t threads = spare_threads(control);
  const std::size_t least_round = source.is_parallel ? 1 : threads;
  std::size_t ahead = threads > 1 ? source.likely_bits / (lane_count * lane_bits) + 1 : 0;
  std::vector<Batch> batches;
  std::size_t next = first_batch;
  std::size_t prime_count = 0;
  std::size_t barren = 0;
  std::optional<std::uint64_t> refused;
  for (;;) {
    const std::size_t wanted = std::max({least_round, std::exchange(ahead, 0), batches.size() / 6});
    std::vector<Batch> round(wanted);
    // Four primes are enough for most answers, and in narrow vectors they take half the time.
    const bool is_early = source.likely_bits == 0 && next - first_batch + round.size() <= 2 &&
                          (round.size() > 1 || !source.is_bound_by_memory);
    const std::size_t lanes =
        is_early ? std::max(lane_count / 2, active_kernels().width) : lane_count;
    parallel_for(round.size(), control,
                 [&](std::size_t i) { round[i] = compute_batch(source, next + i, lanes); });
    next += round.size();
    prime_count += round.size() * lanes;
    stopwatch.primes += round.size() * lanes;
    for (Batch& batch : round) {
      barren = batch.lucky.none() ? barren + 1 : 0;
      if (barren > 0) continue;
      if (!batches.empty() && !has_same_shape(batch, batches.back())) batches.clear();
      batches.push_back(std::move(batch));
    }
    stopwatch.lap("primes");
    if (control.progress) control.progress(prime_count, 0);
    if (barren >= source.patience) return next;
    if (batches.empty()) continue;

    auto vectors = lift_batches(batches, source, control);
    // A spoilt prime among the earlier ones must not block the reconstruction for ever.
    if (!vectors && batches.size() >= 8)
      vectors = lift_batches(std::span(batches).last(batches.size() / 2), source, control);
    stopwatch.lap("reconstruction");
    if (!vectors) continue;
    const std::uint64_t candidate = fingerprint(*vectors);
    if (candidate == refused) return next;
    if (accept(*vectors)) return std::nullopt;
    refused = candidate;
  }
}

}  // namespace tacit
