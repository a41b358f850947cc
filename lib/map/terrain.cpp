// The vertices of a terrain lie on a grid in the raster's own rows and columns, and each is laid into the model like a
// point of any map. So heights are never resampled into another coordinate system.

#include "map/terrain.hpp"

#include <fmt/format.h>

#include "base/cancellation_scope.hpp"
#include "base/limits.hpp"
#include "base/source.hpp"
#include "base/text.hpp"
#include "map/heights.hpp"
#include "mesh/builder.hpp"

namespace sgen {
namespace {

// The way from cells to metres near one place, where it is all but linear.
struct Linearised {
  Vec2 cell_at(Vec2 point) const {
    const Vec2 away = point - metres;
    return cell + Vec2{cross(away, along_column), cross(along_row, away)} * (1 / cross(along_row, along_column));
  }

  Vec2 cell, metres, along_row, along_column;
};

// Where vertices lie along one axis, in cells: at both ends, and at each `step` from `anchor` between them.
std::vector<double> stations_between(double low, double high, double anchor, double step) {
  std::vector<double> stations{low};
  const double clearance = std::min(step, 1.0) / 4;
  for (double i = std::ceil((low + clearance - anchor) / step); anchor + i * step <= high - clearance; ++i)
    stations.push_back(anchor + i * step);
  stations.push_back(high);
  return stations;
}

// `tops` holds rows of `columns` points, and the rows follow each other anticlockwise from their own direction.
Mesh solid_under(const std::vector<Vec3>& tops, std::size_t columns, double bottom) {
  const std::size_t rows = tops.size() / columns;
  MeshBuilder builder(MeshBuilder::Slivers::keep);
  for (const Vec3& top : tops) builder.add_vertex(top);
  const auto corner = [&](std::size_t x, std::size_t y) {
    const Vec3 along = tops[y * columns + std::min(x + 1, columns - 1)] - tops[y * columns + (x > 0 ? x - 1 : x)];
    const Vec3 across = tops[std::min(y + 1, rows - 1) * columns + x] - tops[(y > 0 ? y - 1 : y) * columns + x];
    const Vec2 uv{static_cast<double>(x) / static_cast<double>(columns - 1),
                  static_cast<double>(y) / static_cast<double>(rows - 1)};
    return Corner{static_cast<Index>(y * columns + x), uv, unit(cross(along, across))};
  };
  for (std::size_t y = 0; y + 1 < rows; ++y) {
    stop_if_cancelled();
    for (std::size_t x = 0; x + 1 < columns; ++x) {
      const std::array quad{corner(x, y), corner(x + 1, y), corner(x + 1, y + 1), corner(x, y + 1)};
      const auto drop = [&](std::size_t i) { return std::abs(tops[quad[i].vertex].z - tops[quad[i + 2].vertex].z); };
      // The more level diagonal follows a ridge or a valley, instead of cutting across it.
      const std::size_t first = drop(0) <= drop(1) ? 0 : 1;
      builder.add_face({quad[first], quad[first + 1], quad[first + 2]});
      builder.add_face({quad[first], quad[first + 2], quad[(first + 3) % 4]});
    }
  }
  std::vector<Index> rim;
  for (std::size_t x = 0; x + 1 < columns; ++x) rim.push_back(static_cast<Index>(x));
  for (std::size_t y = 1; y < rows; ++y) rim.push_back(static_cast<Index>(y * columns - 1));
  for (std::size_t i = 0, half = rim.size(); i < half; ++i) rim.push_back(static_cast<Index>(tops.size() - 1 - rim[i]));
  const auto below = [&](Vec3 top) { return builder.add_vertex({top.x, top.y, bottom}); };
  const Index middle = below((tops.front() + tops.back()) * 0.5);
  std::vector<Index> feet;
  for (const Index top : rim) feet.push_back(below(tops[top]));
  for (std::size_t i = 0; i < rim.size(); ++i) {
    const std::size_t next = (i + 1) % rim.size();
    builder.add_face({{feet[i]}, {feet[next]}, {rim[next]}, {rim[i]}});
    builder.add_face({{middle}, {feet[next]}, {feet[i]}});
  }
  Mesh mesh = std::move(builder).finish();
  mesh.finest = finest_feature(mesh);
  mesh.is_own_surface = true;
  return mesh;
}

class TerrainMaker {
 public:
  TerrainMaker(const MapFile& file, const Raster& raster, const MapOptions& options)
      : raster_(raster),
        name_(quoted_name(file.path.filename().string())),
        like_(options.like),
        frame_(file, options),
        system_(frame_.system_of_layer(file.layers[0])),
        size_{static_cast<double>(raster.columns), static_cast<double>(raster.rows)},
        high_(size_),
        near_(linearised_at(size_ * 0.5)) {}

