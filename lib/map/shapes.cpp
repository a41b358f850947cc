// Turns the features of a map into shapes. Each is laid out in metres, a polygon is repaired, and each gets a key for
// its random draws that does not depend on the other features.

#include "map/shapes.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <boost/container/small_vector.hpp>

#include "base/parallel.hpp"
#include "base/random.hpp"
#include "base/source.hpp"
#include "base/suggest.hpp"
#include "base/text.hpp"
#include "map/projection.hpp"
#include "outline/repair.hpp"

namespace sgen {
namespace {

// In metres. Maps are written to about a centimetre, and a line that is straight in degrees bends a little.
constexpr double tolerance = 1e-3;

std::string_view noun_for(FeatureKind kind) {
  return kind == FeatureKind::polygon ? "polygon" : kind == FeatureKind::line ? "line" : "point";
}

std::vector<const MapLayer*> chosen_layers(const MapFile& file, FeatureKind kind, const std::string& wanted) {
  std::vector<const MapLayer*> chosen;
  std::vector<std::string_view> names;
  std::vector<std::string> listed;
  // A layer of mixed collections, such as GDAL makes of OpenStreetMap's relations, gives way to one of this kind alone.
  const auto is_of_kind = [&](const Feature& one) { return one.has(kind); };
  const auto is_of_other = [&](const Feature& one) {
    return !one.polygons.empty() + !one.lines.empty() + !one.points.empty() > (one.has(kind) ? 1 : 0);
  };
  const auto fit_of = [&](const MapLayer& layer) {
    if (std::none_of(layer.features.begin(), layer.features.end(), is_of_kind)) return 0;
    return std::any_of(layer.features.begin(), layer.features.end(), is_of_other) ? 1 : 2;
  };
  int best_fit = 1;
  for (const MapLayer& layer : file.layers) best_fit = std::max(best_fit, fit_of(layer));
  for (const MapLayer& layer : file.layers) {
    const bool has_kind = fit_of(layer) == best_fit;
    if (wanted == "*" || wanted == layer.name || (wanted.empty() && (has_kind || file.layers.size() == 1)))
      chosen.push_back(&layer);
    if (layer.name.empty() || (wanted.empty() && !has_kind)) continue;
    names.emplace_back(layer.name);
    listed.push_back(quoted_name(layer.name));
  }
  const std::string name = quoted_name(file.path.filename().string());
  if (wanted.empty() && chosen.size() > 1) {
    throw Fault(fmt::format(R"({} has several layers of {}s: {}; choose one with layer = "name", or all with "*")",
                            name, noun_for(kind), fmt::join(listed, ", ")));
  }
  if (wanted.empty() || !chosen.empty()) return chosen;
  if (listed.empty())
    throw Fault(fmt::format("{} has no layers, so no {}; leave out layer", name, quoted_name(wanted)));
  throw Fault(fmt::format("{} has no layer {}, only {}{}", name, quoted_name(wanted), fmt::join(listed, ", "),
                          did_you_mean(wanted, names)));
}

// The same for either winding and any first point.
std::uint64_t key_of(Ring ring) {
  std::sort(ring.begin(), ring.end());
  ring.erase(std::unique(ring.begin(), ring.end()), ring.end());
  Address key;
  for (const Vec2& point : ring) key = key.numbered(point.x).numbered(point.y);
  return key.bits();
}

// The shapes of one feature.
class FeatureShapes {
 public:
  // `metres` starts with the feature's positions, in the order of `for_each_position`.
  void make(const Feature& feature, FeatureKind kind, const Vec2* metres) {
    feature_ = &feature;
    next_ = metres;
    for (std::size_t i = 0; kind == FeatureKind::polygon && i < feature.polygons.size(); ++i) add_polygon(i);
    for (std::size_t i = 0; kind == FeatureKind::line && i < feature.lines.size(); ++i) add_line(i);
    for (std::size_t i = 0; kind == FeatureKind::point && i < feature.points.size(); ++i, ++next_)
      shapes.push_back({{{{next_->x, next_->y, 0}}}, &feature, key(i, {feature.points[i]})});
  }

  boost::container::small_vector<MapShape, 1> shapes;
  bool is_repaired = false;
  bool is_lost = false;

 private:
  std::uint64_t key(std::size_t part, const Ring& positions) const {
    const bool has_own_id = !feature_->id.empty() && !feature_->shares_id;
    return has_own_id ? Address().named(feature_->id).child(part).bits() : key_of(positions);
  }

  void add_polygon(std::size_t part) {
    std::vector<Ring> rings = feature_->polygons[part];
    // Near the origin, where numbers have all their digits.
    const Vec2 start = rings.empty() || rings[0].empty() ? Vec2() : *next_;
    for (Ring& ring : rings) {
      for (Vec2& point : ring) point = *next_++ - start;
    }
    outline::Repaired repaired = outline::repair(std::move(rings), tolerance);
    if (!(outline::area_of(repaired.profile) > tolerance * tolerance)) {
      is_lost = true;
      return;
    }
    is_repaired = is_repaired || repaired.was_faulty;
    shapes.push_back({outline::lot_of(std::move(repaired.profile), {{start.x, start.y, 0}}), feature_,
                      key(part, feature_->polygons[part][0])});
  }

  void add_line(std::size_t part) {
    const std::span<const Vec2> points(next_, feature_->lines[part].size());
    next_ += points.size();
    std::vector<Vec2> path;
    for (const Vec2 point : points) {
      if (path.empty() || length(point - points[0] - path.back()) > tolerance) path.push_back(point - points[0]);
    }
    if (path.size() < 2) {
      is_lost = true;
      return;
    }
    shapes.push_back({{{{points[0].x, points[0].y, 0}}},
                      feature_,
                      key(part, feature_->lines[part]),
                      std::make_shared<const std::vector<Vec2>>(std::move(path))});
  }

