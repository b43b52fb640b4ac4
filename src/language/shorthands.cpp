#include "language/shorthands.hpp"

#include "runtime/strings.hpp"
#include "text/limits.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

namespace tacit {
namespace {

using Kind = Expression::Kind;

std::vector<std::string_view> letters_of(std::string_view name) {
  std::vector<std::string_view> letters;
  for (std::size_t start = 0, at = 0; at < name.size(); start = at) {
    static_cast<void>(next_code_point(name, at));
    letters.push_back(name.substr(start, at - start));
  }
  return letters;
}

/// The axis of i, j or k.
std::optional<std::size_t> axis_of(const Expression& node) {
  const std::size_t axis = std::string_view("ijk").find(node.text);
  return node.kind == Kind::name && node.text.size() == 1 && axis < 3 ? std::optional(axis)
                                                                      : std::nullopt;
}

/// Replaces by 1 the unit vector that is a factor of a term, and returns its axis.
std::optional<std::size_t> take_unit_vector(Expression& term) {
  if (const std::optional<std::size_t> axis = axis_of(term)) {
    term.kind = Kind::number;
    term.text = "1";
    return axis;
  }
  const bool is_negation = term.kind == Kind::sum && term.operands.size() == 1;
  for (Expression& factor : term.operands) {
    if (!is_negation && (term.kind != Kind::product || factor.is_inverted)) continue;
    if (const std::optional<std::size_t> axis = take_unit_vector(factor)) return axis;
  }
  return std::nullopt;
}

/// Makes coordinates of r(t) = a i + b j + c k.
void split_unit_vectors(std::vector<Statements::Definition>& definitions) {
  if (definitions.size() != 1 || !definitions[0].has_arguments ||
      definitions[0].value.kind != Kind::sum)
    return;
  const std::size_t line = definitions[0].name.line;
  std::vector<Statements::Definition> coordinates;
  for (Expression term : definitions[0].value.operands) {
    std::optional<std::size_t> axis = take_unit_vector(term);
    term.for_each([&](const Expression& node) { axis = axis_of(node) ? std::nullopt : axis; });
    if (!axis) return;
    while (coordinates.size() <= *axis) {
      coordinates.push_back(
          {{Token::Kind::name, std::string_view("xyz").substr(coordinates.size(), 1), line},
           Expression::above(Kind::sum, Expression::leaf(Kind::number, "0", line))});
    }
    coordinates[*axis].value.operands.push_back(std::move(term));
  }
  if (coordinates.size() > 1) definitions = std::move(coordinates);
}

class Rewriter {
 public:
  Rewriter(Statements& statements, const std::string& file) : all_(statements), file_(file) {
    for (const auto* list : {&all_.definitions, &all_.helpers}) {
      for (const Statements::Definition& definition : *list) declared_.insert(definition.name.text);
    }
    for (const Token& name : all_.constants) declared_.insert(name.text);
    for (const Token& name : all_.arguments) named_.insert(name.text);
    for (const Statements::Definition& helper : all_.helpers) {
      if (!helpers_.emplace(helper.name.text, &helper).second || is_coordinate(helper.name.text))
        throw refusal(helper.name.line, helper.name.text, " is defined twice");
    }
  }

  std::vector<std::string> run() {
    for_each_root([&](Expression& root) {
      root.for_each([&](const Expression& node) {
        if (node.kind == Kind::name) used_.insert(node.text);
      });
    });
    for_each_root([&](Expression& root) { split_names(root); });
    if (all_.radius) add_polar_coordinates(*all_.radius);
    for (Statements::Definition& definition : all_.definitions) write_out(definition.value, 0);
    for (Expression& relation : all_.relations) write_out(relation, 0);
    all_.helpers.clear();
    for_each_root([&](Expression& root) { find_exponentials(root); });
    return find_constants();
  }

 private:
  template <class Visit>
  void for_each_root(Visit visit) {
    for (auto* list : {&all_.definitions, &all_.helpers}) {
      for (Statements::Definition& definition : *list) visit(definition.value);
    }
    for (Expression& relation : all_.relations) visit(relation);
  }

