#include "output/export/piece_table.hpp"

#include "algebra/arithmetic/doubles.hpp"
#include "output/export/exporter.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace tacit {
namespace {

constexpr std::string_view table_heading = R"(
/* The table of all pieces, by ascending faces. To use it, include this file in your own. */
#include <math.h>

typedef struct tacit_piece {
  int face, patch, piece;
  double box[6];    /* the least x, y and z, then the greatest */
  double domain[4]; /* u0, u1, v0 and v1, in the patch's unit square */
  double span[4];   /* the same in the face's own parameters */
  double bound;     /* on the distance from any point of the piece to a zero of its equation */
  int orientation;  /* that multiple of the equation rises to the outside; 0 if it is not known */
  int trimmed_away; /* whether the patch lies wholly outside the face's trims */
  double (*equation)(const double point[3], double gradient[3]);
} tacit_piece;

static const tacit_piece tacit_pieces[] = {
)";

constexpr std::string_view table_ending = R"(};
enum { tacit_piece_count = sizeof tacit_pieces / sizeof tacit_pieces[0] };

/* The distance from a piece's zeros to first order, positive on the outside, and the unit normal. */
static inline double tacit_piece_distance(const tacit_piece *piece, const double point[3],
                                          double normal[3]) {
  double g[3];
  const double value = piece->equation(point, g);
  const double slope = (piece->orientation < 0 ? -1 : 1) * hypot(hypot(g[0], g[1]), g[2]);
  for (int v = 0; v < 3 && normal; ++v) normal[v] = g[v] / slope;
  return value == 0 ? 0 : value / slope;
}

/* The piece of a face that holds near a point, or null if the table has none of that face. Boxes
   overlap, so it takes the piece for which the farther of its box and its zeros is nearest. */
static inline const tacit_piece *tacit_find_piece(int face, const double point[3]) {
  const tacit_piece *piece = tacit_pieces, *best = 0;
  double least = HUGE_VAL;
  for (int count = tacit_piece_count; count > 1; count -= count / 2) {
    if (piece[count / 2 - 1].face < face) piece += count / 2;
  }
  for (; piece < tacit_pieces + tacit_piece_count && piece->face == face; ++piece) {
    double gap = 0;
    for (int v = 0; v < 3; ++v) {
      const double below = piece->box[v] - point[v], above = point[v] - piece->box[v + 3];
      if (below > 0 || above > 0) gap += below > 0 ? below * below : above * above;
    }
    if (piece->trimmed_away || gap >= least) continue;
    const double distance = tacit_piece_distance(piece, point, 0);
    if (!(distance * distance <= gap)) gap = distance * distance;
    if (gap < least) least = gap;
    if (gap == least || !best) best = piece;
  }
  return best;
}

/* tacit_piece_distance for that piece, or NaN if there is none. The normal may be null. */
static inline double tacit_face(int face, const double point[3], double normal[3]) {
  const tacit_piece *piece = tacit_find_piece(face, point);
  return piece ? tacit_piece_distance(piece, point, normal) : NAN;
}
)";

}  // namespace

void PieceTable::add(const Record& record) {
  if (!record.face || !record.box || !record.span || record.span->size() != 2 || record.plane ||
      record.variables.value().size() != 3 ||
      (record.equations && record.equations->texts.size() != 1))
    return;
  std::array<double, 4> domain{};
  std::array<double, 4> span{};
  std::ranges::transform(record.domain.value_or(unit_square()), domain.begin(), nearest_double);
  for (std::size_t k = 0; k < 4; ++k) {
    const std::vector<double>& ends = (*record.span)[k / 2];
    if (ends.size() == 2) span.at(k) = std::lerp(ends[0], ends[1], domain.at(k));
  }
  rows_.emplace_back(
      *record.face,
      fmt::format("  {{{}, {}, {}, {{{}}}, {{{}}}, {{{}}}, {}, {}, {:d}, tacit_{}}},\n",
                  *record.face, record.index, record.piece.value_or(1),
                  fmt::join(*record.box, ", "), fmt::join(domain, ", "), fmt::join(span, ", "),
                  record.distance_bound.value_or(0), record.orientation.value_or(0),
                  record.trimmed_away.value_or(false), label_of(record)));
}

std::string PieceTable::text() && {
  if (rows_.empty()) return "";
  std::ranges::stable_sort(rows_, {}, [](const auto& row) { return row.first; });
  std::string text(table_heading);
  for (const auto& [face, row] : rows_) text += row;
  return text += table_ending;
}

}  // namespace tacit
