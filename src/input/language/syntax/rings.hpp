#pragma once

#include "input/language/tokens/cursor.hpp"

#include <cstdint>
#include <map>
#include <optional>

namespace tacit {

/// A polynomial ring over Q or a prime field, as an algebra system declares it.
struct RingDeclaration {
  std::string name;  ///< empty if it has none
  std::vector<std::string> variables;
  std::uint64_t characteristic = 0;
  /// As tacit calls it if it has that order, and else as it is written. Empty if none is given.
  std::string order;
};

/// Reads the rings of Singular, Macaulay2, Sage and OSCAR. Its methods throw `ReadError`.
class RingParser {
 public:
  /// The cursor must outlive the parser.
  explicit RingParser(Cursor& cursor) : cursor_(cursor) {}

  /// A statement that declares a ring, if one is next.
  std::optional<RingDeclaration> declaration();
  /// A statement that names a field, such as kk = ZZ/7. Returns false if none is next.
  bool field_declaration();
  /// A ring that is written out where it is used, such as QQ[u,v], if one is next.
  std::optional<RingDeclaration> ring(const std::vector<std::string>& generators = {});

 private:
  [[nodiscard]] bool is_at_field(const Cursor& cursor) const;
  std::uint64_t field();
  std::uint64_t prime();
  RingDeclaration singular_ring();
  void singular_order(RingDeclaration& ring);
  void constructor_arguments(RingDeclaration& ring, const std::vector<std::string>& generators);
  void variables(RingDeclaration& ring, std::string_view close);
  void variable(RingDeclaration& ring);
  void option(RingDeclaration& ring);
  void add_numbered(RingDeclaration& ring, const std::string& stem, std::string_view first,
                    std::string_view last) const;
  void check(const RingDeclaration& ring) const;

  Cursor& cursor_;
  std::map<std::string, std::uint64_t, std::less<>> fields_;
};

/// Takes a whole number that is 0 or a prime. Throws `ReadError`.
[[nodiscard]] std::uint64_t parse_characteristic(Cursor& cursor);

/// Throws `ReadError` if there are too many variables, or one is there twice.
void check_variables(const std::vector<std::string>& variables, const Cursor& cursor);

}  // namespace tacit
