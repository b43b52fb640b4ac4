#include "certify/zero_test.hpp"

#include "runtime/parallel.hpp"

#include <atomic>

namespace tacit {

bool are_all_zero(std::size_t count, std::size_t grain, LaneField& field, const Control& control,
                  const RangeValues& values) {
  std::atomic<unsigned long> lucky = field.lucky().to_ulong();
  std::atomic<bool> is_refuted = false;
  parallel_ranges(count, grain, control, [&](std::size_t begin, std::size_t end) {
    if (is_refuted) return;
    LaneField own = field;
    Residues any_bits{};
    for (const Residues& value : values(begin, end, own)) {
      for (std::size_t lane = 0; lane < lane_count; ++lane) any_bits.lane[lane] |= value.lane[lane];
    }
    if ((nonzero_lanes(any_bits) & own.lucky()).any()) is_refuted = true;
    lucky &= own.lucky().to_ulong();
  });
  field.mark_unlucky(~LaneSet(lucky));
  return !is_refuted;
}

}  // namespace tacit
