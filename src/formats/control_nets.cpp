#include "formats/control_nets.hpp"

#include "formats/limits.hpp"
#include "formats/number.hpp"
#include "formats/table.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace tacit {
namespace {

constexpr std::size_t newell_points = 16;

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

/// Reads x, y, z, and a weight if it is allowed and present.
ControlPoint read_point(TableReader& table, bool allows_weight,
                        const std::function<std::string()>& what) {
  const TableReader::Fields fields = table.expect(what);
  if (fields.size() != 3 && (fields.size() != 4 || !allows_weight)) {
    throw table.error(fmt::format("{} needs x, y and z{}, but the line has {} number{}", what(),
                                  allows_weight ? " and perhaps a weight" : "", fields.size(),
                                  fields.size() == 1 ? "" : "s"));
  }
  return {{table.number(fields[0]), table.number(fields[1]), table.number(fields[2])},
          fields.size() == 4 ? table.number(fields[3]) : 1};
}

Patch read_bpt_patch(TableReader& table, std::size_t index) {
  const TableReader::Fields degrees =
      table.expect([&] { return fmt::format("patch {}", index + 1); });
  if (degrees.size() != 2) {
    throw table.error(
        fmt::format("expected the two degrees of patch {}, but the line has {} numbers", index + 1,
                    degrees.size()));
  }
  const std::size_t m = table.count(degrees[0], limits::patch_degree, "the degree");
  const std::size_t n = table.count(degrees[1], limits::patch_degree, "the degree");
  std::vector<ControlPoint> points;
  points.reserve((m + 1) * (n + 1));
  while (points.size() < (m + 1) * (n + 1)) {
    points.push_back(read_point(table, true, [&] {
      return fmt::format("point {} of patch {}", points.size() + 1, index + 1);
    }));
  }
  try {
    return {static_cast<unsigned>(m), static_cast<unsigned>(n), std::move(points)};
  } catch (const ArgumentError& fault) {
    throw table.error(fault.what());
  }
}

void expect_end(TableReader& table, std::size_t count, std::string_view items) {
  if (table.next())
    throw table.error(
        fmt::format("the file goes on after the {} {} that it announces", count, items));
}

/// The text of a file, and a reader at each patch or vertex.
struct Source {
  std::string text;
  std::string name;
  std::vector<TableReader> places;
};

Model read_bpt(const std::shared_ptr<Source>& source, TableReader table, std::size_t count) {
  std::uint64_t digest = 0;
  for (std::size_t index = 0; index < count; ++index) {
    source->places.push_back(table);
    digest = extend_digest(digest, read_bpt_patch(table, index));
  }
  expect_end(table, count, "patches");
  const auto make = [source](std::size_t index) {
    TableReader place = source->places[index];
    return read_bpt_patch(place, index);
  };
  return {count, make, digest};
}

struct IndexRow {
  std::array<std::uint32_t, newell_points> indices;
  std::size_t line;
};

IndexRow read_index_row(TableReader& table, std::size_t index) {
  const TableReader::Fields fields =
      table.expect([&] { return fmt::format("patch {}", index + 1); });
  if (fields.size() != newell_points) {
    throw table.error(fmt::format("patch {} needs 16 vertex indices, but the line has {}",
                                  index + 1, fields.size()));
  }
  IndexRow row{{}, table.line_number()};
  std::ranges::transform(fields, row.indices.begin(), [&](std::string_view field) {
    return static_cast<std::uint32_t>(table.count(field, limits::vertices, "the vertex index"));
  });
  return row;
}

/// Makes the indices count from 0. They already do if one of them is 0.
void rebase(std::vector<IndexRow>& rows, std::size_t vertex_count, const std::string& name) {
  const bool has_zero = std::ranges::any_of(
      rows, [](const IndexRow& row) { return std::ranges::min(row.indices) == 0; });
  for (IndexRow& row : rows) {
    for (std::uint32_t& index : row.indices) {
      const std::uint32_t written = std::exchange(index, has_zero ? index : index - 1);
      if (index < vertex_count) continue;
      throw InputError(
          name, row.line,
          fmt::format("the vertex index {} is out of range: there are {} vertices{}", written,
                      vertex_count, has_zero ? ", counted from 0 since an index is 0" : ""));
    }
  }
}

Model read_newell(const std::shared_ptr<Source>& source, TableReader table, std::size_t count) {
  auto rows = std::make_shared<std::vector<IndexRow>>();
  while (rows->size() < count) rows->push_back(read_index_row(table, rows->size()));
  const std::size_t vertex_count = read_count(table, limits::vertices, "the vertex count");
  const auto read_vertex = [](TableReader& place, std::size_t vertex) {
    return read_point(place, false, [&] { return fmt::format("vertex {}", vertex + 1); });
  };
  for (std::size_t vertex = 0; vertex < vertex_count; ++vertex) {
    source->places.push_back(table);
    read_vertex(table, vertex);
  }
  expect_end(table, vertex_count, "vertices");
  rebase(*rows, vertex_count, source->name);

  const auto make = [source, rows, read_vertex](std::size_t index) {
    std::vector<ControlPoint> points;
    points.reserve(newell_points);
    for (const std::uint32_t vertex : (*rows)[index].indices) {
      TableReader place = source->places[vertex];
      points.push_back(read_vertex(place, vertex));
    }
    return Patch(3, 3, std::move(points));
  };
  std::uint64_t digest = 0;
  for (std::size_t index = 0; index < count; ++index) digest = extend_digest(digest, make(index));
  return {count, make, digest};
}

}  // namespace

Model read_control_nets(std::string text, const std::string& name) {
  const auto source = std::make_shared<Source>(Source{std::move(text), name, {}});
  TableReader table(source->text, source->name);
  const std::size_t count = read_count(table, limits::patches, "the patch count");
  const std::optional<TableReader::Fields> first = TableReader(table).next();
  const bool is_newell = first && first->size() > 4;
  return is_newell ? read_newell(source, table, count) : read_bpt(source, table, count);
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

}  // namespace tacit
