#include "language/notation.hpp"

#include "runtime/strings.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace tacit {
namespace {

bool is_latin(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

class Respeller {
 public:
  explicit Respeller(std::string_view text) : rest_(text) {}

  std::string run() {
    while (!rest_.empty()) {
      if ((rest_.front() == '#' || rest_.front() == '\n') && std::exchange(owes_bracket_, false))
        plain_ += ')';
      if (rest_.front() == '#' || (is_at_line_start() && is_preamble())) {
        take(rest_.find_first_of(rest_.front() == '#' ? "\n" : ";\n"));
      } else if (!respell_symbol() && !respell_command() && !skip_module() &&
                 !respell_subscript() && !respell_bar() && !respell_python() && !respell_aside()) {
        plain_ += take(1);
      }
    }
    if (owes_bracket_) plain_ += ')';
    return std::move(plain_);
  }

 private:
  std::string_view take(std::size_t length) {
    const std::string_view taken = rest_.substr(0, length);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  bool accept(std::string_view start) {
    return rest_.starts_with(start) && !take(start.size()).empty();
  }
  [[nodiscard]] bool is_at_line_start() const { return plain_.empty() || plain_.back() == '\n'; }

  /// A line that only imports a module, or declares symbols.
  [[nodiscard]] bool is_preamble() const {
    const std::string_view line =
        rest_.substr(0, 200).substr(0, rest_.substr(0, 200).find_first_of(";\n"));
    const auto has = [&](std::string_view part) {
      return line.find(part) != std::string_view::npos;
    };
    if (line.starts_with("import ") || (line.starts_with("from ") && has(" import ")))
      return !has("=");
    return (has("'") || has("\"")) && (has("var(") || has("symbols(") || has("Symbol("));
  }

  bool respell_symbol() {
    using Pair = std::pair<std::string_view, std::string_view>;
    static constexpr std::array<Pair, 43> pairs{{
        {"↦", "->"},      {"→", "->"},    {"½", "(1/2)"},       {"⅓", "(1/3)"},   {"⅔", "(2/3)"},
        {"¼", "(1/4)"},   {"¾", "(3/4)"}, {"\\lvert", " abs("}, {"\\rvert", ")"}, {"\\imath", "i"},
        {"\\jmath", "j"}, {"\\\\", ";"},  {"\\,", " "},         {"\\;", " "},     {"\\:", " "},
        {"\\!", " "},     {"\\ ", " "},   {"\\[", " "},         {"\\]", " "},     {"\\(", " "},
        {"\\)", " "},     {"\\{", "{"},   {"\\}", "}"},         {"&&", ";"},      {"&", " "},
        {"$", " "},       {"<=", "<"},    {">=", ">"},          {"≤", "<"},       {"≥", ">"},
        {"⟨", "<"},       {"⟩", ">"},     {"∈", " in "},        {"√", " sqrt "},  {"∛", " cbrt "},
        {"∞", " oo "},    {"ℝ", " R "},   {"°", "(π/180)"},     {"%pi", "π"},     {"..", " … "},
        {"//", "/"},      {".*", "*"},    {".^", "^"},
    }};
    const auto* found =
        std::ranges::find_if(pairs, [this](const Pair& pair) { return accept(pair.first); });
    if (found != pairs.end()) plain_ += found->second;
    const bool is_full_stop = found == pairs.end() && (rest_ == "." || rest_.starts_with(".\n"));
    return found != pairs.end() || (is_full_stop && accept("."));
  }

  [[nodiscard]] bool is_after_operand() const {
    const std::size_t last = plain_.find_last_not_of(' ');
    return last != std::string::npos &&
           std::string_view("+-*/^=([{,;<\n").find(plain_[last]) == std::string_view::npos;
  }

  bool respell_bar() {
    if (!accept("|")) return false;
    const bool closes = open_bars_ > 0 && is_after_operand();
    closes ? --open_bars_ : ++open_bars_;
    plain_ += closes ? ")" : " abs(";
    return true;
  }

  /// The start of a function, and a quoted argument, which can only be a plotter's option.
  bool respell_python() {
    if (!plain_.empty() && is_latin(plain_.back())) return false;
    const std::string_view near = rest_.substr(0, 100);
    const bool is_lambda = near.starts_with("lambda ");
    const bool is_def = is_at_line_start() && near.starts_with("def ");
    const std::size_t colon = is_lambda || is_def ? near.find_first_of(":=\n") : near.size();
    const bool has_colon = colon < near.size() && near[colon] == ':';
    if (is_lambda && has_colon) {
      take(6);
      (plain_ += take(rest_.find(':'))) += " -> ";
      take(1);
    } else if (is_def && has_colon && near.find("return ") < near.size() &&
               near.find("return ") == near.find_first_not_of(" \t\n", colon + 1)) {
      take(4);
      (plain_ += take(rest_.find(':'))) += " = (";
      plain_ += take(rest_.find("return ")).substr(1);
      take(7);
      owes_bracket_ = true;
    } else if (plain_.ends_with('=') && (near.starts_with('\'') || near.starts_with('"'))) {
      if (take_braces(near[0], near[0]).empty()) return false;
      plain_ += "quoted";
    } else {
      return false;
    }
    return true;
  }

  /// A range in brackets after a formula, which is no factor of it.
  bool respell_aside() {
    if (!rest_.starts_with('(') || !is_after_operand() || !plain_.ends_with(' ')) return false;
    const std::string_view near = rest_.substr(1, 60);
    const std::size_t end = near.find_first_of("()\n");
    const auto has = [&](std::string_view mark) { return near.find(mark) < end; };
    if (end == std::string_view::npos || near[end] != ')' || has("[") ||
        std::ranges::none_of(std::array{"<", "≤", "∈", "\\in ", "\\le"}, has))
      return false;
    (plain_ += ';') += plain_notation(take(end + 2).substr(1, end));
    return true;
  }

  /// The text within the braces that follow, if they close on this line.
  std::string_view take_braces(char open = '{', char close = '}') {
    const std::size_t end = rest_.substr(0, 100).find_first_of(std::string{close, '\n'}, 1);
    if (!rest_.starts_with(open) || end == std::string_view::npos || rest_[end] != close) return {};
    return take(end + 1).substr(1, end - 1);
  }

  bool respell_command() {
    if (rest_.size() < 2 || rest_[0] != '\\' || !is_latin(rest_[1])) return false;
    take(1);
    const std::string_view word =
        take(static_cast<std::size_t>(std::ranges::find_if_not(rest_, is_latin) - rest_.begin()));
    plain_ += ' ';
    if (is_among(word, "mathrm mathbf mathbb mathit boldsymbol operatorname text textrm vec hat")) {
      const std::string_view inside = take_braces();
      const bool is_unit_vector =
          is_among(word, "mathbf boldsymbol vec hat") && is_among(inside, "i j k \\imath \\jmath");
      if (is_unit_vector && is_after_operand()) plain_ += '*';
      plain_ += is_unit_vector && inside.size() > 1 ? inside.substr(1, 1) : inside;
    } else if (is_among(word, "begin end")) {
      const std::string_view environment = take_braces();
      if (environment == "array") take_braces();
      if (is_among(environment, "pmatrix bmatrix")) plain_ += word == "begin" ? '(' : ')';
    } else if (is_among(word, "to mapsto longmapsto rightarrow")) {
      plain_ += "->";
    } else if (is_among(word, "frac dfrac tfrac")) {
      plain_ += "\\frac";
      accept(" ");
      for (int k = 0; k < 2 && !rest_.empty() && (is_digit(rest_[0]) || is_latin(rest_[0])); ++k)
        ((plain_ += '{') += take(1)) += '}';
    } else if (word == "sqrt" && rest_.starts_with('[')) {
      plain_ += "\\root";
    } else if (is_among(word, "cdot times")) {
      plain_ += '*';
    } else if (is_among(word, "le leq lt leqslant langle ge geq gt geqslant rangle")) {
      plain_ += word[0] == 'l' ? '<' : '>';
    } else if (is_among(word, "left right")) {
      accept(".");
    } else if (!is_among(word, "quad qquad displaystyle big bigl bigr bigg biggl biggr")) {
      plain_ += word;
      // Digits after a command are no part of its name.
      if (!rest_.empty() && is_digit(rest_[0])) plain_ += ' ';
    }
    return true;
  }

  bool skip_module() {
    if (!plain_.empty() && (is_latin(plain_.back()) || plain_.back() == '_')) return false;
    return std::ranges::any_of(
        std::array{"np.", "numpy.", "sp.", "sym.", "sympy.", "math.", "Math."},
        [this](std::string_view module) {
          return rest_.size() > module.size() && is_latin(rest_[module.size()]) && accept(module);
        });
  }

  bool respell_subscript() {
    if (!rest_.starts_with("_{")) return false;
    plain_ += take(1);
    plain_ += take_braces();
    return true;
  }

  std::string_view rest_;
  std::string plain_;
  bool owes_bracket_ = false;  ///< at the end of this line
  std::size_t open_bars_ = 0;
};

}  // namespace

std::string plain_notation(std::string_view text) { return Respeller(text).run(); }

}  // namespace tacit
