// The entry of the module that links Open CASCADE.

#include "cad/faces.hpp"
#include "cad/occt/surfaces.hpp"

#include <IGESControl_Reader.hxx>
#include <IGESData_IGESEntity.hxx>
#include <IGESData_IGESModel.hxx>
#include <Interface_Check.hxx>
#include <Interface_Static.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <Message_Printer.hxx>
#include <STEPConstruct_UnitContext.hxx>
#include <STEPControl_Reader.hxx>
#include <Standard_Failure.hxx>
#include <StepGeom_GeomRepContextAndGlobUnitAssCtxAndGlobUncertaintyAssCtx.hxx>
#include <StepGeom_GeometricRepresentationContextAndGlobalUnitAssignedContext.hxx>
#include <StepRepr_GlobalUnitAssignedContext.hxx>
#include <StepShape_FaceSurface.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TransferBRep.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <map>
#include <optional>
#include <stdexcept>

namespace tacit::cad {
namespace {

/// Keeps Open CASCADE's messages from standard output while it lives, and holds the first alarm.
class Silence {
 public:
  Silence() : printers_(Message::DefaultMessenger()->Printers()) {
    Message::DefaultMessenger()->ChangePrinters().Clear();
    Message::DefaultMessenger()->AddPrinter(new Listener(syntax_error_));
  }
  Silence(const Silence&) = delete;
  Silence& operator=(const Silence&) = delete;
  ~Silence() { Message::DefaultMessenger()->ChangePrinters() = printers_; }

  [[nodiscard]] const std::string& syntax_error() const { return syntax_error_; }

 private:
  class Listener : public Message_Printer {
   public:
    explicit Listener(std::string& first) : first_(first) { SetTraceLevel(Message_Trace); }

   protected:
    void send(const TCollection_AsciiString& message, Message_Gravity /*gravity*/) const override {
      if (first_.empty() && message.Search("Line ") > 0) first_ = message.ToCString();
    }

   private:
    std::string& first_;
  };

