#include "map/modules.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include "base/installation.hpp"
#include "base/source.hpp"

namespace sgen {
namespace {

const void* table_of_module(const std::string& name, std::string_view purpose, std::string_view remedy) {
  const void* const table = symbol_of_module(name, "sgen_" + name + "_module");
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
