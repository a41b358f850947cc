// The tasks that make files: pictures for the page, exports, and copies of what an example needs.

#include <fmt/format.h>

#include "base/decoding.hpp"
#include "base/files.hpp"
#include "base/text.hpp"
#include "editor/installation.hpp"
#include "editor/tasks.hpp"

namespace sgen::editor {

Json take_picture(Job& job) {
  GenerateOptions options = job.options();
  options.picture_width = 280;
  options.picture_height = 210;
  if (const Json view = job.body.value("view", Json()); view.is_array()) options.view = {view.at(0), view.at(1)};
  // The draft is dropped, so no file ever gets this name.
  options.outputs = {{std::filesystem::temp_directory_path() / "sgen-picture.png", Format::png}};
  Draft draft = job.grammar().draft(job.variant(), options);
  std::string bytes;
  draft.finish().at(0).read([&](std::string_view block) { bytes += block; });
  return {{"png", job.packet.attach(bytes)}};
}

Json export_model(Job& job) {
  const std::filesystem::path path = (job.session.folder() / job.body.at("name").get<std::string>()).lexically_normal();
  job.session.require_within(path);
  const std::optional<Format> format = format_named(extension_of(path));
  if (!format) throw Error("end the name in .glb, .gltf, .obj, .off, .ply, .stl or .png");
  GenerateOptions options = job.options();
  options.outputs = {{path, *format}};
  if (const Json view = job.body.value("view", Json()); view.is_array())
    options.view = {view.at(0), view.at(1), view.at(2)};
  if (const Json camera = job.body.value("camera", Json()); camera.is_array()) {
    options.camera = camera.at(0).get<Vector3>();
    options.look_at = camera.at(1).get<Vector3>();
  }

  // A pipe would be written at once, and an ordinary file only when the draft is committed.
  const auto is_there = [](const std::filesystem::path& one) { return !stamp_of(one).empty(); };
  for (const std::filesystem::path& one : {path, material_file_for(path), buffer_file_for(path)}) {
    if (is_there(one) && !is_file(one)) throw Forbidden(quoted_name(one.filename().string()) + " is no ordinary file");
  }
  Draft draft = job.grammar().draft(job.variant(), options);
  Json names = Json::array(), replaced = Json::array();
  for (const Draft::File& file : draft.finish()) {
    job.session.require_within(file.path);
    names.push_back(file.path.lexically_relative(job.session.folder()));
    if (file.image.empty() && is_there(file.path)) replaced.push_back(names.back());
  }
  if (!replaced.empty() && !job.body.value("replaces", false)) return {{"wouldReplace", replaced}};
  draft.commit();
  return {{"written", names}};
}

// Gives the example's text. The files beside it that it uses are copied, and none replaces a file of the user's.
Json adopt_example(Job& job) {
  const std::filesystem::path example = identity_of(example_named(job.body.at("model").at("example")));
  job.grammar().visit_tree(job.variant(), UINT32_MAX, job.options(), nullptr);
  OutputFiles copies;
  Json names = Json::array();
  for (const auto& [path, stamp] : job.files()) {
    const std::filesystem::path name = path.lexically_relative(example.parent_path());
    if (!is_file(path) || identity_of(path) == example || *name.begin() == ".." || *name.begin() == "std") continue;
    const std::filesystem::path copy = job.session.folder() / name;
    job.session.require_within(copy);
    const std::string bytes = read_file(path, max_asset_file_bytes);
    if (stamp_of(copy).empty() && copy != job.session.file) {
      copies.create(copy).write(bytes);
      names.push_back(name);
    } else if (copy == job.session.file || !is_file(copy) || read_file(copy, max_asset_file_bytes) != bytes) {
      throw Error(fmt::format("this example needs its own {}, and your folder has another; open it in an empty folder",
                              quoted_name(name.string())));
    }
  }
  copies.commit();
  return {{"text", decode_text(read_file(example, max_rule_file_bytes))}, {"copied", names}};
}

}  // namespace sgen::editor
