#include "algebra/engine/f4.hpp"
#include "algebra/engine/solve.hpp"
#include "implicit/implicitize.hpp"
#include "support/polynomials.hpp"
#include "support/testing.hpp"

#include <algorithm>

namespace tacit::testing {
namespace {

/// Lex bases in x, y and z, judged by exact arithmetic.
class ShelvedBases {
 public:
  Texts basis(const Texts& generators) {
    std::vector<Polynomial> input;
    for (const std::string& text : generators) input.push_back(poly(text));
    const auto lex = [&](Ring& ring, bool) {
      return ring.sorted(f4(ring, ring.load(input), MonomialOrder::lex(3)));
    };
    Stopwatch stopwatch;
    EngineOptions exact;
    exact.arithmetic = Arithmetic::rational;
    const std::vector<Polynomial> truth = solve(
        {3, lex}, exact, [](const auto&) { return true; }, {}, stopwatch);
    const auto counted = [&](Ring& ring, bool is_repeat) {
      ++lessons_;
      return lex(ring, is_repeat);
    };
    const auto is_true = [&](const std::vector<Polynomial>& found) { return found == truth; };
    return texts(solve({3, counted, 0, &shelf_, input}, {}, is_true, {}, stopwatch));
  }
  [[nodiscard]] int lessons() const { return lessons_; }

 private:
  LessonShelf shelf_;
  int lessons_ = 0;
};

}  // namespace

TEST_CASE("Inputs with the same monomials share a lesson, and get their own results") {
  ShelvedBases bases;
  CHECK(bases.basis({"x + y + z", "x + 2y + 3z"}) == Texts{"x2+2*x3", "x1-x3"});
  CHECK(bases.basis({"x + y + z", "x + 3y + 9z"}) == Texts{"x2+4*x3", "x1-3*x3"});
  CHECK(bases.lessons() == 1);
  CHECK(bases.basis({"x + y", "x + 3y + 9z"}) == Texts{"2*x2+9*x3", "2*x1-9*x3"});
  CHECK(bases.lessons() == 2);
}

TEST_CASE("A lesson that does not fit is passed over") {
  std::array<std::pair<Texts, Texts>, 2> cases{
      {{{"x + y + z", "x + 2y + 3z"}, {"x2+2*x3", "x1-x3"}},
       {{"x + y + z", "x + y + 3z"}, {"x3", "x1+x2"}}}};
  if (GENERATE(false, true)) std::ranges::reverse(cases);
  ShelvedBases bases;
  for (const int round : {1, 2}) {
    CAPTURE(round);
    for (const auto& [generators, basis] : cases) CHECK(bases.basis(generators) == basis);
  }
  CHECK(bases.lessons() == 2);
}

TEST_CASE("A shelf forgets its oldest lessons") {
  ShelvedBases bases;
  const auto basis_of_power = [&](int k) { return bases.basis({"x - y^" + std::to_string(k)}); };
  for (int k = 1; k <= 100; ++k) basis_of_power(k);
  basis_of_power(100);
  CHECK(bases.lessons() == 100);
  basis_of_power(1);
  CHECK(bases.lessons() == 101);
}

TEST_CASE("Walks that share lessons give the equations of the direct route") {
  ImplicitizeOptions by_walk;
  by_walk.method = Method::walk;
  Shelves shelf;
  int lessons = 0;
  for (const Patch& patch : std::span(teapot()).first(12)) {
    const Implicitization result = implicitize(patch, by_walk, shelf, {});
    CHECK(result.status == Status::certified);
    CHECK(result.equations == implicitize(patch).equations);
    lessons += static_cast<int>(std::ranges::count(result.stages, "learning", &Stage::name));
  }
  CHECK(lessons < 12);
}

}  // namespace tacit::testing
