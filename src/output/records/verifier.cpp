#include "output/records/verifier.hpp"

#include "algebra/polynomial/operations.hpp"
#include "algebra/polynomial/spelling.hpp"
#include "algebra/polynomial/terms.hpp"
#include "base/strings.hpp"
#include "geometry/surfaces/patch.hpp"
#include "implicit/approximate/pieces.hpp"
#include "implicit/certify/certificate.hpp"
#include "input/cad/step/spelling.hpp"
#include "input/language/formulas.hpp"
#include "output/records/describe.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace tacit {
namespace {

/// The condition that fails, if one does.
using Fault = std::optional<std::string>;

/// Compares stored values with true ones. Lengths and angles are doubles that came through a CAD
/// kernel, so their last digits do not count.
class Comparison {
 public:
  explicit Comparison(const Record& truth) {
    for (const double x : truth.box.value_or(Box{})) noise_ = std::max(noise_, 1e-14 * std::abs(x));
  }

  template <class Value>
  [[nodiscard]] bool holds(const std::optional<Value>& stored, const std::optional<Value>& truth,
                           Check check) const {
    if constexpr (std::is_same_v<Value, double>) {
      if (check == Check::bound && truth) return stored.value_or(0) >= *truth;
    }
    if (!stored || !truth) return !stored;
    return is_same(*stored, *truth);
  }

  /// How far two lengths may differ.
  [[nodiscard]] double noise() const { return noise_; }

 private:
  [[nodiscard]] bool is_same(double a, double b) const {
    return std::abs(a - b) <= noise_ + 1e-14 * std::abs(b);
  }
  [[nodiscard]] static bool is_same(const Equations& a, const Equations& b) {
    return a.texts == b.texts;
  }
  template <class Value>
  [[nodiscard]] bool is_same(const Value& a, const Value& b) const {
    if constexpr (std::ranges::range<Value>) {
      return std::ranges::equal(a, b, [this](auto& x, auto& y) { return this->is_same(x, y); });
    } else {
      return a == b;
    }
  }

  double noise_ = 0;
};

Fault misstatement(const Record& stored, const Record& truth) {
  const Comparison comparison(truth);
  Fault fault;
  for_each_field([&](std::string_view key, auto member, Check check) {
    if constexpr (requires { (stored.*member).has_value(); }) {
      const bool is_compared = check == Check::derived || check == Check::bound;
      if (!fault && is_compared && !comparison.holds(stored.*member, truth.*member, check))
        fault = fmt::format("{}: the field is not true of this patch and its equations", key);
    }
  });
  return fault;
}

/// Schema 1 allows some fields a second form: a count without whole items or with loose curves, a
/// rounding that was estimated from samples or is left out, `trimmed_away` as polygons decided it,
/// and names in the spelling of their STEP file or in Latin-1.
void allow_forms_of_schema_1(Record& truth, const Record& stored, const Model& model,
                             const Patch& patch) {
  if (stored.count == model.size() - model.item_count() ||
      stored.count == model.size() + model.wire_item_count())
    truth.count = stored.count;
  if (truth.face && stored.trimmed_away) truth.trimmed_away = stored.trimmed_away;
  if (truth.rounding) {
    const double least =
        std::min(*truth.rounding, patch.data().sampled_rounding.value_or(HUGE_VAL));
    truth.rounding = stored.rounding ? std::max(0.0, least - Comparison(truth).noise()) : 0;
  }
  for (const auto name : {&Record::name, &Record::instance, &Record::part, &Record::solid}) {
    const bool was_no_unicode = (truth.*name).value_or("").find("\uFFFD") != std::string::npos;
    if (stored.*name && (was_no_unicode || cad::decoded_string(*(stored.*name)) == truth.*name))
      truth.*name = stored.*name;
  }
}

/// The factors may be in any order, and have any constant multiples.
Fault false_factors(const StoredRecord& record, const std::vector<Polynomial>& equations,
                    const Control& control) {
  if (!record.factors) return std::nullopt;
  if (record.factors->size() != equations.size())
    return "factors: there must be one list for each equation";
  for (std::size_t i = 0; i < equations.size(); ++i) {
    std::vector<Polynomial> stored;
    for (const std::string& text : (*record.factors)[i])
      stored.push_back(primitive_part(collected(record.parse(text))));
    if (!std::ranges::is_permutation(stored, listed_factors(equations[i], control)))
      return fmt::format("factors: these are not the irreducible factors of equation {}", i + 1);
  }
  return std::nullopt;
}

/// The claim is a matrix form, or some equations.
template <class Claim>
Verdict prove_exact(const Patch& patch, const StoredRecord& record, const Claim& claim,
                    const Control& control) {
  if (record.distance_bound || record.orientation || record.band)
    return {false, "domain: a piece needs its domain"};
  Verdict verdict = verify(patch, claim, control);
  if (verdict.is_proved && record.proof && !follows_from(*record.proof, verdict.explanation))
    return {false, "proof: what was proved is this: " + verdict.explanation};
  return verdict;
}

Fault false_piece(const Patch& patch, const StoredRecord& record, std::size_t number,
                  const std::vector<Polynomial>& equations, const Control& control) {
  PieceClaim claim;
  claim.piece = {record.domain.value(), equations.front(), record.distance_bound.value()};
  claim.orientation = record.orientation;
  // A record of schema 1 without a face knew no outside, and gives the orientation along du x dv.
  if (claim.orientation && record.schema == 1U && !record.face && patch.origin() &&
      patch.origin()->is_reversed)
    claim.orientation = -*claim.orientation;
  claim.band = record.band;
  claim.vanishes = record.proof == vanishing_proof;
  claim.changes_sign = record.proof == distance_proof;
  if (record.proof && !claim.vanishes && !claim.changes_sign)
    return fmt::format("proof: that of piece {} is none that tacit knows", number);
  return fault_of_piece(patch, claim, number, control);
}

/// Why a record claims nothing that could be proved.
Fault missing_claim(const Record& record) {
  if (record.status == Status::approximate)
    return "no proof: coefficients in floats cannot be certified";
  if (!record.has_result())
    return fmt::format("no result: {}: {}", to_string(record.status), record.reason.value_or(""));
  if (record.status == Status::modular)
    return "no proof: a result modulo a prime cannot be certified over Q";
  return std::nullopt;
}

/// The records of one patch, which are proved one at a time.
class PatchVerifier {
 public:
  PatchVerifier(const Model& model, std::size_t index, const Control& control)
      : model_(model), patch_(model.patch(index - 1)), control_(control) {}

