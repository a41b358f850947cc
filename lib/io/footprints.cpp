// Turns the features of a map into lots. Each polygon is projected to metres and repaired, and gets a key for its
// random draws that does not depend on the other features.

#include "io/footprints.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <unordered_map>

#include "base/parallel.hpp"
#include "base/random.hpp"
#include "base/source.hpp"
#include "base/text.hpp"
#include "outline/projection.hpp"
#include "outline/repair.hpp"

namespace sgen {
namespace {

// In metres. Maps are written to about a centimetre, and a line that is straight in degrees bends a little.
constexpr double tolerance = 1e-3;

Vec2 middle_of(const GeoFile& file) {
  Bounds box;
  for (const Feature& feature : file.features) {
    for (const std::vector<Ring>& polygon : feature.polygons) {
      for (Vec2 point : polygon.empty() ? Ring() : polygon[0]) {
        // A town may lie across the date line.
        if (file.is_in_degrees && !box.empty()) point.x -= 360 * std::round((point.x - box.center().x) / 360);
        box.add(Vec3{point.x, point.y, 0});
      }
    }
  }
  if (box.empty()) return {};
  return {file.is_in_degrees ? std::remainder(box.center().x, 360) : box.center().x, box.center().y};
}

// The same for either winding and any first point.
std::uint64_t key_of(Ring ring) {
  std::sort(ring.begin(), ring.end());
  ring.erase(std::unique(ring.begin(), ring.end()), ring.end());
  Address key;
  for (const Vec2& point : ring) key = key.numbered(point.x).numbered(point.y);
  return key.bits();
}

struct Worked {
  std::vector<Footprints::Footprint> lots;
  bool is_repaired = false;
  bool is_lost = false;
};

template <class ToMetres>
Worked work(const Feature& feature, bool has_own_id, const ToMetres& to_metres) {
  Worked worked;
  for (std::size_t part = 0; part < feature.polygons.size(); ++part) {
    const std::vector<Ring>& rings = feature.polygons[part];
    // Near the origin, where numbers have all their digits.
    const Vec2 start = rings.empty() || rings[0].empty() ? Vec2() : to_metres(rings[0][0]);
    outline::Repaired repaired = outline::repair(
        outline::mapped({rings}, [&](Vec2 point) { return to_metres(point) - start; }).rings, tolerance);
    if (!(outline::area_of(repaired.profile) > tolerance * tolerance)) {
      worked.is_lost = true;
      continue;
    }
    worked.is_repaired = worked.is_repaired || repaired.was_faulty;
    worked.lots.push_back({outline::lot_of(std::move(repaired.profile), {{start.x, start.y, 0}}), &feature,
                           has_own_id ? Address().named(feature.id).child(part).bits() : key_of(rings[0])});
  }
  return worked;
}

// Counts the features that one thing happened to.
struct FeatureCount {
  void add(const Feature& feature) { first = count++ == 0 ? &feature : first; }

  void tell(std::vector<std::string>& remarks, std::string_view verb, const std::string& which) const {
    if (count > 0)
      remarks.push_back(
          fmt::format("{} {} {}, first {}", verb, counted(count, "feature"), which, first->description()));
  }

  std::size_t count = 0;
  const Feature* first = nullptr;
};

}  // namespace

Footprints footprints_of(const GeoFile& file, std::optional<Vec2> center) {
  Footprints result{.center = center ? *center : middle_of(file)};
  const Vec2 most = file.is_in_degrees ? Vec2{360, 90} : Vec2{1e12, 1e12};
  if (std::abs(result.center.x) > most.x || std::abs(result.center.y) > most.y) {
    throw Fault(
        fmt::format("this center is nowhere on the map; give it as the file has its positions, such as [{}, {}]",
                    middle_of(file).x, middle_of(file).y));
  }
  std::unordered_map<std::string_view, std::size_t> uses_of_id;
  for (const Feature& feature : file.features) ++uses_of_id[feature.id];
  const outline::Projection projection(file.is_in_degrees ? result.center : Vec2());
  std::vector<Worked> all(file.features.size());
  parallel_in_order(all.size(), [&](std::size_t i) {
    const Feature& feature = file.features[i];
    all[i] = work(feature, !feature.id.empty() && uses_of_id.at(feature.id) == 1,
                  [&](Vec2 point) { return file.is_in_degrees ? projection(point) : point - result.center; });
  });

  FeatureCount others, lost, repaired;
  double reach = 0;
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (file.features[i].polygons.empty()) others.add(file.features[i]);
    if (all[i].is_lost) lost.add(file.features[i]);
    if (all[i].is_repaired) repaired.add(file.features[i]);
    for (Footprints::Footprint& footprint : all[i].lots) {
      reach = std::max(reach, length(footprint.lot.scope.origin) + length(footprint.lot.scope.axes[0]) / 2);
      result.lots.push_back(std::move(footprint));
    }
  }
  std::vector<std::string> remarks;
  const bool has_kind = others.count > 0 && !others.first->kind.empty();
  others.tell(remarks, "skipped",
              has_kind ? fmt::format("with no polygon, such as a {}", others.first->kind) : "with no polygon");
  lost.tell(remarks, "skipped", "with a ring that has no area or crosses itself past mending");
  repaired.tell(remarks, "repaired", "with a ring that crosses itself or lies outside");
  if (file.looks_swapped)
    remarks.emplace_back(
        "corners are square only with latitude and longitude swapped, so check that positions are [longitude, "
        "latitude]");
  if (file.is_in_degrees && reach > outline::Projection::true_reach) {
    remarks.push_back(
        fmt::format("the map reaches {:.0f} km from its centre, where lengths are no longer true; check center, or if "
                    "these are metres, name their system in \"crs\"",
                    reach / 1000));
  }
  if (!remarks.empty())
    result.warning = fmt::format("in {}: {}", quoted_name(file.path.filename().string()), fmt::join(remarks, "; "));
  return result;
}

}  // namespace sgen
