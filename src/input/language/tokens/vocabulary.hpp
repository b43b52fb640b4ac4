#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

/// The words that mean something in a formula.
namespace tacit {

/// The function that a word names in any case, in lower case.
[[nodiscard]] std::optional<std::string> function_named(std::string_view word);
/// These two take a function's name in lower case.
[[nodiscard]] bool is_circular(std::string_view function);
[[nodiscard]] bool is_root_function(std::string_view function);
/// The functions whose product is the derivative, with - for a sign, as in "- csc cot".
[[nodiscard]] std::string_view derivative_of_function(std::string_view function);
/// Whether a word is a function, perhaps with a letter on either side, as rcos and sint are.
[[nodiscard]] bool spells_call(std::string_view word);

constexpr std::string_view derivative_function = "diff";
constexpr std::string_view binary_functions = "pow power rational fraction diff";

[[nodiscard]] bool is_axis(std::string_view name);

/// Whether a word spells a Greek letter, as theta and alpha_1 do.
[[nodiscard]] bool is_greek(std::string_view word);
/// The word for a Greek letter that is often typed both ways, or else the name itself.
[[nodiscard]] std::string_view spelled_out(std::string_view name);

[[nodiscard]] bool is_pi(std::string_view name);
/// The name that np.e and %e have.
constexpr std::string_view euler_number = "ℯ";

/// Whether a name is one that parameters have by custom.
[[nodiscard]] bool is_usual_parameter(std::string_view name);
/// A letter that books keep for constants, with any index.
[[nodiscard]] bool is_usual_constant(std::string_view name);

/// Why a word that other programs know cannot stand in a formula, and what to write. The text goes
/// on from the quoted word.
[[nodiscard]] std::optional<std::string> objection_to(std::string_view word);

/// Throws `ReadError` if there are more of some kind of names than the limit on variables.
void require_few(std::size_t count, std::string_view kind, std::size_t line);

/// The symbols that a name would be a product of: letters, each with its index, as in a_1t or x1y.
[[nodiscard]] std::vector<std::string_view> symbols_of(std::string_view name);

}  // namespace tacit
