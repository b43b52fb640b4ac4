// Reads a STEP file with Open CASCADE, meshes it, and prints the number of triangles:
//   kernel_mesh MODEL.step MILLIMETRES

#include "kernel_mesh.hpp"

#include <iostream>

int main(int count, char** values) {
  using namespace tacit::benchmarks;
  if (count != 3) return 2;
  std::cout << mesh_of(shape_of(values[1]), std::stod(values[2])).size() << '\n';
}
