#include "input/models/control_nets.hpp"

#include "algebra/arithmetic/decimal.hpp"
#include "base/limits.hpp"
#include "base/parallel.hpp"
#include "base/strings.hpp"
#include "geometry/surfaces/patch.hpp"
#include "input/models/number_table.hpp"

#include <tacit/bpt.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <deque>

namespace tacit {
namespace {

constexpr std::size_t newell_points = 16;
constexpr std::size_t bez_row_width = 12;

std::size_t read_count(TableReader& table, std::size_t limit, const std::string& what) {
  const TableReader::Fields fields = table.expect([&] { return what; });
  if (fields.size() != 1) {
    throw table.error(
        fmt::format("expected {} alone on a line, but found {} numbers", what, fields.size()));
  }
  const std::size_t count = table.count(fields[0], limit, what);
  if (count == 0) throw table.error(what + " is 0");
  return count;
}

/// The next row, which is `what`, and has what that `needs` if its width is from `least` to `most`.
TableReader::Fields expect_row(TableReader& table, const std::function<std::string()>& what,
                               std::string_view needs, std::size_t least, std::size_t most) {
  TableReader::Fields fields = table.expect(what);
  if (fields.size() >= least && fields.size() <= most) return fields;
  throw table.error(fmt::format("{} needs {}, but the line has {}", what(), needs,
                                counted(fields.size(), "number", "numbers")));
}

/// Reads x, y, z, and a weight if it is allowed and present.
void read_point(ControlPoint& point, TableReader& table, bool allows_weight,
                const std::function<std::string()>& what) {
  const TableReader::Fields fields =
      allows_weight ? expect_row(table, what, "x, y and z and perhaps a weight", 3, 4)
                    : expect_row(table, what, "x, y and z", 3, 3);
  for (std::size_t axis = 0; axis < 3; ++axis)
    table.read_number(point.position.at(axis), fields[axis]);
  point.weight = 1;
  if (fields.size() == 4) table.read_number(point.weight, fields[3]);
}

/// Reads into `patch`, so that checking a long file allocates little.
void read_bpt_patch(BezierPatch& patch, TableReader& table, std::size_t index) {
  const TableReader::Fields degrees =
      table.expect([&] { return fmt::format("patch {}", index + 1); });
  if (degrees.size() != 2) {
    throw table.error(
        fmt::format("expected the two degrees of patch {}, but the line has {} numbers", index + 1,
                    degrees.size()));
  }
  patch.m = static_cast<unsigned>(table.count(degrees[0], limits::patch_degree, "the degree"));
  patch.n = static_cast<unsigned>(table.count(degrees[1], limits::patch_degree, "the degree"));
  patch.points.resize(std::size_t{patch.m + 1} * (patch.n + 1));
  for (std::size_t k = 0; k < patch.points.size(); ++k) {
    read_point(patch.points[k], table, true,
               [k, index] { return fmt::format("point {} of patch {}", k + 1, index + 1); });
  }
  at_line(table.line_number(), [&] { check_net(patch); });
}

/// A patch of a .bez file is bicubic, with four points in each of four rows.
void read_bez_patch(BezierPatch& patch, TableReader& table, std::size_t index) {
  patch.m = patch.n = 3;
  patch.points.resize(newell_points);
  for (std::size_t row = 0; row < 4; ++row) {
    const auto what = [&] { return fmt::format("row {} of patch {}", row + 1, index + 1); };
    const TableReader::Fields fields =
        expect_row(table, what, "x, y and z of four points", bez_row_width, bez_row_width);
    for (std::size_t k = 0; k < bez_row_width; ++k)
      table.read_number(patch.points[4 * row + k / 3].position.at(k % 3), fields[k]);
  }
}

void expect_end(TableReader& table, std::size_t count, std::string_view items) {
  if (table.next())
    throw table.error(
        fmt::format("the file goes on after the {} {} that it announces", count, items));
}

/// The text of a file, and the place of each patch or vertex.
struct NetText {
  explicit NetText(std::string file_text) : text(std::move(file_text)), start(text) {}
  NetText(const NetText&) = delete;
  NetText& operator=(const NetText&) = delete;

