// Reads a model with Open CASCADE, and meshes it:
//   kernel_mesh MODEL MILLIMETRES [TRIANGLES]
// The file gets a line for each triangle: the number of its body, and its corners in mm.

#include "kernel_mesh.hpp"

#include <fmt/os.h>
#include <fmt/ranges.h>

int main(int count, char** values) {
  using namespace tacit::benchmarks;
  if (count != 3 && count != 4) return 2;
  const TopoDS_Shape shape = shape_of(values[1]);
  const double tolerance = std::stod(values[2]);
  if (count == 3) return mesh_of(shape, tolerance).empty() ? 1 : 0;
  fmt::ostream file = fmt::output_file(values[3]);
  int body = 1;
  for (TopExp_Explorer solids(shape, TopAbs_SOLID); solids.More(); solids.Next(), ++body) {
    for (const auto& [a, b, c] : mesh_of(solids.Current(), tolerance))
      file.print("{} {} {} {}\n", body, fmt::join(a, " "), fmt::join(b, " "), fmt::join(c, " "));
  }
}
