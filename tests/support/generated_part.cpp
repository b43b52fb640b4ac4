#include "support/generated_part.hpp"

#include "geometry/faces/trim.hpp"
#include "support/random_geometry.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>
#include <utility>

namespace tacit::testing {
namespace {

/// Draws shapes of about the size 1, and says what they are.
class Designer {
 public:
  explicit Designer(Random& random) : random_(random) {}

  KnownShape shape() {
    const bool as_splines = random_.below(4) == 0;
    const std::uint64_t way = random_.below(10);
    if (way == 0) return box();
    say(as_splines ? "splines:" : "");
    if (way < 5) {
      const Profile profile = plate();
      const double height = size("extruded by", finest, std::min(smallest_ / finest, 1e3));
      extent = std::max(height, 1.0);
      return extruded(profile, height, as_splines);
    }
    Profile profile = way < 8 ? half_section() : plate();
    if (way >= 8) {
      const double bore = size("off the axis by", 0.01, std::min(smallest_ / finest, 1e3));
      profile.shift(bore);
      extent = 1 + bore;
    }
    const double angle = random_.below(3) == 0 ? size("turned by", 0.3, 6) : 2 * pi;
    say(angle < 2 * pi ? "" : "turned");
    return turned(profile, angle, as_splines);
  }

  std::string words;
  double extent = 1;

 private:
  static constexpr double pi = std::numbers::pi;
  static constexpr double finest = 1e-4;

  void say(const std::string& more) { words += more.empty() || words.empty() ? more : " " + more; }

  double size(const char* name, double least, double most) {
    const double value = random_size(least, std::max(least, most), random_);
    smallest_ = std::min(smallest_, value);
    say(fmt::format("{} {:.3g}", name, value));
    return value;
  }

  /// Two of three shapes have their corners rounded, and a third of those by parabolas.
  double setback(double most) {
    if (random_.below(3) == 0) return 0;
    blend_ = random_.below(3) == 0 ? Stroke::Kind::parabola : Stroke::Kind::arc;
    return size(blend_ == Stroke::Kind::arc ? "fillets" : "parabolic fillets", finest, most);
  }

  [[nodiscard]] Outline polygon(const std::vector<Corner>& corners) const {
    return rounded_polygon(corners, blend_);
  }
  [[nodiscard]] Outline rectangle(Planar low, Planar high, double round) const {
    return polygon({{low, round},
                    {{high.real(), low.imag()}, round},
                    {high, round},
                    {{low.real(), high.imag()}, round}});
  }
  Outline circle(Planar centre, double radius) {
    return {Stroke::arc(centre, radius, random_.below(2) == 0 ? 0 : 6 * random_.uniform(), 2 * pi)};
  }
  /// An angle iron with its corner at (1, 0), and one leg ending on x = 0.
  Profile bracket(const char* name) {
    const double wall = size(name, finest, 0.2);
    const double round = setback(0.25);
    return {{polygon({{0},
                      {1, round > 0 ? round + wall : 0},
                      {{1, 1}},
                      {{1 - wall, 1}},
                      {{1 - wall, wall}, round},
                      {{0, wall}}})}};
  }

  Profile drilled_plate() {
    say("plate");
    Profile profile{{rectangle(0, {1, 0.7}, setback(0.1))}};
    for (std::uint64_t k = 0, count = 1 + random_.below(3); k < count; ++k)
      profile.outlines.push_back(
          circle({0.2 + 0.3 * static_cast<double>(k), 0.3}, size("hole", finest, 0.149)));
    return profile;
  }

  Profile star() {
    const std::uint64_t count = 5 + random_.below(8);
    say(fmt::format("star of {}", count));
    const double round = setback(0.1);
    std::vector<Corner> corners;
    for (std::uint64_t k = 0; k < count; ++k) {
      const double angle = 2 * pi * static_cast<double>(k) / static_cast<double>(count);
      corners.push_back(
          {Planar(0.5, 0.5) + std::polar(0.1 + 0.4 * random_.uniform(), angle), round});
    }
    return {{polygon(corners)}};
  }

