#include "mesh/screws.hpp"

#include <numbers>
#include "base/angles.hpp"
#include "base/limits.hpp"
#include "mesh/cap.hpp"

namespace sgen {
namespace {

Vec2 turned_by(Vec2 point, SineCosine angle) {
  return {point.x * angle.cosine - point.y * angle.sine, point.x * angle.sine + point.y * angle.cosine};
}

// Calls `visit(side, from, to)` for each side of each ring, with the shares of the ring's length at its ends.
template <class Visit>
void each_side(const Profile& profile, const Visit& visit) {
  for (const Ring& ring : profile.rings) {
    const std::vector<Side> sides = sides_of(ring);
    double perimeter = 0, covered = 0;
    for (const Side& side : sides) perimeter += length(side.to - side.from);
    for (const Side& side : sides) {
      const double next = covered + length(side.to - side.from);
      visit(side, covered / perimeter, next / perimeter);
      covered = next;
    }
  }
}

}  // namespace

Mesh make_twisted_prism(const Profile& profile, Vec2 slant, double taper, Twist twist) {
  limit_faces(4 * profile.points().size(), twist.steps);
  const auto height_of = [&](std::size_t step) { return static_cast<double>(step) / static_cast<double>(twist.steps); };
  std::vector<SineCosine> angles;
  for (std::size_t step = 0; step <= twist.steps; ++step)
    angles.push_back(sine_cosine(twist.degrees * height_of(step)));
  const auto scale_at = [&](std::size_t step) { return (1 - height_of(step)) + taper * height_of(step); };
  const auto place = [&](Vec2 point, std::size_t step) {
    const Vec2 moved = turned_by(point, angles[step]) * scale_at(step) + slant * height_of(step);
    return Vec3{moved.x + 0.0, moved.y + 0.0, height_of(step)};
  };
  MeshBuilder builder;
  // The normal stands on the profile's edge and on the path that its point takes upward.
  const auto corner = [&](Vec2 point, Vec2 normal, double u, std::size_t step) {
    constexpr double radians = std::numbers::pi / 180;
    const Vec2 at = turned_by(point, angles[step]), outward = turned_by(normal, angles[step]);
    const Vec2 drift = at * (taper - 1) + Vec2{-at.y, at.x} * (scale_at(step) * twist.degrees * radians) + slant;
    return Corner{builder.weld_vertex(place(point, step)), Vec2{u, height_of(step)},
                  Vec3{outward.x, outward.y, -dot(outward, drift)}};
  };
  // A twisted quad is cut into four triangles about its middle. Either diagonal would make it too full or too hollow.
  each_side(profile, [&](const Side& side, double from, double to) {
    for (std::size_t step = 0; step < twist.steps; ++step) {
      const std::array quad{corner(side.from, side.from_normal, from, step), corner(side.to, side.to_normal, to, step),
                            corner(side.to, side.to_normal, to, step + 1),
                            corner(side.from, side.from_normal, from, step + 1)};
      const Vec3 middle =
          (place(side.from, step) + place(side.to, step + 1) + (place(side.to, step) + place(side.from, step + 1))) / 4;
      const Corner center{builder.add_vertex(middle), (*quad[0].uv + *quad[2].uv) * 0.5,
                          *quad[0].normal + *quad[1].normal + *quad[2].normal + *quad[3].normal};
      for (std::size_t i = 0; i < 4; ++i) builder.add_face({quad[i], quad[(i + 1) % 4], center});
    }
  });
  add_cap(builder, profile, true, [&](Vec2 point) { return builder.weld_vertex(place(point, twist.steps)); });
  add_cap(builder, profile, false, [&](Vec2 point) { return builder.weld_vertex(place(point, 0)); });
  Mesh mesh = std::move(builder).finish();
  // Each level section is a turned and scaled copy of the profile, or nearly so if the steps are small.
  constexpr double small_step = 30;
  mesh.is_sound = !profile.touches_itself() && (taper > 0 || profile.rings.size() == 1) &&
                  std::abs(twist.degrees) <= small_step * static_cast<double>(twist.steps);
  mesh.is_dense = true;
  return mesh;
}

// All turns have their vertices at the same angles, so that one that rests on the one before is flush with it.
Mesh make_helix(const Profile& profile, Turn turn, double rise) {
  const auto segments = static_cast<double>(turn.segments);
  const double exact_steps = segments * turn.degrees / 360;
  const auto steps = static_cast<std::size_t>(std::clamp(std::ceil(exact_steps - 1e-9), 1.0, 1e12));
  limit_faces(steps, profile.points().size());
  const auto turns_at = [&](std::size_t step) {
    return step < steps ? static_cast<double>(step) / segments : turn.degrees / 360;
  };
  std::vector<SineCosine> angles;
  for (std::size_t step = 0; step < steps; ++step)
    angles.push_back(turn_fraction(static_cast<double>(step % turn.segments), segments));
  angles.push_back(sine_cosine(turn.degrees));

  // A side on the axis has no area, but closes the surface.
  MeshBuilder builder(MeshBuilder::Slivers::keep);
  const auto vertex = [&](Vec2 point, std::size_t step) {
    return builder.weld_vertex(
        {point.x * angles[step].cosine + 0.0, point.x * angles[step].sine + 0.0, point.y + rise * turns_at(step)});
  };
  const auto corner = [&](Vec2 point, Vec2 normal, double v, std::size_t step) {
    constexpr double full_turn = 2 * std::numbers::pi;
    Corner result{vertex(point, step), Vec2{turns_at(step), v}};
    const double backward = point.x > 0 ? normal.y * rise / (full_turn * point.x) : 0;
    const Vec2 level = turned_by({normal.x, -backward}, angles[step]);
    if (turn.is_round()) result.normal = Vec3{level.x, level.y, normal.y};
    return result;
  };
  each_side(profile, [&](const Side& side, double from, double to) {
    for (std::size_t step = 0; step < steps; ++step) {
      std::array quad{corner(side.from, side.from_normal, from, step),
                      corner(side.from, side.from_normal, from, step + 1),
                      corner(side.to, side.to_normal, to, step + 1), corner(side.to, side.to_normal, to, step)};
      // A quad is cut from its first corner. Starting at the inner one makes the top and the bottom sag alike.
      if (side.to.x < side.from.x) std::rotate(quad.begin(), quad.begin() + 3, quad.end());
      builder.add_face(quad);
    }
  });
  add_cap(builder, profile, true, [&](Vec2 point) { return vertex(point, 0); });
  add_cap(builder, profile, false, [&](Vec2 point) { return vertex(point, steps); });
  Mesh mesh = std::move(builder).finish();
  Bounds box;
  for (const Vec2& point : profile.points()) box.add(Vec3{point.x, point.y, 0});
  // A face sags below the true helix by less than the rise of one step.
  const bool are_turns_apart = turn.degrees < 360 || box.size().y < std::abs(rise) * (1 - 1 / segments);
  mesh.is_sound = !profile.touches_itself() && box.min.x > 0 && are_turns_apart;
  mesh.is_dense = true;
  return mesh;
}

}  // namespace sgen
