#pragma once

#include "base/read_error.hpp"
#include "base/strings.hpp"
#include "geometry/surfaces/formulas.hpp"

#include <algorithm>
#include <functional>
#include <set>

/// Making syntax trees, and looking through them.
namespace tacit {

using NameSet = std::set<std::string, std::less<>>;

[[nodiscard]] inline Expression number_leaf(std::string_view digits, std::size_t line) {
  return Expression::leaf(Expression::Kind::number, digits, line);
}
[[nodiscard]] inline Expression name_leaf(std::string_view name, std::size_t line) {
  return Expression::leaf(Expression::Kind::name, name, line);
}
[[nodiscard]] inline Expression negation_of(Expression a) {
  const std::size_t line = a.line;
  return Expression::leaf(Expression::Kind::sum, {}, line).with(std::move(a), true);
}
[[nodiscard]] inline Expression difference_of(Expression a, Expression b) {
  return Expression::above(Expression::Kind::sum, std::move(a)).with(std::move(b), true);
}
[[nodiscard]] inline Expression product_of(Expression a, Expression b) {
  return Expression::above(Expression::Kind::product, std::move(a)).with(std::move(b));
}
[[nodiscard]] inline Expression quotient_of(Expression a, Expression b) {
  return Expression::above(Expression::Kind::product, std::move(a)).with(std::move(b), true);
}
[[nodiscard]] inline Expression power_of(Expression a, Expression b) {
  return Expression::above(Expression::Kind::power, std::move(a)).with(std::move(b));
}

/// The nodes of a tree, or of all the trees of a text, each before those below it.
template <class Text>
[[nodiscard]] auto nodes_of(const Text& text) {
  std::vector<std::reference_wrapper<const Expression>> nodes;
  const auto add = [&](const Expression& node) { nodes.emplace_back(node); };
  if constexpr (std::is_same_v<Text, Expression>) {
    text.for_each(add);
  } else {
    text.for_each_tree([&](const Expression& tree) { tree.for_each(add); });
  }
  return nodes;
}

/// Those that are names.
template <class Text>
[[nodiscard]] auto name_nodes_of(const Text& text) {
  auto nodes = nodes_of(text);
  std::erase_if(nodes, [](const Expression& node) { return node.kind != Expression::Kind::name; });
  return nodes;
}

/// Whether `test` holds for some name in a tree or a text.
template <class Text, class Test>
[[nodiscard]] bool has_name(const Text& text, Test test) {
  return std::ranges::any_of(name_nodes_of(text), test, &Expression::text);
}

/// An error about a node, whose quoted text the cause goes on from.
[[nodiscard]] inline ReadError refusal(const Expression& node, const std::string& cause) {
  return {node.line, quote(node.text) + cause};
}

}  // namespace tacit
