#include "input/language/meaning/roles.hpp"

#include "input/language/tokens/vocabulary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <iterator>

namespace tacit {
namespace {

template <class Test>
NameSet names_that(const NameSet& names, Test test) {
  NameSet some;
  std::ranges::copy_if(names, std::inserter(some, some.end()), test);
  return some;
}

bool mentions_any(const Expression& tree, const NameSet& names) {
  return has_name(tree, [&](const std::string& name) { return names.contains(name); });
}

bool stands_in(const std::vector<Expression>& trees, std::string_view name) {
  return std::ranges::any_of(trees, [&](const Expression& tree) { return tree.mentions(name); });
}

NameSet joined_names(NameSet names, const NameSet& more) {
  names.insert(more.begin(), more.end());
  return names;
}

/// The named parameters, and the open names of the coordinates that a relation ties to them, as it
/// does the normal of an offset. Those vary, so they are no constants.
NameSet with_unknowns(const NameSet& named, const Statements& text, const NameSet& open) {
  const NameSet unknowns = names_that(open, [&](const std::string& name) {
    const auto uses = [&](const Statements::Definition& own) { return own.value.mentions(name); };
    const auto ties = [&](const Expression& relation) {
      return relation.mentions(name) && mentions_any(relation, named);
    };
    return !named.contains(name) && std::ranges::any_of(text.relations, ties) &&
           (std::ranges::any_of(text.coordinates, uses) || stands_in(text.equations, name));
  });
  const auto has_unknown = [&](const Expression& own) { return mentions_any(own, unknowns); };
  if (std::ranges::count_if(text.relations, has_unknown) < std::ssize(unknowns)) {
    throw ReadError(text.relations.front().line,
                    "the relations do not determine all of " + join(unknowns, ", ") +
                        "; list each after 'constants' or after 'parameters'");
  }
  return joined_names(named, unknowns);
}

/// A radius or a whole coordinate with a range is swept, unless that compares it with a constant.
bool is_surely_swept(const std::string& name, const Statements& text, const NameSet& unusual) {
  const auto is_it = [&](const Statements::Definition& own) { return own.value.text == name; };
  const auto compares_constants = [&](const Formulas::Range& range) {
    return range.name == name &&
           (mentions_any(range.ends[0], unusual) || mentions_any(range.ends[1], unusual));
  };
  return (is_listed(name, "r ρ rho") || std::ranges::any_of(text.coordinates, is_it)) &&
         std::ranges::none_of(text.ranges, compares_constants);
}

/// A bound such as v > 0 shows that some names are constants, but not which. By custom t is none.
NameSet parameters_by_bounds(const Statements& text, const NameSet& usual) {
  NameSet bounded = names_that(usual, [&](auto& name) { return text.bounded.contains(name); });
  if (bounded.empty()) return bounded;
  if (usual.contains("t")) return {"t"};
  if (bounded == usual || usual.size() < text.coordinates.size() + text.relations.size())
    return bounded;
  throw ReadError(text.coordinates.front().name.line,
                  fmt::format("{0} could be a parameter, or a constant with a bound; add "
                              "'parameters {0}' or 'constants {0}'",
                              join(bounded, ", ")));
}

/// The parameters of a text that declares none. A bound may be a mere remark on a constant, or be
/// given for only one of two parameters, so bounds alone cannot decide. `axes` are their own
/// parameters, as x is in (x, x^2), and count as usual names.
NameSet parameters_by_ranges(const Statements& text, const NameSet& open, const NameSet& axes) {
  const NameSet all = joined_names(open, axes);
  const NameSet unusual = names_that(open, std::not_fn(is_usual_parameter));
  NameSet usual =
      names_that(all, [&](auto& name) { return unusual == all || !unusual.contains(name); });
  NameSet named = names_that(
      usual, [&](auto& name) { return text.ranged.contains(name) && !is_usual_constant(name); });
  if (named.empty()) named = parameters_by_bounds(text, usual);
  if (named.empty()) return open;

  // Beside t, a Greek letter is by custom a fixed angle.
  if (named.contains("t")) usual = names_that(usual, [](auto& name) { return name.size() == 1; });
  const auto has_room = [&](const NameSet& more) {
    const std::size_t count = joined_names(named, more).size();
    return count > named.size() && count < text.coordinates.size();
  };
  const NameSet others = names_that(unusual, [&](auto& name) {
    return text.ranged.contains(name) && !named.contains(name) && !is_usual_constant(name);
  });
  const NameSet sure =
      names_that(others, [&](auto& name) { return is_surely_swept(name, text, unusual); });
  const bool is_contest = has_room(usual) && has_room(sure) && !has_room(joined_names(usual, sure));
  for (const NameSet& more : {usual, sure}) {
    if (!is_contest && has_room(more)) named = joined_names(named, more);
  }
  if (is_contest || has_room(others)) {
    throw ReadError(
        text.ranges.empty() ? 1 : text.ranges.front().ends[0].line,
        fmt::format("{0} could be a parameter, or a constant with a bound; add 'parameters {1}' "
                    "or 'constants {0}'",
                    join(others, ", "), join(joined_names(named, others), ", ")));
  }
  const NameSet widest = joined_names(
      named, names_that(all, [&](auto& name) { return stands_in(text.relations, name); }));
  return widest.size() < text.coordinates.size() + text.relations.size()
             ? widest
             : with_unknowns(named, text, open);
}

/// In B(t) = (1 - t) (0,0) + t (1,2), B is a vector and no coordinate.
void refuse_points_within(const Expression& only_coordinate) {
  for (const Expression& node : nodes_of(only_coordinate)) {
    if (node.kind == Expression::Kind::number && node.spelling.is_enclosed &&
        node.text.find(',') != std::string::npos) {
      throw refusal(node,
                    " could be a point or have a decimal comma; write a formula for each "
                    "coordinate, or a decimal point");
    }
  }
}

}  // namespace

Roles declared_roles(const Statements& text) {
  require_few(text.coordinates.size() + text.constants.size(), "coordinates", 1);
  if (text.coordinates.size() == 1 && !is_axis(text.coordinates[0].name.text))
    refuse_points_within(text.coordinates[0].value);
  Roles roles;
  const auto declare = [&](const Statements::Name& name, Role role) {
    if (role != Role::constant && function_named(name.text) &&
        (role != Role::helper || is_circular(lower_case(name.text))))
      throw ReadError(name.line, quote(name.text) + " is a function; choose another name");
    const auto [place, is_new] = roles.emplace(name.text, NameRole{role});
    if (!is_new && (role != Role::constant || place->second.role != role))
      throw ReadError(name.line, quote(name.text) + " is defined twice");
  };
  for (const Statements::Definition& own : text.coordinates) {
    const bool is_own = own.value.kind == Expression::Kind::name && own.value.text == own.name.text;
    declare(own.name, is_own ? Role::parameter : Role::coordinate);
  }
  for (const Statements::Definition& own : text.helpers) declare(own.name, Role::helper);
  for (const Statements::Name& name : text.constants) declare(name, Role::constant);
  for (const auto* names : {&text.parameters, &text.arguments}) {
    for (const std::string& name : *names) {
      const Role role = roles.emplace(name, NameRole{Role::parameter}).first->second.role;
      if (role == Role::parameter || (role == Role::constant && names == &text.arguments)) continue;
      throw ReadError(1,
                      quote(name) + " is a parameter and is also defined; give each its own name");
    }
  }
  return roles;
}

Roles roles_of(const Statements& text) {
  Roles roles = declared_roles(text);
  NameSet open;
  for (const Expression& name : name_nodes_of(text)) {
    const auto [place, is_new] = roles.try_emplace(name.text, NameRole{Role::constant, &name});
    const Expression*& use = place->second.use;
    if (use != nullptr && use->spelling.is_before_bracket) use = &name;
    if (is_new) open.insert(name.text);
    require_few(open.size(), "variables", name.line);
  }
  NameSet stated;
  for (const auto& [name, own] : roles) {
    if (own.role == Role::parameter && (text.equations.empty() || !is_axis(name)))
      stated.insert(name);
  }
  const NameSet parameters = text.parameters.empty() && text.arguments.empty()
                                 ? parameters_by_ranges(text, open, stated)
                                 : with_unknowns(stated, text, open);
  for (const std::string& name : parameters) roles.at(name).role = Role::parameter;
  return roles;
}

}  // namespace tacit
