#include "cli/commands.hpp"
#include "cli/notes.hpp"
#include "cli/table_command.hpp"

#include <tacit/errors.hpp>
#include <tacit/queries.hpp>

#include <cmath>
#include <map>
#include <mutex>

namespace tacit::cli {
namespace {

template <class Place>
AnswerColumns<Place> place_columns() {
  using enum AnswerField::Kind;
  const auto face = [](const Place& own) {
    return AnswerValue{{static_cast<double>(own.face)},
                       own.face != 0 ? AnswerValue::InJson::numbers : AnswerValue::InJson::nothing};
  };
  return {{{"index", count}, member_value<&Place::index>},
          {{"face", count}, face},
          {{"u"}, member_value<&Place::u>},
          {{"v"}, member_value<&Place::v>},
          {{"distance"}, member_value<&Place::distance>}};
}

AnswerValue end_of_hit(const PatchSet::Hit& hit) {
  using enum AnswerValue::InJson;
  if (!hit.to) return {{hit.distance}, nothing};
  return {{*hit.to}, std::isinf(*hit.to) ? null : numbers};
}

AnswerColumns<PatchSet::Hit> patch_hit_columns() {
  using enum AnswerField::Kind;
  AnswerColumns<PatchSet::Hit> columns = place_columns<PatchSet::Hit>();
  columns.push_back({{"to"}, end_of_hit});
  columns.push_back({{"point", real, {"x", "y", "z"}}, member_value<&PatchSet::Hit::point>});
  columns.push_back(
      {{"normal", direction, {"nx", "ny", "nz"}}, member_value<&PatchSet::Hit::normal>});
  return columns;
}

AnswerColumns<PatchSet::Nearest> nearest_columns() {
  using enum AnswerField::Kind;
  using Nearest = PatchSet::Nearest;
  AnswerColumns<Nearest> columns = place_columns<Nearest>();
  columns.push_back({{"point", real, {"px", "py", "pz"}}, member_value<&Nearest::point>});
  columns.push_back({{"normal", direction, {"nx", "ny", "nz"}}, member_value<&Nearest::normal>});
  columns.push_back({{"offset"}, member_value<&Nearest::offset>});
  return columns;
}

template <auto member>
AnswerValue statistic_value(const PatchSet::FaceOffsets& own) {
  return {{own.*member}, own.count > 0 ? AnswerValue::InJson::numbers : AnswerValue::InJson::null};
}

AnswerColumns<PatchSet::FaceOffsets> face_offset_columns() {
  using enum AnswerField::Kind;
  using Offsets = PatchSet::FaceOffsets;
  return {{{"face", count}, member_value<&Offsets::face>},
          {{"count", count}, member_value<&Offsets::count>},
          {{"least"}, statistic_value<&Offsets::least>},
          {{"greatest"}, statistic_value<&Offsets::greatest>},
          {{"mean"}, statistic_value<&Offsets::mean>},
          {{"rms"}, statistic_value<&Offsets::rms>}};
}

constexpr int patch_digits = 12;

/// The operands and flags that all the queries of patches have.
class PatchQuery {
 public:
  PatchQuery(Flags& flags, const std::string& operand, ColumnRequest columns) {
    table_.columns = std::move(columns);
    flags.text("FILE", model_, "Patches or a CAD model").required();
    table_.declare(flags, operand);
    declare_patches(flags, list_);
  }

  /// `answerer_of` gets the patches, and may leave the unit to this.
  ExitStatus run(const AnswerShape& shape,
                 const std::function<Answerer(const PatchSet&)>& answerer_of) const {
    bool is_whole = true;
    table_.answer_rows(model_, shape, [&] {
      const PatchSet patches = read_patch_set(model_, list_, table_.control());
      print_notes(patches.notes());
      print_notes(patches.skipped());
      is_whole = patches.skipped().empty();
      Answerer answerer = answerer_of(patches);
      answerer.unit = patches.unit();
      return answerer;
    });
    return is_whole ? success : failure;
  }

  /// Writes the list `ask(patches, questions, k)` for each row.
  template <class Answer, class Ask>
  ExitStatus list_hits(const AnswerColumns<Answer>& columns, Ask ask) const {
    return run({.fields = fields_of(columns), .list = "hits", .digits = patch_digits},
               [&](const PatchSet& patches) {
                 return Answerer{{}, [patches, &columns, &ask](Questions& questions) {
                                   for (std::size_t k = 0; k < questions.size(); ++k)
                                     questions.answer_next<Answer>(columns,
                                                                   ask(patches, questions, k));
                                 }};
               });
  }

