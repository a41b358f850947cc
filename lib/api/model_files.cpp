#include "api/model_files.hpp"

#include <fmt/format.h>

#include "api/statistics.hpp"
#include "base/cancellation_scope.hpp"
#include "base/files.hpp"
#include "base/text.hpp"
#include "gltf/write.hpp"
#include "io/depfile.hpp"
#include "io/writers.hpp"
#include "render/picture.hpp"

namespace sgen {
namespace {

namespace fs = std::filesystem;

// Null for a format that is written from the whole scene.
std::unique_ptr<Sink> make_writer(Format format, OutputFile& file, OutputFiles& files, const WriteSettings& settings) {
  switch (format) {
    case Format::obj: return make_obj_writer(file, files, settings);
    case Format::off: return make_off_writer(file, settings);
    case Format::stl: return make_stl_writer(file, settings);
    case Format::ply: return make_ply_writer(file, settings);
    default: return nullptr;
  }
}

void refuse_to_overwrite(const std::vector<fs::path>& inputs, const OutputFiles& files) {
  for (const fs::path& input : inputs) {
    // Only a file that is there can be an input, and most outputs are new.
    const auto is_it = [&](const OutputFile& file) {
      std::error_code ignored;
      return file.replaces_file() && fs::equivalent(file.path(), input, ignored);
    };
    if (std::none_of(files.files().begin(), files.files().end(), is_it)) continue;
    throw Error(fmt::format("the output would overwrite {}, which the model is made from; name another file",
                            quoted_name(input.string())));
  }
}

void add_depfile(const GenerateOptions& options, std::vector<fs::path> inputs, const std::set<fs::path>& folders,
                 OutputFiles& files) {
  // A folder changes when a file in it comes or goes. So outputs that lie in one must end up newer than it.
  inputs.insert(inputs.end(), folders.begin(), folders.end());
  files.are_dated_last = !folders.empty();
  // Only what was asked for by name: Ninja refuses a depfile with a target that the build does not declare.
  std::vector<fs::path> targets;
  for (const Output& output : options.outputs) targets.push_back(output.path);
  targets.push_back(options.statistics_path);
  std::erase_if(targets, [](const fs::path& path) { return path.empty() || descriptor_named(path); });
  if (targets.empty()) targets.push_back(options.depfile);
  write_depfile(files.create(options.depfile), targets, inputs);
}

}  // namespace

ModelFiles::ModelFiles(const Derivation& derivation, const GenerateOptions& options, MessageFilter& messages)
    : derivation_(derivation), options_(options), messages_(messages), assets_(with_engine_options(options.assets)) {
  files.may_replace = options.may_replace;
  settings_ = {std::max(options.precision, default_precision),
               options.is_y_up,
               options.has_face_colors,
               std::ref(messages),
               derivation.grammar->program.may_be_smooth,
               [&derivation](const fs::path& path) { return derivation.model->would_hide_input(path); }};
  for (const Output& output : options.outputs) {
    OutputFile& file = files.create(output.path);
    if (std::unique_ptr<Sink> writer = make_writer(output.format, file, files, settings_)) {
      writers_.push_back(std::move(writer));
    } else {
      scene_outputs_.emplace_back(output.format, &file);
    }
  }
  if (!options.statistics_path.empty()) statistics_file_ = &files.create(options.statistics_path);
  if (options.wants_statistics || statistics_file_ != nullptr) measuring_.emplace();
  if (options.wants_appearance) appearance_.emplace();
}

bool ModelFiles::needs_scene() const {
  const bool has_passes = !assets_.lod_percentages.empty() || assets_.collider != Collider::none;
  return !scene_outputs_.empty() || assets_.prunes ||
         (has_passes && (options_.wants_statistics || statistics_file_ != nullptr));
}

void ModelFiles::accept(const std::shared_ptr<const Batch>& batch) {
  if (!assets_.prunes) stream(batch);
  if (!measuring_ || needs_scene() || !derivation_.model->palette.has_stand_ins()) return;
  const auto own = selected(batch, [](const Placement& placement) { return purpose_of(placement.group).level == 0; });
  if (!own->placements.empty()) only_in_level_zero_.push_back(own);
}

void ModelFiles::stream(const std::shared_ptr<const Batch>& batch) {
  for (const std::unique_ptr<Sink>& writer : writers_) writer->accept(batch);
  if (measuring_) measuring_->accept(batch);
  if (appearance_) appearance_->accept(batch);
}

const asset::Asset& ModelFiles::asset() {
  if (asset_) return *asset_;
  asset_.emplace(derivation_.scene, shown().placements(), assets_);
  asset_->originals.merge(originals_);
  return *asset_;
}

void ModelFiles::measure() {
  if (assets_.prunes) {
    const std::shared_ptr<const Batch> rest = asset::pruned(derivation_.scene.placements(), originals_);
    pruned_.emplace(SceneData{{rest}});
    pruned_faces_ = derivation_.totals.faces;
    for (const Placement& placement : rest->placements) pruned_faces_ -= placement.mesh->face_count;
    if (options_.on_detail) options_.on_detail("--prune has removed " + counted(pruned_faces_, "hidden face"));
    stream(rest);
  }
  if (appearance_) appearance_->finish();
  if (!measuring_) return;
  measuring_->finish();
  Json statistics = statistics_of(measuring_->measures(), derivation_);
  if (needs_scene()) {
    add_levels_and_colliders(statistics, asset());
  } else if (!derivation_.scene.aside.empty()) {
    const SceneData some{.batches = std::exchange(only_in_level_zero_, {}), .aside = derivation_.scene.aside};
    add_levels_and_colliders(statistics, asset::Asset(some, some.placements(), assets_));
  }
  statistics_ = text_of(statistics);
  measuring_.reset();
}

void ModelFiles::finish() {
  for (const std::unique_ptr<Sink>& writer : std::exchange(writers_, {})) writer->finish();
  const auto& [azimuth, elevation, is_orthographic] = options_.view;
  PictureSettings picture{options_.picture_width, options_.picture_height, azimuth, elevation,
                          is_orthographic,        options_.culls};
  if (const auto& point = options_.camera) picture.camera = {(*point)[0], (*point)[1], (*point)[2]};
  if (const auto& point = options_.look_at) picture.look_at = {(*point)[0], (*point)[1], (*point)[2]};
  for (const auto& [format, file] : scene_outputs_) {
    if (format == Format::png) {
      write_png(shown(), *file, picture);
    } else {
      gltf::write(asset(), assets_, *file, format == Format::gltf ? &files : nullptr, settings_);
    }
  }
  asset_.reset();
  pruned_.reset();
  messages_.throw_refused();
  if (statistics_file_ != nullptr) statistics_file_->write(statistics_);
  const std::vector<fs::path> inputs = derivation_.grammar->library.files_read();
  if (!options_.depfile.empty()) add_depfile(options_, inputs, derivation_.grammar->library.folders_listed(), files);
  refuse_to_overwrite(inputs, files);
}

Result ModelFiles::result() const {
  Result result{
      derivation_.totals.shapes, derivation_.totals.faces - pruned_faces_, statistics_, {}, derivation_.rewrite_logs};
  if (appearance_) result.appearance = appearance_->hashes();
  for (const OutputFile& file : files.files()) result.files.push_back(file.path());
  return result;
}

}  // namespace sgen
