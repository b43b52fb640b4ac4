#include "base/parallel.hpp"
#include "cli/commands.hpp"
#include "cli/solid_command.hpp"

#include <tacit/wetted.hpp>

#include <type_traits>

namespace tacit::cli {
namespace {

template <class Answer>
const AnswerColumns<Answer>& distance_columns() {
  using enum AnswerField::Kind;
  static const AnswerColumns<Answer> columns = [] {
    AnswerColumns<Answer> own{{{"distance"}, member_value<&Answer::distance>},
                              {{"body", count}, member_value<&Answer::body>},
                              {{"face", count}, member_value<&Answer::face>}};
    if constexpr (std::is_same_v<Answer, Solid::Closest>) {
      own.push_back({{"point", real, {"px", "py", "pz"}}, member_value<&Answer::point>});
      own.push_back({{"normal", direction, {"nx", "ny", "nz"}}, member_value<&Answer::normal>});
    }
    return own;
  }();
  return columns;
}

void measure_points(const Solid& solid, Questions& questions) {
  questions.answer_each(distance_columns<Solid::Distance>(),
                        solid.distances(points_of(questions), on_threads(1)));
}

void find_closest_points(const Solid& solid, Questions& questions) {
  std::vector<Solid::Closest> answers;
  for (const Solid::Vector& point : points_of(questions)) answers.push_back(solid.closest(point));
  questions.answer_each(distance_columns<Solid::Closest>(), answers);
}

std::function<void(Questions&)> wetted_measurer(const Solid& solid, const Control& control) {
  return [surface = WettedSurface(solid, control)](Questions& questions) {
    questions.answer_each(distance_columns<Solid::Distance>(),
                          surface.distances(points_of(questions), on_threads(1)));
  };
}

ExitStatus run_distance(Flags& flags) {
  const AnswerShape plain{.fields = fields_of(distance_columns<Solid::Distance>()),
                          .repeats_point = true,
                          .array_field = "distance"};
  const AnswerShape closest{.fields = fields_of(distance_columns<Solid::Closest>()),
                            .repeats_point = true};
  return run_query(flags, {"POINTS", ColumnRequest::points(), plain, measure_points},
                   {{"--closest",
                     "Also the closest point and its normal",
                     {"POINTS", ColumnRequest::points(), closest, find_closest_points}},
                    {"--wetted",
                     "From the boundary of the bodies' union, of which a contact is no part",
                     {"POINTS", ColumnRequest::points(), plain, nullptr, wetted_measurer}}});
}

}  // namespace

const Command distance_command{"distance", "Give the signed distances of points from a solid",
                               "  echo 0.5 0.5 2 | tacit distance pillow.solid -", run_distance};

}  // namespace tacit::cli
