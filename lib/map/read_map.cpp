#include "map/read_map.hpp"

#include <fmt/format.h>

#include <set>

#include "base/cancellation_scope.hpp"
#include "base/decoding.hpp"
#include "base/files.hpp"
#include "base/limits.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"
#include "map/modules.hpp"
#include "map/properties.hpp"
#include "map/read_geojson.hpp"

namespace sgen {
namespace {

namespace fs = std::filesystem;
using namespace std::string_view_literals;

// The format as `MapReading` names it. It is empty for all that may be GeoJSON.
std::string format_of_content(std::string_view bytes) {
  static constexpr std::array<std::pair<std::string_view, const char*>, 10> signatures{{{"\0\0\x27\x0a"sv, "shp"},
                                                                                        {"SQLite format 3", "gpkg"},
                                                                                        {"fgb\x03", "fgb"},
                                                                                        {"PK\x03\x04", "zip"},
                                                                                        {"II*\0"sv, "tif"},
                                                                                        {"MM\0*"sv, "tif"},
                                                                                        {"II+\0"sv, "tif"},
                                                                                        {"MM\0+"sv, "tif"},
                                                                                        {"\x1f\x8b", "osm.gz"},
                                                                                        {"BZh", "osm.bz2"}}};
  for (const auto& [signature, format] : signatures) {
    if (bytes.starts_with(signature)) return format;
  }
  if (bytes.starts_with('\0') && bytes.substr(0, 32).find("OSMHeader") != std::string_view::npos) return "pbf";
  const std::string start = lower_case(decode_text(std::string(bytes.substr(0, 4096))));
  if (trim(start).starts_with("ncols") || trim(start).starts_with("nrows")) return "asc";
  if (!trim(start).starts_with('{') && start.find('\0') != std::string::npos) {
    throw std::runtime_error(
        "it is damaged, or in none of the formats that sgen reads: GeoJSON, OpenStreetMap, Shapefile, "
        "GeoPackage, FlatGeobuf, GeoTIFF and ASCII grid");
  }
  if (!trim(start).starts_with('<')) return "";
  if (start.find("<osm") != std::string::npos) return "osm";
  throw std::runtime_error("it is XML or a web page, but not from OpenStreetMap; convert it with ogr2ogr");
}

std::vector<std::string> sidecars_of_format(const std::string& format) {
  if (format == "shp") return {"shx", "dbf", "prj", "cpg"};
  if (format == "tif") return {"prj", "tfw"};
  if (format == "asc") return {"prj"};
  return {};
}

// GDAL would read any word as a height of 0.
void require_plain_heights(std::string_view grid) {
  static const std::set<std::string> words{"ncols",     "nrows",    "xllcorner", "yllcorner", "xllcenter",
                                           "yllcenter", "cellsize", "dx",        "dy",        "nodata_value",
                                           "nan",       "-nan",     "null"};
  constexpr std::string_view blanks = " \t\n";
  for (std::size_t at = 0; (at = grid.find_first_not_of(" \t\n0123456789+-.,eE", at)) != std::string_view::npos;) {
    const std::size_t start = grid.find_last_of(blanks, at) + 1;
    at = std::min(grid.find_first_of(blanks, at), grid.size());
    if (const std::string word(grid.substr(start, at - start)); !words.contains(lower_case(word))) {
      throw std::runtime_error(fmt::format("line {} has {} where a number must stand",
                                           1 + std::count(grid.begin(), grid.begin() + at, '\n'), quoted_name(word)));
    }
  }
}

// The libraries read these text formats only as UTF-8, or in the encoding that XML declares.
std::string prepared_for_reader(const std::string& format, std::string bytes) {
  if (format == "asc") require_plain_heights(bytes = decode_text(std::move(bytes)));
  if (format != "osm" || bytes.substr(0, 4).find('\0') == std::string::npos) return bytes;
  bytes = decode_text(std::move(bytes));
  return bytes.starts_with("<?xml") ? bytes.erase(0, bytes.find('>') + 1) : bytes;
}

std::size_t number_at(std::string_view bytes, std::size_t offset, std::size_t count, bool is_big_endian) {
  std::size_t number = 0;
  for (std::size_t i = 0; i < count && offset + count <= bytes.size(); ++i)
    number = number << 8 | static_cast<unsigned char>(bytes[offset + (is_big_endian ? i : count - 1 - i)]);
  return number;
}

// GDAL reads what is there of a short file, and the features that it lacks would be missed in silence.
void require_whole_shapefile(const std::map<std::string, std::string>& files) {
  for (const auto& [extension, bytes] : files) {
    std::size_t wanted = 0;
    if (extension == "shp" || extension == "shx")
      wanted = std::max<std::size_t>(100, 2 * number_at(bytes, 24, 4, true));
    if (extension == "dbf") {
      wanted = std::max<std::size_t>(32, number_at(bytes, 8, 2, false)) +
               number_at(bytes, 4, 4, false) * number_at(bytes, 10, 2, false);
    }
    if (bytes.size() < wanted) {
      throw std::runtime_error(fmt::format("its .{} is truncated, with {} of {} bytes; fetch it again", extension,
                                           with_commas(bytes.size()), with_commas(wanted)));
    }
  }
}

// `name` is that of the main file.
MapFile read_with_gdal(const MapReading& reading, const fs::path& name) {
  const GdalModule& gdal = gdal_module("this format");
  if (reading.format == "shp") require_whole_shapefile(reading.files);
  MapFile file = gdal.read(reading);
  MapLayer& first = file.layers[0];
  if (reading.format != "gpkg" && (reading.format != "fgb" || first.name == "map")) first.name = name.stem().string();
  if (const auto prj = reading.files.find("prj"); prj != reading.files.end() && first.system.empty())
    first.system = trim(decode_text(prj->second));
  const auto missing = [&](const char* extension) {
    return quoted_name(name.filename().replace_extension(extension).string());
  };
  if (reading.format != "shp") return file;
  if (first.system.empty()) file.warning_without_system = missing("prj") + " is missing";
  if (!reading.files.contains("dbf"))
    file.warnings.push_back(missing("dbf") + " is missing, so the features have no data");
  return file;
}

// Each Shapefile in the archive is a layer.
MapFile read_zip(const std::string& archive, MapReading reading) {
  const auto is_wanted = [](std::string_view name) {
    static const std::set<std::string> extensions{"shp", "shx", "dbf", "prj", "cpg"};
    return extensions.contains(extension_of(name)) && !fs::path(name).filename().string().starts_with("._");
  };
  std::map<fs::path, std::map<std::string, std::string>> shapefiles;
  for (auto& [name, bytes] : gdal_module("this format").unzip(archive, is_wanted))
    shapefiles[fs::path(name).replace_extension("shp")][extension_of(name)] = std::move(bytes);
  MapFile all;
  std::size_t features = 0;
  reading.format = "shp";
  for (auto& [name, files] : shapefiles) {
    if (!files.contains("shp")) continue;
    reading.files = std::move(files);
    MapFile one = read_with_gdal(reading, name);
    if ((features += one.layers[0].features.size()) > max_features) {
      throw std::runtime_error(fmt::format(
          "it has more than the limit of {} features; take out the layer that you need", with_commas(max_features)));
    }
    all.layers.push_back(std::move(one.layers[0]));
    all.warnings.insert(all.warnings.end(), one.warnings.begin(), one.warnings.end());
    if (all.warning_without_system.empty()) all.warning_without_system = one.warning_without_system;
  }
  if (all.layers.empty()) throw std::runtime_error("it is a zip archive without a Shapefile; unpack it");
  return all;
}

// The spellings of a sidecar's name that are tried.
std::array<fs::path, 2> sidecar_names(const fs::path& path, const std::string& extension) {
  std::string capitals = extension;
  for (char& letter : capitals) letter = static_cast<char>(letter - 'a' + 'A');
  return {fs::path(path).replace_extension(extension), fs::path(path).replace_extension(capitals)};
}

MapFile read_with_module(const fs::path& path, MapReading reading, const FileSystem& files) {
  if (reading.format == "zip") {
    const std::string archive = std::move(reading.files.at("zip"));
    return read_zip(archive, std::move(reading));
  }
  if (reading.format == "pbf" || reading.format.starts_with("osm")) {
    MapFile file;
    file.layers.push_back(osm_module("this format").read(reading, file.hints));
    return file;
  }
  std::vector<fs::path> found, missing;
  for (const std::string& extension : sidecars_of_format(reading.format)) {
    for (const fs::path& name : sidecar_names(path, extension)) {
      if (reading.files.contains(extension)) break;
      if (files.has(name)) {
        reading.files[extension] = files.read(found.emplace_back(name), max_map_file_bytes);
      } else {
        missing.push_back(fs::path(path).replace_extension().concat("?" + name.extension().string().substr(1)));
      }
    }
  }
  MapFile file = read_with_gdal(reading, path);
  file.sidecars = std::move(found);
  file.missing_sidecars = std::move(missing);
  return file;
}

MapFile read_any_format(const fs::path& path, const FileSystem& files) {
  if (const std::string extension = extension_of(path); extension == "dbf" || extension == "shx" || extension == "prj")
    throw Fault(fmt::format("{} is a sidecar of a Shapefile; name the .shp", quoted_name(path.filename().string())));
  std::string bytes = files.read(path, max_map_file_bytes);
  MapReading reading;
  reading.is_cancelled = [cancellation = CancellationScope::current()] {
    try {
      const CancellationScope scope(cancellation);
      stop_if_cancelled();
      return false;
    } catch (const Cancelled&) {
      return true;
    }
  };
  try {
    reading.format = format_of_content(bytes);
    if (!reading.format.empty()) {
      reading.files[reading.format] = prepared_for_reader(reading.format, std::move(bytes));
      return read_with_module(path, std::move(reading), files);
    }
  } catch (const std::runtime_error& error) {
    stop_if_cancelled();
    throw Fault(fmt::format("cannot read the map {}: {}", quoted_name(path.filename().string()),
                            printable(as_utf8(error.what()))));
  }
  return read_geojson(path, std::move(bytes));
}

}  // namespace

MapFile read_map(const fs::path& path, const FileSystem& files) {
  MapFile file = read_any_format(path, files);
  file.path = path;
  std::size_t count = 0;
  for (MapLayer& layer : file.layers) {
    layer.name = as_utf8(std::move(layer.name));
    parallel_in_order(layer.features.size(), [&](std::size_t i) {
      layer.features[i].number = count + i + 1;
      unpack_properties(layer.features[i]);
    });
    count += layer.features.size();
  }
  return file;
}

}  // namespace sgen
