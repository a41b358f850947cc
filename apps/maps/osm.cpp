// Reads OpenStreetMap's files through libosmium. All objects are gathered before any is joined to another, so a file
// need not be sorted. Features come out in the order of their types and ids, whatever the order in the file.

#include <fmt/format.h>

#include <osmium/area/assembler.hpp>
#include <osmium/io/bzip2_compression.hpp>
#include <osmium/io/gzip_compression.hpp>
#include <osmium/io/pbf_input.hpp>
#include <osmium/io/xml_input.hpp>

#include "base/limits.hpp"
#include "map/modules.hpp"
#include "osm_tags.hpp"

namespace sgen::osm {
namespace {

// The memory for the objects that are kept, with their tags and members.
constexpr std::size_t max_object_bytes = std::size_t{512} << 20;

[[noreturn]] void refuse_size(std::size_t limit, std::string_view what) {
  refuse_large_map(limit, what, "osmium extract");
}

// libosmium gives no error for a location beyond the poles, or for none at all.
std::optional<Vec2> position_of(osmium::Location location) {
  return location.valid() ? std::optional(Vec2{location.lon(), location.lat()}) : std::nullopt;
}

Ring ring_of(const osmium::NodeRefList& nodes) {
  Ring ring;
  ring.reserve(nodes.size());
  for (const osmium::NodeRef& node : nodes) ring.push_back({node.lon(), node.lat()});
  return ring;
}

// libosmium ends each key and value with a zero byte. One more from the file would make it read beyond the last tag.
void require_paired(const osmium::TagList& tags) {
  if (!tags.empty() && std::count(tags.data() + sizeof tags, tags.data() + tags.byte_size(), 0) % 2 != 0)
    throw osmium::io_error("a tag holds a zero byte");
}

bool is_multipolygon(const osmium::Relation& relation) {
  const std::string_view type = relation.tags().get_value_by_key("type", "");
  return type == "multipolygon" || type == "boundary";
}

// The editor JOSM keeps what its user has deleted, and marks it in a way that libosmium does not know. So that mark is
// replaced, in place, by one of the same length that it does know.
std::string with_deleted_made_invisible(std::string xml) {
  for (const std::string_view mark : {"action='delete'", "action=\"delete\""}) {
    for (std::size_t at = 0; (at = xml.find(mark, at)) != std::string::npos; at += mark.size()) {
      const std::size_t start = xml.rfind('<', at);
      const std::string_view element = std::string_view(xml).substr(std::min(start, at), 400);
      if (!element.starts_with("<node") && !element.starts_with("<way") && !element.starts_with("<relation")) continue;
      // Under another name, an attribute that it has already is ignored.
      if (const std::size_t own = element.substr(0, element.find('>')).find(" visible="); own != std::string::npos)
        xml[start + own + 1] = 'x';
      xml.replace(at, mark.size(), "visible='false'");
    }
  }
  return xml;
}

class Extract {
 public:
  explicit Extract(const MapReading& reading) : reading_(reading) {
    const std::string xml = reading.format == "osm" ? with_deleted_made_invisible(reading.files.at("osm")) : "";
    const std::string& bytes = xml.empty() ? reading.files.at(reading.format) : xml;
    osmium::thread::Pool pool(1);
    osmium::io::Reader reader(osmium::io::File(bytes.data(), bytes.size(), reading.format), pool,
                              osmium::osm_entity_bits::nwr, osmium::io::read_meta::no);
    if (reader.header().has_multiple_object_versions())
      throw std::runtime_error("it holds changes or history; make a plain extract with osmium time-filter");
    while (const osmium::memory::Buffer buffer = reader.read()) {
      poll();
      for (const osmium::OSMObject& object : buffer.select<osmium::OSMObject>()) take(object);
    }
    reader.close();
    std::stable_sort(locations_.begin(), locations_.end(), [](const auto& a, const auto& b) { return a.id < b.id; });
    for (osmium::OSMObject& object : kept_.select<osmium::OSMObject>()) objects_.push_back(&object);
    const auto is_before = [](const auto* a, const auto* b) { return rank_of(*a) < rank_of(*b); };
    const auto is_same = [](const auto* a, const auto* b) { return rank_of(*a) == rank_of(*b); };
    // Extracts that were joined repeat the objects along their border.
    std::stable_sort(objects_.begin(), objects_.end(), is_before);
    objects_.erase(std::unique(objects_.begin(), objects_.end(), is_same), objects_.end());
  }

