#include "map/read_geojson.hpp"

#include <fmt/format.h>
#include <set>
#include <unordered_map>

#include "base/json_document.hpp"
#include "base/limits.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"
#include "map/properties.hpp"
#include "map/swapped_axes.hpp"

namespace sgen {
namespace {

using Text = std::string_view;

std::string system_named_by(JsonValue crs) {
  const std::string name = crs["properties"]["name"].string();
  std::string code(crs["properties"]["code"].text());
  std::erase(code, '"');
  return !name.empty() || code.empty() ? name : "EPSG:" + code;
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
  if (!x || !y || std::abs(*x) + std::abs(*y) > max_map_coordinate) refuse_value(value, wanted);
  return {*x, *y};
}

std::vector<Vec2> positions_in(JsonValue value, Text wanted) {
  std::vector<Vec2> positions;
  for (const JsonValue position : list_in(value, wanted)) positions.push_back(position_in(position));
  return positions;
}

// A fault in these leaves the feature without geometry, since it need not stop a run that wants only the polygons.
void read_lines_or_points(JsonValue coordinates, Feature& feature) {
  if (!coordinates) return;
  try {
    if (feature.kind == "Point") feature.points = {position_in(coordinates)};
    if (feature.kind == "MultiPoint") feature.points = positions_in(coordinates, "a list");
    if (feature.kind == "LineString") feature.lines = {positions_in(coordinates, "a list")};
    if (feature.kind != "MultiLineString") return;
    for (const JsonValue line : list_in(coordinates, "a list")) feature.lines.push_back(positions_in(line, "a list"));
  } catch (const Error&) {
    feature.lines.clear();
  }
}

void read_geometry(JsonValue object, Feature& feature) {
  static const std::set<Text> others{"Point", "MultiPoint", "LineString", "MultiLineString", "GeometryCollection"};
  feature.kind = object["type"].string();
  const JsonValue coordinates = object["coordinates"];
  if (others.contains(feature.kind)) return read_lines_or_points(coordinates, feature);
  if (feature.kind == "Topology") refuse_value(object, "features, and has TopoJSON; convert it first");
  if (feature.kind != "Polygon" && feature.kind != "MultiPolygon")
    refuse_value(object, R"(an object whose "type" is "FeatureCollection", "Feature" or a geometry such as "Polygon")");
  if (!coordinates) refuse_value(object, R"(a geometry with "coordinates")");
  if (coordinates.text() == "null") return;
  for (const JsonValue polygon :
       feature.kind == "Polygon" ? std::vector{coordinates} : list_in(coordinates, "a list of polygons")) {
    std::vector<Ring>& rings = feature.polygons.emplace_back();
    for (const JsonValue ring : list_in(polygon, "a list of rings"))
      rings.push_back(positions_in(ring, "a ring: a list of positions"));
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
  if (const JsonValue properties = object["properties"]; properties.text().starts_with('{'))
    add_members(properties, feature);
  const JsonValue id = object["id"];
  if (const auto value = property_in(id)) {
    feature.id = id.text().starts_with('"') ? id.string() : std::string(id.text());
    feature.properties.try_emplace("id", *value);
  }
  return feature;
}

// Makes one JSON list of a sequence of objects, which stand one to a line or after record separators (RFC 8142). Each
// keeps its line. Any other text gives nothing.
std::optional<std::string> sequence_as_list(Text text) {
  constexpr Text between = " \t\n\x1e";
  std::string list = "[";
  std::size_t depth = 0, objects = 0, copied = 0;
  for (std::size_t at = text.find_first_not_of(between); at < text.size(); ++at) {
    if (depth == 0 && text[at] != '{') break;
    if (text[at] == '"') {
      while (++at < text.size() && text[at] != '"') at += text[at] == '\\' ? 1 : 0;
    } else if (text[at] == '{') {
      objects += depth++ == 0 ? 1 : 0;
    } else if (text[at] == '}' && --depth == 0) {
      const std::size_t next = text.find_first_not_of(between, at + 1);
      if (next == Text::npos || text[next] != '{') break;
      list.append(text, copied, at + 1 - copied) += ',';
      copied = at + 1;
      at = next - 1;
    }
  }
  if (objects < 2 && !text.starts_with('\x1e')) return std::nullopt;
  list.append(text, copied) += ']';
  std::replace(list.begin(), list.end(), '\x1e', ' ');
  return list;
}

// In the other formats an id is a key of the file.
void mark_shared_ids(std::vector<Feature>& features) {
  std::unordered_map<Text, Feature*> first_with_id;
  for (Feature& feature : features) {
    if (feature.id.empty()) continue;
    const auto [first, is_new] = first_with_id.try_emplace(feature.id, &feature);
    if (!is_new) first->second->shares_id = feature.shares_id = true;
  }
}

std::vector<JsonValue> features_in(JsonValue whole) {
  if (const JsonValue features = whole["features"]) return list_in(features, "a list of features");
  if (whole["type"].string() == "FeatureCollection") refuse_value(whole, R"(a collection with "features")");
  return {whole};
}

}  // namespace

MapFile read_geojson(const std::filesystem::path& path, std::string bytes) {
  Source source = Source::decoded(path, std::move(bytes));
  MapFile file{.layers = {{}}, .is_geojson = true, .encoding_hint = source.encoding_hint()};
  std::optional<std::string> list = sequence_as_list(source.text());
  const bool is_sequence = list.has_value();
  if (list) source = Source(path, std::move(*list));
  const JsonDocument document(source, max_nesting, "export it again as GeoJSON");
  std::vector<JsonValue> parts;
  for (const JsonValue whole : is_sequence ? document.root().items() : std::vector{document.root()}) {
    const std::vector<JsonValue> more = features_in(whole);
    parts.insert(parts.end(), more.begin(), more.end());
  }
  if (parts.size() > max_features) {
    parts[max_features].place().fail(fmt::format(
        "this file has more than the limit of {} features; cut it into tiles, and give each the same center",
        with_commas(max_features)));
  }

  MapLayer& layer = file.layers[0];
  layer.system = system_named_by(document.root()["crs"]);
  layer.features.resize(parts.size());
  parallel_in_order(parts.size(), [&](std::size_t i) { layer.features[i] = feature_in(parts[i]); });
  mark_shared_ids(layer.features);
  if (judge_order(file)) {
    const auto first = std::find_if(layer.features.begin(), layer.features.end(),
                                    [kind = leading_kind(layer)](const Feature& one) { return one.has(kind); });
    const JsonValue part = parts[first - layer.features.begin()];
    file.swapped_error = (part["geometry"] ? part["geometry"] : part)["coordinates"].place().describe(
        Severity::error,
        "latitude and longitude are evidently swapped in this file; write each position as [longitude, latitude], "
        R"(or if these are metres, give crs = "local")");
  }
  return file;
}

}  // namespace sgen
