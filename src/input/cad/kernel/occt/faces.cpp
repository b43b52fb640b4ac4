#include "input/cad/kernel/occt/faces.hpp"

#include <IGESData_IGESEntity.hxx>
#include <Interface_Check.hxx>
#include <Interface_InterfaceModel.hxx>
#include <StepGeom_Surface.hxx>
#include <StepShape_FaceSurface.hxx>
#include <TCollection_HAsciiString.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Iterator.hxx>
#include <TransferBRep.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

namespace tacit::cad {
namespace {

/// The entity behind a face.
struct Source {
  std::uint64_t entity = 0;
  std::string name;  ///< empty for a surface that is not a face in its own right
  bool is_trimmed = false;
};

using Sources = std::map<const TopoDS_TShape*, Source>;

class Collector {
 public:
  Collector(const Sources& sources, bool lists_repeats, KernelReply& reply)
      : sources_(sources), lists_repeats_(lists_repeats), reply_(reply) {}

  void add(const TopoDS_Shape& shape, std::uint32_t body = 0) {
    if (shape.IsNull()) return;
    if (shape.ShapeType() == TopAbs_FACE) return add_face(TopoDS::Face(shape), body);
    const TopAbs_ShapeEnum type = shape.ShapeType();
    if (type == TopAbs_WIRE || type == TopAbs_EDGE || type == TopAbs_VERTEX) {
      ++reply_.wire_count;
      return;
    }
    const bool is_body = type == TopAbs_SOLID;
    if (is_body && TopExp_Explorer(shape, TopAbs_FACE).More()) {
      const auto [first, is_new] = solids_.try_emplace({shape.TShape().get(), shape.Orientation()},
                                                       body_count_ + 1, shape.Location());
      if (lists_repeats_ && !is_new) {
        const auto& [number, place] = first->second;
        const gp_Trsf motion =
            shape.Location().Transformation() * place.Transformation().Inverted();
        return reply_.repeats.push_back({number, frame_of(motion)});
      }
      body = ++body_count_;
    }
    if (is_body) forget_edges();
    for (TopoDS_Iterator parts(shape); parts.More(); parts.Next()) add(parts.Value(), body);
    if (is_body) forget_edges();
  }

 private:
  void add_face(const TopoDS_Face& face, std::uint32_t body) {
    KernelFace& own = reply_.faces.emplace_back(describe(face, edges_, edges_before_));
    own.face.body = body;
    own.is_internal = body != 0 && (face.Orientation() == TopAbs_INTERNAL ||
                                    face.Orientation() == TopAbs_EXTERNAL);
    own.repeats_before = static_cast<std::uint32_t>(reply_.repeats.size());
    if (const auto source = sources_.find(face.TShape().get()); source != sources_.end()) {
      own.entity = source->second.entity;
      own.face.name = source->second.name;
    }
  }

  /// Bodies that touch may share edges, but their faces are no neighbours.
  void forget_edges() {
    edges_before_ += static_cast<std::uint32_t>(edges_.Extent());
    edges_.Clear();
  }

