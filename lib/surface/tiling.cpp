#include "surface/tiling.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/cancellation_scope.hpp"
#include "base/limits.hpp"
#include "base/source.hpp"
#include "surface/bend.hpp"
#include "surface/point_drift.hpp"

namespace sgen::surface {
namespace {

// Counted in faces before bending, which multiplies them.
constexpr std::size_t most_remembered = 200'000;

// Each bent tiling cuts the faces of those within it again, so their nesting is limited.
constexpr std::size_t most_nested = 8;

// Rounds away the last ten bits, in which equal things in different cells differ.
Vec3 steadied(Vec3 v, double size) {
  const int places = 42 - (size > 0 ? std::ilogb(size) : 0);
  const auto rounded = [&](double x) { return std::ldexp(std::nearbyint(std::ldexp(x, places)), -places) + 0.0; };
  return {rounded(v.x), rounded(v.y), rounded(v.z)};
}

Transform in_unit_space(const Transform& lot, const Transform& flat) {
  Transform inner = Transform{{}, lot.axes}.inverse() * Transform{flat.origin - lot.origin, flat.axes};
  inner.origin = steadied(inner.origin, std::max(1.0, largest_component(inner.origin)));
  for (Vec3& axis : inner.axes) axis = steadied(axis, largest_component(axis));
  return inner;
}

// The 8 or 12 corners of a block, as `place` gives them for a corner of the outline and a height of 0 or 1.
template <class Place>
std::vector<Vec3> lattice_points(const Block& block, const Place& place) {
  std::vector<Vec3> points;
  for (const Vec2& corner : block.corners()) points.insert(points.end(), {place(corner, 0), place(corner, 1)});
  return points;
}

std::vector<Vec3> points_of_lot(const Block& block, const Transform& lot) {
  return lattice_points(block, [&](Vec2 corner, double z) { return lot.point({corner.x, corner.y, z}); });
}

std::vector<Vec3> points_of_shell(const Block& block, double thickness) {
  return lattice_points(block, [&](Vec2 corner, double z) { return block.post_at(corner).at(z * thickness); });
}

}  // namespace

Tiling::Tiling(Shell shell, Fit fit, std::optional<double> thickness, std::optional<double> width, bool unrolls)
    : shell_(std::move(shell)), fit_(fit), unrolls_(unrolls) {
  const std::size_t kinds = shell_.kinds();
  Vec2 mean;
  for (std::size_t kind = 0; kind < kinds; ++kind) {
    const Vec2 size = shell_.block(shell_.first_of(kind)).size;
    if (!(std::min(size.x, size.y) > 1e-12 * std::max({size.x, size.y, 1e-6}))) {
      throw Fault(fmt::format("cell {} of this tiling has no area; check the surface there", shell_.first_of(kind)));
    }
    mean = mean + size * (1 / static_cast<double>(kinds));
  }
  thickness_ = thickness.value_or(width.value_or(mean.x) / 4);
  if (thickness_ > max_coordinate || thickness_ < 1 / max_coordinate) {
    throw Fault("this thickness is too large or too small to be written");
  }
  const double standard_width = width.value_or(mean.x) * shell_.widening;
  standard_size_ = {standard_width, standard_width * mean.y / mean.x, thickness_};
  for (std::size_t kind = 0; kind < kinds; ++kind) {
    stop_if_cancelled();
    lots_.push_back(lot_of(shell_.block(shell_.first_of(kind)), mean));
  }
  gap_ = measure_gap();
}

Transform Tiling::lot_of(const Block& block, Vec2 mean_size) const {
  const auto across = [&](Vec2 half) { return block.post_at(half).foot - block.post_at(half * -1).foot; };
  const Post middle = block.post_at({});
  if (shell_.is_flat && fit_ == Fit::exact) {
    return {middle.foot, {across({0.5, 0}), across({0, 0.5}), middle.outward * thickness_}};
  }
  // Short chords, since a cell may go all the way round.
  const Vec3 x = across({0.125, 0}), normal = unit(middle.outward, unit(cross(x, across({0, 0.125}))));
  const Transform frame = Transform{middle.foot, {x, cross(normal, x), normal}}.squared_up();
  const bool keeps_size = fit_ == Fit::exact || block.has_own_proportions || shell_.alike > 1;
  const Vec2 size =
      keeps_size ? block.size : mean_size * std::sqrt(block.size.x * block.size.y / (mean_size.x * mean_size.y));
  const Transform lot = frame.scaled({size.x, size.y, thickness_});
  if (fit_ != Fit::cpd) return lot;

  // The corners of a cell are symmetric, so a blind start could turn the motif around. The drift therefore starts from
  // the cell's own frame, with Gaussians whose variance is the remaining error.
  const std::vector<Vec3> source = points_of_lot(block, lot), target = points_of_shell(block, thickness_);
  double misfit = 0;
  for (std::size_t i = 0; i < source.size(); ++i) misfit += dot(source[i] - target[i], source[i] - target[i]);
  const Transform drifted =
      misfit > 0 ? coherent_point_drift(source, target, misfit / 3 / static_cast<double>(source.size())) * lot : lot;
  // If one block is a whole ring, its corners coincide and the fit collapses. The plain lot is used then.
  return drifted.determinant() > 1e-9 * lot.determinant() ? drifted : lot;
}

double Tiling::measure_gap() const {
  struct Meeting {
    std::uint64_t name;
    Vec3 low, high;
    double width;
  };
  std::vector<Meeting> meetings;
  double noise = 0;
  for (std::size_t cell = 0; cell < shell_.count; ++cell) {
    // Three cells of a kind show every way in which two of them meet.
    if (cell % shell_.alike >= 3) continue;
    const Block block = shell_.block(cell);
    const std::vector<Vec3> points =
        bends() ? points_of_shell(block, thickness_) : points_of_lot(block, lots_[block.kind]);
    for (std::size_t i = 0; i < block.names.size(); ++i) {
      meetings.push_back(
          {block.names[i], block.turn.point(points[2 * i]), block.turn.point(points[2 * i + 1]), block.size.x});
      noise = std::max(noise, 1e-12 * largest_component(meetings.back().high));
    }
  }
  std::sort(meetings.begin(), meetings.end(), [](const Meeting& a, const Meeting& b) { return a.name < b.name; });
  double gap = 0;
  for (auto a = meetings.begin(); a != meetings.end(); ++a) {
    stop_if_cancelled();
    for (auto b = a + 1; b != meetings.end() && b->name == a->name; ++b) {
      const double distance = std::max(length(a->low - b->low), length(a->high - b->high));
      if (distance > noise) gap = std::max(gap, 2 * distance / (a->width + b->width));
    }
  }
  return gap;
}

std::shared_ptr<Tiling::Bent> Tiling::entry_for(const Likeness& likeness,
                                                const std::shared_ptr<const Mesh>& flat) const {
  auto fresh = std::make_shared<Bent>();
  fresh->flat = flat;
  if (shell_.alike == 1 || unrolls_) return fresh;
  const std::lock_guard lock(mutex_);
  if (remembered_faces_ > most_remembered) {
    bent_.clear();
    remembered_faces_ = 0;
  }
  const auto [entry, is_new] = bent_.try_emplace(likeness, fresh);
  if (is_new) remembered_faces_ += flat->face_count;
  return entry->second;
}

Cell::Cell(std::shared_ptr<const Tiling> tiling, std::size_t index, const Transform& frame,
           std::shared_ptr<const Cell> outer)
    : tiling_(std::move(tiling)),
      block_(tiling_->shell_.block(index)),
      to_world_(frame * block_.turn),
      lot_(to_world_ * tiling_->lots_[block_.kind]),
      outer_(outer && outer->bends() ? std::move(outer) : nullptr) {
  std::size_t depth = 0;
  for (const Cell* cell = this; cell != nullptr; cell = cell->outer_.get()) ++depth;
  if (depth <= most_nested) return;
  throw Fault(
      fmt::format(R"(more than {} bent tilings stand within each other here; end the recursion, or use fit = "rigid")",
                  most_nested));
}

Fitted Cell::fit(Fitted flat) const {
  if (tiling_->bends()) {
    // The result depends on these alone, so it is the same whichever cell of a kind comes first.
    const Transform inner = in_unit_space(lot_, flat.transform);
    const Paint& paint = flat.paint;
    std::array<double, 18> numbers{paint.uv_offset.x,
                                   paint.uv_offset.y,
                                   paint.uv_scale.x,
                                   paint.uv_scale.y,
                                   paint.is_projected ? 1.0 : 0.0,
                                   paint.keeps_own ? 1.0 : 0.0};
    for (std::size_t i = 0; i < 12; ++i) numbers[6 + i] = (i < 9 ? inner.axes[i / 3] : inner.origin)[i % 3];
    const std::shared_ptr<Tiling::Bent> entry =
        tiling_->entry_for({block_.kind, numbers, flat.mesh.get(), paint.material, paint.layout}, flat.mesh);
    {
      const std::lock_guard lock(entry->mutex);
      if (!entry->mesh)
        entry->mesh = std::make_shared<Mesh>(
            bent({flat.mesh.get(), standard_lot() * inner, paint}, inner, block_, tiling_->thickness_));
    }
    flat = {entry->mesh, to_world_, {.keeps_own = true, .source = paint.source}};
  }
  return outer_ ? outer_->fit(std::move(flat)) : flat;
}

Transform Cell::fit(const Transform& frame) const {
  Transform fitted = frame;
  if (tiling_->bends()) {
    const auto laid = [&, to_unit = lot_.inverse()](Vec3 point) {
      const Vec3 unit = to_unit.point(point);
      return to_world_.point(block_.post_at({unit.x, unit.y}).at(unit.z * tiling_->thickness_));
    };
    for (Vec3& axis : fitted.axes) {
      const Vec3 step = axis * (1e-3 * block_.size.x);
      axis = laid(frame.origin + step) - laid(frame.origin - step);
    }
    fitted = Transform{laid(frame.origin), fitted.axes}.squared_up();
  }
  return outer_ ? outer_->fit(fitted) : fitted;
}

Transform Cell::standard_lot() const {
  Transform lot = Transform{{}, {{{1, 0, 0}, {0, 0, 1}, {0, -1, 0}}}}.scaled(tiling_->standard_size_);
  if (tiling_->unrolls_) lot.origin = lot.vector({block_.unrolled.x, block_.unrolled.y, 0});
  return lot;
}

Transform Cell::in_standard_lot(const Transform& flat) const { return standard_lot() * in_unit_space(lot_, flat); }

Transform Cell::from_standard_lot(const Transform& standard) const {
  return lot_ * standard_lot().inverse() * standard;
}

}  // namespace sgen::surface
