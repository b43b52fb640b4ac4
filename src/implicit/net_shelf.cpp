#include "implicit/net_shelf.hpp"

#include "algebra/polynomial/affine.hpp"
#include "algebra/polynomial/terms.hpp"

#include <algorithm>

namespace tacit {
namespace {

/// The places of the points, as they are listed from one corner in one direction.
using Listing = std::vector<std::size_t>;

Listing listing_of(const BezierPatch& patch, bool turns_u, bool turns_v, bool swaps) {
  Listing places(patch.points.size());
  for (std::size_t i = 0; i <= patch.m; ++i) {
    for (std::size_t j = 0; j <= patch.n; ++j) {
      places[swaps ? j * (patch.m + 1) + i : i * (patch.n + 1) + j] =
          (turns_u ? patch.m - i : i) * (patch.n + 1) + (turns_v ? patch.n - j : j);
    }
  }
  return places;
}

/// The values of one coordinate, as coprime integers from 0 up. Their `sign` may turn them round.
struct AxisValues {
  AxisValues(const BezierPatch& patch, std::size_t axis) {
    std::vector<Rational> given;
    given.reserve(patch.points.size());
    for (const ControlPoint& point : patch.points) given.push_back(point.position.at(axis));
    const auto [least, greatest] = std::ranges::minmax(given);
    for (Rational& x : given) x -= least;
    values = without_denominators(given);
    if (least != greatest) values = primitive_vector(std::move(values));
    top = std::ranges::max(values);
    scale = {axis, least, top == 0 ? Rational(1) : Rational((greatest - least) / top)};
  }

  /// Puts the greatest value at 0.
  void turn() {
    for (Integer& x : values) x = top - x;
    scale.origin += scale.unit * top;
    scale.unit = -scale.unit;
  }

  /// Of the lowest words of the values, as they stand or as `turn` would leave them.
  [[nodiscard]] std::uint64_t hash(const Listing& places, bool is_turned) const {
    Random hash(0);
    for (const std::size_t k : places)
      hash.absorb(is_turned ? top.get_ui() - values[k].get_ui() : values[k].get_ui());
    return hash.next();
  }
  [[nodiscard]] std::uint64_t hash(const Listing& places) const {
    return std::min(hash(places, false), hash(places, true));
  }

  IntegerVector values;
  Integer top;
  StandardNet::Scale scale;
};

std::size_t shelved_bytes(const Integer& x) {
  constexpr std::size_t overhead = 48;  // of a term, with its exponents and its block of memory
  return overhead + sizeof(mp_limb_t) * mpz_size(x.get_mpz_t());
}

}  // namespace

// Hashes choose among the equivalent forms. A collision can only keep two equal nets apart.
StandardNet::StandardNet(const BezierPatch& patch) {
  std::vector<Rational> given;
  given.reserve(patch.points.size());
  for (const ControlPoint& point : patch.points) given.push_back(point.weight);
  const IntegerVector weights = primitive_vector(without_denominators(given));
  std::array columns{AxisValues(patch, 0), AxisValues(patch, 1), AxisValues(patch, 2)};

  Listing best;
  std::uint64_t least = 0;
  for (unsigned way = 0; way < 8; ++way) {
    const bool swaps = way >= 4;
    if (patch.m != patch.n && swaps != (patch.m < patch.n)) continue;
    Listing places = listing_of(patch, (way & 1U) != 0, (way & 2U) != 0, swaps);
    Random hash(columns[0].hash(places) + columns[1].hash(places) + columns[2].hash(places));
    for (const std::size_t k : places) hash.absorb(weights[k].get_ui());
    const std::uint64_t own = hash.next();
    if (!best.empty() && own >= least) continue;
    best = std::move(places);
    least = own;
  }

  std::ranges::sort(columns, {}, [&](const AxisValues& column) { return column.hash(best); });
  numbers.reserve(2 + 4 * best.size());
  numbers.emplace_back(std::max(patch.m, patch.n));
  numbers.emplace_back(std::min(patch.m, patch.n));
  for (const std::size_t k : best) numbers.push_back(weights[k]);
  for (std::size_t c = 0; c < columns.size(); ++c) {
    AxisValues& column = columns.at(c);
    if (column.hash(best, true) < column.hash(best, false)) column.turn();
    for (const std::size_t k : best) numbers.push_back(std::move(column.values[k]));
    scales.at(c) = std::move(column.scale);
  }
}

std::optional<NetShelf::Proved> NetShelf::find(const StandardNet& net) const {
  std::shared_ptr<const Entry> entry;
  {
    const std::scoped_lock lock(mutex_);
    const auto found = entries_.find(net.numbers);
    if (found == entries_.end()) return std::nullopt;
    entry = found->second;
  }
  std::optional<Polynomial> f;
  std::array<std::size_t, 3> places{};
  for (std::size_t c = 0; c < places.size(); ++c) {
    const StandardNet::Scale& old = entry->scales.at(c);
    const StandardNet::Scale& own = net.scales.at(c);
    const Rational slope = old.unit / own.unit;
    const Rational offset = old.origin - slope * own.origin;
    if (slope != 1 || offset != 0)
      f = with_affine_for(f ? *f : entry->proved.equation, old.axis, slope, offset);
    places.at(old.axis) = own.axis;
  }
  return Proved{primitive_part(with_variables_at(f ? *f : entry->proved.equation, places)),
                entry->proved.proof};
}

void NetShelf::add(StandardNet net, Proved proved) {
  // Some dozens of bicubics with 15 digits. The two halves of a part are seldom farther apart.
  constexpr std::size_t most_bytes = 16 << 20;
  std::size_t bytes = 0;
  for (const Integer& x : net.numbers) bytes += shelved_bytes(x);
  for (std::size_t t = 0; t < proved.equation.size(); ++t)
    bytes += shelved_bytes(proved.equation.coefficient(t));
  auto entry =
      std::make_shared<const Entry>(Entry{std::move(net.scales), std::move(proved), bytes});
  const std::scoped_lock lock(mutex_);
  const auto [place, is_new] = entries_.emplace(std::move(net.numbers), std::move(entry));
  if (!is_new) return;
  by_age_.push_back(place);
  for (bytes_ += bytes; bytes_ > most_bytes && by_age_.size() > 1; by_age_.pop_front()) {
    bytes_ -= by_age_.front()->second->bytes;
    entries_.erase(by_age_.front());
  }
}

}  // namespace tacit
