// Whether a closed way of OpenStreetMap is an area, a line or both. The data does not say, so it follows from the tags,
// by the conventions on the project's wiki pages "Area" and "Key:area".

#pragma once

#include <map>
#include <osmium/osm/tag.hpp>
#include <set>
#include <string_view>

namespace sgen::osm {

inline bool makes_area(std::string_view key, std::string_view value) {
  using Words = std::set<std::string_view>;
  static const Words always{"amenity", "area:highway", "boundary", "building", "building:part",
                            "craft",   "golf",         "historic", "indoor",   "landcover",
                            "landuse", "military",     "office",   "place",    "public_transport",
                            "ruins",   "shop",         "tourism",  "water"};
  static const std::map<std::string_view, Words> unless{
      {"aeroway", {"runway", "taxiway"}},
      {"leisure", {"slipway", "track"}},
      {"man_made", {"cutline", "dyke", "embankment", "pipeline"}},
      {"natural", {"arete", "cliff", "coastline", "ridge", "tree_row"}}};
  static const std::map<std::string_view, Words> only{{"highway", {"elevator", "platform", "rest_area", "services"}},
                                                      {"power", {"generator", "plant", "substation", "transformer"}},
                                                      {"railway", {"platform", "roundhouse", "station", "turntable"}},
                                                      {"waterway", {"boatyard", "dam", "dock", "riverbank"}}};
  if (value == "no") return false;
  if (const auto found = unless.find(key); found != unless.end()) return !found->second.contains(value);
  if (const auto found = only.find(key); found != only.end()) return found->second.contains(value);
  return always.contains(key);
}

struct ClosedWay {
  bool is_area = false;
  bool is_line = false;
};

/// A lawn with a fence is both.
inline ClosedWay meaning_of_closed_way(const osmium::TagList& tags) {
  const std::string_view stated = tags.get_value_by_key("area", "");
  if (stated == "yes" || stated == "no") return {stated == "yes", stated == "no"};
  ClosedWay way;
  for (const osmium::Tag& tag : tags) {
    const std::string_view key = tag.key();
    const bool is_area = makes_area(key, tag.value());
    way.is_area = way.is_area || is_area;
    way.is_line = way.is_line || (!is_area && (key == "barrier" || key == "highway" || key == "railway"));
  }
  return {way.is_area, way.is_line || !way.is_area};
}

}  // namespace sgen::osm
