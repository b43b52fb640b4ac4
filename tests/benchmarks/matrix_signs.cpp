// Times the signs of the matrix forms of a model's bicubics, at points around each patch.

#include "base/random.hpp"
#include "timing.hpp"

#include <tacit/tacit.hpp>

#include <fmt/core.h>

int main(int count, char** values) {
  constexpr std::size_t most_patches = 20;
  constexpr std::size_t point_count = 500;
  if (count != 2) return 2;
  std::vector<tacit::Patch> patches = tacit::read_patches(values[1]);
  std::erase_if(patches, [](const tacit::Patch& own) {
    return own.degrees() != std::vector{3U, 3U};
  });
  tacit::ImplicitizeOptions options;
  options.form = tacit::Form::matrix;
  tacit::Random random(1);
  double forms = 0;
  double first = 0;
  double later = 0;
  for (std::size_t k = 0; k < patches.size(); k += patches.size() / most_patches + 1) {
    const std::shared_ptr form = tacit::implicitize(patches[k], options).matrix;
    if (!form) continue;
    // From the patch, each point moves by up to a tenth of its diagonal along each axis.
    std::vector<std::array<double, 2>> parameters{{0, 0}, {1, 1}};
    while (parameters.size() < point_count)
      parameters.push_back({random.uniform(), random.uniform()});
    std::vector<std::array<double, 3>> points = patches[k].points(parameters);
    const double size = std::hypot(points[1][0] - points[0][0], points[1][1] - points[0][1],
                                   points[1][2] - points[0][2]);
    for (std::array<double, 3>& point : points) {
      for (double& x : point) x += 0.2 * size * (random.uniform() - 0.5);
    }
    const auto ask = [&](std::size_t end) {
      for (std::size_t i = 0; i < end; ++i) static_cast<void>(form->sign(points[i]));
    };
    // The fifth sign prepares the doubles.
    first += tacit::benchmarks::seconds_of([&] { ask(5); }, 1);
    later += tacit::benchmarks::seconds_of([&] { ask(point_count); }, 3) / point_count;
    ++forms;
  }
  fmt::print("{{\"forms\":{},\"first\":{},\"sign\":{}}}\n", forms, first / std::max(forms, 1.0),
             later / std::max(forms, 1.0));
}
