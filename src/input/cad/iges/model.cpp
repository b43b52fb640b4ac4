#include "input/cad/iges/model.hpp"

#include "input/cad/exact/assembly.hpp"
#include "input/cad/iges/surfaces.hpp"

#include <tacit/errors.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace tacit::cad {
namespace {

bool is_surface(long type) {
  constexpr std::array types{108L, 114L, 118L, 120L, 122L, 128L,
                             140L, 190L, 192L, 194L, 196L, 198L};
  return std::ranges::find(types, type) != types.end();
}

/// The parameter that points to the surface of a trimmed face, or 0 for other entities.
std::size_t surface_pointer(long type) {
  return type == 143 ? 2 : type == 144 || type == 510 ? 1 : 0;
}

/// The members of a group, a subfigure, a solid or a shell.
std::vector<std::size_t> members_of(const IgesEntity& entity) {
  std::vector<std::size_t> members;
  const auto add_list = [&](std::size_t count_at, std::size_t step) {
    for (std::size_t k = 0; k < entity.whole(count_at); ++k)
      members.push_back(entity.whole(count_at + 1 + step * k));
  };
  const long form = entity.form;
  if (entity.type == 402 && (form == 1 || form == 7 || form == 14 || form == 15)) add_list(1, 1);
  if (entity.type == 408 || entity.type == 186) members.push_back(entity.whole(1));
  if (entity.type == 308) add_list(3, 1);
  if (entity.type == 186) add_list(3, 2);
  if (entity.type == 514) add_list(1, 2);
  std::erase(members, 0);
  return members;
}

/// Why an entity that has a shape gives no faces. Empty for all others.
std::string_view reason_against(const IgesEntity& entity) {
  if (entity.type >= 150 && entity.type <= 184)
    return "a solid of constructive geometry is not supported";
  if (entity.type == 430) return "an instance of a solid is not supported";
  if (entity.type == 416) return "a part in another file is not supported in IGES";
  return entity.type == 136 ? "a finite element is not supported" : "";
}

/// From its name property, which follows its own parameters and its associativities, or its label.
std::string name_of_solid(const IgesFile& file, const IgesEntity& solid) {
  std::size_t at = 4 + 2 * solid.whole(3);
  if (at < solid.parameters.size()) at += 1 + solid.whole(at);
  for (++at; at < solid.parameters.size(); ++at) {
    const auto property = file.entities().find(solid.whole(at));
    if (property != file.entities().end() && property->second.type == 406 &&
        property->second.form == 15)
      return property->second.string(2);
  }
  return solid.label;
}

class Traversal {
 public:
  Traversal(IgesFile& file, const std::string& name, const Control& control)
      : file_(file), name_(name), control_(control) {}

  WrittenModel run() {
    std::set<std::size_t> used;
    for (const auto& [number, entity] : file_.entities()) {
      within(entity, [&, &own = entity] {
        for (const std::size_t member : members_of(own)) used.insert(member);
      });
      if (entity.type == 412 || entity.type == 414 || entity.type == 420) add_array(entity);
      if (is_surface(entity.type) || surface_pointer(entity.type) != 0) add_face(entity, used);
    }
    for (auto& [number, face] : model_.faces) face.is_base = bases_.contains(number);
    for (const auto& [number, entity] : file_.entities()) {
      if (entity.type == 514) within(entity, [&, &own = entity] { orient_faces_of(own); });
    }
    std::vector<Assembly::Use> roots;
    for (const auto& [number, entity] : file_.entities()) {
      const bool is_operand = entity.is_dependent && !reason_against(entity).empty();
      if (!used.contains(number) && !is_operand) add_use(entity, roots);
    }
    Assembly::expand(roots, model_);
    return std::move(model_);
  }

 private:
  void within(const IgesEntity& entity, const std::function<void()>& work) const {
    try {
      work();
    } catch (const ArgumentError& error) {
      throw InputError(name_, entity.line, error.what());
    }
  }