 private:
  std::string model_;
  std::string list_;
  TableFlags table_;
};

std::vector<PatchSet::Nearest> nearest_places(const PatchSet& patches, const Questions& questions) {
  std::vector<PatchSet::Nearest> places;
  places.reserve(questions.size());
  for (std::size_t k = 0; k < questions.size(); ++k)
    places.push_back(patches.nearest(questions.point(k)));
  return places;
}

/// A model that has no nearest points is refused before any row can take the blame.
void require_nearest(const PatchSet& patches) { static_cast<void>(patches.nearest({})); }

ExitStatus write_nearest(const PatchQuery& query) {
  const AnswerColumns<PatchSet::Nearest> columns = nearest_columns();
  return query.run({.fields = fields_of(columns), .repeats_point = true, .digits = patch_digits},
                   [&](const PatchSet& patches) {
                     require_nearest(patches);
                     return Answerer{{}, [patches, &columns](Questions& questions) {
                                       questions.answer_each(columns,
                                                             nearest_places(patches, questions));
                                     }};
                   });
}

ExitStatus write_by_face(const PatchQuery& query) {
  const AnswerColumns<PatchSet::FaceOffsets> columns = face_offset_columns();
  std::vector<PatchSet::FaceOffsets> sums;
  // Rows are summed in their order, so that the threads do not change the rounding.
  std::mutex mutex;
  std::map<std::size_t, std::vector<PatchSet::Nearest>> waiting;
  std::size_t next_row = 1;
  const auto add = [&](const PatchSet& patches, const Questions& questions) {
    std::vector<PatchSet::Nearest> places = nearest_places(patches, questions);
    const std::scoped_lock lock(mutex);
    waiting[questions.first()] = std::move(places);
    while (const auto part = waiting.extract(next_row)) {
      sums = patches.by_face(part.mapped(), std::move(sums));
      next_row += part.mapped().size();
    }
  };
  const auto finish = [&](AnswerWriter& writer) {
    const std::vector<double> rows(sums.size());
    Questions(rows, 1, 1, writer).answer_each(columns, sums);
  };
  return query.run({.fields = fields_of(columns), .digits = patch_digits}, [&](const PatchSet&
                                                                                   patches) {
    require_nearest(patches);
    sums = patches.by_face({});
    return Answerer{{}, [patches, &add](Questions& questions) { add(patches, questions); }, finish};
  });
}

ExitStatus run_locate(Flags& flags) {
  double tolerance = 0;
  bool wants_nearest = false;
  bool is_by_face = false;
  flags.positive("--tolerance", tolerance, "How near a patch must come, in the model's unit");
  const Flags::Flag nearest = flags.toggle(
      "--nearest", wants_nearest, "Give the one nearest place and the signed offset, at any range");
  flags.toggle("--by-face", is_by_face, "Sum up the offsets for each face").needs(nearest);
  PatchQuery query(flags, "POINTS", ColumnRequest::points());
  flags.parse();
  if (wants_nearest == (tolerance > 0))
    throw ArgumentError(wants_nearest ? "--nearest takes no --tolerance"
                                      : "--tolerance is required, or else --nearest");
  if (wants_nearest) return is_by_face ? write_by_face(query) : write_nearest(query);
  return query.list_hits(place_columns<PatchSet::Place>(),
                         [&](const PatchSet& patches, const Questions& questions, std::size_t k) {
                           return patches.locate(questions.point(k), tolerance);
                         });
}

ExitStatus run_intersect(Flags& flags) {
  PatchQuery query(flags, "RAYS", ColumnRequest::rays());
  flags.parse();
  return query.list_hits(patch_hit_columns(),
                         [](const PatchSet& patches, const Questions& questions, std::size_t k) {
                           return patches.intersect(questions.point(k), questions.direction(k));
                         });
}

}  // namespace

const Command locate_command{"locate",
                             "Find where patches come near points, or their signed offsets",
                             "  echo 2 0 0.9 | tacit locate patches/teapot.bpt - --tolerance 1e-9\n"
                             "  echo 1 2 1.5 | tacit locate patches/teapot.bpt - --nearest",
                             run_locate};

const Command intersect_command{"intersect", "Find every point at which rays meet patches",
                                "  echo 9 0.1 1.5 -1 0 0 | tacit intersect patches/teapot.bpt -",
                                run_intersect};

}  // namespace tacit::cli
