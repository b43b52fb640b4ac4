// The compiled half of the Python package. The modules of python/tacit are its public face.

#include "core.hpp"

namespace tacit::python {

Input input_of(Given given) {
  if (auto* text = std::get_if<0>(&given)) return Input::of_bytes(std::move(*text));
  if (const auto* file = std::get_if<1>(&given)) return *file;
  auto& [file, bytes] = std::get<2>(given);
  Input input = Input::of_bytes(std::move(bytes), file);
  input.file = file;
  return input;
}

}  // namespace tacit::python

PYBIND11_MODULE(_core, module) {
  // An exception loses what GMP and FLINT hold, but it becomes a MemoryError.
  tacit::on_exhausted_memory([] { throw std::bad_alloc(); });
  const auto& error = pybind11::register_exception<tacit::Error>(module, "Error");
  pybind11::register_exception<tacit::ArgumentError>(module, "ArgumentError", error.ptr());
  pybind11::register_exception<tacit::InputError>(module, "InputError", error.ptr());
  pybind11::register_exception<tacit::Timeout>(module, "Timeout", error.ptr());
  tacit::python::bind_patches(module);
  tacit::python::bind_matrices(module);
  tacit::python::bind_equations(module);
  tacit::python::bind_ideals(module);
  tacit::python::bind_jobs(module);
  tacit::python::bind_solids(module);
  tacit::python::bind_info(module);
  tacit::python::bind_pairs(module);
  tacit::python::bind_queries(module);
}