  Message_SequenceOfPrinters printers_;
  std::string syntax_error_;
};

std::string unit_name(double millimetres) {
  constexpr std::array<std::pair<double, const char*>, 10> units{{{1, "mm"},
                                                                  {10, "cm"},
                                                                  {1e3, "m"},
                                                                  {1e6, "km"},
                                                                  {1e-3, "um"},
                                                                  {25.4, "in"},
                                                                  {304.8, "ft"},
                                                                  {1609344, "mi"},
                                                                  {0.0254, "mil"},
                                                                  {0.0000254, "uin"}}};
  for (const auto& [size, name] : units) {
    if (std::abs(millimetres / size - 1) < 1e-9) return name;
  }
  return std::to_string(millimetres) + " mm";
}

/// The length unit of the first geometric context that has one.
double step_unit(const Interface_InterfaceModel& model) {
  using WithUncertainty = StepGeom_GeomRepContextAndGlobUnitAssCtxAndGlobUncertaintyAssCtx;
  using Plain = StepGeom_GeometricRepresentationContextAndGlobalUnitAssignedContext;
  for (int i = 1; i <= model.NbEntities(); ++i) {
    Handle(StepRepr_GlobalUnitAssignedContext) context;
    if (const auto full = Handle(WithUncertainty)::DownCast(model.Value(i)))
      context = full->GlobalUnitAssignedContext();
    if (const auto plain = Handle(Plain)::DownCast(model.Value(i)))
      context = plain->GlobalUnitAssignedContext();
    STEPConstruct_UnitContext units;
    if (!context.IsNull()) units.ComputeFactors(context);
    if (units.LengthDone()) return units.LengthFactor();
  }
  return 1;
}

/// The name of an entity that stands for a face, and nothing for any other entity.
std::optional<std::string> face_name(const Interface_InterfaceModel& model,
                                     const Handle(Standard_Transient) & entity) {
  Handle(TCollection_HAsciiString) name;
  if (const auto step = Handle(StepShape_FaceSurface)::DownCast(entity)) {
    name = step->Name();
  } else if (const auto iges = Handle(IGESData_IGESEntity)::DownCast(entity)) {
    constexpr std::array surface_types{108, 114, 118, 120, 122, 128, 140, 143,
                                       144, 190, 192, 194, 196, 198, 510};
    const bool is_face = iges->SubordinateStatus() % 2 == 0 || iges->TypeNumber() == 510 ||
                         iges->TypeNumber() / 10 == 14;
    if (!is_face || std::ranges::find(surface_types, iges->TypeNumber()) == surface_types.end())
      return std::nullopt;
    name = iges->NameValue();
  } else {
    return std::nullopt;
  }
  std::string label = model.StringLabel(entity)->ToCString();
  std::string own = name.IsNull() ? "" : name->ToCString();
  own.erase(own.find_last_not_of(' ') + 1);
  own.erase(0, own.find_first_not_of(' '));
  return own.empty() ? label : label + " " + own;
}

/// Lists the faces of all shapes, and after them the face entities that gave no shape.
void collect_faces(XSControl_Reader& reader, Document& document) {
  reader.TransferRoots();
  const Interface_InterfaceModel& model = *reader.Model();
  const Handle(Transfer_TransientProcess) process =
      reader.WS()->TransferReader()->TransientProcess();
  std::map<const TopoDS_TShape*, std::string> names;
  std::vector<Face> lost;
  for (int i = 1; i <= model.NbEntities(); ++i) {
    const std::optional<std::string> name = face_name(model, model.Value(i));
    if (!name) continue;
    TopExp_Explorer faces(
        process.IsNull() ? TopoDS_Shape() : TransferBRep::ShapeResult(process, model.Value(i)),
        TopAbs_FACE);
    if (!faces.More()) {
      lost.emplace_back().name = *name;
      lost.back().reason = "Open CASCADE made no face of this entity";
    }
    for (; faces.More(); faces.Next()) names.emplace(faces.Current().TShape().get(), *name);
  }
  for (TopExp_Explorer faces(reader.OneShape(), TopAbs_FACE); faces.More(); faces.Next()) {
    document.faces.push_back(describe(TopoDS::Face(faces.Current())));
    document.faces.back().name = names[faces.Current().TShape().get()];
  }
  document.faces.insert(document.faces.end(), lost.begin(), lost.end());
}

void load(XSControl_Reader& reader, const char* path) {
  if (reader.ReadFile(path) != IFSelect_RetDone)
    throw std::runtime_error("Open CASCADE cannot parse the file");
  const Handle(Interface_Check) check = reader.Model()->GlobalCheck();
  if (check->HasFailed())
    throw std::runtime_error(std::string("the file is damaged: ") + check->CFail(1));
}

// Both readers are told that the file's unit is their own, so that they scale no number.

void read_step(const char* path, Document& document) {
  STEPControl_Reader reader;
  load(reader, path);
  reader.SetSystemLengthUnit(1);
  const double unit = step_unit(*reader.Model());
  reader.SetSystemLengthUnit(unit);
  document.unit = unit_name(unit);
  collect_faces(reader, document);
}

void read_iges(const char* path, Document& document) {
  IGESControl_Reader reader;
  Interface_Static::SetIVal("read.iges.bspline.continuity", 0);  // remove no knots
  load(reader, path);
  IGESData_GlobalSection global = reader.IGESModel()->GlobalSection();
  document.unit = unit_name(global.UnitValue());
  global.SetUnitFlag(2);
  global.SetUnitName(new TCollection_HAsciiString("MM"));
  global.SetScale(1);
  reader.IGESModel()->SetGlobalSection(global);
  collect_faces(reader, document);
}

}  // namespace

extern "C" [[gnu::visibility("default")]] void tacit_read_cad_1(const char* path, Format format,
                                                                Document& document) {
  const Silence silence;
  try {
    (format == Format::step ? read_step : read_iges)(path, document);
  } catch (const Standard_Failure& failure) {
    document.fault = std::string("Open CASCADE failed: ") + failure.GetMessageString();
  } catch (const std::exception& failure) {
    document.fault = failure.what();
  }
  const std::string& message = silence.syntax_error();
  if (document.fault.empty() || message.empty()) return;
  const std::size_t place = message.find("Line ");
  document.fault_line = std::strtoul(&message[place + 5], nullptr, 10);
  document.fault = message.substr(message.find(':', place) + 1);
  document.fault.erase(document.fault.find_last_not_of(" *\n") + 1);
  document.fault.erase(0, document.fault.find_first_not_of(' '));
}

}  // namespace tacit::cad
