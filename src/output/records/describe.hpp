#pragma once

#include "implicit/approximate/subdivision.hpp"
#include "input/models/model.hpp"
#include "output/records/record.hpp"

#include <tacit/approximate.hpp>
#include <tacit/export.hpp>
#include <tacit/implicitize.hpp>
#include <tacit/matrix.hpp>

/// Results as records. The verifier calls the same functions, to see what a record should say.
namespace tacit {

/// What any record of this patch says of it. `index` counts from 1.
[[nodiscard]] Record describe_patch(const Model& model, const Patch& patch, std::size_t index);

/// Adds the equations and what follows from them, for the whole patch or for the record's domain.
void add_equations(Record& record, const Patch& patch, std::vector<Polynomial> equations);

/// Adds a matrix form and what follows from it, but not its entries.
void add_form(Record& record, const Patch& patch, const MatrixForm& form);
void add_entries(Record& record, const MatrixForm& form);

/// That of a record with a `form`. Throws `ArgumentError`.
[[nodiscard]] MatrixForm form_of(const Record& record);

/// A `grid` counts each coordinate from the least of the `box`, in so many steps to its greatest.
constexpr double grid_steps = 10'000;

/// The record's `grid`. A matrix form stores none, since its net gives it.
[[nodiscard]] Record::Field<std::vector<std::size_t>> grid_of(const Record& record);

/// Such as "u stands for tan(t/2)". It is empty where the parameters of a form are just u and v.
[[nodiscard]] std::string meaning_of_parameters(const Record& record);

/// Of a recipe that has a plane.
[[nodiscard]] Polynomial plane_equation(const MatrixRecipe& recipe);

/// Adds what the record's one equation is, if that is a plane, a quadric or a torus.
void add_shape(Record& record);

/// The factors of f, a repeated one as often as it divides.
[[nodiscard]] std::vector<Polynomial> listed_factors(const Polynomial& f, const Control& control);

/// Completes the description of a patch.
[[nodiscard]] Record exact_record(Record record, const Patch& patch, Implicitization result);

/// The same with a record for each piece, or one that gives the reason why there are none.
[[nodiscard]] std::vector<Record> piece_records(Record record, const Patch& patch,
                                                FaceApproximation result);

/// The sentences in the `proof` of a piece.
constexpr std::string_view vanishing_proof = "vanishes identically";
constexpr std::string_view distance_proof =
    "opposite signs within the bound on both sides of every point";

}  // namespace tacit
