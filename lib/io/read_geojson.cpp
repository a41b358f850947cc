#include "io/read_geojson.hpp"

#include <fmt/format.h>

#include <set>

#include "base/angles.hpp"
#include "base/files.hpp"
#include "base/limits.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"
#include "io/json_text.hpp"

namespace sgen {
namespace {

using Text = std::string_view;

std::optional<Feature::Property> property_in(Text value) {
  if (value.starts_with('"')) return json_string(value);
  if (value == "true" || value == "false") return value == "true";
  if (const std::optional<double> number = parse_number(value)) return *number;
  return std::nullopt;
}

// A name of a system counts as projected unless it is one of those that have degrees.
bool names_projection(std::optional<Text> crs) {
  const JsonMembers properties(JsonMembers(crs.value_or(""))["properties"].value_or(""));
  std::string name = lower_case(json_string(properties["name"]));
  if (name.empty()) name = properties["code"].value_or("");
  std::erase(name, '"');
  const double code = parse_number(Text(name).substr(name.find_last_not_of("0123456789") + 1)).value_or(0);
  const bool is_geographic = name.find("crs8") != std::string::npos || name.ends_with("wgs84") ||
                             (code >= 4000 && code < 5000) || code == 6318 || code == 6668 || code == 7844;
  return !name.empty() && !is_geographic;
}

class Reader {
 public:
  explicit Reader(const Source& source) : source_(source) {}

  Place place_of(Text part) const { return {&source_, static_cast<std::size_t>(part.data() - source_.text().data())}; }

  [[noreturn]] void refuse(Text part, Text wanted) const {
    place_of(part).fail(fmt::format("this file is not GeoJSON: here it needs {}", wanted));
  }

  std::vector<Text> list_in(Text value, Text wanted) const {
    if (!value.starts_with('[')) refuse(value, wanted);
    return json_items(value);
  }

  // A bare geometry stands for a feature without properties.
  Feature feature_in(const JsonMembers& object) const {
    Feature feature;
    feature.line = source_.line_at(place_of(object.text).offset);
    const std::optional<Text> geometry = object["geometry"];
    if (!geometry && json_string(object["type"]) != "Feature") {
      read_geometry(object, feature);
      return feature;
    }
    if (geometry && *geometry != "null") read_geometry(JsonMembers(*geometry), feature);
    const JsonMembers properties(object["properties"].value_or(""));
    for (const auto& [name, value] : properties.all) {
      if (auto property = property_in(value)) feature.properties[name] = std::move(*property);
    }
    const std::optional<Text> id = object["id"];
    if (const auto value = id ? property_in(*id) : std::nullopt) {
      feature.id = id->starts_with('"') ? json_string(id) : std::string(*id);
      feature.properties.try_emplace("id", *value);
    }
    return feature;
  }

 private:
  void read_geometry(const JsonMembers& object, Feature& feature) const {
    static const std::set<Text> others{"Point", "MultiPoint", "LineString", "MultiLineString", "GeometryCollection"};
    feature.kind = json_string(object["type"]);
    if (others.contains(feature.kind)) return;
    if (feature.kind == "Topology") refuse(object.text, "features, and has TopoJSON; convert it first");
    if (feature.kind != "Polygon" && feature.kind != "MultiPolygon") {
      refuse(object.text,
             R"(an object whose "type" is "FeatureCollection", "Feature" or a geometry such as "Polygon")");
    }
    const std::optional<Text> coordinates = object["coordinates"];
    if (!coordinates) refuse(object.text, R"(a geometry with "coordinates")");
    if (*coordinates == "null") return;
    for (const Text polygon :
         feature.kind == "Polygon" ? std::vector{*coordinates} : list_in(*coordinates, "a list of polygons")) {
      std::vector<Ring>& rings = feature.polygons.emplace_back();
      for (const Text ring : list_in(polygon, "a list of rings")) {
        rings.emplace_back();
        for (const Text position : list_in(ring, "a ring: a list of positions"))
          rings.back().push_back(position_in(position));
      }
    }
  }

  Vec2 position_in(Text value) const {
    constexpr Text wanted = "a position such as [11.57, 48.14]";
    const std::vector<Text> numbers = list_in(value, wanted);
    if (numbers.size() < 2) refuse(value, wanted);
    const std::optional<double> x = parse_number(numbers[0]), y = parse_number(numbers[1]);
    if (!x || !y || std::abs(*x) + std::abs(*y) > 1e12) refuse(value, wanted);
    return {*x, *y};
  }

  const Source& source_;
};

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

std::unique_ptr<GeoFile> read_geojson(const std::filesystem::path& path) {
  const Source source = Source::decoded(path, read_file(path, max_map_file_bytes));
  require_json(source, max_nesting, "export it again as GeoJSON");
  const Reader reader(source);
  const JsonMembers whole(trim(source.text()));
  std::vector<Text> parts{whole.text};
  if (const std::optional<Text> features = whole["features"]) {
    parts = reader.list_in(*features, "a list of features");
  } else if (json_string(whole["type"]) == "FeatureCollection") {
    reader.refuse(whole.text, R"(a collection with "features")");
  }
  if (parts.size() > max_features) {
    reader.place_of(parts[max_features])
        .fail(fmt::format(
            "this file has more than the limit of {} features; cut it into tiles, and give each the same center",
            with_commas(max_features)));
  }

  auto file = std::make_unique<GeoFile>(GeoFile{path, std::vector<Feature>(parts.size())});
  file->encoding_hint = source.encoding_hint();
  parallel_in_order(parts.size(), [&](std::size_t i) {
    file->features[i] = reader.feature_in(JsonMembers(parts[i]));
    file->features[i].number = i + 1;
  });
  if (names_projection(whole["crs"])) {
    file->is_in_degrees = false;
  } else if (judge_coordinates(*file)) {
    const auto first = std::find_if(file->features.begin(), file->features.end(),
                                    [](const Feature& one) { return !one.polygons.empty(); });
    const Text part = parts[first->number - 1];
    reader.place_of(*JsonMembers(JsonMembers(part)["geometry"].value_or(part))["coordinates"])
        .fail(
            "latitude and longitude are evidently swapped in this file; write each position as [longitude, latitude], "
            "or if these are metres, name their system in \"crs\"");
  }
  return file;
}

}  // namespace sgen
