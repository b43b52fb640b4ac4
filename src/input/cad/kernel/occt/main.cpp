// The module that links Open CASCADE. ../protocol.hpp says how it is called.

#include "base/archive.hpp"
#include "base/descriptor.hpp"
#include "geometry/surfaces/units.hpp"
#include "input/cad/kernel/occt/faces.hpp"

#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <IGESControl_Reader.hxx>
#include <IGESData_IGESModel.hxx>
#include <Interface_Check.hxx>
#include <Interface_Static.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPConstruct_UnitContext.hxx>
#include <STEPControl_Reader.hxx>
#include <Standard_Version.hxx>
#include <StepGeom_GeomRepContextAndGlobUnitAssCtxAndGlobUncertaintyAssCtx.hxx>
#include <StepGeom_GeometricRepresentationContextAndGlobalUnitAssignedContext.hxx>
#include <StepRepr_GlobalUnitAssignedContext.hxx>
#include <TCollection_HAsciiString.hxx>
#if OCC_VERSION_HEX >= 0x070800
#include <StepData_Factors.hxx>
#endif

#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <fstream>

namespace tacit::cad {
namespace {

constexpr const char* input_path = "/proc/self/fd/0";

/// Holds the first message that names a line, which is how the parser of STEP reports.
class SyntaxListener : public Message_Printer {
 public:
  explicit SyntaxListener(std::string& first) : first_(first) { SetTraceLevel(Message_Trace); }

 protected:
  void send(const TCollection_AsciiString& message, Message_Gravity /*gravity*/) const override {
    if (first_.empty() && message.Search("Line ") > 0) first_ = message.ToCString();
  }

