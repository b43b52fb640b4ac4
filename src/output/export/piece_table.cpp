#include "output/export/piece_table.hpp"

#include "algebra/arithmetic/doubles.hpp"
#include "output/export/exporter.hpp"
#include "output/records/describe.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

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
  int has_grid;     /* a plane, quadric or torus needs none */
  short grid[48];   /* 4 by 4 of its points, in ten thousandths of the box */
} tacit_piece;

static const tacit_piece tacit_pieces[] = {
)";

constexpr std::string_view table_ending = R"(};
enum { tacit_piece_count = sizeof tacit_pieces / sizeof tacit_pieces[0] };

/* The distance from a piece's zeros to first order, positive on the outside, and the unit normal. */
static inline double tacit_step(const tacit_piece *piece, const double point[3], double normal[3]) {
  double g[3];
  const double value = piece->equation(point, g);
  const double slope = (piece->orientation < 0 ? -1 : 1) * hypot(hypot(g[0], g[1]), g[2]);
  for (int v = 0; v < 3; ++v) normal[v] = g[v] / slope;
  return value == 0 ? 0 : value / slope;
}

/* The same, corrected by a second step along the normal. Where k sheets of the zeros nearly
   coincide, as those of exact equations may, each step covers only one k-th of what is left. */
static inline double tacit_piece_distance(const tacit_piece *piece, const double point[3],
                                          double normal[3]) {
  double n[3], m[3], next[3];
  const double first = tacit_step(piece, point, n);
  for (int v = 0; v < 3; ++v) next[v] = point[v] - first * n[v];
  const double second = tacit_step(piece, next, m);
  const double ratio = second / (first * (n[0] * m[0] + n[1] * m[1] + n[2] * m[2]));
  for (int v = 0; v < 3 && normal; ++v) normal[v] = n[v];
  return ratio > -1 && ratio < 0.95 ? first / (1 - ratio) : first;
}

/* The squared distance from the bicubic through a piece's grid, by the method of Gauss and Newton. */
static inline double tacit_grid_gap(const tacit_piece *piece, const double point[3]) {
  double node[16][3], w[2] = {0, 0}, least = HUGE_VAL;
  for (int k = 0; k < 16; ++k) {
    double gap = 0;
    for (int v = 0; v < 3; ++v) {
      const double side = piece->box[v + 3] - piece->box[v];
      node[k][v] = piece->box[v] - point[v] + 1e-4 * piece->grid[3 * k + v] * side;
      gap += node[k][v] * node[k][v];
    }
    if (gap < least) least = gap, w[0] = k / 4, w[1] = k % 4;
  }
  for (int step = 0; step < 8; ++step) {
    double b[2][4], slope[2][4], pp = 0, pu = 0, pv = 0, uu = 0, uv = 0, vv = 0;
    for (int k = 0; k < 8; ++k) { /* Lagrange's basis on 0, 1, 2 and 3 */
      double value = 1, rise = 0;
      for (int j = 0, i = k % 4; j < 4; ++j) {
        if (j == i) continue;
        rise = (rise * (w[k / 4] - j) + value) / (i - j);
        value *= (w[k / 4] - j) / (i - j);
      }
      b[k / 4][k % 4] = value, slope[k / 4][k % 4] = rise;
    }
    for (int v = 0; v < 3; ++v) {
      double p = 0, du = 0, dv = 0;
      for (int k = 0; k < 16; ++k) {
        p += b[0][k / 4] * b[1][k % 4] * node[k][v];
        du += slope[0][k / 4] * b[1][k % 4] * node[k][v];
        dv += b[0][k / 4] * slope[1][k % 4] * node[k][v];
      }
      pp += p * p, pu += p * du, pv += p * dv, uu += du * du, uv += du * dv, vv += dv * dv;
    }
    least = fmin(least, pp);
    /* Where the border stops one parameter, the other makes up for it. */
    const double u = fmin(3, fmax(0, w[0] - (vv * pu - uv * pv) / (uu * vv - uv * uv)));
    const double t = fmin(3, fmax(0, w[1] - (pv + uv * (u - w[0])) / vv));
    w[0] = fmin(3, fmax(0, w[0] - (pu + uv * (t - w[1])) / uu)), w[1] = t;
  }
  return least;
}

/* The piece of a face that is nearest to a point, or null if the table has none of that face. A
   piece counts as far as the farthest of its box, its zeros and its grid. */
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
    gap = fmax(gap, pow(tacit_piece_distance(piece, point, 0), 2));
    if (piece->has_grid && gap < least) gap = fmax(gap, tacit_grid_gap(piece, point));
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
  std::vector<std::size_t> grid = grid_of(record).value_or(std::vector<std::size_t>());
  if (grid.size() != 48 || static_cast<double>(std::ranges::max(grid)) > grid_steps) grid = {0};
  rows_.emplace_back(
      *record.face,
      fmt::format(
          "  {{{}, {}, {}, {{{}}}, {{{}}}, {{{}}}, {}, {}, {:d}, tacit_{},\n   {:d}, {{{}}}}},\n",
          *record.face, record.index, record.piece.value_or(1), fmt::join(*record.box, ", "),
          fmt::join(domain, ", "), fmt::join(span, ", "), record.distance_bound.value_or(0),
          record.orientation.value_or(0), record.trimmed_away.value_or(false), label_of(record),
          grid.size() == 48, fmt::join(grid, ", ")));
}

std::string PieceTable::text() && {
  if (rows_.empty()) return "";
  std::ranges::stable_sort(rows_, {}, [](const auto& row) { return row.first; });
  std::string text(table_heading);
  for (const auto& [face, row] : rows_) text += row;
  return text += table_ending;
}

}  // namespace tacit
