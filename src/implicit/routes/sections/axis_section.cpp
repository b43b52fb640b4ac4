#include "implicit/routes/sections/axis_section.hpp"

#include "algebra/arithmetic/primes.hpp"
#include "algebra/engine/f4.hpp"
#include "algebra/engine/fglm.hpp"
#include "algebra/engine/solve.hpp"
#include "base/parallel.hpp"

#include <atomic>
#include <map>

namespace tacit {

AxisSection::Generator AxisSection::split(const Polynomial& f, std::size_t eliminated_count,
                                          std::size_t axis) {
  Generator generator;
  std::map<Exponents, std::size_t> places;
  for (std::size_t t = 0; t < f.size(); ++t) {
    const ExponentSpan kept = f.exponents(t).first(eliminated_count);
    const ExponentSpan coordinates = f.exponents(t).subspan(eliminated_count);
    Exponents monomial(kept.begin(), kept.end());
    monomial.push_back(coordinates[axis]);
    const auto [place, is_new] = places.try_emplace(monomial, places.size());
    if (is_new) generator.monomials.push_back(std::move(monomial));
    generator.constants.resize(places.size());
    generator.slopes.resize(places.size());
    const auto own =
        static_cast<std::size_t>(std::ranges::find(coordinates, 1U) - coordinates.begin());
    const bool is_slope = own < coordinates.size() && own != axis;
    if (is_slope) generator.coordinate = own < axis ? own : own - 1;
    (is_slope ? generator.slopes : generator.constants)[place->second] = f.coefficient(t);
  }
  return generator;
}

/// Empty if the prime would lose a term.
std::vector<Polynomial> AxisSection::on_random_line(Word prime, Random& random) const {
  std::vector<Polynomial> system;
  for (const Generator& generator : generators_) {
    const Word level = random.below(prime);
    Polynomial& f = system.emplace_back(generator.monomials.front().size());
    for (std::size_t t = 0; t < generator.monomials.size(); ++t) {
      const Word residue =
          WordField(prime).reduce(generator.constants[t] + level * generator.slopes[t]);
      if (residue == 0) return {};
      f.append(generator.monomials[t], residue);
    }
  }
  return system;
}

AxisSection::AxisSection(const GraphIdeal& graph, std::size_t axis, double budget,
                         const Control& control)
    : dimension_(graph.coordinates.size() - 1) {
  const std::size_t free = graph.eliminated_count;
  for (const std::vector<Polynomial>* part : {&graph.coordinates, &graph.domain}) {
    for (const Polynomial& f : *part) generators_.push_back(split(f, free, axis));
  }

  Random random(hash_of(graph.coordinates) + axis);
  Word prime = 0;
  std::vector<Polynomial> system;
  while (system.empty())
    system = on_random_line(prime = random_prime(learning_prime_bits, random), random);

  const auto run = [&](Ring& ring) -> MarkedPolynomials {
    constexpr std::size_t most_points = 100'000;
    ring.reducer().set_budget(budget);
    const MarkedBasis basis = f4(ring, ring.load(system), MonomialOrder::grevlex(free + 1));
    const std::size_t points =
        is_zero_dimensional(ring, basis) ? staircase_size(ring, basis, most_points) : 0;
    if (points == 0) return {};
    if (points == most_points) throw OverBudget();
    ring.reducer().spend(1e-8, points * points);
    MarkedPolynomial f = minimal_polynomial(ring, basis, free);
    for (std::size_t t = 0; t < f.size(); ++t) powers_.push_back(ring.exponents(f, t)[free]);
    cover_ = points / powers_.front();
    return {std::move(f)};
  };
  lesson_ = std::make_unique<Lesson>(free + 1, run, prime, control);
  const Trace& trace = lesson_->trace();
  seconds_ = (1.5e-9 * static_cast<double>(trace.product_count()) +
              4e-7 * static_cast<double>(trace.steps.size())) /
             lane_count;
}

std::optional<std::vector<Word>> AxisSection::at(std::span<const Word> points,
                                                 const LaneField& field,
                                                 const Control& control) const {
  const auto reduced = [&](IntegerVector Generator::*part) {
    LaneImage all;
    for (const Generator& generator : generators_) {
      ResidueVector& vector = all.emplace_back();
      for (const Integer& x : generator.*part) vector.push_back(field.reduce(x));
    }
    return all;
  };
  const LaneImage constants = reduced(&Generator::constants);
  const LaneImage slopes = reduced(&Generator::slopes);

  const std::size_t count = points.size() / dimension_;
  std::vector<Word> values(count * powers_.size());
  std::atomic<bool> is_special = false;
  parallel_ranges(count, lane_count, control, [&](std::size_t begin, std::size_t end) {
    LaneField own = field;
    LaneImage inputs = constants;
    for (std::size_t g = 0; g < inputs.size(); ++g) {
      Residues levels{};
      for (std::size_t lane = 0; lane < lane_count; ++lane)
        levels.lane[lane] =
            points[std::min(begin + lane, end - 1) * dimension_ + generators_[g].coordinate];
      own.multiply_add(inputs[g], slopes[g], levels, inputs[g]);
    }
    const LaneImage results = replay(lesson_->trace(), own, control, std::move(inputs));
    if (!own.lucky().all()) is_special = true;
    for (std::size_t line = begin; line < end && own.lucky().all(); ++line) {
      for (std::size_t k = 0; k < powers_.size(); ++k)
        values[line * powers_.size() + k] = results[0][k].lane[line - begin];
    }
  });
  return is_special ? std::nullopt : std::optional(std::move(values));
}

}  // namespace tacit