 private:
  std::string& first_;
};

/// The length unit of the first context of three dimensions that has one, as the kernel understands
/// it.
double step_unit(const Interface_InterfaceModel& model) {
  using WithUncertainty = StepGeom_GeomRepContextAndGlobUnitAssCtxAndGlobUncertaintyAssCtx;
  using Plain = StepGeom_GeometricRepresentationContextAndGlobalUnitAssignedContext;
  for (int i = 1; i <= model.NbEntities(); ++i) {
    Handle(StepRepr_GlobalUnitAssignedContext) context;
    int dimension = 0;
    const auto take = [&](const auto& found) {
      if (found.IsNull()) return;
      context = found->GlobalUnitAssignedContext();
      dimension = found->CoordinateSpaceDimension();
    };
    take(Handle(WithUncertainty)::DownCast(model.Value(i)));
    take(Handle(Plain)::DownCast(model.Value(i)));
    if (context.IsNull() || dimension == 2) continue;
    STEPConstruct_UnitContext units;
#if OCC_VERSION_HEX >= 0x070800
    units.ComputeFactors(context, StepData_Factors());
#else
    units.ComputeFactors(context);
#endif
    if (units.LengthDone()) return units.LengthFactor();
  }
  return 1;
}

/// Whether a fault is a reference to nothing, in an entity that has no bearing on any shape.
/// SolidWorks writes those for a person who is not known.
bool is_harmless(std::string_view fault, const Interface_InterfaceModel& model) {
  constexpr std::string_view start = "Unresolved Reference, Ent.Id.";
  if (!fault.starts_with(start)) return false;
  fault.remove_prefix(start.size());
  const int number =
      model.NextNumberForLabel(std::string(fault.substr(0, fault.find(' '))).c_str());
  if (number <= 0) return false;
  const std::string_view type = model.Value(number)->DynamicType()->Name();
  return std::ranges::any_of(
      std::array{"Person", "Organization", "Approval", "Date", "Time", "Security", "Style",
                 "Colour"},
      [&](const char* word) { return type.find(word) != std::string_view::npos; });
}

void load(XSControl_Reader& reader) {
  if (reader.ReadFile(input_path) != IFSelect_RetDone)
    throw std::runtime_error("Open CASCADE cannot parse the file");
  const Handle(Interface_Check) check = reader.Model()->GlobalCheck();
  for (int k = 1; k <= check->NbFails(); ++k) {
    if (!is_harmless(check->CFail(k), *reader.Model()))
      throw std::runtime_error(std::string("the file is damaged: ") + check->CFail(k));
  }
}

// Both readers are told that the file's unit is their own, so that they scale no number. They
// are static, since the program ends without their destructors.

void read_step(bool lists_repeats, KernelReply& reply) {
  static STEPControl_Reader reader;
  load(reader);
  reader.SetSystemLengthUnit(1);
  const double unit = step_unit(*reader.Model());
  reader.SetSystemLengthUnit(unit);
  reply.unit = unit_name(unit);
  collect_faces(reader, lists_repeats, reply);
}

void read_iges(bool lists_repeats, KernelReply& reply) {
  static IGESControl_Reader reader;
  Interface_Static::SetIVal("read.iges.bspline.continuity", 0);  // remove no knots
  load(reader);
  IGESData_GlobalSection global = reader.IGESModel()->GlobalSection();
  reply.unit = unit_name(global.UnitValue());
  global.SetUnitFlag(2);
  global.SetUnitName(new TCollection_HAsciiString("MM"));
  global.SetScale(1);
  reader.IGESModel()->SetGlobalSection(global);
  collect_faces(reader, lists_repeats, reply);
}

void read_brep(bool lists_repeats, KernelReply& reply) {
  TopoDS_Shape shape;
  std::ifstream input(input_path);
  BRepTools::Read(shape, input, BRep_Builder());
  if (shape.IsNull() || input.fail())
    throw std::runtime_error("the BREP file is damaged or cut short");
  collect_faces(shape, lists_repeats, reply);
}

KernelReply read(std::string_view format, bool lists_repeats) {
  static std::string message;
  Message::DefaultMessenger()->ChangePrinters().Clear();
  Message::DefaultMessenger()->AddPrinter(new SyntaxListener(message));
  KernelReply reply;
  try {
    if (format == "step") read_step(lists_repeats, reply);
    if (format == "iges") read_iges(lists_repeats, reply);
    if (format == "brep") read_brep(lists_repeats, reply);
  } catch (const Standard_Failure& failure) {
    reply.fault = std::string("Open CASCADE failed: ") + failure.GetMessageString();
  } catch (const std::exception& failure) {
    reply.fault = failure.what();
  }
  if (reply.fault.empty() || message.empty()) return reply;
  const std::size_t place = message.find("Line ");
  reply.fault_line = std::strtoul(&message[place + 5], nullptr, 10);
  reply.fault = message.substr(message.find(':', place) + 1);
  reply.fault.erase(reply.fault.find_last_not_of(" *\n") + 1);
  reply.fault.erase(0, reply.fault.find_first_not_of(' '));
  return reply;
}

/// Real files take about a hundredth of this time, and a tenth of this memory.
void limit_resources(rlim_t faces) {
  const auto bytes = static_cast<rlim_t>(lseek(STDIN_FILENO, 0, SEEK_END));
  const auto limit = [](auto resource, rlim_t most) {
    const rlimit both{most, most};
    setrlimit(resource, &both);
  };
  limit(RLIMIT_CORE, 0);
  limit(RLIMIT_CPU, 10 + bytes / 30'000 + faces / 500);
  limit(RLIMIT_AS, (rlim_t{4} << 30) + 200 * bytes + 20'000 * faces);
  prctl(PR_SET_PDEATHSIG, SIGKILL);
}

}  // namespace
}  // namespace tacit::cad

int main(int count, char** values) {
  if (count != 5 || std::string_view(values[1]) != tacit::cad::protocol_name) return 2;
  tacit::cad::limit_resources(std::strtoull(values[4], nullptr, 10));
  // Parts of the kernel print to standard output.
  const tacit::Descriptor output(dup(STDOUT_FILENO));
  dup2(STDERR_FILENO, STDOUT_FILENO);
  tacit::ArchiveWriter archive;
  archive(tacit::cad::read(values[2], std::string_view(values[3]) == "once"));
  std::_Exit(output.write(archive.bytes()) ? 0 : 1);  // the kernel's destructors take long
}
