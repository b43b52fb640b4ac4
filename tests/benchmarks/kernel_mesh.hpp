#pragma once

#include "base/random.hpp"
#include "geometry/nets/vector3.hpp"

#include <tacit/solid.hpp>

#include <BRepBndLib.hxx>
#include <BRepBuilderAPI_Sewing.hxx>
#include <BRepLib.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <IGESControl_Reader.hxx>
#include <STEPControl_Reader.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <TopoDS_Solid.hxx>

#include <boost/algorithm/string/predicate.hpp>

#include <algorithm>
#include <span>
#include <string>
#include <vector>

/// A model as Open CASCADE alone reads and meshes it, in mm.
namespace tacit::benchmarks {

/// BREP, IGES or else STEP, by the file's name. BREP has no unit, and keeps its numbers.
inline TopoDS_Shape shape_of(const char* file) {
  const auto read_with = [&](XSControl_Reader&& reader) {
    if (reader.ReadFile(file) == IFSelect_RetDone) reader.TransferRoots();
    return reader.OneShape();
  };
  if (boost::iends_with(file, ".iges") || boost::iends_with(file, ".igs"))
    return read_with(IGESControl_Reader());
  if (!boost::iends_with(file, ".brep")) return read_with(STEPControl_Reader());
  TopoDS_Shape shape;
  BRepTools::Read(shape, file, BRep_Builder());
  BRepTools::Clean(shape);  // of a mesh that it was saved with
  return shape;
}

/// The same, where a model without a solid has its faces sewn, and each closed shell made one.
inline TopoDS_Shape sewn_shape_of(const char* file) {
  constexpr double reach = 1e-4;  // as a share of the model's size
  TopoDS_Shape shape = shape_of(file);
  if (shape.IsNull() || TopExp_Explorer(shape, TopAbs_SOLID).More()) return shape;
  Bnd_Box box;
  BRepBndLib::Add(shape, box);
  BRepBuilderAPI_Sewing sewing(reach * std::sqrt(box.SquareExtent()));
  sewing.Add(shape);
  sewing.Perform();
  if (sewing.NbFreeEdges() > 0 || sewing.SewedShape().IsNull()) return shape;
  const BRep_Builder builder;
  TopoDS_Compound all;
  builder.MakeCompound(all);
  for (TopExp_Explorer faces(sewing.SewedShape(), TopAbs_FACE, TopAbs_SHELL); faces.More();
       faces.Next())
    builder.Add(all, faces.Current());
  for (TopExp_Explorer shells(sewing.SewedShape(), TopAbs_SHELL); shells.More(); shells.Next()) {
    TopoDS_Solid solid;
    builder.MakeSolid(solid);
    builder.Add(solid, shells.Current());
    BRepLib::OrientClosedSolid(solid);
    builder.Add(all, solid);
  }
  return all;
}

/// The unit of a solid, in that of its model's shape.
inline double kernel_unit(const Solid& solid) {
  return solid.millimetres() > 0 ? solid.millimetres() : 1;
}

/// Each triangle runs anticlockwise, as seen from outside.
inline std::vector<std::array<Vector3, 3>> mesh_of(const TopoDS_Shape& shape, double tolerance) {
  const BRepMesh_IncrementalMesh mesher(shape, tolerance);
  std::vector<std::array<Vector3, 3>> triangles;
  for (TopExp_Explorer faces(shape, TopAbs_FACE); faces.More(); faces.Next()) {
    TopLoc_Location location;
    const Handle(Poly_Triangulation) mesh =
        BRep_Tool::Triangulation(TopoDS::Face(faces.Current()), location);
    for (int k = 1; !mesh.IsNull() && k <= mesh->NbTriangles(); ++k) {
      std::array<Vector3, 3>& triangle = triangles.emplace_back();
      for (std::size_t corner = 0; corner < 3; ++corner) {
        const gp_Pnt p =
            mesh->Node(mesh->Triangle(k)(static_cast<int>(corner) + 1)).Transformed(location);
        triangle.at(corner) = {p.X(), p.Y(), p.Z()};
      }
      if (faces.Current().Orientation() == TopAbs_REVERSED) std::swap(triangle[0], triangle[1]);
    }
  }
  return triangles;
}

/// In the solid's unit, with a share of its tolerance for the deflection.
inline std::vector<std::array<Vector3, 3>> mesh_beside(const Solid& solid,
                                                       const TopoDS_Shape& shape,
                                                       double share = 1) {
  auto mesh = mesh_of(shape, share * kernel_unit(solid) * solid.tolerance());
  for (auto& triangle : mesh) {
    for (Vector3& corner : triangle) corner = 1 / kernel_unit(solid) * corner;
  }
  return mesh;
}

/// A random point of a triangle, moved along its normal.
inline Vector3 point_beside(const std::array<Vector3, 3>& triangle, double offset, Random& random) {
  const auto& [a, b, c] = triangle;
  const double s = std::sqrt(random.uniform());
  const double t = random.uniform();
  return a + s * (b - a + t * (c - b)) + offset * normalized(cross(b - a, c - a));
}

}  // namespace tacit::benchmarks
