// The operations that read a map.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/text.hpp"
#include "derive/visit.hpp"
#include "map/streets.hpp"
#include "map/terrain.hpp"
#include "mesh/fingerprint.hpp"
#include "ops/plans.hpp"
#include "ops/table.hpp"

namespace sgen {
namespace {

constexpr double widest_street = 10'000;

// Operations differ in where these stand, and in which they have.
const Value& argument_named(const Visit& visit, std::string_view name) {
  static const Value none;
  const std::vector<Signature::Parameter>& parameters = visit.signature().parameters;
  const auto found =
      std::find_if(parameters.begin(), parameters.end(), [&](const auto& one) { return one.name == name; });
  return found != parameters.end() ? visit.arguments[found - parameters.begin()] : none;
}

MapOptions options_of(const Visit& visit) {
  const auto text = [&](std::string_view name) {
    return argument_named(visit, name).is_none() ? "" : argument_named(visit, name).text();
  };
  MapOptions options{.crs = text("crs"), .layer = text("layer")};
  if (!text("like").empty()) options.like = &visit.find_map(text("like"));
  if (const Value& center = argument_named(visit, "center"); !center.is_none() && center != Value::of_list({}))
    options.center = as_vec2(center, fmt::format("center of {}", visit.operation_name()));
  return options;
}

void tell(Visit& visit, const MapFile& file, const MapRemarks& remarks) {
  const auto joined = [&](const std::vector<std::string>& parts) {
    return fmt::format("in {}: {}", quoted_name(file.path.filename().string()), fmt::join(parts, "; "));
  };
  if (!remarks.warnings.empty()) visit.warn(joined(remarks.warnings));
  if (!remarks.hints.empty()) visit.hint([&] { return joined(remarks.hints); });
}

// These have the map for their place, and so are shown once however many roots read it.
void tell_of_file(Visit& visit, const MapFile& file, const MapRemarks& remarks) {
  for (const auto& [severity, parts] :
       {std::pair(Severity::warning, &remarks.warnings), std::pair(Severity::hint, &remarks.hints)}) {
    if (!parts->empty()) visit.add_message({severity, fmt::format("{}", fmt::join(*parts, "; ")), file.path.string()});
  }
}

std::optional<FeatureKind> kind_read_by(const Rule& root) {
  const std::string& name = root.body->operation->signature.name;
  if (name == "footprints") return FeatureKind::polygon;
  if (name == "points") return FeatureKind::point;
  if (name == "lines" || name == "streets" || name == "blocks") return FeatureKind::line;
  return std::nullopt;
}

const MapShapes& read_shapes(Visit& visit, FeatureKind kind) {
  const MapFile& file = visit.find_map(visit.arguments.text(0));
  const MapShapes& found = visit.model().library.map_shapes(file, kind, options_of(visit), visit.where());
  const std::vector<const Rule*>& roots = visit.program().roots;
  MapRemarks remarks = found.remarks;
  if (std::all_of(roots.begin(), roots.end(),
                  [&](const Rule* root) { return kind_read_by(*root).value_or(kind) == kind; }))
    remarks.warnings.insert(remarks.warnings.begin(), found.of_other_kinds.begin(), found.of_other_kinds.end());
  tell_of_file(visit, file, found.of_file);
  tell(visit, file, remarks);
  visit.note_center(found.center);
  return found;
}

std::shared_ptr<const Inherited> inherited_from(const MapShape& shape) {
  if (!shape.path && shape.part == MapShape::Part::none) return nullptr;
  Inherited inherited{.path = shape.path};
  if (shape.part != MapShape::Part::none) {
    inherited.values = {
        {Value::of_text("street:part"), Value::of_text(shape.part == MapShape::Part::stretch ? "stretch" : "junction")},
        {Value::of_text("street:width"), shape.width}};
  }
  return std::make_shared<const Inherited>(std::move(inherited));
}

void take_on(Shape& shape, const MapShape& from_map) {
  become(shape, from_map.lot);
  shape.feature = from_map.feature;
  shape.inherited = inherited_from(from_map);
}

void deal_shapes(Visit& visit, const std::vector<MapShape>& shapes) {
  visit.each(shapes.size(), [&](std::size_t i, Shape& child) -> Visit::Deal {
    take_on(child, shapes[i]);
    return {0, shapes[i].key};
  });
}

template <FeatureKind kind>
void features(Visit& visit) {
  deal_shapes(visit, visit.prepare([&] { return &read_shapes(visit, kind); })->shapes);
}

// The function sees each line as `lines` would give it. Its draws depend on the seed and the line alone, so `streets`
// and `blocks` get the same widths from it.
double width_of_line(const Callable& function, const MapShape& line, const Visit& visit, Context context) {
  Shape shape = visit.shape;
  take_on(shape, line);
  context.shape = &shape;
  Values arguments;
  complete_arguments(function.signature(), arguments);
  const Value width = function.call(context, context.seed.named("width").child(line.key), arguments);
  if (!width.is_number() || width.number() < 0 || width.number() > widest_street)
    wrong_kind(width, "the width of " + description_of(*line.feature), "a number from 0 to 10,000");
  return width.number();
}

std::string check_width(const Arguments& arguments) {
  const Value& width = arguments[1];
  if (width.kind() != Value::Kind::function &&
      !(width.is_number() && width.number() >= 0 && width.number() <= widest_street))
    wrong_kind(width, "width", R"(a number from 0 to 10,000, or a function such as fn() data("width", 7))");
  return "";
}

const Streets& find_streets(Visit& visit) {
  constexpr std::uint64_t steps_to_pave_point = 2000;
  const MapShapes& lines = read_shapes(visit, FeatureKind::line);
  const Value& given = visit.arguments[1];
  std::vector<double> widths(lines.shapes.size(), given.is_number() ? given.number() : 0);
  Address key = Address().child(address_bits(&lines));
  std::size_t points = 0;
  for (std::size_t i = 0; i < widths.size(); ++i) {
    if (!given.is_number())
      visit.evaluate(
          [&](Context& context) { widths[i] = width_of_line(given.function(), lines.shapes[i], visit, context); });
    key = key.numbered(widths[i]);
    points += widths[i] > 0 ? lines.shapes[i].path->size() : 0;
  }
  if (points > max_street_points) {
    throw Fault(fmt::format("these streets have {} points, and the limit is {}; give the lesser ones a width of 0",
                            with_commas(points), with_commas(max_street_points)));
  }
  visit.spend(steps_to_pave_point * points);
  return visit.model().streets(key.bits()).get(lines.shapes, widths);
}

template <std::vector<MapShape> Streets::*part>
void street_shapes(Visit& visit) {
  deal_shapes(visit, visit.prepare([&] { return &find_streets(visit); })->*part);
}

void terrain(Visit& visit) {
  const MapFile& file = visit.find_map(visit.arguments.text(0));
  const auto length_named = [&](std::string_view name) {
    const Value& value = argument_named(visit, name);
    return value.is_none() ? std::nullopt : std::optional(value.number());
  };
  MapTerrain made = terrain_of(file, options_of(visit), {length_named("cell"), length_named("margin")});
  tell(visit, file, made.remarks);
  visit.note_center(made.center);
  visit.spend(made.mesh.face_count + file.raster->heights.size() / 10);
  visit.place_own(std::move(made.mesh), visit.shape.unit_frame());
}

}  // namespace

#define SGEN_MAP_OPTIONS R"(center: any = [], crs: text = "", layer: text = "", like: map = "")"

std::vector<Operation> map_operations() {
  using Kind = Operation::Kind;
  return {
      {Kind::root,
       "footprints(file: map, " SGEN_MAP_OPTIONS ")",
       {"A lot for each polygon of a [map](maps.md), in metres east and north of `center`, or else of the middle of "
        "the data. `crs` names its coordinate system, `layer` chooses a layer, and `like` lays it in the frame of "
        "another map.",
        R"(footprints("district.geojson"))"},
       features<FeatureKind::polygon>},
      {Kind::root,
       "points(file: map, " SGEN_MAP_OPTIONS ")",
       {"A shape with axes of length 1 at each point of a map.", R"(points("hill.geojson"))"},
       features<FeatureKind::point>},
      {Kind::root,
       "lines(file: map, " SGEN_MAP_OPTIONS ")",
       {"A shape with axes of length 1 at the start of each line of a map. `scope.path` is its curve.",
        R"(lines("hill.geojson"))"},
       features<FeatureKind::line>},
      {Kind::root,
       "streets(file: map, width: any = 7, " SGEN_MAP_OPTIONS ")",
       {"Lots that [pave the lines](maps.md#streets-and-blocks) of a map without overlap: one for each stretch and one "
        "for each junction. `width` may be a function without parameters that uses `data`. A width of 0 leaves a line "
        "out.",
        R"(streets("hill.geojson", fn() data("highway", "") != "" ? 6 : 0))"},
       street_shapes<&Streets::lots>,
       {check_width}},
      {Kind::root,
       "blocks(file: map, width: any = 7, " SGEN_MAP_OPTIONS ")",
       {"A lot for each piece of land that those streets enclose.", R"(blocks("hill.geojson"))"},
       street_shapes<&Streets::blocks>,
       {check_width}},
      {Kind::terminal,
       R"(terrain(file: map, cell: positive = none, like: map = "", center: any = [], crs: text = "", margin: length = none))",
       {"A closed solid whose top passes through the [heights of a raster](maps.md#terrain), with a vertex every "
        "`cell` metres, or else on each of its cells. With a `margin` it reaches only that far beyond the map of "
        "`like`.",
        R"(terrain("hill.asc", 20))"},
       terrain,
       {.advice = {Operation::Sizing::own}, .may_be_smooth = true}},
  };
}

#undef SGEN_MAP_OPTIONS

}  // namespace sgen
