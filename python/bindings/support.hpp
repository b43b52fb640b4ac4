#pragma once

#include <tacit/tacit.hpp>

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>

#include <future>
#include <mutex>
#include <utility>

/// What the compiled modules share. They take and give plain values and buffers, and use nothing of
/// NumPy's own interface, which differs between its versions.
namespace tacit::python {

namespace py = pybind11;
using Names = std::vector<std::string>;

/// The threads and the seconds that a call may take.
using Limits = std::pair<unsigned, std::optional<double>>;

/// Runs the work on a thread of its own, without the GIL, and stops it if a signal handler raises.
/// Its notes become warnings as they come.
template <class Work>
auto interruptibly(const Limits& limits, Work work) {
  std::stop_source source;
  Names notes;
  std::mutex mutex;
  Control control = with_timeout({}, limits.second);
  control.threads = limits.first;
  control.stop = source.get_token();
  control.on_note = [&](const std::string& line) {
    const std::lock_guard lock(mutex);
    notes.push_back(line);
  };
  const auto warn = [&] {
    std::unique_lock lock(mutex);
    const Names taken = std::exchange(notes, {});
    lock.unlock();
    if (!taken.empty()) py::module_::import("tacit._calls").attr("warn")(taken);
  };
  auto result = std::async(std::launch::async, [&] { return work(control); });
  const auto is_done = [&] {
    const py::gil_scoped_release released;
    return result.wait_for(std::chrono::milliseconds(50)) == std::future_status::ready;
  };
  try {
    for (; !is_done(); warn()) {
      if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    }
  } catch (const py::error_already_set&) {
    source.request_stop();
    const py::gil_scoped_release released;
    result.wait();
    throw;
  }
  warn();
  return result.get();
}

/// Python gives an enumerator as its place.
template <class Enum>
Enum choice(const py::dict& options, const char* key) {
  return static_cast<Enum>(options[key].cast<int>());
}

inline void read_engine_options(const py::dict& given, EngineOptions& options) {
  options.arithmetic = choice<Arithmetic>(given, "arithmetic");
  options.digits = given["digits"].cast<unsigned>();
  options.modulus = given["modulus"].cast<std::uint64_t>();
  options.early_abort = given["early_abort"].cast<bool>();
  if (!given["path"].is_none()) options.path = choice<Path>(given, "path");
}

/// Python's dictionary of no terms does not tell how many variables it has.
inline Polynomial named(Polynomial f, const Names& names) {
  if (f.is_zero()) f = Polynomial(names.size());
  f.name_variables(names);
  return f;
}

/// The members of an `Ideal`.
using IdealFields =
    std::tuple<Names, std::uint64_t, std::vector<Polynomial>, Integer, Names, std::string>;

inline Ideal ideal_of(IdealFields fields) {
  auto ideal = std::apply([](auto&... members) { return Ideal{std::move(members)...}; }, fields);
  for (Polynomial& f : ideal.generators) f = named(std::move(f), ideal.variables);
  return ideal;
}

inline auto fields_of(GroebnerBasis basis) {
  return std::tuple(std::string(to_string(basis.status)), std::move(basis.variables),
                    std::move(basis.basis), std::move(basis.proof), basis.characteristic,
                    std::move(basis.order));
}

}  // namespace tacit::python

namespace pybind11::detail {

/// Through hexadecimal digits, on whose number Python puts no limit.
template <>
struct type_caster<tacit::Integer> {
  PYBIND11_TYPE_CASTER(tacit::Integer, const_name("int"));

  bool load(handle source, bool) {
    const auto digits = reinterpret_steal<object>(PyNumber_ToBase(source.ptr(), 16));
    if (!digits) PyErr_Clear();
    return digits && value.set_str(digits.cast<std::string>(), 0) == 0;
  }
  static handle cast(const tacit::Integer& number, return_value_policy, handle) {
    return PyLong_FromString(number.get_str(16).c_str(), nullptr, 16);
  }
};

/// As a Fraction.
template <>
struct type_caster<tacit::Rational> {
  PYBIND11_TYPE_CASTER(tacit::Rational, const_name("Fraction"));

  bool load(handle source, bool) {
    if (!hasattr(source, "denominator")) return false;
    value = {source.attr("numerator").cast<tacit::Integer>(),
             source.attr("denominator").cast<tacit::Integer>()};
    return true;
  }
  static handle cast(const tacit::Rational& number, return_value_policy, handle) {
    return module_::import("fractions")
        .attr("Fraction")(number.get_num(), number.get_den())
        .release();
  }
};

/// As a dictionary from tuples of exponents to coefficients, in the order of the terms.
template <>
struct type_caster<tacit::Polynomial> {
  PYBIND11_TYPE_CASTER(tacit::Polynomial, const_name("dict"));

  bool load(handle source, bool) {
    if (!isinstance<dict>(source)) return false;
    for (const auto& [monomial, coefficient] : reinterpret_borrow<dict>(source)) {
      const auto exponents = monomial.cast<std::vector<tacit::Exponent>>();
      if (value.is_zero()) value = tacit::Polynomial(exponents.size());
      value.append(exponents, coefficient.cast<tacit::Integer>());
    }
    return true;
  }
  static handle cast(const tacit::Polynomial& f, return_value_policy, handle) {
    dict terms;
    for (std::size_t t = 0; t < f.size(); ++t) {
      const tuple monomial(f.variable_count());
      for (std::size_t v = 0; v < f.variable_count(); ++v) monomial[v] = f.exponents(t)[v];
      terms[monomial] = f.coefficient(t);
    }
    return terms.release();
  }
};

}  // namespace pybind11::detail