  MapTerrain make(const TerrainOptions& sampling) {
    if (like_ != nullptr) find_map(sampling.margin);
    const Vec2 steps{step_for(sampling.cell, near_.along_row), step_for(sampling.cell, near_.along_column)};
    const Vec2 span = high_ - low_;
    if (const double count = (span.x / steps.x + 2) * (span.y / steps.y + 2); !(count <= max_terrain_vertices)) {
      throw Fault(
          fmt::format("this terrain would have {:.3g} vertices, and the limit is {}; give a larger cell, or like "
                      "and a margin",
                      count, with_commas(max_terrain_vertices)));
    }
    const std::vector<double> xs = stations_between(low_.x, high_.x, std::floor(size_.x / 2) + 0.5, steps.x);
    std::vector<double> ys = stations_between(low_.y, high_.y, std::floor(size_.y / 2) + 0.5, steps.y);
    if (cross(near_.along_row, near_.along_column) < 0) std::reverse(ys.begin(), ys.end());
    std::vector<Vec2> cells;
    for (const double y : ys) {
      for (const double x : xs) cells.push_back({x, y});
    }
    const std::vector<Vec2> places = in_metres(cells);
    const Heights heights = window();
    std::vector<Vec3> tops;
    double lowest = HUGE_VAL;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      tops.push_back({places[i].x, places[i].y, heights.at(cells[i] - low_)});
      lowest = std::min(lowest, tops.back().z);
    }
    const double thickness = std::ceil(length(places.back() - places.front()) / 200);
    return {solid_under(tops, xs.size(), std::floor(lowest) - thickness), frame_.center(), std::move(frame_.remarks)};
  }

 private:
  std::vector<Vec2> in_metres(std::vector<Vec2> cells) const {
    for (Vec2& cell : cells) cell = raster_.position(cell);
    frame_.to_metres(system_, cells);
    return cells;
  }

  Linearised linearised_at(Vec2 cell) const {
    // Several cells, since positions are rounded to a millimetre.
    const double reach = std::max(1.0, std::min({size_.x / 4, size_.y / 4, 32.0}));
    const std::vector<Vec2> at = in_metres({cell, cell + Vec2{reach, 0}, cell + Vec2{0, reach}});
    const Linearised near{cell, at[0], (at[1] - at[0]) * (1 / reach), (at[2] - at[0]) * (1 / reach)};
    if (!(std::abs(cross(near.along_row, near.along_column)) > 0))
      throw Fault(fmt::format("the cells of {} have no size on this map; check its coordinate system", name_));
    return near;
  }

  Vec2 within_raster(Vec2 cell) const { return {std::clamp(cell.x, 0.0, size_.x), std::clamp(cell.y, 0.0, size_.y)}; }

  Bounds cells_under(const Bounds& box) const {
    Bounds cells;
    for (const double x : {box.min.x, box.max.x}) {
      for (const double y : {box.min.y, box.max.y})
        cells.add(Vec3{near_.cell_at({x, y}).x, near_.cell_at({x, y}).y, 0});
    }
    return cells;
  }

  // Newton's method finds the cell that is nearest to the middle of the map.
  void find_map(std::optional<double> margin) {
    const Bounds map = frame_.extent(false);
    if (map.empty()) return;
    const Vec2 middle = seen_along(map.center(), 2);
    for (int step = 0; step < 6; ++step) {
      const Vec2 cell = within_raster(near_.cell_at(middle));
      if (length(cell - near_.cell) < 20) break;
      near_ = linearised_at(cell);
    }
    const Bounds under = cells_under(map), whole{{}, {size_.x, size_.y, 0}};
    const std::string other = quoted_name(like_->path.filename().string());
    if (!under.overlaps(whole)) {
      const double distance = length(in_metres({within_raster(near_.cell_at(middle))})[0] - middle);
      throw Fault(
          fmt::format("the raster {} misses the map {}, whose middle is {:.1f} km from it; check that both show "
                      "the same place, and name their coordinate systems",
                      name_, other, distance / 1000));
    }
    if (under.min.x < -1 || under.min.y < -1 || under.max.x > size_.x + 1 || under.max.y > size_.y + 1)
      frame_.remarks.hints.push_back(fmt::format("the raster covers only a part of {}", other));
    if (!margin) return;
    const Bounds wanted = cells_under(frame_.extent(true).widened(*margin));
    low_ = within_raster({std::ceil(wanted.min.x) - 1, std::ceil(wanted.min.y) - 1});
    high_ = within_raster({std::floor(wanted.max.x) + 1, std::floor(wanted.max.y) + 1});
  }

  // A step that is nearly whole is made so, and its vertices then keep the raster's very heights.
  static double step_for(std::optional<double> cell, Vec2 one_cell) {
    const double step = cell ? *cell / length(one_cell) : 1;
    return std::abs(step - std::round(step)) < 0.01 * step ? std::round(step) : step;
  }

  Heights window() const {
    const auto column = static_cast<std::size_t>(low_.x), row = static_cast<std::size_t>(low_.y);
    Heights heights{static_cast<std::size_t>(high_.x) - column, static_cast<std::size_t>(high_.y) - row};
    heights.values.reserve(heights.columns * heights.rows);
    for (std::size_t y = row; y < row + heights.rows; ++y) {
      const float* const first = raster_.heights.data() + y * raster_.columns + column;
      heights.values.insert(heights.values.end(), first, first + heights.columns);
    }
    if (!heights.fill_gaps()) throw Fault(fmt::format("the raster {} has no heights here, only gaps", name_));
    return heights;
  }

  const Raster& raster_;
  std::string name_;
  const MapFile* like_;
  MapFrame frame_;
  MapSystem system_;
  Vec2 size_;
  Vec2 low_, high_;  // the part that is wanted, in whole cells
  Linearised near_;
};

}  // namespace

MapTerrain terrain_of(const MapFile& file, const MapOptions& options, const TerrainOptions& sampling) {
  if (!file.raster) {
    throw Fault(fmt::format("{} has features and no heights; give terrain a GeoTIFF or an ASCII grid",
                            quoted_name(file.path.filename().string())));
  }
  return TerrainMaker(file, *file.raster, options).make(sampling);
}

}  // namespace sgen
