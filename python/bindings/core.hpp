#pragma once

#include "support.hpp"

/// The parts of tacit._core.
namespace tacit::python {

void bind_patches(py::module_& module);
void bind_equations(py::module_& module);
void bind_matrices(py::module_& module);
void bind_ideals(py::module_& module);
void bind_jobs(py::module_& module);
void bind_info(py::module_& module);
void bind_pairs(py::module_& module);
void bind_queries(py::module_& module);
void bind_solids(py::module_& module);

/// From the tuples of tacit._trees. A piece of text in them is parsed as a polynomial's or not.
[[nodiscard]] Expression tree_of(const py::handle& node, bool is_polynomial);
[[nodiscard]] py::tuple tuple_of(const Expression& node);

/// A file, the text itself, or a file with the content that it had.
using Given =
    std::variant<std::string, std::filesystem::path, std::pair<std::filesystem::path, std::string>>;
[[nodiscard]] Input input_of(Given given);

[[nodiscard]] ImplicitizeOptions implicitize_options(const py::dict& given);

}  // namespace tacit::python
