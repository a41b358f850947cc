#include "api/derivation.hpp"

#include "api/statistics.hpp"
#include "base/cancellation_scope.hpp"
#include "base/decoding.hpp"
#include "base/parallel.hpp"
#include "base/text.hpp"
#include "sgen/draft.hpp"
#include "solve/mark.hpp"

namespace sgen {
namespace {

// Hands on what is shown, and sets further levels of detail and colliders aside.
class ShownSink final : public Sink {
 public:
  ShownSink(Sink* shown, const Palette& palette, SceneData& scene) : shown_(shown), palette_(palette), scene_(scene) {}

  void accept(const std::shared_ptr<const Batch>& batch) override {
    if (!palette_.has_stand_ins()) return shown_->accept(batch);
    const auto is_shown = [](const Placement& placement) { return purpose_of(placement.group).is_shown(); };
    shown_->accept(selected(batch, is_shown));
    const std::shared_ptr<const Batch> rest = selected(batch, [&](const Placement& placement) {
      return !is_shown(placement) && !purpose_of(placement.group).is_void();
    });
    if (!rest->placements.empty()) scene_.aside.push_back(rest);
    for (const Placement& placement : batch->placements)
      other_faces += is_shown(placement) ? 0 : placement.mesh->face_count;
  }
  void finish() override {}

  std::uint64_t other_faces = 0;

 private:
  Sink* shown_;
  const Palette& palette_;
  SceneData& scene_;
};

}  // namespace

Derivation::Derivation(std::shared_ptr<LoadedGrammar> loaded, const Variant& variant, const GenerateOptions& options,
                       MessageFilter& messages)
    : grammar(std::move(loaded)) {
  for (const Diagnostic& remark : grammar->program.remarks) messages(remark);
  messages.throw_refused();
  model = grammar->model(variant, options.limits);
}

void Derivation::run(Sink* sink, const GenerateOptions& options, MessageFilter& messages, DeriveSettings settings) {
  settings.on_detail = options.on_detail;
  settings.kernel = options.uses_only_nef ? Kernel::nef : Kernel::automatic;
  if (sink != nullptr && (options.merges || options.wrap_size > 0))
    settings.outermost =
        std::make_shared<FoldKind>(options.wrap_size > 0 ? wrapping_fold(options.wrap_size) : FoldKind());
  settings.steering = options.steering ? &*options.steering : nullptr;
  if (options.on_progress)
    settings.on_progress = [&](const Totals& so_far) { options.on_progress(so_far.shapes, so_far.faces); };
  model->report_inputs_to(options.on_input);
  record.on_message = std::ref(messages);
  ShownSink shown(sink, model->palette, scene);
  totals = model->derive(sink != nullptr ? &shown : nullptr, record, settings);
  totals.faces -= shown.other_faces;
  record.on_message = nullptr;

  scene.labels = std::exchange(record.labels, {});
  scene.pivots = std::exchange(record.pivots, {});
  scene.grips = std::exchange(record.grips, {});
  scene.has_groups = model->palette.has_groups();
  scene.meta = std::exchange(record.meta, {});
  const auto is_geolocation = [](const Meta& meta) { return meta.group == nullptr && meta.key == "geolocation"; };
  if (record.center && record.center->degrees && std::none_of(scene.meta.begin(), scene.meta.end(), is_geolocation))
    scene.meta.push_back({nullptr, "geolocation", line_of(json_of_geolocation(*record.center->degrees))});
  scene.name = as_utf8(grammar->program.source->path().stem().string());
  for (const auto& log : record.rewrite_logs) {
    if (options.on_detail) std::for_each(log->remarks.begin(), log->remarks.end(), options.on_detail);
    if (options.steering) rewrite_logs.push_back(*log);
  }
  const std::vector<const Rule*>& roots = grammar->program.roots;
  if (sink != nullptr && totals.faces == 0 && scene.aside.empty() && !roots.empty())
    messages(roots[0]->body->place.describe(Severity::warning, std::string(empty_model_warning)));
  messages.throw_refused();
}

void run_with(const GenerateOptions& options, const std::function<void()>& work) {
  run_with(ThreadLimit(options.threads), options.cancellation, work);
}

void run_with(const ThreadLimit& threads, const Cancellation& cancellation, const std::function<void()>& work) {
  threads.run([&] {
    const CancellationScope scope(cancellation);
    stop_if_cancelled();
    work();
  });
}

}  // namespace sgen
