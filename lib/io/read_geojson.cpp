// Reads the polygons and properties of a GeoJSON file. It also judges whether the coordinates are degrees or metres,
// and whether latitude and longitude were swapped, which shows in buildings whose corners are no longer right angles.

#include "io/read_geojson.hpp"

#include <fmt/format.h>

#include <set>

#include "base/angles.hpp"
#include "base/files.hpp"
#include "base/json_document.hpp"
#include "base/limits.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"

namespace sgen {
namespace {

using Text = std::string_view;

std::optional<Feature::Property> property_in(JsonValue value) {
  const Text text = value.text();
  if (text.starts_with('"')) return value.string();
  if (text == "true" || text == "false") return text == "true";
  if (const std::optional<double> number = parse_number(text)) return *number;
  return std::nullopt;
}

// A name of a system counts as projected unless it is one of those that have degrees.
bool names_projection(JsonValue crs) {
  std::string name = lower_case(crs["properties"]["name"].string());
  if (name.empty()) name = crs["properties"]["code"].text();
  std::erase(name, '"');
  const double code = parse_number(Text(name).substr(name.find_last_not_of("0123456789") + 1)).value_or(0);
  const bool is_geographic = name.find("crs8") != std::string::npos || name.ends_with("wgs84") ||
                             (code >= 4000 && code < 5000) || code == 6318 || code == 6668 || code == 7844;
  return !name.empty() && !is_geographic;
}

[[noreturn]] void refuse_value(JsonValue value, Text wanted) {
  value.place().fail(fmt::format("this file is not GeoJSON: here it needs {}", wanted));
}

std::vector<JsonValue> list_in(JsonValue value, Text wanted) {
  if (!value.text().starts_with('[')) refuse_value(value, wanted);
  return value.items();
}

Vec2 position_in(JsonValue value) {
  constexpr Text wanted = "a position such as [11.57, 48.14]";
  const std::vector<JsonValue> numbers = list_in(value, wanted);
  if (numbers.size() < 2) refuse_value(value, wanted);
  const std::optional<double> x = parse_number(numbers[0].text()), y = parse_number(numbers[1].text());
  if (!x || !y || std::abs(*x) + std::abs(*y) > 1e12) refuse_value(value, wanted);
  return {*x, *y};
}

void read_geometry(JsonValue object, Feature& feature) {
  static const std::set<Text> others{"Point", "MultiPoint", "LineString", "MultiLineString", "GeometryCollection"};
  feature.kind = object["type"].string();
  if (others.contains(feature.kind)) return;
  if (feature.kind == "Topology") refuse_value(object, "features, and has TopoJSON; convert it first");
  if (feature.kind != "Polygon" && feature.kind != "MultiPolygon")
    refuse_value(object, R"(an object whose "type" is "FeatureCollection", "Feature" or a geometry such as "Polygon")");
  const JsonValue coordinates = object["coordinates"];
  if (!coordinates) refuse_value(object, R"(a geometry with "coordinates")");
  if (coordinates.text() == "null") return;
  for (const JsonValue polygon :
       feature.kind == "Polygon" ? std::vector{coordinates} : list_in(coordinates, "a list of polygons")) {
    std::vector<Ring>& rings = feature.polygons.emplace_back();
    for (const JsonValue ring : list_in(polygon, "a list of rings")) {
      rings.emplace_back();
      for (const JsonValue position : list_in(ring, "a ring: a list of positions"))
        rings.back().push_back(position_in(position));
    }
  }
}

// A bare geometry stands for a feature without properties.
Feature feature_in(JsonValue object) {
  Feature feature;
  feature.line = object.place().source->line_at(object.place().offset);
  const JsonValue geometry = object["geometry"];
  if (!geometry && object["type"].string() != "Feature") {
    read_geometry(object, feature);
    return feature;
  }
  if (geometry && geometry.text() != "null") read_geometry(geometry, feature);
  const JsonValue properties = object["properties"];
  const std::vector<JsonValue> members =
      properties.text().starts_with('{') ? properties.items() : std::vector<JsonValue>();
  for (std::size_t i = 0; i < members.size(); i += 2) {
    if (auto property = property_in(members[i + 1])) feature.properties[members[i].string()] = std::move(*property);
  }
  const JsonValue id = object["id"];
  if (const auto value = property_in(id)) {
    feature.id = id.text().starts_with('"') ? id.string() : std::string(id.text());
    feature.properties.try_emplace("id", *value);
  }
  return feature;
}

// How many corners there are, and how many are right angles with the latitude read from x, and from y.
struct Corners {
  void add(const Ring& ring) {
    if (ring.size() < 4) return;
    const Vec2 squeeze{sine_cosine(ring[0].y).cosine, sine_cosine(ring[0].x).cosine};
    for (std::size_t i = 2; i < ring.size(); ++i) {
      ++count;
      for (std::size_t axis = 0; axis < 2; ++axis) {
        const auto metres = [&](Vec2 v) { return axis == 1 ? Vec2{v.x * squeeze.x, v.y} : Vec2{v.x, v.y * squeeze.y}; };
        const Vec2 in = metres(ring[i - 1] - ring[i - 2]), out = metres(ring[i] - ring[i - 1]);
        right[axis] += std::abs(dot(in, out)) < 0.035 * length(in) * length(out) ? 1 : 0;
      }
    }
  }

