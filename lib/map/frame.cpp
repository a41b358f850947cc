#include "map/frame.hpp"

#include <fmt/format.h>

#include "base/limits.hpp"
#include "base/parallel.hpp"
#include "base/source.hpp"
#include "base/text.hpp"
#include "map/projection.hpp"

namespace sgen {
namespace {

// The first of those with polygons, or else with lines.
const MapLayer& leading_layer_of(const MapFile& file) {
  const auto rank = [](const MapLayer& layer) { return std::pair(leading_kind(layer), layer.features.empty()); };
  return *std::min_element(file.layers.begin(), file.layers.end(),
                           [&](const MapLayer& a, const MapLayer& b) { return rank(a) < rank(b); });
}

// A town may lie across the date line.
void add_position(Bounds& box, Vec2 point, bool is_in_degrees) {
  if (is_in_degrees && !box.empty()) point.x -= 360 * std::round((point.x - box.center().x) / 360);
  box.add(Vec3{point.x, point.y, 0});
}

// It covers all layers that are like the leading one, so that the choice of a layer does not move the centre.
Bounds box_of_data(const MapFile& file, const MapLayer& leading, bool is_in_degrees) {
  Bounds box;
  const auto add = [&](Vec2 point) { add_position(box, point, is_in_degrees); };
  if (const std::optional<Raster>& raster = file.raster) {
    const Vec2 size{static_cast<double>(raster->columns), static_cast<double>(raster->rows)};
    for (const Vec2 cell : {Vec2(), Vec2{size.x, 0}, Vec2{0, size.y}, size}) add(raster->position(cell));
  }
  const FeatureKind kind = leading_kind(leading);
  for (const MapLayer& layer : file.layers) {
    for (std::size_t i = 0; i < layer.features.size() && layer.system == leading.system; ++i) {
      if (kind != FeatureKind::polygon) for_each_position(layer.features[i], kind, add);
      for (const std::vector<Ring>& polygon : layer.features[i].polygons) {
        if (!polygon.empty()) std::for_each(polygon[0].begin(), polygon[0].end(), add);
      }
    }
  }
  return box;
}

}  // namespace

MapFrame::MapFrame(const MapFile& file, const MapOptions& options) : file_(file), options_(options) {
  const MapFile& model = options.like != nullptr ? *options.like : file;
  leading_layer_ = &leading_layer_of(model);
  // What is doubtful about another file is said where that file is used.
  MapRemarks of_other;
  const bool is_own = &model == &file;
  system_ = system_of(model, *leading_layer_, is_own ? options.crs : "", is_own ? remarks : of_other);
  is_crs_for_like_ =
      !is_own && !options.crs.empty() && system_.is_guessed && (!system_.is_on_earth() || options.crs == "local");
  if (is_crs_for_like_) system_ = system_of(model, *leading_layer_, options.crs, of_other);

  const bool is_in_degrees = system_.units == MapSystem::Units::degrees;
  box_ = box_of_data(model, *leading_layer_, is_in_degrees);
  Vec2 middle = box_.empty() ? Vec2() : seen_along(box_.center(), 2);
  if (is_in_degrees) middle.x = std::remainder(middle.x, 360);
  center_degrees_ = center_ = options.center.value_or(middle);
  const Vec2 most = is_in_degrees ? Vec2{360, 90} : Vec2{max_map_coordinate, max_map_coordinate};
  if (std::abs(center_.x) > most.x || std::abs(center_.y) > most.y) {
    throw Fault(
        fmt::format("this center is nowhere on the map; give it as the file has its positions, such as [{}, {}]",
                    middle.x, middle.y));
  }
  if (system_.units == MapSystem::Units::other) convert_points(system_, nullptr, {&center_degrees_, 1});
}

MapSystem MapFrame::system_of_layer(const MapLayer& layer) {
  if (&layer == leading_layer_) return system_;
  const std::string crs = is_crs_for_like_ && !layer.system.empty() ? "" : options_.crs;
  MapSystem own = system_of(file_, layer, crs, remarks);
  // A file that names no system is most likely in that of the map which it goes with.
  if (own.is_guessed && !own.is_on_earth() && system_.units != MapSystem::Units::degrees) return system_;
  if (own.is_on_earth() == system_.is_on_earth()) return own;
  if (own.units == MapSystem::Units::grid && system_.units == MapSystem::Units::grid) return own;
  const MapFile& other = options_.like != nullptr ? *options_.like : file_;
  throw Fault(
      fmt::format("{} does not say where on the earth it lies, so the maps cannot be lined up; name its "
                  "coordinate system in the file, or with crs",
                  quoted_name((own.is_on_earth() ? other : file_).path.filename().string())));
}

void MapFrame::to_metres(const MapSystem& system, std::span<Vec2> points) const {
  if (system.is_on_earth() && system_.is_on_earth() && system.definition != system_.definition)
    convert_points(system, &system_, points);
  if (!is_projected()) {
    const Vec2 center = center_ * system_.metres_in_unit;
    for (Vec2& point : points) point = point * system.metres_in_unit - center;
    return;
  }
  if (system_.units == MapSystem::Units::other) convert_points(system_, nullptr, points);
  const Projection projection(center_degrees_);
  Blocks(points.size(), 4096).each([&](std::size_t /*block*/, std::size_t i) { points[i] = projection(points[i]); });
}

Bounds MapFrame::extent(bool takes_all_kinds) const {
  Bounds data = box_;
  const auto add = [&](Vec2 point) { add_position(data, point, system_.units == MapSystem::Units::degrees); };
  for (const MapLayer& layer : (options_.like != nullptr ? *options_.like : file_).layers) {
    for (std::size_t i = 0; takes_all_kinds && layer.system == leading_layer_->system && i < layer.features.size();
         ++i) {
      for_each_position(layer.features[i], FeatureKind::line, add);
      for_each_position(layer.features[i], FeatureKind::point, add);
    }
  }
  if (data.empty()) return {};
  std::array<Vec2, 4> corners{
      {{data.min.x, data.min.y}, {data.max.x, data.min.y}, {data.min.x, data.max.y}, {data.max.x, data.max.y}}};
  to_metres(system_, corners);
  Bounds box;
  for (const Vec2 corner : corners) box.add(Vec3{corner.x, corner.y, 0});
  return box;
}

MapCenter MapFrame::center() const {
  if (!system_.is_on_earth()) return {center_};
  Vec2 degrees = center_;
  const MapSystem world{MapSystem::Units::degrees, std::string(wgs84)};
  try {
    if (system_.definition != wgs84) convert_points(system_, &world, {&degrees, 1});
  } catch (const Fault&) {
    return {center_};  // A grid serves even with a centre that is far outside it.
  }
  return {center_, degrees};
}

}  // namespace sgen