  // Ways come before relations, which need their locations.
  MapLayer features(std::vector<std::string>& hints) {
    layer_.features.reserve(tagged_);
    for (osmium::OSMObject* const object : objects_) {
      if (layer_.features.size() % 1024 == 0) poll();
      if (object->type() == osmium::item_type::node) add_node(static_cast<const osmium::Node&>(*object));
      if (object->type() == osmium::item_type::way) add_way(static_cast<osmium::Way&>(*object));
      if (object->type() == osmium::item_type::relation) add_relation(static_cast<const osmium::Relation&>(*object));
    }
    if (cut_areas_ + cut_lines_ > 0) {
      hints.push_back(
          fmt::format("skipped what the extract has cut off (areas: {}; parts of lines: {})", cut_areas_, cut_lines_));
    }
    if (broken_areas_ > 0)
      hints.push_back(fmt::format("skipped multipolygons whose ways form no rings: {}", broken_areas_));
    return std::move(layer_);
  }

 private:
  struct Located {
    osmium::object_id_type id;
    osmium::Location location;
  };

  static std::pair<osmium::item_type, osmium::object_id_type> rank_of(const osmium::OSMObject& object) {
    return {object.type(), object.id()};
  }

  void poll() const {
    if (reading_.is_cancelled()) throw std::runtime_error("cancelled");
  }

  void take(const osmium::OSMObject& object) {
    if (!object.visible()) return;
    require_paired(object.tags());
    if (object.type() == osmium::item_type::node) {
      if (locations_.size() == max_map_positions) refuse_size(max_map_positions, "nodes");
      locations_.push_back({object.id(), static_cast<const osmium::Node&>(object).location()});
      if (object.tags().empty()) return;
    }
    if (object.type() == osmium::item_type::relation && !is_multipolygon(static_cast<const osmium::Relation&>(object)))
      return;
    if (!object.tags().empty() && ++tagged_ > max_features) refuse_size(max_features, "features");
    kept_.push_back(object);
    if (kept_.committed() > max_object_bytes) refuse_size(max_object_bytes, "bytes of ways and tags");
  }

  osmium::Location location_of(osmium::object_id_type id) const {
    const auto found =
        std::partition_point(locations_.begin(), locations_.end(), [&](const Located& one) { return one.id < id; });
    return found != locations_.end() && found->id == id ? found->location : osmium::Location();
  }

  // Null unless the way is there with all its nodes.
  const osmium::Way* whole_way(osmium::object_id_type id) const {
    const std::pair wanted(osmium::item_type::way, id);
    const auto found = std::partition_point(objects_.begin(), objects_.end(),
                                            [&](const osmium::OSMObject* one) { return rank_of(*one) < wanted; });
    if (found == objects_.end() || rank_of(**found) != wanted) return nullptr;
    const auto* const way = static_cast<const osmium::Way*>(*found);
    return is_whole(*way) ? way : nullptr;
  }

  static bool is_whole(const osmium::Way& way) {
    return std::all_of(way.nodes().begin(), way.nodes().end(),
                       [](const osmium::NodeRef& node) { return node.location().valid(); });
  }

  // A way can be a member of any number of relations, so its nodes count each time.
  void count_positions(std::size_t count) {
    positions_ += count;
    if (positions_ > max_map_positions) refuse_size(max_map_positions, "positions");
  }

  void add(const osmium::OSMObject& object, Feature feature) {
    feature.id = fmt::format("{}/{}", osmium::item_type_to_name(object.type()), object.id());
    for (const osmium::Tag& tag : object.tags()) feature.properties.try_emplace(tag.key(), std::string(tag.value()));
    layer_.features.push_back(std::move(feature));
  }