  const Sources& sources_;
  bool lists_repeats_;
  KernelReply& reply_;
  /// The number and the place that each had first.
  std::map<std::pair<const TopoDS_TShape*, TopAbs_Orientation>,
           std::pair<std::uint32_t, TopLoc_Location>>
      solids_;
  TopTools_IndexedMapOfShape edges_;
  std::uint32_t edges_before_ = 0;
  std::uint32_t body_count_ = 0;
};

/// Nothing for an entity that is neither a face nor a surface.
std::optional<Source> source_of(const Interface_InterfaceModel& model,
                                const Handle(Standard_Transient) & entity) {
  Source source;
  Handle(TCollection_HAsciiString) name;
  bool is_named = true;
  if (const auto step = Handle(StepShape_FaceSurface)::DownCast(entity)) {
    name = step->Name();
    source.is_trimmed = true;
  } else if (const auto iges = Handle(IGESData_IGESEntity)::DownCast(entity)) {
    constexpr std::array surface_types{108, 114, 118, 120, 122, 128, 140, 143,
                                       144, 190, 192, 194, 196, 198, 510};
    if (std::ranges::find(surface_types, iges->TypeNumber()) == surface_types.end())
      return std::nullopt;
    source.is_trimmed =
        iges->TypeNumber() == 510 || iges->TypeNumber() == 143 || iges->TypeNumber() == 144;
    is_named = source.is_trimmed || iges->SubordinateStatus() % 2 == 0 || iges->TypeNumber() == 140;
    name = iges->NameValue();
  } else if (entity->IsKind(STANDARD_TYPE(StepGeom_Surface))) {
    is_named = false;
  } else {
    return std::nullopt;
  }
  const std::string label = model.StringLabel(entity)->ToCString();
  source.entity =
      std::strtoull(&label[std::min(label.find_first_of("123456789"), label.size())], nullptr, 10);
  std::string own = name.IsNull() ? "" : name->ToCString();
  own.erase(own.find_last_not_of(' ') + 1);
  own.erase(0, own.find_first_not_of(' '));
  if (is_named) source.name = own.empty() ? label : label + " " + own;
  return source;
}

/// What the kernel said when it read an entity, and when it tried to make a shape of it.
std::string complaints(const Interface_InterfaceModel& model, int number,
                       const Handle(Transfer_TransientProcess) & process) {
  std::string text;
  for (const Handle(Interface_Check) & check :
       {model.Check(number, true),
        process.IsNull() ? nullptr : process->Check(model.Value(number))}) {
    if (check.IsNull()) continue;
    for (int k = 1; k <= check->NbFails(); ++k) (text += "; ") += check->CFail(k);
    for (int k = 1; k <= check->NbWarnings(); ++k) (text += "; ") += check->CWarning(k);
  }
  return text;
}

}  // namespace

void collect_faces(const TopoDS_Shape& shape, bool lists_repeats, KernelReply& reply) {
  Sources sources;
  for (TopExp_Explorer faces(shape, TopAbs_FACE); faces.More(); faces.Next())
    sources.try_emplace(faces.Current().TShape().get(), Source{sources.size() + 1, ""});
  Collector(sources, lists_repeats, reply).add(shape);
}

void collect_faces(XSControl_Reader& reader, bool lists_repeats, KernelReply& reply) {
  reader.TransferRoots();
  const Interface_InterfaceModel& model = *reader.Model();
  const Handle(Transfer_TransientProcess) process =
      reader.WS()->TransferReader()->TransientProcess();
  Sources sources;
  std::vector<KernelFace> lost;
  for (int i = 1; i <= model.NbEntities(); ++i) {
    const std::optional<Source> source = source_of(model, model.Value(i));
    if (!source) continue;
    TopExp_Explorer faces(
        process.IsNull() ? TopoDS_Shape() : TransferBRep::ShapeResult(process, model.Value(i)),
        TopAbs_FACE);
    if (!faces.More() && !source->name.empty()) {
      KernelFace& none = lost.emplace_back();
      none.is_lost = true;
      none.entity = source->entity;
      none.face.name = source->name;
      none.face.fault = none.reason =
          "Open CASCADE made no face of this entity" + complaints(model, i, process);
    }
    for (; faces.More(); faces.Next()) {
      Source& known = sources.emplace(faces.Current().TShape().get(), *source).first->second;
      if (known.name.empty()) known.name = source->name;
      if (source->is_trimmed && !std::exchange(known.is_trimmed, true))
        known.entity = source->entity;
    }
  }
  Collector(sources, lists_repeats, reply).add(reader.OneShape());
  for (KernelFace& own : lost)
    own.repeats_before = static_cast<std::uint32_t>(reply.repeats.size());
  reply.faces.insert(reply.faces.end(), lost.begin(), lost.end());
}

}  // namespace tacit::cad
