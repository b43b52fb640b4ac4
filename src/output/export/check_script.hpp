#pragma once

#include "output/export/claims.hpp"
#include "output/export/records.hpp"

#include <tacit/export.hpp>
#include <tacit/groebner.hpp>

/// Scripts that prove results again, without tacit. Their data comes first, and their logic last.
namespace tacit {

/// A script has its heading, the text of each claim, and its logic.
struct CheckLanguage {
  std::string_view heading;
  std::string (*spell)(const Claim&, const Control&);
  std::string (*logic)();
};
extern const CheckLanguage checks_in_python;
extern const CheckLanguage checks_in_singular;

/// The functions for matrix forms in Python, and the keyword argument that gives them a form.
extern const std::string_view python_matrix_logic;
[[nodiscard]] std::string python_matrix(const Record& record, const Control& control);

/// That a basis generates the part of an ideal in some of its variables. It is in all of them.
[[nodiscard]] std::string singular_check(const Ideal& ideal, const std::vector<std::string>& kept,
                                         const std::vector<Polynomial>& basis);

/// As `export_check`. Returns a line for each patch that is left out.
std::vector<std::string> write_check(Source input, StoredBytes results, std::string_view language,
                                     const std::string& patches, const TextSink& write,
                                     const Control& control);

}  // namespace tacit
