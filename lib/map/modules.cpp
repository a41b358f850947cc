#include "map/modules.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include "base/installation.hpp"
#include "base/source.hpp"

namespace sgen {
namespace {

// A module is never unloaded, so asking again is cheap.
const void* table_of_module(const std::string& name, std::string_view purpose, std::string_view remedy) {
  const std::filesystem::path file = module_folder() / (name + ".so");
  void* const module = ::dlopen(file.c_str(), RTLD_LAZY | RTLD_LOCAL);
  const void* const table = module != nullptr ? ::dlsym(module, ("sgen_" + name + "_module").c_str()) : nullptr;
  if (table == nullptr) throw Fault(fmt::format("{} needs {} ({})", purpose, remedy, ::dlerror()));
  return table;
}

}  // namespace

const OsmModule& osm_module(std::string_view purpose) {
  return *static_cast<const OsmModule*>(
      table_of_module("osm", purpose, "sgen's module for OpenStreetMap; install libosmium2-dev and build sgen again"));
}

const GdalModule& gdal_module(std::string_view purpose) {
  return *static_cast<const GdalModule*>(table_of_module(
      "gdal", purpose,
      "GDAL and PROJ; install the packages that sgen's package recommends, or libgdal-dev and build sgen again"));
}

}  // namespace sgen
