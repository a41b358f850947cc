// Coordinate systems, through PROJ. It may open nothing but its own database, and no operation that needs a grid is
// ever chosen. So nothing is downloaded, and a model does not depend on which grids a machine happens to have.

#include <proj.h>
#include <proj_experimental.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <numbers>

#include "gdal.hpp"

namespace sgen::gdal {
namespace {

using Object = std::unique_ptr<PJ, decltype(&proj_destroy)>;

Object owned(PJ* object) { return {object, proj_destroy}; }

// These take the place of the C library for all files but the database.
constexpr PROJ_FILE_API no_files{
    1,
    [](PJ_CONTEXT*, const char*, PROJ_OPEN_ACCESS, void*) -> PROJ_FILE_HANDLE* { return nullptr; },
    [](PJ_CONTEXT*, PROJ_FILE_HANDLE*, void*, std::size_t, void*) -> std::size_t { return 0; },
    [](PJ_CONTEXT*, PROJ_FILE_HANDLE*, const void*, std::size_t, void*) -> std::size_t { return 0; },
    [](PJ_CONTEXT*, PROJ_FILE_HANDLE*, long long, int, void*) { return 0; },
    [](PJ_CONTEXT*, PROJ_FILE_HANDLE*, void*) -> unsigned long long { return 0; },
    [](PJ_CONTEXT*, PROJ_FILE_HANDLE*, void*) {},
    [](PJ_CONTEXT*, const char*, void*) { return 0; },
    [](PJ_CONTEXT*, const char*, void*) { return 0; },
    [](PJ_CONTEXT*, const char*, void*) { return 0; },
    [](PJ_CONTEXT*, const char*, const char*, void*) { return 0; }};

class Proj {
 public:
  Proj() {
    proj_log_level(context(), PJ_LOG_NONE);
    proj_context_set_enable_network(context(), 0);
    if (proj_context_get_database_path(context()) == nullptr)
      throw std::runtime_error("PROJ cannot find its database; install the package proj-data");
    proj_context_set_fileapi(context(), &no_files, nullptr);
  }

  // Its horizontal part, or null.
  Object system(const std::string& name) const {
    if (has_system_that_names_file(name)) return owned(nullptr);
    const bool is_proj_string = name.starts_with("+proj=");
    Object found = owned(proj_create(context(), (is_proj_string ? name + " +type=crs" : name).c_str()));
    if (!found || proj_is_crs(found.get()) == 0) return owned(nullptr);
    return type_of(found) == PJ_TYPE_COMPOUND_CRS ? owned(proj_crs_get_sub_crs(context(), found.get(), 0))
                                                  : std::move(found);
  }

  // Without the shift to WGS 84 that some files attach.
  Object unbound(Object system) const {
    return type_of(system) == PJ_TYPE_BOUND_CRS ? owned(proj_get_source_crs(context(), system.get()))
                                                : std::move(system);
  }

  // In metres or radians.
  double unit_of(const Object& system) const {
    const Object axes = owned(proj_crs_get_coordinate_system(context(), system.get()));
    double factor = 1;
    proj_cs_get_axis_info(context(), axes.get(), 0, nullptr, nullptr, nullptr, &factor, nullptr, nullptr, nullptr);
    return factor;
  }

  Object degrees_on_datum_of(const Object& system) const {
    const Object base = owned(proj_crs_get_geodetic_crs(context(), system.get()));
    return owned(proj_crs_alter_cs_angular_unit(context(), base.get(), nullptr, 0, nullptr, nullptr));
  }

