#include "input/language/meaning/spellings.hpp"

#include "input/language/tokens/vocabulary.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace tacit {
namespace {

using Kind = Expression::Kind;
using Symbols = std::vector<std::string_view>;

/// Whether a name is functions, digits and single letters that run together, as 2sin2t leaves.
bool hides_function(std::string_view name) {
  bool has_function = false;
  std::size_t letters = 0;  // since the last function
  while (!name.empty() && letters < 3) {
    const std::size_t length = function_named(name.substr(0, 4))   ? 4
                               : function_named(name.substr(0, 3)) ? 3
                                                                   : 0;
    if (length == 0 && has_function && is_greek(name)) return true;
    has_function = has_function || length > 0;
    letters = length > 0 ? 0 : letters + (is_latin(name[0]) ? 1 : 0);
    name.remove_prefix(std::min(name.size(), std::max<std::size_t>(length, 1)));
  }
  return has_function && name.empty() && letters < 2;
}

class Speller {
 public:
  Speller(Statements& statements, const Habits& habits)
      : all_(statements), habits_(habits), declared_(statements.symbols) {
    for (const auto* list : {&all_.coordinates, &all_.helpers}) {
      for (const Statements::Definition& definition : *list) declared_.insert(definition.name.text);
    }
    for (const Statements::Name& name : all_.constants) declared_.insert(name.text);
    for (const auto* list : {&all_.parameters, &all_.arguments})
      parameters_.insert(list->begin(), list->end());
    declared_.insert(parameters_.begin(), parameters_.end());
    if (!all_.equations.empty()) axes_ = {"x", "y", "z"};
  }

  std::vector<std::string> run() {
    count_uses();
    parameters_.insert(all_.bounded.begin(), all_.bounded.end());
    // A range shows that a word is one name, unless it is a product of others, as in 0 < ab < 1.
    for (const std::string& name : all_.ranged) {
      if (is_usual_parameter(name)) parameters_.insert(name);
      const Symbols symbols = symbols_of(name);
      if (symbols.size() == 1 || !are_known(symbols)) declared_.insert(name);
    }
    all_.rewrite_trees([&](Expression& tree) { split_names(tree); });
    count_uses();
    for (const Expression& name : name_nodes_of(all_)) {
      if (is_free(name)) check_name(name);
    }
    return {notes_.begin(), notes_.end()};
  }

 private:
  struct Uses {
    std::size_t all = 0;
    std::size_t without_bracket = 0;
  };

  void count_uses() {
    uses_.clear();
    for (const Expression& name : name_nodes_of(all_)) {
      Uses& uses = uses_[name.text];
      ++uses.all;
      uses.without_bracket += name.spelling.is_before_bracket ? 0 : 1;
    }
  }

  [[nodiscard]] static ReadError doubt(const Expression& name, const Symbols& symbols) {
    return refusal(name,
                   fmt::format(" could be one name or a product; for the product, write {}, and "
                               "for the name, add: syms {}",
                               fmt::join(symbols, "*"), name.text));
  }
  [[nodiscard]] bool is_known(std::string_view symbol) const {
    return uses_.contains(symbol) || declared_.contains(symbol) || is_pi(symbol) ||
           axes_.contains(symbol);
  }
  [[nodiscard]] bool are_known(const Symbols& symbols) const {
    return std::ranges::all_of(symbols, [this](std::string_view own) { return is_known(own); });
  }
  [[nodiscard]] bool is_free(const Expression& node) const {
    return node.kind == Kind::name && !declared_.contains(node.text) && !is_pi(node.text);
  }

  /// Whether the text shows that these symbols are factors.
  [[nodiscard]] bool is_product(const Expression& name, const Symbols& symbols) const {
    const bool may_have_argument =
        name.spelling.is_before_bracket || name.spelling.is_beside_operand;
    if (objection_to(name.text)) return are_known(symbols) && !may_have_argument;
    if (name.text == "th" && may_have_argument)
      throw refusal(name, " could be tanh, t*h or one name; write one of those, or add: syms th");
    if (are_known(symbols)) return true;
    if (name.spelling.has_lone_argument) return false;
    const std::string_view start(name.text.data(), name.text.size() - symbols.back().size());
    if (const auto objection = objection_to(start); objection && is_usual_parameter(symbols.back()))
      throw refusal(name, " starts with " + quote(start) + ", which" + *objection);
    // In x(t) = at^2, t is known to be a name, so a is one too. So is t in 2πt.
    if (symbols.size() == 2 && (parameters_.contains(symbols[1]) || is_pi(symbols[0]))) return true;
    if (symbols.size() > 3 || (is_greek(name.text) && symbols.size() > 2)) return false;
    if (habits_.is_typeset) return symbols.size() == 2 || !name.spelling.is_before_bracket;
    return !habits_.has_stars && symbols[0] != symbols[1] &&
           std::ranges::all_of(symbols, is_usual_parameter);
  }