  /// Sees each record, before any is proved.
  void survey(const StoredRecord& record) {
    if (++count_ == 1 && record.schema == 1U && record.variables)
      patch_ = in_variable_order(patch_, *record.variables, control_);
    if (!fault_) fault_ = missing_claim(record);
    if (record.domain && record.equations && record.equations->texts.size() == 1) {
      domains_.push_back(*record.domain);
    } else if (!fault_ && (record.domain || count_ > 1)) {
      fault_ = fmt::format("pieces: piece {} needs a domain and one equation", count_);
    }
  }

  void check_tiling() {
    if (fault_ || domains_.empty()) return;
    if (domains_.size() < count_) {
      fault_ = "pieces: piece 1 needs a domain and one equation";
    } else {
      take(verify_tiling(patch_, std::move(domains_)));
    }
  }

  void prove(StoredRecord record) {
    if (fault_) return;
    ++number_;
    if (record.form) {
      const MatrixForm form = form_of(record);
      take(prove_exact(patch_, record, form, control_));
      if (fault_) return;
      Record truth = truth_for(record);
      add_form(truth, patch_, form);
      if (record.matrix) add_entries(truth, form);
      fault_ = misstatement(record, truth);
      return;
    }
    std::vector<Polynomial> equations = record.take_equations();
    if (record.domain) {
      fault_ = false_piece(patch_, record, number_, equations, control_);
    } else {
      take(prove_exact(patch_, record, equations, control_));
    }
    if (!fault_) fault_ = false_factors(record, equations, control_);
    if (!fault_) fault_ = misstatement(record, truth_for(record, std::move(equations)));
  }

  [[nodiscard]] Verdict verdict() const { return {!fault_, fault_.value_or(proof_)}; }

 private:
  void take(Verdict verdict) {
    if (verdict.is_proved) {
      proof_ = std::move(verdict.explanation);
    } else {
      fault_ = std::move(verdict.explanation);
    }
  }

  /// What the record should say of the patch.
  [[nodiscard]] Record truth_for(const Record& stored) const {
    Record truth = describe_patch(model_, patch_, stored.index);
    truth.piece = number_;
    truth.pieces = count_;
    truth.domain = stored.domain;
    if (truth.face) truth.trimmed_away = truth.trimmed_away.value_or(false);
    return truth;
  }

  /// That, and what follows from its equations.
  [[nodiscard]] Record truth_for(const Record& stored, std::vector<Polynomial> equations) const {
    Record truth = truth_for(stored);
    add_equations(truth, patch_, std::move(equations));
    if (stored.shape || stored.centre || stored.axis || stored.radii) add_shape(truth);
    if (stored.schema == 1U) allow_forms_of_schema_1(truth, stored, model_, patch_);
    return truth;
  }

  const Model& model_;
  Patch patch_;
  const Control& control_;
  std::vector<Rectangle> domains_;
  std::size_t count_ = 0;
  std::size_t number_ = 0;
  Fault fault_;
  std::string proof_;
};

}  // namespace

Verdict verify_records(const Model& model, const RecordFile& file, const StoredPatch& stored,
                       const Control& control) {
  PatchVerifier verifier(model, stored.index, control);
  file.read(stored, [&](const StoredRecord& record) { verifier.survey(record); });
  verifier.check_tiling();
  file.read(stored, [&](StoredRecord record) { verifier.prove(std::move(record)); });
  return verifier.verdict();
}

}  // namespace tacit