  void add_face(const IgesEntity& entity, std::set<std::size_t>& used) {
    WrittenFace& face = model_.faces[entity.number];
    face.line = entity.line;
    read_face(face, [&] {
      const std::size_t pointer = surface_pointer(entity.type);
      if (pointer != 0 || entity.type == 140) used.insert(entity.whole(pointer != 0 ? pointer : 5));
      const IgesEntity& surface = pointer != 0 ? file_[entity.whole(pointer)] : entity;
      if (pointer != 0 && surface.is_dependent) bases_.insert(surface.number);
      if (pointer != 0) face.own = matrix_of(file_, surface);
      face.surface = iges_surface(file_, surface);
      if (pointer != 0) face.bounds = iges_bounds(file_, entity, surface, face, control_);
      if (pointer == 0)
        apply_range(entity.type == 140 ? file_[entity.whole(5)] : entity, face.surface);
      if (entity.type == 140) show_offset(entity);
    });
  }

  /// A shell lists each face with a flag, which is 0 if the face is opposite to its surface.
  void orient_faces_of(const IgesEntity& shell) {
    for (std::size_t k = 0; k < shell.whole(1); ++k) {
      const auto face = model_.faces.find(shell.whole(2 + 2 * k));
      if (face == model_.faces.end()) continue;
      if (std::optional<FaceBounds>& bounds = face->second.bounds) {
        bounds->shell = shell.number;
        bounds->is_reversed = shell.text(3 + 2 * k, "1") == "0";
      }
    }
  }

  /// The kernel ignores the indicator, and fails on planes. So it is shown the moved copy.
  void show_offset(const IgesEntity& entity) {
    const std::optional<RoundedFrame> move = move_of_flat_offset(file_, entity);
    if (!move) return;
    const Frame frame = rounded(matrix_of(file_, entity) * *move);
    std::array<double, 12> numbers{};
    for (std::size_t k = 0; k < numbers.size(); ++k)
      numbers.at(k) = (k % 4 == 3 ? frame.origin : frame.axes.at(k % 4))[k / 4];
    file_.show_as(entity, file_[entity.whole(5)], numbers);
  }

  void add_array(const IgesEntity& entity) {
    WrittenFace& face = model_.faces[entity.number];
    face.line = entity.line;
    face.fault = "an array of subfigures, or a network subfigure, is not supported";
  }

  /// A subfigure is scaled, then goes through its matrix, and then moves to its place.
  Assembly::Use placed(const IgesEntity& entity, const Assembly::Part& part) {
    const ExactFrame matrix = matrix_of(file_, entity);
    Assembly::Use use{&part, {}, {}, {}};
    ExactFrame shift;
    Rational scale = 1;
    if (entity.type == 408) {
      shift.origin = {entity.real(2), entity.real(3), entity.real(4)};
      if (entity.parameters.size() > 5 && !entity.parameters[5].empty()) scale = entity.real(5);
      use.label = fmt::format("D{}", entity.number);
    }
    const bool is_rigid = is_nearly_rigid(matrix);
    if (!is_rigid) file_.erase_matrix(entity);
    if (scale != 1) file_.erase_parameter(entity, 5);
    if (!is_rigid || scale != 1) use.shown.emplace(shift * (is_rigid ? matrix : ExactFrame()));
    if (entity.type == 408 || entity.matrix != 0)
      use.placement = LazyFrame(shift * matrix * scaling(scale));
    return use;
  }

  void add_use(const IgesEntity& entity, std::vector<Assembly::Use>& uses) {
    within(entity, [&] {
      const auto face = model_.faces.find(entity.number);
      const std::vector<std::size_t> members = members_of(entity);
      const std::string_view reason = reason_against(entity);
      if (face == model_.faces.end() && members.empty() && reason.empty()) return;
      const auto read = [&](Assembly::Part& part) {
        if (entity.type == 308) part.name = entity.string(2);
        if (entity.type == 186) part.solid = name_of_solid(file_, entity);
        if (entity.type == 186) part.groups.push_back({part.solid, true});
        if (face != model_.faces.end()) part.groups.push_back({"", false, {&face->second}});
        if (!reason.empty())
          part.unread.push_back(
              {fmt::format("D{}", entity.number), entity.line, std::string(reason)});
        for (const std::size_t member : members) add_use(file_[member], part.uses);
      };
      uses.push_back(placed(entity, assembly_.part(entity.number, entity.line, read)));
    });
  }

  IgesFile& file_;
  const std::string& name_;
  const Control& control_;
  WrittenModel model_;
  Assembly assembly_;
  std::set<std::size_t> bases_;
};

}  // namespace

WrittenModel read_iges_model(IgesFile& file, const std::string& name, const Control& control) {
  return Traversal(file, name, control).run();
}

}  // namespace tacit::cad
