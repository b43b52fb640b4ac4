#include "input/language/syntax/plotters.hpp"

namespace tacit {
namespace {

/// Of Mathematica, Maple, Sage and SymPy, in lower case.
constexpr std::string_view cosmetic_options =
    "adaptive alpha aspect_ratio aspectratio axes axes_labels axeslabel axesorigin axesstyle "
    "background boundarystyle boxed boxratios caption color colorfunction colorfunctionscaling "
    "colour discont exclusions figsize fill font frame framelabel grid gridlines imagesize label "
    "labels legend legend_label lighting lightmodel line_color linestyle linewidth maxrecursion "
    "mesh meshfunctions meshshading meshstyle n nb_of_points numpoints opacity orientation "
    "performancegoal plot_points plotlabel plotlegends plotpoints plotrange plotstyle plottheme "
    "rgbcolor scaling shading show sphericalregion style thickness tickmarks ticks title "
    "transparency view viewpoint xlabel xlim xmax xmin ylabel ylim ymax ymin";

}  // namespace

bool is_plotter(std::string_view word) {
  return is_among(word,
                  "parametricplot parametricplot3d parametric_plot parametric_plot3d "
                  "plot_parametric plot3d_parametric_line plot3d_parametric_surface plot plot3d "
                  "spacecurve vector matrix array");
}

void parse_plot_option(Cursor& cursor) {
  if (cursor.peek().is_word("coords")) {
    throw refusal(cursor.peek(),
                  " is not read; write x and y themselves, or a polar curve as in: "
                  "polar r = 1 + cos(t)");
  }
  if (!cursor.peek().is_word(cosmetic_options)) {
    throw refusal(cursor.peek(),
                  " is not an option that is known to leave the shape as it is; leave it out");
  }
  cursor.skip_item();
}

}  // namespace tacit
