// Opens a map with GDAL. GDAL can open addresses, and files that other files name, so it is kept from all of that: it
// sees only a folder in memory whose files have fixed names, and it may use only the one driver that the format needs.

#include "gdal.hpp"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <fmt/format.h>
#include <gdal_frmts.h>
#include <ogr_srs_api.h>

#include <atomic>
#include <future>
#include <memory>
#include <mutex>

#include "base/limits.hpp"
#include "query_limit.hpp"

// Their header is private to GDAL, and registering all drivers would load every plugin on the machine.
extern "C" {
void RegisterOGRFlatGeobuf();  // NOLINT(readability-identifier-naming)
void RegisterOGRGeoPackage();  // NOLINT(readability-identifier-naming)
void RegisterOGRShape();       // NOLINT(readability-identifier-naming)
}

namespace sgen::gdal {
namespace {

thread_local std::string first_failure;

class MemoryFolder {
 public:
  MemoryFolder() : path_(fmt::format("/vsimem/sgen-{}", ++count)) {}
  ~MemoryFolder() { VSIRmdirRecursive(path_.c_str()); }
  MemoryFolder(const MemoryFolder&) = delete;
  MemoryFolder& operator=(const MemoryFolder&) = delete;

  std::string name_of(const std::string& extension) const { return path_ + "/map." + extension; }

  // The bytes are not copied. They are only ever opened for reading.
  void add(const std::string& extension, const std::string& bytes) const {
    auto* const data = reinterpret_cast<GByte*>(const_cast<char*>(bytes.data()));
    VSIFCloseL(VSIFileFromMemBuffer(name_of(extension).c_str(), data, bytes.size(), FALSE));
  }

 private:
  static inline std::atomic<unsigned> count = 0;
  std::string path_;
};

void CPL_STDCALL note_failure(CPLErr severity, CPLErrorNum /*number*/, const char* message) {
  if (severity >= CE_Failure && first_failure.empty()) first_failure = message;
}

// GDAL's settings are made for a thread of its own, so that they leave alone a program that uses GDAL itself.
template <class Work>
auto confined(const Work& work) {
  static std::once_flag once;
  std::call_once(once, [] {
    RegisterOGRShape();
    RegisterOGRGeoPackage();
    RegisterOGRFlatGeobuf();
    GDALRegister_GTiff();
    GDALRegister_AAIGrid();
  });
  const auto run = [&] {
    CPLPushErrorHandler(note_failure);
    // SpatiaLite's virtual tables can name any file.
    CPLSetThreadLocalConfigOption("SPATIALITE_LOAD", "NO");
    CPLSetThreadLocalConfigOption("GDAL_PAM_ENABLED", "NO");
    CPLSetThreadLocalConfigOption("GTIFF_REPORT_COMPD_CS", "YES");
    CPLSetThreadLocalConfigOption("SHAPE_RESTORE_SHX", "YES");
    return work();
  };
  return std::async(std::launch::async, run).get();
}

MapFile open_and_read(const MapReading& reading) {
  static const std::map<std::string, const char*> drivers{
      {"shp", "ESRI Shapefile"}, {"gpkg", "GPKG"}, {"fgb", "FlatGeobuf"}, {"tif", "GTiff"}, {"asc", "AAIGrid"}};
  const bool is_raster = reading.format == "tif" || reading.format == "asc";
  for (const auto& [extension, bytes] : reading.files) {
    if ((extension == reading.format || extension == "prj") && has_system_that_names_file(bytes))
      throw std::runtime_error("its coordinate system refers to another file; export it with an EPSG code");
  }
  const QueryLimit limit(reading);
  const MemoryFolder folder;
  // A .prj goes to PROJ directly.
  for (const auto& [extension, bytes] : reading.files) {
    if (extension != "prj") folder.add(extension, bytes);
  }
  const std::array<const char*, 2> allowed{drivers.at(reading.format), nullptr};
  const std::unique_ptr<void, void (*)(GDALDatasetH)> dataset(
      GDALOpenEx(folder.name_of(reading.format).c_str(),
                 GDAL_OF_READONLY | (is_raster ? GDAL_OF_RASTER : GDAL_OF_VECTOR), allowed.data(), nullptr, nullptr),
      [](GDALDatasetH open) { GDALClose(open); });
  require_no_failure();
  if (!dataset) throw std::runtime_error(fmt::format("it is damaged, or has nothing that {} reads", allowed[0]));
  if (!is_raster) return {.layers = read_layers(dataset.get(), reading)};
  return {.layers = {{.system = text_of_system(GDALGetSpatialRef(dataset.get()))}},
          .raster = read_raster(dataset.get(), reading)};
}

MapFile read(const MapReading& reading) {
  return confined([&] { return open_and_read(reading); });
}

// The size that an archive states may be false, so this counts what comes.
std::string unpacked(const std::string& path, std::size_t most_bytes) {
  const std::unique_ptr<VSILFILE, int (*)(VSILFILE*)> file(VSIFOpenL(path.c_str(), "rb"), VSIFCloseL);
  std::string bytes;
  std::vector<char> block(std::size_t{1} << 20);
  while (const std::size_t count = file ? VSIFReadL(block.data(), 1, block.size(), file.get()) : 0) {
    if (bytes.size() + count > most_bytes) {
      throw std::runtime_error(fmt::format(
          "it unpacks to more than the limit of {} MiB; take out the layer that you need", max_map_file_bytes >> 20));
    }
    bytes.append(block.data(), count);
  }
  require_no_failure();
  return bytes;
}

std::map<std::string, std::string> unzip(const std::string& archive,
                                         const std::function<bool(std::string_view)>& is_wanted) {
  return confined([&] {
    const MemoryFolder folder;
    folder.add("zip", archive);
    const std::string root = "/vsizip/{" + folder.name_of("zip") + "}";
    const CPLStringList names(VSIReadDirRecursive(root.c_str()));
    if (names.empty()) throw std::runtime_error("it is a truncated or empty zip archive; fetch it again");
    std::map<std::string, std::string> files;
    std::size_t bytes_left = max_map_file_bytes;
    for (int i = 0; i < names.size(); ++i) {
      if (is_wanted(names[i])) bytes_left -= (files[names[i]] = unpacked(root + "/" + names[i], bytes_left)).size();
    }
    return files;
  });
}

}  // namespace

void require_no_failure() {
  QueryLimit::require_not_reached();
  if (first_failure.empty()) return;
  // The names in memory mean nothing to the user.
  for (std::size_t at = 0; (at = first_failure.find("/vsi", at)) != std::string::npos;)
    first_failure.erase(at, first_failure.find("map.", at) - at);
  throw std::runtime_error(fmt::format("it is damaged or truncated (GDAL: {}); export it again", first_failure));
}

std::string text_of_system(OGRSpatialReferenceH system) {
  char* text = nullptr;
  const std::array<const char*, 2> options{"FORMAT=WKT2_2019", nullptr};
  if (system != nullptr) OSRExportToWktEx(system, &text, options.data());
  const std::unique_ptr<char, void (*)(void*)> owner(text, VSIFree);
  return text != nullptr ? text : "";
}

}  // namespace sgen::gdal

extern "C" const sgen::GdalModule sgen_gdal_module{sgen::gdal::read, sgen::gdal::unzip, sgen::gdal::describe,
                                                   sgen::gdal::convert};