  [[nodiscard]] InputError refusal(std::size_t line, std::string_view name,
                                   const std::string& cause) const {
    return {file_, line, quote(name) + cause};
  }

  [[nodiscard]] bool is_coordinate(std::string_view name) const {
    return std::ranges::any_of(all_.definitions,
                               [&](const auto& own) { return own.name.text == name; });
  }
  [[nodiscard]] bool is_declared(std::string_view name) const {
    return declared_.contains(name) || named_.contains(name);
  }

  /// The factors of uv, or of sint. None if it is one name.
  [[nodiscard]] std::vector<Expression> factors_of(const Expression& name) const {
    if (name.kind != Kind::name || name.text.size() < 2 || is_declared(name.text) ||
        is_pi(name.text))
      return {};
    const std::vector<std::string_view> letters = letters_of(name.text);
    const auto leaf = [&](std::string_view text) {
      return Expression::leaf(Kind::name, text, name.line);
    };
    if (letters.size() == 4 && is_among(name.text.substr(0, 3), "sin cos tan") &&
        letters[3] != "h" && !is_digit(letters[3][0]) && !name.looks_like_call)
      return {Expression::above(Kind::call, leaf(letters[3]), name.text.substr(0, 3))};
    const auto is_known = [&](std::string_view letter) {
      return used_.contains(letter) || is_declared(letter) || is_pi(letter);
    };
    // In x(t) = at^2, t is known to be a name, so a is one too. So is t in 2πt.
    const bool is_multiple = letters.size() == 2 && !is_digit(letters[1][0]) &&
                             (named_.contains(letters[1]) || is_pi(letters[0]) ||
                              (all_.is_typeset && used_.contains(letters[1])));
    if (letters.size() < 2 || !(is_multiple || std::ranges::all_of(letters, is_known))) return {};
    std::vector<Expression> factors;
    std::ranges::transform(letters, std::back_inserter(factors), leaf);
    return factors;
  }

  void split_names(Expression& node, bool is_divisor_or_exponent = false) {
    Expression& base = node.kind == Kind::power ? node.operands[0] : node;
    std::vector<Expression> factors = factors_of(base);
    if (factors.size() > 1 && is_divisor_or_exponent) {
      throw refusal(
          base.line, base.text,
          fmt::format(
              " could belong to the / or ^ before it as a whole, or with {} alone; add brackets",
              factors[0].text));
    }
    if (node.kind == Kind::power) split_names(node.operands[1], true);
    if (factors.empty() && node.kind == Kind::power) split_names(base);
    for (Expression& operand : node.operands) {
      if (node.kind != Kind::power)
        split_names(operand, node.kind == Kind::product && operand.is_inverted);
    }
    if (factors.empty()) return;
    // A power belongs to the last letter.
    if (node.kind == Kind::power)
      factors.back() = Expression::above(Kind::power, factors.back()).with(node.operands[1]);
    node = {Kind::product, {}, node.line, node.is_inverted, false, std::move(factors)};
  }

  [[nodiscard]] std::string_view polar_angle() {
    if (!all_.arguments.empty()) return all_.arguments.front().text;
    std::vector<std::string_view> angles;
    for_each_root([&](const Expression& root) {
      root.for_each([&](const Expression& call) {
        if (call.kind != Kind::call) return;
        call.for_each([&](const Expression& node) {
          if (node.kind == Kind::name && !is_pi(node.text) && !is_declared(node.text))
            angles.push_back(node.text);
        });
      });
    });
    const auto usual = std::ranges::find_if(angles, is_usual_parameter);
    if (!angles.empty()) return usual != angles.end() ? *usual : angles.front();
    const auto bare = std::ranges::find_if(used_, is_usual_parameter);
    return bare != used_.end() ? *bare : "θ";
  }

