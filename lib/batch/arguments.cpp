#include "batch/arguments.hpp"

#include <fmt/format.h>

namespace sgen::batch {

std::vector<std::string> arguments_for(const GenerateOptions& options) {
  const GenerateOptions usual;
  std::vector<std::string> words;
  const auto add = [&](bool is_needed, std::initializer_list<std::string> more) {
    if (is_needed) words.insert(words.end(), more);
  };
  add(options.merges, {"--merge"});
  add(options.wrap_size > 0, {"--wrap", fmt::format("{}", options.wrap_size)});
  add(options.uses_only_nef, {"--kernel", "nef"});
  add(options.is_y_up, {"--up", "y"});
  add(options.precision != usual.precision, {"--precision", std::to_string(options.precision)});
  add(options.has_face_colors, {"--colors"});
  add(options.picture_width != usual.picture_width || options.picture_height != usual.picture_height,
      {"--size", fmt::format("{}x{}", options.picture_width, options.picture_height)});
  const auto& [azimuth, elevation, is_orthographic] = options.view;
  add(is_orthographic, {"--view", elevation != 0 ? "top" : azimuth != 0 ? "side" : "front"});
  add(!is_orthographic && (azimuth != usual.view.azimuth || elevation != usual.view.elevation),
      {fmt::format("--view={},{}", azimuth, elevation)});
  if (options.camera) words.push_back(fmt::format("--camera={}", fmt::join(*options.camera, ",")));
  if (options.look_at) words.push_back(fmt::format("--look-at={}", fmt::join(*options.look_at, ",")));
  add(options.culls, {"--cull"});
  const AssetOptions& assets = options.assets;
  add(assets.engine != Engine::none, {"--engine", std::string(engine_names[static_cast<std::size_t>(assets.engine)])});
  add(assets.prunes, {"--prune"});
  add(!assets.lod_percentages.empty(), {"--lods", fmt::format("{}", fmt::join(assets.lod_percentages, ","))});
  add(assets.collider != Collider::none,
      {"--collider", std::string(collider_names[static_cast<std::size_t>(assets.collider)])});
  add(assets.batches, {"--batch"});
  add(assets.instances, {"--instance"});
  add(assets.compresses, {"--compress"});
  add(assets.adds_uvs, {"--uvs"});
  add(options.is_strict, {"--strict"});
  add(options.is_pedantic, {"--pedantic"});
  return words;
}

}  // namespace sgen::batch