  std::string text;
  TableReader start;
  std::deque<LineReader::Place> places;
};

using PatchReader = void (*)(BezierPatch&, TableReader&, std::size_t);

/// For the formats in which one patch follows another.
Model read_patch_list(const std::shared_ptr<NetText>& source, TableReader table, std::size_t count,
                      PatchReader read_patch, const Control& control) {
  std::uint64_t digest = 0;
  BezierPatch patch;
  for (std::size_t index = 0; index < count; ++index) {
    checkpoint(control);
    source->places.push_back(table.place());
    read_patch(patch, table, index);
    digest = extend_digest(digest, patch);
  }
  expect_end(table, count, "patches");
  const auto make = [source, read_patch](std::size_t index) {
    TableReader reader = source->start.at(source->places[index]);
    BezierPatch net;
    read_patch(net, reader, index);
    return Patch(net.m, net.n, std::move(net.points));
  };
  return {count, make, digest};
}

struct IndexRow {
  std::array<std::uint32_t, newell_points> indices;
  std::size_t line;
};

IndexRow read_index_row(TableReader& table, std::size_t index) {
  const auto what = [&] { return fmt::format("patch {}", index + 1); };
  const TableReader::Fields fields =
      expect_row(table, what, "16 vertex indices", newell_points, newell_points);
  IndexRow row{{}, table.line_number()};
  std::ranges::transform(fields, row.indices.begin(), [&](std::string_view field) {
    return static_cast<std::uint32_t>(table.count(field, limits::vertices, "the vertex index"));
  });
  return row;
}

/// Makes the indices count from 0. They already do if one of them is 0.
void rebase(std::vector<IndexRow>& rows, std::size_t vertex_count) {
  const bool has_zero = std::ranges::any_of(
      rows, [](const IndexRow& row) { return std::ranges::min(row.indices) == 0; });
  for (IndexRow& row : rows) {
    for (std::uint32_t& index : row.indices) {
      const std::uint32_t written = std::exchange(index, has_zero ? index : index - 1);
      if (index < vertex_count) continue;
      throw ReadError(
          row.line,
          fmt::format("the vertex index {} is out of range: there are {} vertices{}", written,
                      vertex_count, has_zero ? ", counted from 0 since an index is 0" : ""));
    }
  }
}

Model read_newell(const std::shared_ptr<NetText>& source, TableReader table, std::size_t count,
                  const Control& control) {
  auto rows = std::make_shared<std::vector<IndexRow>>();
  while (rows->size() < count) rows->push_back(read_index_row(table, rows->size()));
  const std::size_t vertex_count = read_count(table, limits::vertices, "the vertex count");
  const auto read_vertex = [](ControlPoint& point, TableReader& reader, std::size_t vertex) {
    read_point(point, reader, false, [&] { return fmt::format("vertex {}", vertex + 1); });
  };
  ControlPoint point;
  for (std::size_t vertex = 0; vertex < vertex_count; ++vertex) {
    source->places.push_back(table.place());
    read_vertex(point, table, vertex);
  }
  expect_end(table, vertex_count, "vertices");
  rebase(*rows, vertex_count);

  const auto make = [source, rows, read_vertex](std::size_t index) {
    std::vector<ControlPoint> points(newell_points);
    for (std::size_t k = 0; k < newell_points; ++k) {
      const std::uint32_t vertex = (*rows)[index].indices.at(k);
      TableReader reader = source->start.at(source->places[vertex]);
      read_vertex(points[k], reader, vertex);
    }
    return Patch(3, 3, std::move(points));
  };
  std::uint64_t digest = 0;
  for (std::size_t index = 0; index < count; ++index) {
    checkpoint(control);
    digest = extend_digest(digest, make(index));
  }
  return {count, make, digest};
}

bool is_lone_number(TableReader& table) {
  const std::optional<TableReader::Fields> fields = table.next();
  return fields && fields->size() == 1;
}

}  // namespace

Model read_control_nets(std::string text, const Control& control) {
  const auto source = std::make_shared<NetText>(std::move(text));
  TableReader table = source->start;
  // A title may end in a year or a version, but no count has another lone number after it.
  for (TableReader ahead = table; is_lone_number(ahead); ahead = table) {
    if (!is_lone_number(ahead)) break;
    table.next();
  }
  const std::size_t count = read_count(table, limits::patches, "the patch count");
  const std::optional<TableReader::Fields> first = TableReader(table).next();
  const std::size_t width = first ? first->size() : 0;
  if (width == bez_row_width) return read_patch_list(source, table, count, read_bez_patch, control);
  return width > 4 ? read_newell(source, table, count, control)
                   : read_patch_list(source, table, count, read_bpt_patch, control);
}

std::string bpt_text(const BezierPatch& patch) {
  const bool has_weights =
      std::ranges::any_of(patch.points, [](const ControlPoint& p) { return p.weight != 1; });
  std::string text = fmt::format("{} {}\n", patch.m, patch.n);
  for (const auto& [position, weight] : patch.points) {
    text += fmt::format("{} {} {}", exact_text(position[0]), exact_text(position[1]),
                        exact_text(position[2]));
    text += has_weights ? fmt::format(" {}\n", exact_text(weight)) : "\n";
  }
  return text;
}

std::string to_bpt(std::span<const Patch> patches) {
  std::string text = fmt::format("{}\n", patches.size());
  for (const Patch& patch : patches) {
    const auto* bezier = std::get_if<BezierPatch>(&patch.data().shape);
    if (bezier == nullptr) throw ArgumentError("only a Bézier patch has control points");
    text += bpt_text(*bezier);
  }
  return text;
}

}  // namespace tacit