  /// Within the unit square.
  Profile plate() {
    switch (random_.below(8)) {
      case 0: {
        const double width = size("bar", finest, 1);
        return {{rectangle(0, {1, width}, setback(0.45 * width))}};
      }
      case 1: {
        const double wall = size("square tube", finest, 0.2);
        const double round = setback(0.2);
        return {{rectangle(0, {1, 1}, round > 0 ? round + wall : 0),
                 rectangle({wall, wall}, {1 - wall, 1 - wall}, round)}};
      }
      case 2: {
        Profile profile{{circle({0.5, 0.5}, 0.5)}};
        say("round");
        if (random_.below(3) > 0)
          profile.outlines.push_back(circle({0.5, 0.5}, 0.5 - size("tube", finest, 0.4)));
        return profile;
      }
      case 3: {
        const double height = size("wedge", 1e-3, 1);
        return {{polygon({{0}, {1}, {{random_.uniform(), height}}})}};
      }
      case 4:
        return bracket("bracket");
      case 5:
        return star();
      default:
        return drilled_plate();
    }
  }

  /// With a side on x = 0.
  Profile half_section() {
    const auto half_disc = [](double radius) {
      const Planar top(0, radius);
      return Outline{{Stroke::Kind::arc, -top, top, 0, pi}, {Stroke::Kind::line, top, -top}};
    };
    switch (random_.below(6)) {
      case 0:
        say("ball");
        return {{half_disc(1)}};
      case 1: {
        const Planar top(0, 1);
        const Planar under(0, 1 - size("hollow ball", finest, 0.9));
        return {{{half_disc(1)[0],
                  {Stroke::Kind::line, top, under},
                  {Stroke::Kind::arc, under, -under, 0, -pi},
                  {Stroke::Kind::line, -under, -top}}}};
      }
      case 2:
        return bracket("cup");
      default: {
        const bool is_cone = random_.below(2) == 0;
        const bool is_flat = random_.below(2) == 0;
        say(fmt::format("{} {}", is_flat ? "flat" : "long", is_cone ? "cone" : "cylinder"));
        const double least = size("of", is_cone ? 1e-3 : finest, 1);
        const Planar far = is_flat ? Planar(1, least) : Planar(least, 1);
        const double round = setback(0.45 * least);
        std::vector<Corner> corners{{0}, {far.real(), round}, {far, round}, {{0, far.imag()}}};
        if (is_cone) corners = {{0}, {far.real(), is_flat ? 0 : round}, corners.back()};
        return {{polygon(corners)}};
      }
    }
  }

  KnownShape box() {
    const Vector3 half{0.5, size("box", finest, 0.5), size("by", 0.01, 0.5)};
    const double radius = size("rounded by", 2 * finest, 0.5);
    return rounded_box(half, radius, random_.below(2) == 0 ? size("wall", finest, radius / 2) : 0);
  }

  Random& random_;
  double smallest_ = 1;
  Stroke::Kind blend_ = Stroke::Kind::arc;
};

/// A quarter stay along the axes, and some are mirrored.
Frame generated_placement(double extent, Random& random) {
  Frame frame;
  frame.scale = random.below(2) == 0 ? 1 : random_size(1e-3, 1e4, random);
  if (random.below(4) == 0) return frame;
  const Vector3 x = random_direction(random);
  const Vector3 y = normalized(cross(x, random_direction(random)));
  frame.axes = {x, y, (random.below(4) == 0 ? -1 : 1) * cross(x, y)};
  const double away = random_size(0.1, 1e3, random);
  frame.origin = frame.scale * extent * away * random_direction(random);
  return frame;
}

}  // namespace

GeneratedPart::GeneratedPart(std::uint64_t seed) {
  Random random(seed);
  Designer designer(random);
  KnownShape shape = designer.shape();
  const Frame frame = generated_placement(designer.extent, random);
  const auto body = static_cast<std::uint32_t>(random.below(2));
  faces = std::move(shape.faces);
  for (Face& face : faces) {
    if (face.loops.empty()) face.loops = {loop_around(face.extent)};
    face.placement = frame;
    face.body = body;
  }
  distance = [frame, own = std::move(shape.distance)](const Vector3& point) {
    return frame.scale * own(times(frame.axes, point - frame.origin) / frame.scale);
  };
  volume = shape.volume * std::pow(frame.scale, 3);
  size = frame.scale * designer.extent;
  tolerance = random.below(3) == 0 ? 0 : size * random_size(1e-7, 1e-2, random);
  if (random.below(4) == 0) jitter = size * random_size(1e-9, 2e-6, random);
  for (Face& face : faces)
    face.placement.origin = face.placement.origin + jitter * random_direction(random);
  description = fmt::format(
      "{}; {}scale {:.3g}; in sizes, {:.3g} from the origin, tolerance {:.3g}, jitter {:.3g}",
      designer.words, body == 0 ? "loose, " : "", frame.scale, norm(frame.origin) / size,
      tolerance / size, jitter / size);
}

}  // namespace tacit::testing
