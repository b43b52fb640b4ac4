#include "base/strings.hpp"
#include "input/cad/step/entities.hpp"

#include <algorithm>
#include <array>

namespace tacit::cad {
namespace {

struct Sort {
  ItemRole role;
  std::string_view names;
  std::string_view parts;  ///< of a name
};

/// The first row that fits decides.
constexpr auto sorts = std::to_array<Sort>({
    {ItemRole::mapped, "MAPPED_ITEM", ""},
    {ItemRole::remark, "DIRECTION VECTOR PLANAR_BOX PLANAR_EXTENT",
     "PLACEMENT TRANSFORMATION STYLE ANNOTATION DRAUGHTING CAMERA TEXT DESCRIPTIVE_ MEASURE_ "
     "VALUE_ INTEGER_ REAL_ BOOLEAN_REP CALLOUT"},
    {ItemRole::tessellation, "COORDINATES_LIST", "TESSELLATED TRIANGULATED"},
    {ItemRole::face, "ADVANCED_FACE FACE_SURFACE", ""},
    {ItemRole::body, "MANIFOLD_SOLID_BREP BREP_WITH_VOIDS FACETED_BREP", ""},
    {ItemRole::wire, "LINE CIRCLE ELLIPSE PARABOLA HYPERBOLA POLYLINE GEOMETRIC_CURVE_SET PATH",
     "WIRE POINT VERTEX EDGE"},
    {ItemRole::faces, "CONNECTED_FACE_SET GEOMETRIC_SET ORIENTED_FACE", "_SHELL _SURFACE_MODEL"},
    {ItemRole::solid,
     "BLOCK SPHERE TORUS RIGHT_ANGULAR_WEDGE RIGHT_CIRCULAR_CONE RIGHT_CIRCULAR_CYLINDER "
     "BOOLEAN_RESULT",
     "SOLID"},
    {ItemRole::wire, "SURFACE_CURVE COMPOSITE_CURVE_ON_SURFACE", ""},
    {ItemRole::surface, "PLANE", "SURFACE"},
    {ItemRole::wire, "", "CURVE"},
});

bool fits(std::string_view type, const Sort& sort) {
  if (is_listed(type, sort.names)) return true;
  const auto has = [&](std::string_view part) { return type.find(part) != std::string_view::npos; };
  return std::ranges::any_of(words(sort.parts), has);
}

}  // namespace

ItemRole role_of(const StepValue& item) {
  if (item.text == "ADVANCED_FACE") return ItemRole::face;
  const auto* found = std::ranges::find_if(sorts, [&](const Sort& sort) {
    return item.text.empty()
               ? std::ranges::any_of(item.items, [&](auto& part) { return fits(part.text, sort); })
               : fits(item.text, sort);
  });
  return found != sorts.end() ? found->role : ItemRole::unknown;
}

bool is_wire(const StepFile& file, const StepValue& item) {
  const auto is_plain = [](const StepValue& own) {
    return role_of(own) == ItemRole::wire || own.text.ends_with("_CURVE") ||
           own.text.ends_with("LOOP") ||
           is_listed(own.text,
                     "CLOTHOID CIRCULAR_INVOLUTE TESSELLATED_CURVE_SET TESSELLATED_POINT_SET "
                     "TESSELLATED_WIRE TESSELLATED_EDGE TESSELLATED_VERTEX");
  };
  const StepValue* set = item.part("TESSELLATED_GEOMETRIC_SET");
  if (set == nullptr || set->items.empty()) return is_plain(item);
  return std::ranges::all_of(set->items.back().items,
                             [&](const StepValue& child) { return is_plain(file[child]); });
}

std::string type_text(const StepValue& entity) {
  return entity.text.empty() ? join(entity.items, " ", &StepValue::text) : std::string(entity.text);
}

}  // namespace tacit::cad
