#include "map/system.hpp"

#include <fmt/format.h>

#include <set>

#include "base/limits.hpp"
#include "base/source.hpp"
#include "base/text.hpp"
#include "map/modules.hpp"
#include "map/projection.hpp"

namespace sgen {
namespace {

using Units = MapSystem::Units;

// These agree with WGS 84 to a metre or two, and are common enough to be known without loading PROJ.
bool names_plain_degrees(const std::string& system) {
  static const std::set<std::string> codes{"4326", "4258", "4269", "4283", "4979", "6318", "6668", "7844"};
  const std::string name = lower_case(system);
  if (name.find_first_of("[=") != std::string::npos) return false;
  return name.find("crs8") != std::string::npos || name.ends_with("wgs84") ||
         codes.contains(name.substr(name.find_last_not_of("0123456789") + 1));
}

// Well-known text is cut short, since its start is enough to recognise it.
std::string shown_name(const std::string& system) { return quoted_name(printable(system)); }

template <class Call>
auto with_proj(const std::string& system, const Call& call) {
  const GdalModule& module = gdal_module("the coordinate system " + shown_name(system));
  try {
    return call(module);
  } catch (const std::runtime_error& error) {
    throw Fault(fmt::format("in the coordinate system {}: {}", shown_name(system), error.what()));
  }
}

Bounds extent_in(const MapFile& file, const MapLayer& layer) {
  if (!file.raster) return extent_of(layer);
  Bounds box;
  for (const double x : {0.5, static_cast<double>(file.raster->columns) - 0.5}) {
    for (const double y : {0.5, static_cast<double>(file.raster->rows) - 0.5})
      box.add(Vec3{file.raster->position({x, y}).x, file.raster->position({x, y}).y, 0});
  }
  return box;
}

bool fits_degrees(const Bounds& box, double most_longitude) {
  return std::max(-box.min.x, box.max.x) <= most_longitude && std::max(-box.min.y, box.max.y) <= 90;
}

// Whether a step of one unit is a metre to within half a percent in any direction, and the axes are not mirrored.
// It gives nothing where the point is beyond what the system can describe.
std::optional<bool> is_true_at(const std::string& system, Vec2 point) {
  std::array points{point, point + Vec2{1, 0}, point + Vec2{0, 1}};
  with_proj(system, [&](const GdalModule& module) { module.convert(system, "", points); });
  if (!std::isfinite(length(points[0]))) return std::nullopt;
  if (!std::isfinite(length(points[1]) + length(points[2]))) return false;
  const Projection projection(points[0]);
  const Vec2 x = projection(points[1]), y = projection(points[2]);
  // The singular values of the matrix (x, y) are the sum and the difference of these two.
  const double turning = length(Vec2{x.x + y.y, x.y - y.x}) / 2, mirroring = length(Vec2{x.x - y.y, x.y + y.x}) / 2;
  return std::abs(turning - 1) + mirroring <= 0.005;
}

class SystemFinder {
 public:
  SystemFinder(const MapFile& file, const MapLayer& layer, const std::string& crs, MapRemarks& remarks)
      : file_(file),
        name_(crs.empty() ? layer.system : crs),
        is_given_(!crs.empty()),
        box_(extent_in(file, layer)),
        remarks_(remarks) {}

  MapSystem find() const {
    if (is_given_ && name_ == "local") return {};
    if (name_.empty()) return guessed();
    if (names_plain_degrees(name_)) return in_degrees(std::string(wgs84));
    // PROJ would take a plain name for the nearest one that it knows.
    const bool is_formal = name_.find_first_of(":[=") != std::string::npos;
    const auto [kind, metres_in_unit] =
        is_formal ? with_proj(name_, [&](const GdalModule& module) { return module.describe(name_); })
                  : GdalModule::SystemFacts();
    if (kind == GdalModule::SystemKind::unknown) return as_metres("is unknown");
    if (kind == GdalModule::SystemKind::local) return {.metres_in_unit = metres_in_unit};
    if (kind == GdalModule::SystemKind::degrees) return in_degrees(name_);
    const std::optional<bool> is_true = box_.empty() ? true : is_true_at(name_, seen_along(box_.center(), 2));
    if (!is_true) return as_metres("does not reach as far as the map's coordinates");
    return {*is_true ? Units::grid : Units::other, name_};
  }

 private:
  void refuse_if_swapped() const {
    if (file_.swapped_error) throw Error(*file_.swapped_error);
  }

  MapSystem guessed() const {
    refuse_if_swapped();
    // No raster of heights has cells of a tenth of a degree.
    const bool is_in_degrees = fits_degrees(box_, 180) && (!file_.raster || length(file_.raster->along_row) < 0.1);
    if (!file_.warning_without_system.empty()) {
      remarks_.warnings.push_back(fmt::format(R"({}, so the coordinates are taken for {}; name their system with crs)",
                                              file_.warning_without_system, is_in_degrees ? "degrees" : "metres"));
    }
    return is_in_degrees ? MapSystem{Units::degrees, std::string(wgs84), 1, true} : MapSystem{.is_guessed = true};
  }

  MapSystem in_degrees(std::string definition) const {
    refuse_if_swapped();
    if (fits_degrees(box_, file_.is_geojson ? 180 : 360)) return {Units::degrees, std::move(definition)};
    return as_metres("has degrees, but the map's coordinates are too large for that");
  }

  // A GeoJSON file may name any unknown system in order to say that it is in metres.
  MapSystem as_metres(std::string_view fault) const {
    const std::string cause = fmt::format("the coordinate system {} {}", shown_name(name_), fault);
    constexpr std::string_view remedy = R"(give a code, as in crs = "EPSG:2263", or crs = "local" for plain metres)";
    if (is_given_ || !file_.is_geojson)
      throw Fault(fmt::format("in {}: {}; {}", quoted_name(file_.path.filename().string()), cause, remedy));
    remarks_.hints.push_back(fmt::format("{}, so it is taken for metres; {}", cause, remedy));
    return {};
  }

  const MapFile& file_;
  const std::string& name_;
  bool is_given_;
  Bounds box_;
  MapRemarks& remarks_;
};

}  // namespace

MapSystem system_of(const MapFile& file, const MapLayer& layer, const std::string& crs, MapRemarks& remarks) {
  return SystemFinder(file, layer, crs, remarks).find();
}

void convert_points(const MapSystem& from, const MapSystem* to, std::span<Vec2> points) {
  with_proj(from.definition, [&](const GdalModule& module) {
    module.convert(from.definition, to != nullptr ? to->definition : "", points);
  });
  const double steps = to != nullptr && to->units == Units::grid ? 1e3 : 1e8;
  for (Vec2& point : points) {
    if (!(length(point) <= max_map_coordinate)) {
      throw Fault(
          fmt::format("a position lies beyond the reach of the coordinate system {}; check crs, like and center",
                      shown_name(to != nullptr ? to->definition : from.definition)));
    }
    point = {std::round(point.x * steps) / steps, std::round(point.y * steps) / steps};
  }
}

}  // namespace sgen
