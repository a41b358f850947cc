#include "sgen/generation.hpp"

#include <fmt/format.h>

#include "base/cancellation_scope.hpp"
#include "base/files.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"
#include "io/depfile.hpp"
#include "io/writers.hpp"
#include "render/picture.hpp"

namespace sgen {
namespace {

namespace fs = std::filesystem;

class EverySink final : public Sink {
 public:
  void accept(const std::shared_ptr<const Batch>& batch) override {
    for (const auto& sink : sinks) sink->accept(batch);
    if (scene != nullptr) scene->batches.push_back(batch);
  }
  void finish() override {}

  std::vector<std::shared_ptr<Sink>> sinks;
  SceneData* scene = nullptr;
};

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

void add_depfile(const GenerateOptions& options, const std::vector<fs::path>& inputs, OutputFiles& files) {
  // Only what was asked for by name: Ninja refuses a depfile with a target that the build does not declare.
  std::vector<fs::path> targets;
  for (const Output& output : options.outputs) targets.push_back(output.path);
  targets.push_back(options.statistics_path);
  std::erase_if(targets, [](const fs::path& path) { return path.empty() || descriptor_named(path); });
  if (targets.empty()) targets.push_back(options.depfile);
  write_depfile(files.create(options.depfile), targets, inputs);
}

}  // namespace

void check_options(const GenerateOptions& options) {
  const int width = options.picture_width;
  const int height = options.picture_height;
  if (std::min(width, height) < 1 || std::max(width, height) > max_image_side ||
      std::int64_t{width} * height > max_image_pixels) {
    throw Error(
        fmt::format("a picture of {} x {} pixels is outside the limit of {} a side and {} in all; use another --size",
                    width, height, with_commas(max_image_side), with_commas(max_image_pixels)));
  }
  if (options.precision > max_precision) throw Error(fmt::format("the precision cannot be above {}", max_precision));
  if (!std::isfinite(options.view.azimuth + options.view.elevation)) throw Error("the view's angles must be finite");
}

Generation::Generation(Grammar::Loaded& grammar, const Variant& variant, const GenerateOptions& options,
                       std::function<bool(const fs::path&)> may_replace, const Steering* steering,
                       std::function<void(const fs::path&)> on_input)
    : grammar_(grammar), options_(options), messages_(options.on_message, {options.is_strict, options.is_pedantic}) {
  for (const Diagnostic& remark : grammar.program.remarks) messages_(remark);
  messages_.throw_refused();
  model_ = grammar.model(variant, options.limits);

  model_->on_input = std::move(on_input);
  files_.may_replace = std::move(may_replace);
  const WriteSettings writing{std::max(options.precision, default_precision),
                              options.is_y_up,
                              options.has_face_colors,
                              std::ref(messages_),
                              grammar.program.may_be_smooth,
                              [this](const fs::path& path) { return model_->would_hide_input(path); }};
  for (const Output& output : options.outputs) {
    OutputFile& file = files_.create(output.path);
    if (auto writer = make_writer(output.format, file, files_, writing)) {
      writers_.push_back(std::move(writer));
    } else {
      scene_outputs_.emplace_back(output.format, &file);
    }
  }
  if (!options.statistics_path.empty()) statistics_file_ = &files_.create(options.statistics_path);
  const auto measuring =
      options.wants_statistics || statistics_file_ != nullptr ? std::make_shared<MeasuringSink>() : nullptr;
  EverySink sink;
  sink.sinks = writers_;
  if (!scene_outputs_.empty()) sink.scene = &scene_;
  if (measuring) sink.sinks.push_back(measuring);

  record_.on_message = std::ref(messages_);
  DeriveSettings settings{.on_detail = options.on_detail,
                          .kernel = options.uses_only_nef ? Kernel::nef : Kernel::automatic,
                          .merges = options.merges,
                          .steering = steering};
  if (options.on_progress)
    settings.on_progress = [&](const Totals& so_far) { options.on_progress(so_far.shapes, so_far.faces); };
  totals_ = model_->derive(&sink, record_, settings);
  if (options.on_detail) {
    for (const auto& log : record_.rewrite_logs)
      std::for_each(log->remarks.begin(), log->remarks.end(), options.on_detail);
  }
  if (totals_.faces == 0 && !grammar.program.roots.empty()) {
    messages_(grammar.program.roots[0]->body->place.describe(Severity::warning, std::string(empty_model_warning)));
  }
  messages_.throw_refused();
  if (!measuring) return;
  measuring->finish();
  statistics_ = statistics_of(measuring->measures(), *model_, totals_, record_);
}

OutputFiles& Generation::finish() {
  for (const std::shared_ptr<Sink>& writer : std::exchange(writers_, {})) writer->finish();
  scene_.labels = record_.labels;
  const View& view = options_.view;
  for (const auto& [format, file] : scene_outputs_) {
    if (format == Format::glb) write_glb(scene_, *file, {.warn = std::ref(messages_)});
    if (format == Format::png)
      write_png(scene_, *file,
                {options_.picture_width, options_.picture_height, view.azimuth, view.elevation, view.is_orthographic});
  }
  messages_.throw_refused();
  if (statistics_file_ != nullptr) statistics_file_->write(text_of(statistics_));
  const std::vector<fs::path> inputs = grammar_.library.files_read();
  if (!options_.depfile.empty()) add_depfile(options_, inputs, files_);
  refuse_to_overwrite(inputs, files_);
  return files_;
}

Result Generation::result() const {
  Result result{totals_.shapes, totals_.faces, statistics_.is_null() ? "" : text_of(statistics_)};
  for (const OutputFile& file : files_.files()) result.files.push_back(file.path());
  return result;
}

Result Grammar::generate(const Variant& variant, const GenerateOptions& options) const {
  check_options(options);
  Result result;
  with_threads(options.threads, [&] {
    const CancellationScope scope(options.cancellation);
    Generation generation(*loaded_, variant, options);
    generation.finish().commit();
    result = generation.result();
  });
  return result;
}

}  // namespace sgen
