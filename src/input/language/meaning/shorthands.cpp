#include "input/language/meaning/shorthands.hpp"

#include "input/language/meaning/roles.hpp"
#include "input/language/tokens/vocabulary.hpp"

#include <algorithm>
#include <iterator>

namespace tacit {
namespace {

using Kind = Expression::Kind;
using Definition = Statements::Definition;

bool is_mentioned(const Statements& all, std::string_view name) {
  return has_name(all, [name](const std::string& own) { return own == name; });
}

/// The axis of i, j or k, unless the text gives that name a role.
std::optional<std::size_t> unit_axis_of(const Expression& node, const Roles& declared) {
  const std::size_t axis = std::string_view("ijk").find(node.text);
  const bool is_unit = node.kind == Kind::name && node.text.size() == 1 && axis < 3 &&
                       (node.spelling.is_vector || !declared.contains(node.text));
  return is_unit ? std::optional(axis) : std::nullopt;
}

/// Replaces by 1 the unit vector that is a factor of a term, and returns its axis.
std::optional<std::size_t> take_unit_vector(Expression& term, const Roles& declared) {
  if (const std::optional<std::size_t> axis = unit_axis_of(term, declared)) {
    term.kind = Kind::number;
    term.text = "1";
    return axis;
  }
  const bool is_negation = term.kind == Kind::sum && term.operands.size() == 1;
  for (Expression& factor : term.operands) {
    if (!is_negation && (term.kind != Kind::product || factor.is_inverted)) continue;
    if (const std::optional<std::size_t> axis = take_unit_vector(factor, declared)) return axis;
  }
  return std::nullopt;
}

/// None, unless it is a sum of terms with one unit vector each.
std::vector<Definition> components_of(const Definition& vector, const Roles& declared) {
  if (vector.value.kind != Kind::sum) return {};
  const std::size_t line = vector.name.line;
  std::vector<Definition> coordinates;
  for (Expression term : vector.value.operands) {
    std::optional<std::size_t> axis = take_unit_vector(term, declared);
    term.for_each(
        [&](const Expression& own) { axis = unit_axis_of(own, declared) ? std::nullopt : axis; });
    if (!axis) return {};
    while (coordinates.size() <= *axis) {
      coordinates.push_back(
          {{usual_coordinate(coordinates.size(), 3), line}, Expression::leaf(Kind::sum, {}, line)});
    }
    coordinates[*axis].value.operands.push_back(std::move(term));
  }
  for (Definition& own : coordinates) {
    if (own.value.operands.empty()) own.value = number_leaf("0", line);
  }
  return coordinates;
}

/// The declared one, or else the likeliest of the names: one in a function before one outside, and
/// θ before the other usual ones.
std::string polar_angle(const Statements& all, const Roles& declared) {
  for (const auto* names : {&all.arguments, &all.parameters}) {
    for (const std::string& name : *names) {
      if (name != all.radius.value().text) return name;
    }
  }
  std::pair<int, std::string> best{0, "θ"};
  const auto consider = [&](const Expression& tree, int least) {
    tree.for_each([&](const Expression& node) {
      if (node.kind != Kind::name || is_pi(node.text) || declared.contains(node.text)) return;
      const int rank = least + (spelled_out(node.text) == "theta" ? 2 : 0) +
                       (is_usual_parameter(node.text) ? 1 : 0);
      if (rank > best.first) best = {rank, node.text};
    });
  };
  all.for_each_tree([&](const Expression& tree) {
    consider(tree, 0);
    tree.for_each([&](const Expression& node) {
      if (node.kind == Kind::call) consider(node, 2);
    });
  });
  return best.second;
}

}  // namespace

void take_arguments(Statements& all) {
  NameSet defined;
  for (const Definition& own : all.coordinates) {
    if (own.value.text != own.name.text) defined.insert(own.name.text);
  }
  const auto take = [&](const Definition& own, bool has_all) {
    for (const std::string& argument : own.arguments) {
      if (argument != own.name.text && defined.contains(argument)) continue;
      all.ranged.insert(argument);
      if (has_all) all.arguments.push_back(argument);
    }
  };
  const bool has_axes = std::ranges::any_of(defined, is_axis) || !all.equations.empty();
  for (const Definition& own : all.coordinates) take(own, is_axis(own.name.text) || !has_axes);
  for (const Definition& own : all.helpers)
    take(own, all.radius && all.radius->text == own.name.text);
}

void take_assigned_numbers(Statements& all) {
  NameSet numbers;
  const auto is_helper = [&](const Definition& own) {
    return own.is_assigned && own.arguments.empty() && defines_number(own, numbers) &&
           is_mentioned(all, own.name.text);
  };
  for (;;) {
    const auto own = std::ranges::find_if(all.coordinates, is_helper);
    if (own == all.coordinates.end()) return;
    numbers.insert(own->name.text);
    all.helpers.push_back(std::move(*own));
    all.coordinates.erase(own);
  }
}

void split_unit_vectors(Statements& all) {
  const Roles declared = declared_roles(all);
  for (const Definition& own : all.coordinates) {
    bool is_marked = false;
    std::set<std::size_t> axes;
    own.value.for_each([&](const Expression& node) {
      is_marked |= node.spelling.is_vector;
      if (const std::optional<std::size_t> axis = unit_axis_of(node, declared)) axes.insert(*axis);
    });
    if (!is_marked && own.arguments.empty()) continue;
    if (auto parts = components_of(own, declared);
        parts.size() > 1 && all.coordinates.size() == 1) {
      all.coordinates = std::move(parts);
      return;
    }
    if (is_marked || (axes.size() > 1 && !is_among(own.name.text, "x y z"))) {
      throw ReadError(own.name.line,
                      "with unit vectors, the one formula must be a sum of terms with one each, as "
                      "in r(t) = t i + t^2 j; if i, j or k is none, list it after 'constants'");
    }
  }
}

void add_polar_coordinates(Statements& all) {
  if (!all.radius) return;
  const auto [radius, line] = *all.radius;
  Roles declared = declared_roles(all);
  const bool is_unknown = declared.emplace(radius, NameRole{Role::parameter}).second;
  const std::string angle = polar_angle(all, declared);
  all.arguments.push_back(angle);
  if (is_unknown) all.arguments.push_back(radius);
  for (const auto& [coordinate, function] : {std::pair("y", "sin"), std::pair("x", "cos")}) {
    Expression value = product_of(name_leaf(radius, line),
                                  Expression::above(Kind::call, name_leaf(angle, line), function));
    all.coordinates.insert(all.coordinates.begin(), {{coordinate, line}, std::move(value)});
  }
}

void add_axes_of_equations(Statements& all) {
  if (all.equations.empty()) return;
  const auto is_other = [](const Definition& own) { return !is_axis(own.name.text); };
  for (const Definition& own : all.coordinates) {
    if (!is_other(own) || is_mentioned(all, own.name.text)) continue;
    throw ReadError(own.name.line,
                    quote(own.name.text) +
                        " can be a coordinate only if each equation has a plain name on its left; "
                        "solve each for its coordinate, and write 'where' before a condition");
  }
  std::ranges::copy_if(all.coordinates, std::back_inserter(all.helpers), is_other);
  std::erase_if(all.coordinates, is_other);
  const Roles declared = declared_roles(all);
  const std::size_t line = all.equations.front().line;
  for (const std::string axis : {"x", "y", "z"}) {
    if (!declared.contains(axis) && is_mentioned(all, axis))
      all.coordinates.push_back({{axis, line}, name_leaf(axis, line)});
  }
}

}  // namespace tacit
