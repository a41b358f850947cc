#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <variant>

#include "base/diagnostic.hpp"
#include "base/file_system.hpp"
#include "mesh/profile.hpp"

namespace sgen {

/// What a file says of one thing on a map.
struct Feature {
  using Property = std::variant<double, bool, std::string>;

  /// Null, lists and objects are left out. The feature's own id is among them, unless a property has that name.
  std::map<std::string, Property, std::less<>> properties;
  std::string id;  ///< Empty where it has none.
  /// Each has its outer ring first, in the file's coordinates.
  std::vector<std::vector<Ring>> polygons;
  std::string kind;  ///< Of its geometry.
  std::size_t line = 0;
  std::size_t number = 0;  ///< From 1.

  /// "feature 3 ('way/17', line 40)".
  std::string description() const;
};

struct GeoFile {
  std::filesystem::path path;
  std::vector<Feature> features;
  /// Whether coordinates are longitude and latitude rather than metres.
  bool is_in_degrees = true;
  /// Whether the buildings' corners say that those two stand in the wrong order, although they could be right.
  bool looks_swapped = false;
  std::optional<Diagnostic> encoding_hint;
};

/// Throws `Error` with the place in the file, or `Fault` if it cannot be read.
std::unique_ptr<GeoFile> read_geojson(const std::filesystem::path& path, const FileSystem& files = {});

}  // namespace sgen