  void add_polar_coordinates(const Token& radius) {
    const auto name = [&](std::string_view text) {
      return Expression::leaf(Kind::name, text, radius.line);
    };
    const std::string_view angle = polar_angle();
    named_.insert({angle, radius.text});
    for (const auto& [coordinate, function] : {std::pair("y", "sin"), std::pair("x", "cos")}) {
      Expression value = Expression::above(Kind::product, name(radius.text))
                             .with(Expression::above(Kind::call, name(angle), function));
      all_.definitions.insert(all_.definitions.begin(),
                              {{Token::Kind::name, coordinate, radius.line}, std::move(value)});
    }
  }

  void write_out(Expression& node, std::size_t depth) {
    constexpr std::size_t most_nodes = 200'000;
    const auto helper = node.kind == Kind::name ? helpers_.find(node.text) : helpers_.end();
    if (helper == helpers_.end()) {
      for (Expression& operand : node.operands) write_out(operand, depth + (depth > 0 ? 1 : 0));
      return;
    }
    const Statements::Definition& definition = *helper->second;
    if (node.looks_like_call && definition.has_arguments)
      throw refusal(node.line, node.text,
                    " before a bracket could be a value or a product; write it alone, or with *");
    definition.value.for_each([this](const Expression&) { ++written_; });
    if (depth > 2 * limits::nesting || written_ > most_nodes)
      throw refusal(node.line, node.text,
                    " is defined in terms of itself, or passes the limit once it is written out");
    const bool is_inverted = node.is_inverted;
    node = definition.value;
    node.is_inverted = is_inverted;
    write_out(node, depth + 1);
  }

  [[nodiscard]] bool is_variable(const Expression& root) const {
    bool is_found = false;
    root.for_each([&](const Expression& node) {
      is_found = is_found || (node.kind == Kind::name && !is_coordinate(node.text));
    });
    return is_found;
  }

  void find_exponentials(Expression& node) {
    for (Expression& operand : node.operands) find_exponentials(operand);
    if (node.kind != Kind::power || !is_variable(node.operands[1])) return;
    const Expression& base = node.operands[0];
    const bool is_euler =
        base.kind == Kind::name && is_among(base.text, "e") && !is_declared(base.text);
    if (!is_euler && is_variable(base)) return;
    has_euler_ = has_euler_ || is_euler;
    std::swap(node.operands[0], node.operands[1]);
    if (is_euler) node.operands.pop_back();
    node.kind = Kind::call;
    node.text = is_euler ? "exp" : "^";
  }

  /// Names within functions and relations stay parameters, since those are there to be eliminated.
  void collect_free(const Expression& node, bool is_bound,
                    std::map<std::string_view, bool>& is_free) const {
    if (node.kind == Kind::name && !is_declared(node.text) && !is_pi(node.text)) {
      if (has_euler_ && is_among(node.text, "e"))
        throw refusal(node.line, node.text,
                      " could be Euler's number, which is not algebraic, or a name; write "
                      "exp(...), or choose another name");
      is_free.emplace(node.text, true).first->second &= !is_bound;
    }
    for (const Expression& operand : node.operands)
      collect_free(operand, is_bound || node.kind == Kind::call, is_free);
  }

  std::vector<std::string> find_constants() {
    std::map<std::string_view, bool> is_free;
    for (const Statements::Definition& definition : all_.definitions)
      collect_free(definition.value, false, is_free);
    for (const Expression& relation : all_.relations) collect_free(relation, !all_.radius, is_free);
    std::vector<std::string_view> found;
    for (const auto& [name, is_constant] : is_free) {
      if (is_constant && !named_.empty()) found.push_back(name);
    }
    if (found.empty()) return {};
    for (const std::string_view name : found)
      all_.constants.push_back({Token::Kind::name, name, 1});
    return {"taken as constants, since the parameters are named: " + join(found, ", ")};
  }

  Statements& all_;
  const std::string& file_;
  std::set<std::string_view> declared_;
  std::set<std::string_view> named_;
  std::set<std::string_view> used_;
  std::map<std::string_view, const Statements::Definition*> helpers_;
  std::size_t written_ = 0;
  bool has_euler_ = false;
};

}  // namespace

std::vector<std::string> expand_shorthands(Statements& statements, const std::string& file) {
  split_unit_vectors(statements.definitions);
  return Rewriter(statements, file).run();
}

}  // namespace tacit