  bool say_swapped() const { return 2 * right[0] > count && right[0] > 3 * right[1]; }

  std::size_t count = 0;
  std::array<std::size_t, 2> right{};
};

// Decides what the coordinates are. Returns whether they are evidently swapped.
bool judge_coordinates(GeoFile& file) {
  Bounds box;
  Corners corners;
  for (const Feature& feature : file.features) {
    for (const std::vector<Ring>& polygon : feature.polygons) {
      for (const Ring& ring : polygon) {
        for (const Vec2& point : ring) box.add(Vec3{point.x, point.y, 0});
      }
      if (!polygon.empty() && corners.count < 10'000) corners.add(polygon[0]);
    }
  }
  const Vec2 reach{std::max(-box.min.x, box.max.x), std::max(-box.min.y, box.max.y)};
  file.is_in_degrees = reach.x <= 180 && reach.y <= 90;
  if (box.empty() || reach.x > 90 || reach.y > 180) return false;
  // As metres, the whole map would be smaller than a shed.
  if (reach.y > 90) return length(box.size()) < 3;
  const bool is_polar = box.max.y < -60 || box.min.y > 80;
  file.looks_swapped = corners.say_swapped() && corners.count >= 40;
  return corners.say_swapped() && is_polar;
}

}  // namespace

std::string Feature::description() const {
  return fmt::format("feature {} ({}line {})", number, id.empty() ? "" : quoted_name(id) + ", ", line);
}

std::unique_ptr<GeoFile> read_geojson(const std::filesystem::path& path, const FileSystem& files) {
  const Source source = Source::decoded(path, files.read(path, max_map_file_bytes));
  const JsonDocument document(source, max_nesting, "export it again as GeoJSON");
  const JsonValue whole = document.root();
  std::vector<JsonValue> parts{whole};
  if (const JsonValue features = whole["features"]) {
    parts = list_in(features, "a list of features");
  } else if (whole["type"].string() == "FeatureCollection") {
    refuse_value(whole, R"(a collection with "features")");
  }
  if (parts.size() > max_features) {
    parts[max_features].place().fail(fmt::format(
        "this file has more than the limit of {} features; cut it into tiles, and give each the same center",
        with_commas(max_features)));
  }

  auto file = std::make_unique<GeoFile>(GeoFile{path, std::vector<Feature>(parts.size())});
  file->encoding_hint = source.encoding_hint();
  parallel_in_order(parts.size(), [&](std::size_t i) {
    file->features[i] = feature_in(parts[i]);
    file->features[i].number = i + 1;
  });
  if (names_projection(whole["crs"])) {
    file->is_in_degrees = false;
  } else if (judge_coordinates(*file)) {
    const auto first = std::find_if(file->features.begin(), file->features.end(),
                                    [](const Feature& one) { return !one.polygons.empty(); });
    const JsonValue part = parts[first->number - 1];
    (part["geometry"] ? part["geometry"] : part)["coordinates"].place().fail(
        "latitude and longitude are evidently swapped in this file; write each position as [longitude, latitude], "
        "or if these are metres, name their system in \"crs\"");
  }
  return file;
}

}  // namespace sgen
