#include "output/export/claims.hpp"

#include "algebra/polynomial/terms.hpp"
#include "base/strings.hpp"
#include "geometry/surfaces/patch.hpp"
#include "input/language/formulas.hpp"
#include "output/export/records.hpp"

#include <tacit/errors.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace tacit {

std::vector<std::string> plain_names(const std::vector<std::string>& names, char prefix) {
  if (std::ranges::all_of(names,
                          [](const std::string& name) { return is_listed(name, "x y z"); }) &&
      prefix == 'x')
    return names;
  std::vector<std::string> plain(names.size());
  for (std::size_t k = 0; k < plain.size(); ++k) plain[k] = fmt::format("{}{}", prefix, k + 1);
  return plain;
}

Claim claim_of(const Patch& patch, StoredRecord& record) {
  if (record.modulus || record.status == Status::modular)
    throw Error("a result modulo a prime claims nothing over Q");
  const Parametrization map =
      parametrization_of(in_variable_order(patch, record.variables.value()));
  const std::vector<std::string>& stored = record.variables.value();
  if (stored != map.variables &&
      !(map.number &&
        std::ranges::equal(stored, std::span(map.variables).first(map.variables.size() - 1))))
    throw Error("its variables are not those of the patch");

  Claim claim;
  claim.title = title_of(record);
  claim.variables = plain_names(map.variables, 'x');
  for (const Polynomial& f : record.form ? std::vector<Polynomial>() : record.take_equations())
    claim.equations.push_back(shifted(f, map.coordinate_count(), 0));
  if (const auto* bezier = std::get_if<BezierPatch>(&patch.data().shape)) claim.net = *bezier;
  claim.parameters = claim.net ? std::vector<std::string>{"u", "v"}
                               : plain_names(std::vector<std::string>(map.parameter_count()), 't');
  claim.map = map.homogeneous_coordinates();
  claim.relations = map.relations;
  claim.poles = map.poles;
  Random random(hash_of(claim.map));
  for (std::size_t p = 0; p < map.parameter_count(); ++p)
    claim.point.push_back(2 + random.below(1'000'000'000));

  if (record.form) {
    if (!map.relations.empty()) throw Error("a map with relations has no matrix form");
    claim.kind = Claim::Kind::matrix;
    claim.record = &record;
  } else if (record.domain) {
    const bool is_exact = record.distance_bound == 0.0;
    claim.kind = is_exact ? Claim::Kind::vanishing : Claim::Kind::nothing;
    claim.left_out = std::string(is_exact ? "" : "the bound on the distance, ") +
                     "the band, the orientation, and that the pieces tile the patch";
  } else if (!map.relations.empty() || claim.equations.size() > 1) {
    claim.kind = Claim::Kind::vanishing;
    claim.left_out = "that the equations generate all that vanish";
  } else if (claim.equations.empty()) {
    claim.kind = Claim::Kind::whole_space;
  } else {
    claim.kind = Claim::Kind::hypersurface;
  }
  return claim;
}

}  // namespace tacit
