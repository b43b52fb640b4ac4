#include "input/cad/kernel/occt/faces.hpp"

#include <BRepTools.hxx>
#include <BRep_Tool.hxx>
#include <Geom2dConvert.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <Geom2d_TrimmedCurve.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <GeomAdaptor_Surface.hxx>
#include <GeomConvert.hxx>
#include <GeomConvert_ApproxSurface.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_BezierCurve.hxx>
#include <Geom_BezierSurface.hxx>
#include <Geom_OffsetSurface.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_SweptSurface.hxx>
#include <Standard_Failure.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Edge.hxx>
#include <gp_Circ.hxx>
#include <gp_Cone.hxx>
#include <gp_Cylinder.hxx>
#include <gp_Elips.hxx>
#include <gp_Lin.hxx>
#include <gp_Parab.hxx>
#include <gp_Pln.hxx>
#include <gp_Sphere.hxx>
#include <gp_Torus.hxx>

#include <cmath>

namespace tacit::cad {
namespace {

Vector3 triple(const gp_XYZ& v) { return {v.X(), v.Y(), v.Z()}; }

Frame frame_of(const gp_Ax3& axes) {
  return {triple(axes.Location().XYZ()),
          {triple(axes.XDirection().XYZ()), triple(axes.YDirection().XYZ()),
           triple(axes.Direction().XYZ())}};
}

Frame frame_along(const gp_Ax1& axis) {
  return frame_of(gp_Ax3(axis.Location(), axis.Direction()));
}

/// The pole that a knot sequence gives place k to. A periodic spline's poles go round again.
int pole_at(std::size_t k, int pole_count) { return static_cast<int>(k) % pole_count + 1; }

std::size_t place_count(const Nurbs& nurbs, std::size_t axis) {
  return nurbs.knots.at(axis).size() - nurbs.degrees.at(axis) - 1;
}

Vector3 triple(const gp_Pnt& point) { return triple(point.XYZ()); }
Vector3 triple(const gp_Pnt2d& point) { return {point.X(), point.Y(), 0}; }

/// For a curve in space or in a plane.
template <class Spline>
Nurbs nurbs_of(const Spline& curve) {
  Nurbs nurbs;
  nurbs.degrees[0] = static_cast<unsigned>(curve.Degree());
  nurbs.is_periodic[0] = curve.IsPeriodic();
  nurbs.knots[0].assign(curve.KnotSequence().begin(), curve.KnotSequence().end());
  for (std::size_t k = 0; k < place_count(nurbs, 0); ++k) {
    const int i = pole_at(k, curve.NbPoles());
    const Vector3 pole = triple(curve.Pole(i));
    nurbs.poles.push_back({pole[0], pole[1], pole[2], curve.Weight(i)});
  }
  return nurbs;
}

Nurbs nurbs_of(const Geom_BSplineSurface& surface) {
  Nurbs nurbs;
  nurbs.degrees = {static_cast<unsigned>(surface.UDegree()),
                   static_cast<unsigned>(surface.VDegree())};
  nurbs.is_periodic = {surface.IsUPeriodic(), surface.IsVPeriodic()};
  nurbs.knots[0].assign(surface.UKnotSequence().begin(), surface.UKnotSequence().end());
  nurbs.knots[1].assign(surface.VKnotSequence().begin(), surface.VKnotSequence().end());
  for (std::size_t k = 0; k < place_count(nurbs, 0); ++k) {
    for (std::size_t l = 0; l < place_count(nurbs, 1); ++l) {
      const int i = pole_at(k, surface.NbUPoles());
      const int j = pole_at(l, surface.NbVPoles());
      const gp_Pnt& pole = surface.Pole(i, j);
      nurbs.poles.push_back({pole.X(), pole.Y(), pole.Z(), surface.Weight(i, j)});
    }
  }
  return nurbs;
}

/// A surface that has no exact form here. `what` is its kind.
struct NotRational {
  std::string what;
};

Curve swept_curve(const GeomAdaptor_Surface& surface) {
  const GeomAdaptor_Curve curve(
      Handle(Geom_SweptSurface)::DownCast(surface.Surface())->BasisCurve());
  const auto conic = [](Curve::Kind kind, const auto& own, double first, double second) {
    return Curve{kind, frame_of(own.Position()), {first, second}, {}};
  };
  switch (curve.GetType()) {
    case GeomAbs_Line:
      return {Curve::Kind::line, frame_along(curve.Line().Position()), {}, {}};
    case GeomAbs_Circle:
      return conic(Curve::Kind::ellipse, curve.Circle(), curve.Circle().Radius(),
                   curve.Circle().Radius());
    case GeomAbs_Ellipse:
      return conic(Curve::Kind::ellipse, curve.Ellipse(), curve.Ellipse().MajorRadius(),
                   curve.Ellipse().MinorRadius());
    case GeomAbs_Parabola:
      return conic(Curve::Kind::parabola, curve.Parabola(), curve.Parabola().Focal(), 0);
    case GeomAbs_BezierCurve:
      return {
          Curve::Kind::nurbs, {}, {}, nurbs_of(*GeomConvert::CurveToBSplineCurve(curve.Bezier()))};
    case GeomAbs_BSplineCurve:
      return {Curve::Kind::nurbs, {}, {}, nurbs_of(*curve.BSpline())};
    default:
      throw NotRational{std::string("a surface swept by a curve of the kind ") +
                        curve.Curve()->DynamicType()->Name()};
  }
}

Surface surface_of(const GeomAdaptor_Surface& surface) {
  using Kind = Surface::Kind;
  const auto primitive = [](Kind kind, const auto& own, double radius = 0, double second = 0) {
    return Surface{{kind, frame_of(own.Position()), radius, second}, {}, {}};
  };
  switch (surface.GetType()) {
    case GeomAbs_Plane:
      return primitive(Kind::plane, surface.Plane());
    case GeomAbs_Cylinder:
      return primitive(Kind::cylinder, surface.Cylinder(), surface.Cylinder().Radius());
    case GeomAbs_Cone:
      return primitive(Kind::cone, surface.Cone(), surface.Cone().RefRadius(),
                       std::tan(surface.Cone().SemiAngle()));
    case GeomAbs_Sphere:
      return primitive(Kind::sphere, surface.Sphere(), surface.Sphere().Radius());
    case GeomAbs_Torus:
      return primitive(Kind::torus, surface.Torus(), surface.Torus().MajorRadius(),
                       surface.Torus().MinorRadius());
    case GeomAbs_BezierSurface:
    case GeomAbs_BSplineSurface:
      return {{Kind::nurbs, {}},
              nurbs_of(*GeomConvert::SurfaceToBSplineSurface(surface.Surface())),
              {}};
    case GeomAbs_SurfaceOfExtrusion:
      return {{Kind::extrusion, frame_along({gp::Origin(), surface.Direction()})},
              {},
              swept_curve(surface)};
    case GeomAbs_SurfaceOfRevolution:
      return {{Kind::revolution, frame_along(surface.AxeOfRevolution())}, {}, swept_curve(surface)};
    case GeomAbs_OffsetSurface: {
      // The offset of a plane, a quadric or a torus is another one. Other offsets are not rational.
      const auto plain = Handle(Geom_OffsetSurface)::DownCast(surface.Surface())->Surface();
      if (plain.IsNull()) throw NotRational{"the offset of a free-form surface"};
      return surface_of(GeomAdaptor_Surface(plain));
    }
    default:
      throw NotRational{std::string("a surface of the kind ") +
                        surface.Surface()->DynamicType()->Name()};
  }
}

/// A spline with the same parameters, for solids and pictures. It has no poles if none is near.
Nurbs approximation(const Handle(Geom_Surface) & surface, const Extent& extent) {
  const auto [u0, u1, v0, v1] = extent;
  const double size = surface->Value(u0, v0).Distance(surface->Value((u0 + u1) / 2, (v0 + v1) / 2));
  const GeomConvert_ApproxSurface fit(new Geom_RectangularTrimmedSurface(surface, u0, u1, v0, v1),
                                      1e-7 * size, GeomAbs_C1, GeomAbs_C1, 9, 9, 400, 1);
  return fit.HasResult() && fit.MaxError() < 1e-5 * size ? nurbs_of(*fit.Surface()) : Nurbs();
}

Coedge coedge_of(const TopoDS_Edge& edge, const TopoDS_Face& face) {
  double first = 0;
  double last = 0;
  const Handle(Geom2d_Curve) curve = BRep_Tool::CurveOnSurface(edge, face, first, last);
  if (curve.IsNull()) throw Standard_Failure("an edge has no curve on the face");
  Handle(Geom2d_BSplineCurve) spline = Handle(Geom2d_BSplineCurve)::DownCast(curve);
  if (spline.IsNull() && !(first < last)) return {};
  if (spline.IsNull()) {
    spline = Geom2dConvert::CurveToBSplineCurve(new Geom2d_TrimmedCurve(curve, first, last));
    first = spline->FirstParameter();
    last = spline->LastParameter();
  }
  if (edge.Orientation() == TopAbs_REVERSED) std::swap(first, last);
  return {nurbs_of(*spline), {first, last}};
}

std::vector<Loop> loops_of(const TopoDS_Face& face, TopTools_IndexedMapOfShape& numbers,
                           std::uint32_t edges_before) {
  std::vector<Loop> loops;
  for (TopExp_Explorer wires(face, TopAbs_WIRE); wires.More(); wires.Next()) {
    Loop loop;
    for (TopExp_Explorer edges(wires.Current(), TopAbs_EDGE); edges.More(); edges.Next()) {
      const TopoDS_Edge& edge = TopoDS::Edge(edges.Current());
      if (edge.Orientation() != TopAbs_FORWARD && edge.Orientation() != TopAbs_REVERSED) continue;
      Coedge coedge = coedge_of(edge, face);
      coedge.edge = edges_before + static_cast<std::uint32_t>(numbers.Add(edge));
      if (!coedge.curve.poles.empty()) loop.push_back(std::move(coedge));
    }
    if (!loop.empty()) loops.push_back(std::move(loop));
  }
  return loops;
}

}  // namespace

Frame frame_of(const gp_Trsf& placement) {
  const gp_Mat& rotation = placement.HVectorialPart();
  return {triple(placement.TranslationPart()),
          {triple(rotation.Column(1)), triple(rotation.Column(2)), triple(rotation.Column(3))},
          placement.ScaleFactor()};
}

KernelFace describe(const TopoDS_Face& face, TopTools_IndexedMapOfShape& edges,
                    std::uint32_t edges_before) {
  KernelFace result;
  Face& own = result.face;
  own.is_reversed = face.Orientation() == TopAbs_REVERSED;
  try {
    TopLoc_Location location;
    const Handle(Geom_Surface) surface = BRep_Tool::Surface(face, location);
    if (surface.IsNull()) throw Standard_Failure("it has no surface");
    own.placement = frame_of(location.Transformation());
    auto& [u0, u1, v0, v1] = own.extent;
    BRepTools::UVBounds(face, u0, u1, v0, v1);
    surface->Bounds(result.domain[0], result.domain[1], result.domain[2], result.domain[3]);
    try {
      own.surface = surface_of(GeomAdaptor_Surface(surface));
    } catch (const NotRational& refusal) {
      result.reason = refusal.what + " is not supported";
      result.domain = own.extent;
      own.surface.nurbs = approximation(surface, own.extent);
    }
    own.loops = loops_of(TopoDS::Face(face.Oriented(TopAbs_FORWARD)), edges, edges_before);
  } catch (const Standard_Failure& failure) {
    own.fault = std::string("Open CASCADE failed on this face: ") + failure.GetMessageString();
    if (own.surface.kind == Surface::Kind::other && result.reason.empty())
      result.reason = own.fault;
  }
  if (!own.surface.can_be_evaluated()) own.fault = result.reason;
  return result;
}

}  // namespace tacit::cad