  // The best operation without grids. `near` is a longitude and a latitude, since a datum may have one for each region.
  Object operation(const Object& from, const Object& to, std::optional<Vec2> near) const {
    const std::unique_ptr<PJ_OPERATION_FACTORY_CONTEXT, decltype(&proj_operation_factory_context_destroy)> wishes(
        proj_create_operation_factory_context(context(), nullptr), proj_operation_factory_context_destroy);
    proj_operation_factory_context_set_spatial_criterion(context(), wishes.get(),
                                                         PROJ_SPATIAL_CRITERION_PARTIAL_INTERSECTION);
    proj_operation_factory_context_set_grid_availability_use(context(), wishes.get(), PROJ_GRID_AVAILABILITY_IGNORED);
    if (near)
      proj_operation_factory_context_set_area_of_interest(context(), wishes.get(), near->x, near->y, near->x, near->y);
    const std::unique_ptr<PJ_OBJ_LIST, decltype(&proj_list_destroy)> found(
        from && to ? proj_create_operations(context(), from.get(), to.get(), wishes.get()) : nullptr,
        proj_list_destroy);
    for (int i = 0; found && i < proj_list_get_count(found.get()); ++i) {
      const Object one = owned(proj_list_get(context(), found.get(), i));
      if (proj_coordoperation_get_grid_used_count(context(), one.get()) > 0 ||
          proj_coordoperation_is_instantiable(context(), one.get()) == 0)
        continue;
      // EPSG gives many systems the northing first, and files do not follow it in that.
      if (Object eastward = owned(proj_normalize_for_visualization(context(), one.get()))) return eastward;
    }
    return owned(nullptr);
  }

  static PJ_TYPE type_of(const Object& object) { return object ? proj_get_type(object.get()) : PJ_TYPE_UNKNOWN; }

 private:
  PJ_CONTEXT* context() const { return context_.get(); }

  std::unique_ptr<PJ_CONTEXT, decltype(&proj_context_destroy)> context_{proj_context_create(), proj_context_destroy};
};

Vec2 applied(const Object& operation, Vec2 point) {
  if (!operation) throw std::runtime_error("PROJ has no way to convert its coordinates; export it in EPSG:4326");
  const PJ_COORD result = proj_trans(operation.get(), PJ_FWD, proj_coord(point.x, point.y, 0, HUGE_VAL));
  return {result.xy.x, result.xy.y};
}

}  // namespace

bool has_system_that_names_file(std::string_view bytes) {
  const auto is_same = [](char byte, char small) { return (byte | 0x20) == small; };
  for (const std::string_view start : {"proj4", "proj-based"}) {
    for (std::string_view rest = bytes; !rest.empty();) {
      rest.remove_prefix(std::search(rest.begin(), rest.end(), start.begin(), start.end(), is_same) - rest.begin());
      std::string text(rest.substr(0, rest.find("\"]")));
      rest.remove_prefix(text.size());
      std::erase_if(text, [](char byte) { return static_cast<unsigned char>(byte) <= ' '; });
      if (text.find("@null,") != std::string::npos) return true;
      for (const std::string_view key : {"init=", "file=", "grids=", "model="}) {
        for (std::size_t at = 0; (at = text.find(key, at)) != std::string::npos;) {
          if (!std::string_view(text).substr(at += key.size()).starts_with("@null")) return true;
        }
      }
    }
  }
  return false;
}

GdalModule::SystemFacts describe(const std::string& system) {
  using Kind = GdalModule::SystemKind;
  const Proj proj;
  const Object found = proj.unbound(proj.system(system));
  const PJ_TYPE type = Proj::type_of(found);
  if (type == PJ_TYPE_ENGINEERING_CRS) return {Kind::local, proj.unit_of(found)};
  if (type == PJ_TYPE_PROJECTED_CRS) return {Kind::other};
  if (type != PJ_TYPE_GEOGRAPHIC_2D_CRS && type != PJ_TYPE_GEOGRAPHIC_3D_CRS) return {};
  return {std::abs(proj.unit_of(found) * 180 - std::numbers::pi) < 1e-9 ? Kind::degrees : Kind::other};
}

void convert(const std::string& from, const std::string& to, std::span<Vec2> points) {
  if (points.empty()) return;
  const Proj proj;
  const Object plain = proj.unbound(proj.system(from));
  Object operation = proj.operation(plain, proj.degrees_on_datum_of(plain), std::nullopt);
  if (!to.empty()) {
    const Vec2 near = applied(operation, points[0]);
    const bool is_on_earth = std::abs(near.x) <= 180 && std::abs(near.y) <= 90;
    operation = is_on_earth ? proj.operation(proj.system(from), proj.system(to), near) : owned(nullptr);
    if (!operation) operation = proj.operation(plain, proj.unbound(proj.system(to)), std::nullopt);
  }
  for (Vec2& point : points) point = applied(operation, point);
}

}  // namespace sgen::gdal
