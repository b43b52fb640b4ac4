#include "algebra/polynomial/measures.hpp"
#include "base/strings.hpp"
#include "output/export/check_script.hpp"
#include "output/export/symbolic_code.hpp"

#include <tacit/errors.hpp>

#include <fmt/format.h>

namespace tacit {
namespace {

constexpr std::string_view heading =
    R"script(// Proves implicit equations again, in Singular's own arithmetic: Singular -q THIS_FILE
// A claim lists the equations, a title, its kind, what it leaves out, the coordinates, the parameters,
// the numerators and then the denominator of the map, the relations, and what must not vanish.
list claims;
)script";

constexpr std::string_view logic = R"script(
// An image of dimension n - 1 in n coordinates has a prime ideal with one generator. An irreducible f
// that vanishes on it is that generator. An image of dimension n has no equation.
proc fault(list claim) {
  execute("ring R = 0, (" + claim[5] + ", h, " + claim[6] + ", s), dp;");
  execute("ideal F = " + claim[1] + "; ideal T = " + claim[6] + "; ideal X = " + claim[7] + ";");
  execute("ideal relations = " + claim[8] + "; poly poles = " + claim[9] + ";");
  int n = ncols(X) - 1; int k; int p;
  if (X[n + 1] == 0) { return("denominator"); }

  // Substitution: W^d f(X/W) is zero, or has no other value where the relations hold.
  map phi = R, X;
  ideal H = homog(F, h);
  ideal G = phi(H);
  ideal domain = std(relations);
  for (k = 1; k <= ncols(G); k++) {
    if (reduce(G[k], domain) != 0) {
      if (size(relations) == 0) { return("substitution"); }
      if (reduce(1, std(domain + (1 - s * poles * X[n + 1] * G[k]))) != 0) { return("substitution"); }
    }
  }
  if (claim[3] == "vanishing") { return(""); }

  if (claim[3] == "hypersurface") {
    if (ncols(F) != 1 || deg(F[1]) < 1) { return("irreducibility"); }
    list factors = factorize(F[1], 2);
    if (size(factors[1]) != 1 || factors[2][1] != 1) { return("irreducibility"); }
  }

  // Rank: the rows (X, W) and their derivatives have one more than the Jacobian. One point bounds it.
  matrix M[ncols(T) + 1][n + 1] = X;
  for (p = 1; p <= ncols(T); p++) {
    for (k = 1; k <= n + 1; k++) { M[p + 1, k] = diff(X[k], T[p]); }
  }
  for (p = 1; p <= ncols(T); p++) { M = subst(M, T[p], random(2, 1000000000)); }
  if (rank(M) - 1 < n - size(F)) { return("rank"); }
  return("");
}

int i; string failed; string verdict;
for (i = 1; i <= size(claims); i++) {
  verdict = "not checked";
  if (claims[i][3] != "nothing") {
    failed = "an error in this script";
    execute("failed = fault(claims[i]);");
    verdict = "verified: " + claims[i][3];
    if (failed != "") { verdict = "FAILED: " + failed; }
  }
  if (claims[i][4] != "") { verdict = verdict + "; left out: " + claims[i][4]; }
  print(claims[i][2] + ": " + verdict);
}
quit;
)script";

constexpr std::string_view elimination_logic = R"script(
// The two ideals are the same if each reduces to zero by a basis of the other.
ideal part = given;
if (gone != 1) { part = eliminate(given, gone); }
string verdict = "verified: the polynomials generate the ideal; left out: that they are its reduced basis";
if (size(reduce(part, std(claimed))) != 0) { verdict = "FAILED: completeness"; }
if (size(reduce(claimed, std(part))) != 0) { verdict = "FAILED: membership"; }
print(verdict);
quit;
)script";

/// The generators of an ideal, of which Singular needs one.
std::string generators(const std::vector<Polynomial>& polynomials,
                       const std::vector<std::string>& names) {
  return polynomials.empty() ? "0" : join(spelled(polynomials, names), ", ");
}

/// The Bernstein sums, as they are defined.
std::string map_of(const BezierPatch& net) {
  std::vector<std::string> sums;
  for (std::size_t k = 0; k < 4; ++k) {
    if (k == 2 && net.is_plane) continue;
    std::string& sum = sums.emplace_back("0");
    for (unsigned at = 0; at < net.points.size(); ++at) {
      const auto& [position, weight] = net.points[at];
      const unsigned i = at / (net.n + 1);
      const unsigned j = at % (net.n + 1);
      Integer down;
      Integer across;
      mpz_bin_uiui(down.get_mpz_t(), net.m, i);
      mpz_bin_uiui(across.get_mpz_t(), net.n, j);
      sum += fmt::format("\n    + number({})*({})*{}*u^{}*(1-u)^{}*{}*v^{}*(1-v)^{}",
                         k < 3 ? position.at(k).get_str() : "1", weight.get_str(), down.get_str(),
                         i, net.m - i, across.get_str(), j, net.n - j);
    }
  }
  return join(sums, ",\n    ");
}

std::string claim_text(const Claim& claim, const Control& /*control*/) {
  if (claim.kind == Claim::Kind::matrix)
    throw Error("a matrix form is checked by the script for python");
  constexpr std::array kinds{"hypersurface", "whole space", "vanishing", "nothing"};
  std::vector<std::string> items{generators(claim.equations, claim.variables), claim.title,
                                 kinds.at(static_cast<std::size_t>(claim.kind)), claim.left_out};
  if (claim.kind != Claim::Kind::nothing) {
    items.insert(items.end(),
                 {join(claim.variables, ", "), join(claim.parameters, ", "),
                  claim.net ? map_of(*claim.net) : generators(claim.map, claim.parameters),
                  generators(claim.relations, claim.parameters),
                  generators({claim.poles}, claim.parameters)});
  }
  return fmt::format("claims = claims + list(list(\"{}\"));\n", fmt::join(items, "\",\n  \""));
}

}  // namespace

const CheckLanguage checks_in_singular{heading, claim_text, [] { return std::string(logic); }};

std::string singular_check(const Ideal& ideal, const std::vector<std::string>& kept,
                           const std::vector<Polynomial>& basis) {
  const std::vector<std::string> names = plain_names(ideal.variables, 'x');
  std::string gone = "1";
  for (std::size_t v = 0; v < names.size(); ++v) {
    if (std::ranges::count(kept, ideal.variables[v]) == 0) gone += '*' + names[v];
  }
  const std::uint64_t degree = std::max(Measures(basis).degree, Measures(ideal.generators).degree);
  return fmt::format(
      "// Checks a result in Singular's own arithmetic. The input's variables are {}.\nring R = "
      "{};\n"
      "ideal claimed = {};\nideal given = {};\npoly gone = {};\n{}",
      printable(join(ideal.variables, ", ")),
      singular_ring(ideal.characteristic, join(names, ", "), degree), generators(basis, names),
      generators(ideal.generators, names), gone, elimination_logic);
}

}  // namespace tacit
