#pragma once

#include "algebra/arithmetic/word_field.hpp"

#include <flint/nmod_mat.h>

#include <algorithm>
#include <vector>

namespace tacit {

/// A matrix of FLINT or Arb that frees itself.
template <class Struct, auto init, auto clear>
class FlintMatrix {
 public:
  template <class... Modulus>
  FlintMatrix(std::size_t height, std::size_t width, Modulus... modulus) {
    init(&matrix_, static_cast<slong>(height), static_cast<slong>(width), modulus...);
  }
  FlintMatrix(const FlintMatrix&) = delete;
  FlintMatrix& operator=(const FlintMatrix&) = delete;
  ~FlintMatrix() { clear(&matrix_); }

  [[nodiscard]] Struct* get() { return &matrix_; }

 private:
  Struct matrix_{};
};

class ResidueMatrix : public FlintMatrix<nmod_mat_struct, nmod_mat_init, nmod_mat_clear> {
 public:
  using FlintMatrix::FlintMatrix;
  ResidueMatrix(const std::vector<std::vector<Word>>& rows, Word prime)
      : FlintMatrix(rows.size(), rows.front().size(), prime) {
    for (std::size_t i = 0; i < rows.size(); ++i) std::ranges::copy(rows[i], row(i));
  }

  [[nodiscard]] mp_limb_t* row(std::size_t i) {
    return nmod_mat_entry_ptr(get(), static_cast<slong>(i), 0);
  }
};

}  // namespace tacit