  /// The factors of uv, or the call in sint. None if it is one name.
  std::vector<Expression> factors_of(const Expression& name) {
    if (!is_free(name) || name.spelling.is_whole || name.text.size() < 2) return {};
    const Symbols symbols = symbols_of(name.text);
    if (symbols.size() < 2) return {};
    const auto leaf = [&](std::string_view text) { return name_leaf(text, name.line); };
    const std::string start = lower_case(name.text.substr(0, 3));
    if (symbols.size() == 4 && symbols[2].size() == 1 && is_listed(start, "sin cos tan") &&
        symbols[3] != "h" && !objection_to(name.text) && !name.spelling.is_before_bracket)
      return {Expression::above(Kind::call, leaf(symbols[3]), start)};
    if (hides_function(name.text) && !objection_to(name.text)) {
      throw refusal(name,
                    " runs a function together with other symbols; write its argument in "
                    "brackets, as in r*sin(2*t)");
    }
    if (is_product(name, symbols)) {
      if (is_greek(name.text) && !habits_.is_typeset) throw doubt(name, symbols);
      std::vector<Expression> factors;
      std::ranges::transform(symbols, std::back_inserter(factors), leaf);
      return factors;
    }
    const bool could_be_product =
        symbols.size() == 2 && symbols[0] != symbols[1] && !is_greek(name.text) &&
        !objection_to(name.text) && !name.spelling.is_before_bracket &&
        (is_known(symbols[0]) || is_known(symbols[1]) || is_listed(symbols[1], "t u v θ"));
    if (could_be_product && !habits_.has_stars) throw doubt(name, symbols);
    if (could_be_product) {
      notes_.insert(fmt::format("{} is read as one name. For a product, write {}", quote(name.text),
                                fmt::join(symbols, "*")));
    }
    return {};
  }

  void split_names(Expression& node, bool is_divisor_or_exponent = false) {
    const bool is_power = node.kind == Kind::power;
    Expression& base = is_power ? node.operands[0] : node;
    base.spelling.is_beside_operand |= node.spelling.is_beside_operand;
    std::vector<Expression> factors = factors_of(base);
    if (factors.size() > 1 && is_divisor_or_exponent && !base.spelling.is_enclosed &&
        !node.spelling.is_enclosed) {
      throw refusal(base,
                    fmt::format(" could belong to the / or ^ before it as a whole, or with {} "
                                "alone; add brackets",
                                factors[0].text));
    }
    if (is_power) split_names(node.operands[1], true);
    // A power belongs to the last letter, unless brackets hold them all.
    if (is_power && (factors.empty() || base.spelling.is_enclosed)) return split_names(base);
    for (Expression& operand : node.operands) {
      if (!is_power) split_names(operand, node.kind == Kind::product && operand.is_inverted);
    }
    if (factors.empty()) return;
    if (is_power) factors.back() = power_of(factors.back(), node.operands[1]);
    node = {.kind = Kind::product,
            .is_inverted = node.is_inverted,
            .line = node.line,
            .operands = std::move(factors)};
  }

  /// A letter that only ever stands before a bracket may be a constant factor of a sum.
  [[nodiscard]] bool could_be_constant(const Expression& name) const {
    const bool is_letter = symbols_of(name.text).size() == 1 || is_greek(name.text);
    const bool has_named_parameters = !parameters_.empty() || !all_.ranged.empty() || all_.radius;
    return has_named_parameters && is_letter && !is_among(name.text, "f g h") &&
           !name.spelling.has_lone_argument;
  }

  void check_name(const Expression& name) {
    const bool is_beside_operand = name.spelling.is_beside_operand;
    const bool is_word = symbols_of(name.text).size() > 1 && !is_greek(name.text);
    const Uses& uses = uses_.find(name.text)->second;
    if (const auto objection = objection_to(name.text); objection && name.text != euler_number)
      throw refusal(name, *objection);
    if (uses.without_bracket == 0 && !could_be_constant(name) && !axes_.contains(name.text)) {
      throw refusal(name,
                    " is not a known function; those are sin, cos, tan, cot, sec, csc, their "
                    "hyperbolic twins, exp, sqrt, cbrt, abs and diff. For a product, write *");
    }
    const bool is_text = habits_.is_typeset && name.spelling.is_whole;
    if (is_word && ((uses.all == 1 && is_beside_operand) || (is_beside_operand && is_text)))
      throw refusal(name, " is not a word that tacit knows; if it is a factor, write * beside it");
    if (const std::string_view word = spelled_out(name.text); word != name.text && is_known(word))
      throw refusal(name, " and " + quote(word) + " could be one name or two; write them alike");
  }

  Statements& all_;
  const Habits& habits_;
  NameSet declared_;
  NameSet parameters_;
  NameSet axes_;  ///< those that an equation may make coordinates
  std::map<std::string, Uses, std::less<>> uses_;
  NameSet notes_;
};

}  // namespace

Habits::Habits(const Tokens& tokens)
    : system(tokens.system),
      is_typeset(tokens.is_typeset),
      has_stars(std::ranges::any_of(tokens.list, [](const Token& own) {
        return own.spelling == "*" || own.spelling == "**";
      })) {}

std::vector<std::string> settle_spellings(Statements& statements, const Habits& habits) {
  return Speller(statements, habits).run();
}

std::optional<std::string> note_on_number_name(const Expression& name, System system) {
  if (!is_among(name.text, "e i") || name.spelling.is_whole) return std::nullopt;
  const std::string number = is_among(name.text, "e") ? "Euler's number" : "the imaginary unit";
  const bool is_reserved = system == System::mathematica || system == System::python;
  if (is_reserved && is_listed(name.text, "E I")) {
    throw ReadError(name.line,
                    fmt::format("{} is {} in this notation, and tacit takes real algebraic numbers "
                                "only; for a variable, choose another name",
                                quote(name.text), number));
  }
  return fmt::format("{} is read as a name, and not as {}", quote(name.text), number);
}

}  // namespace tacit
