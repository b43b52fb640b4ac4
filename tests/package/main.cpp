#include <tacit/fan.hpp>
#include <tacit/tacit.hpp>

#include <iostream>

int main(int count, char** arguments) {
  if (count != 2) return 2;
  for (const tacit::Patch& patch : tacit::read_patches(arguments[1])) {
    std::cout << tacit::implicitize(patch).equations.front() << '\n';
  }
  return tacit::groebner_fan(tacit::parse_ideal("Q[x,y]{x-y}")).cones.size() == 2 ? 0 : 1;
}