  void add_node(const osmium::Node& node) {
    if (const std::optional<Vec2> position = position_of(node.location())) add(node, {.points = {*position}});
  }

  void add_way(osmium::Way& way) {
    // Some files have the locations in the ways themselves.
    for (osmium::NodeRef& node : way.nodes()) {
      if (!node.location().valid()) node.set_location(location_of(node.ref()));
    }
    if (way.tags().empty() || way.nodes().size() < 2) return;
    count_positions(way.nodes().size());
    const bool is_closed = way.nodes().size() >= 4 && way.ends_have_same_id();
    const auto [is_area, is_line] = is_closed ? meaning_of_closed_way(way.tags()) : ClosedWay{false, true};
    Feature feature;
    if (is_area && is_whole(way)) feature.polygons = {{ring_of(way.nodes())}};
    if (is_line) feature.lines = runs_of(way);
    if (!is_whole(way)) ++(is_area ? cut_areas_ : cut_lines_);
    if (!feature.polygons.empty() || !feature.lines.empty()) add(way, std::move(feature));
  }

  // The parts of a way between the nodes that are missing.
  static std::vector<std::vector<Vec2>> runs_of(const osmium::Way& way) {
    std::vector<std::vector<Vec2>> runs(1);
    for (const osmium::NodeRef& node : way.nodes()) {
      if (const std::optional<Vec2> position = position_of(node.location())) {
        runs.back().push_back(*position);
      } else if (!runs.back().empty()) {
        runs.emplace_back();
      }
    }
    std::erase_if(runs, [](const std::vector<Vec2>& run) { return run.size() < 2; });
    return runs;
  }

  void add_relation(const osmium::Relation& relation) {
    poll();
    std::vector<const osmium::Way*> ways;
    for (const osmium::RelationMember& member : relation.members()) {
      if (member.type() != osmium::item_type::way) continue;
      ways.push_back(whole_way(member.ref()));
      if (ways.back() == nullptr) {
        ++cut_areas_;
        return;
      }
      count_positions(ways.back()->nodes().size());
    }
    osmium::memory::Buffer assembled(1024);
    const osmium::area::AssemblerConfig settings;
    if (!ways.empty()) osmium::area::Assembler{settings}(relation, ways, assembled);
    Feature feature;
    for (const osmium::Area& area : assembled.select<osmium::Area>()) {
      for (const osmium::OuterRing& outer : area.outer_rings()) {
        feature.polygons.push_back({ring_of(outer)});
        for (const osmium::InnerRing& inner : area.inner_rings(outer))
          feature.polygons.back().push_back(ring_of(inner));
      }
    }
    if (feature.polygons.empty()) {
      ++broken_areas_;
    } else {
      add(relation, std::move(feature));
    }
  }

  const MapReading& reading_;
  std::vector<Located> locations_;
  osmium::memory::Buffer kept_{std::size_t{1} << 20};
  std::vector<osmium::OSMObject*> objects_;
  MapLayer layer_{.system = "EPSG:4326"};
  std::size_t tagged_ = 0, positions_ = 0;
  std::size_t cut_areas_ = 0, cut_lines_ = 0, broken_areas_ = 0;
};

MapLayer read(const MapReading& reading, std::vector<std::string>& hints) {
  const auto damaged = [](const std::exception& error) {
    return std::runtime_error(fmt::format("it is damaged or truncated ({}); fetch it again", error.what()));
  };
  try {
    return Extract(reading).features(hints);
  } catch (const osmium::io_error& error) {
    throw damaged(error);
  } catch (const protozero::exception& error) {
    throw damaged(error);
  } catch (const std::range_error& error) {
    throw damaged(error);
  } catch (const std::logic_error& error) {
    throw damaged(error);
  }
}

}  // namespace
}  // namespace sgen::osm

extern "C" const sgen::OsmModule sgen_osm_module{sgen::osm::read};