  const Feature* feature_ = nullptr;
  const Vec2* next_ = nullptr;
};

// Counts the features that one thing happened to.
struct FeatureCount {
  void add(const Feature& feature) { first = count++ == 0 ? &feature : first; }

  void tell(std::vector<std::string>& remarks, std::string_view verb, const std::string& which) const {
    if (count > 0)
      remarks.push_back(
          fmt::format("{} {} {}, first {}", verb, counted(count, "feature"), which, description_of(*first)));
  }

  std::size_t count = 0;
  const Feature* first = nullptr;
};

class ShapeMaker {
 public:
  ShapeMaker(const MapFile& file, FeatureKind kind, const MapOptions& options)
      : file_(file), kind_(kind), frame_(file, options) {}

  void add(const MapLayer& layer) {
    std::vector<Vec2> positions;
    std::vector<std::pair<const Feature*, std::size_t>> wanted;  // with the start of its positions
    for (const Feature& feature : layer.features) {
      if (!feature.has(kind_)) {
        others_.add(feature);
        continue;
      }
      wanted.emplace_back(&feature, positions.size());
      for_each_position(feature, kind_, [&](Vec2 position) { positions.push_back(position); });
    }
    if (!positions.empty()) {
      const MapSystem system = frame_.system_of_layer(layer);
      is_in_degrees_ = system.units == MapSystem::Units::degrees;
      is_guessed_ = system.is_guessed;
      frame_.to_metres(system, positions);
    }
    std::vector<FeatureShapes> all(wanted.size());
    parallel_in_order(
        all.size(), [&](std::size_t i) { all[i].make(*wanted[i].first, kind_, positions.data() + wanted[i].second); });
    if (result_.shapes.empty()) result_.shapes.reserve(all.size());
    for (std::size_t i = 0; i < all.size(); ++i) {
      if (all[i].is_lost) lost_.add(*wanted[i].first);
      if (all[i].is_repaired) repaired_.add(*wanted[i].first);
      std::move(all[i].shapes.begin(), all[i].shapes.end(), std::back_inserter(result_.shapes));
    }
  }

  MapShapes finish() && {
    result_.center = frame_.center();
    MapRemarks &of_file = result_.of_file = std::move(frame_.remarks), &remarks = result_.remarks;
    of_file.warnings.insert(of_file.warnings.end(), file_.warnings.begin(), file_.warnings.end());
    of_file.hints.insert(of_file.hints.end(), file_.hints.begin(), file_.hints.end());
    lost_.tell(remarks.warnings, "skipped",
               kind_ == FeatureKind::line ? "with a line that has no length"
                                          : "with a ring that has no area or crosses itself past mending");
    repaired_.tell(remarks.warnings, "repaired", "with a ring that crosses itself or lies outside");
    tell_of_other_kinds();
    tell_of_coordinates(remarks);
    return std::move(result_);
  }

 private:
  // A GeoJSON file of footprints seldom has anything else on purpose. Otherwise it is usual to pick one kind out.
  void tell_of_other_kinds() {
    if (file_.is_geojson && kind_ == FeatureKind::polygon) {
      const bool has_kind = others_.count > 0 && !others_.first->kind.empty();
      others_.tell(result_.of_other_kinds, "skipped",
                   fmt::format("with no {}{}", noun_for(kind_), has_kind ? ", such as a " + others_.first->kind : ""));
    } else if (result_.shapes.empty()) {
      result_.of_other_kinds.push_back(fmt::format("there are no {}s", noun_for(kind_)));
    }
  }

  void tell_of_coordinates(MapRemarks& remarks) const {
    if (file_.looks_swapped && is_in_degrees_) {
      remarks.warnings.emplace_back(
          "corners are square only with latitude and longitude swapped, so check that positions are [longitude, "
          "latitude]");
    }
    double reach = 0;
    std::size_t huge = 0;
    for (const MapShape& shape : result_.shapes) {
      const double width = length(shape.lot.scope.axes[0]);
      reach = std::max(reach, length(shape.lot.scope.origin) + width / 2);
      huge += (shape.path ? length((*shape.path)[1]) : width) > 10'000 ? 1 : 0;
    }
    const bool is_too_far = frame_.is_projected() && reach > Projection::true_reach;
    if (is_too_far) {
      remarks.warnings.push_back(fmt::format(
          "the map reaches {:.0f} km from its centre, where lengths are no longer true; check center", reach / 1000));
    }
    if (is_in_degrees_ && is_guessed_ && (is_too_far || 2 * huge > result_.shapes.size())) {
      remarks.hints.emplace_back(
          R"(as degrees, these coordinates span tens of kilometres or more; if they are metres, give crs = "local")");
    }
  }

  const MapFile& file_;
  FeatureKind kind_;
  MapFrame frame_;
  bool is_in_degrees_ = false, is_guessed_ = false;
  FeatureCount others_, lost_, repaired_;
  MapShapes result_;
};

}  // namespace

MapShapes shapes_of(const MapFile& file, FeatureKind kind, const MapOptions& options) {
  if (file.raster) {
    throw Fault(fmt::format("{} is a raster, which has no {}s; use it with terrain",
                            quoted_name(file.path.filename().string()), noun_for(kind)));
  }
  ShapeMaker maker(file, kind, options);
  for (const MapLayer* layer : chosen_layers(file, kind, options.layer)) maker.add(*layer);
  return std::move(maker).finish();
}

}  // namespace sgen
