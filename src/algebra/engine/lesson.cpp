#include "algebra/engine/lesson.hpp"

#include "algebra/engine/prime_reducer.hpp"

namespace tacit {

Lesson::Lesson(std::size_t variable_count, const std::function<MarkedPolynomials(Ring&)>& run,
               Word prime, const Control& control, std::size_t most_bytes, Word second_prime) {
  PrimeReducer reducer(prime, &trace_, most_bytes, second_prime);
  Ring ring(variable_count, reducer, control);
  const MarkedPolynomials result = run(ring);
  if (!reducer.is_recording()) {
    untraced_ = ring.read(result);
    return;
  }
  for (const MarkedPolynomial& f : result) {
    trace_.results.push_back(PrimeReducer::step_of(*f.coefficients));
    supports_.push_back(ring.with_coefficients(f, IntegerVector(f.size(), 1)));
  }
  if (reducer.second_prime_agrees() && !ring.has_lost_terms()) {
    std::vector<Polynomial>& image = second_image_.emplace();
    for (const MarkedPolynomial& f : result)
      image.push_back(ring.with_coefficients(f, PrimeReducer::read_second(*f.coefficients)));
  }
  trace_.prune();
}

std::vector<Polynomial> Lesson::polynomials(std::vector<IntegerVector>& vectors) const {
  std::vector<Polynomial> all;
  for (std::size_t i = 0; i < supports_.size(); ++i)
    all.push_back(with_coefficients(supports_[i], std::move(vectors[i])));
  return all;
}

std::optional<Lesson> Lesson::for_input(std::span<const Polynomial> input) const {
  if (input.size() > trace_.steps.size()) return std::nullopt;
  Lesson copy = *this;
  for (std::size_t i = 0; i < input.size(); ++i) {
    auto* const load = std::get_if<Trace::Load>(&copy.trace_.steps[i].operation);
    if (load == nullptr) continue;
    if (load->values.size() != input[i].size()) return std::nullopt;
    for (std::size_t t = 0; t < input[i].size(); ++t) load->values[t] = input[i].coefficient(t);
  }
  return copy;
}

}  // namespace tacit
