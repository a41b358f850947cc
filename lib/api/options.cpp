#include "sgen/options.hpp"

#include <fmt/format.h>

#include <map>

#include "base/text.hpp"
#include "gltf/write.hpp"
#include "io/write_mtl.hpp"

namespace sgen {

std::optional<Format> format_named(const std::string& extension) {
  static const std::map<std::string, Format> formats{{"obj", Format::obj},  {"off", Format::off}, {"glb", Format::glb},
                                                     {"stl", Format::stl},  {"ply", Format::ply}, {"png", Format::png},
                                                     {"gltf", Format::gltf}};
  const auto found = formats.find(lower_case(extension));
  return found == formats.end() ? std::nullopt : std::optional(found->second);
}

void check_options(const GenerateOptions& options) {
  const int width = options.picture_width;
  const int height = options.picture_height;
  if (std::min(width, height) < 1 || std::max(width, height) > max_image_side ||
      std::int64_t{width} * height > max_image_pixels) {
    throw Error(
        fmt::format("a picture of {} x {} pixels is outside the limit of {} a side and {} in all; use another --size",
                    width, height, with_commas(max_image_side), with_commas(max_image_pixels)));
  }
  if (!(options.wrap_size >= 0 && options.wrap_size <= max_coordinate))
    throw Error("the size of a wrap must be above zero");
  const std::vector<double>& levels = options.assets.lod_percentages;
  const auto is_share = [](double percentage) { return percentage > 0 && percentage < 100; };
  if (levels.size() > Purpose::last_level || !std::all_of(levels.begin(), levels.end(), is_share) ||
      std::adjacent_find(levels.begin(), levels.end(), std::less_equal()) != levels.end()) {
    throw Error(fmt::format("levels of detail take up to {} falling percentages between 100 and 0, as in --lods 50,20",
                            int{Purpose::last_level}));
  }
  if (options.precision > max_precision) throw Error(fmt::format("the precision cannot be above {}", max_precision));
  if (!std::isfinite(options.view.azimuth + options.view.elevation)) throw Error("the view's angles must be finite");
  if (options.look_at && !options.camera) throw Error("--look-at needs a --camera to look from");
  if (options.camera && options.camera == options.look_at)
    throw Error("the camera cannot look at its own place; give --look-at another point");
  for (const Vector3& point : {options.camera.value_or(Vector3()), options.look_at.value_or(Vector3())}) {
    if (!(std::abs(point[0]) + std::abs(point[1]) + std::abs(point[2]) <= max_coordinate))
      throw Error(fmt::format("the camera's points must lie within {} of the origin", max_coordinate));
  }
}

std::filesystem::path material_file_for(const std::filesystem::path& obj) { return mtl_path_for(obj); }

std::filesystem::path buffer_file_for(const std::filesystem::path& gltf) { return gltf::buffer_path_for(gltf); }

}  // namespace sgen
