// The public `Scene`. It keeps the whole derivation alive, so writing it goes through the same code as generating does.

#include "api/model_files.hpp"
#include "api/public_values.hpp"
#include "api/scene_index.hpp"
#include "base/files.hpp"
#include "io/derived_images.hpp"
#include "sgen/grammar.hpp"

namespace sgen {
namespace {

// Tells whether a source slot has a terminal or a rule in a range of text. Each slot and each place is looked at once.
class SourceFilter {
 public:
  SourceFilter(const SourceTable& sources, const TextRange& range)
      : sources_(sources), range_(range), file_(identity_of(range.file)) {}

  bool passes(SourceId source, Index slot) {
    const auto [entry, is_new] = slots_.try_emplace(std::uint64_t{source} << 32 | slot);
    for (const SourceTable::Step& step : is_new ? sources_.trace(source, slot) : std::vector<SourceTable::Step>()) {
      entry->second =
          entry->second || holds(step.place) ||
          std::any_of(step.rules.begin(), step.rules.end(), [&](const auto& rule) { return holds(rule.place); });
    }
    return entry->second;
  }

 private:
  bool holds(Place place) {
    const auto [entry, is_new] = places_.try_emplace({place.source, place.offset});
    if (!is_new) return entry->second;
    const TextRange at = to_public(place);
    const std::pair start(at.line, at.column);
    return entry->second = start >= std::pair(range_.line, range_.column) &&
                           start < std::pair(range_.end_line, range_.end_column) && identity_of(at.file) == file_;
  }

  const SourceTable& sources_;
  const TextRange& range_;
  std::filesystem::path file_;
  std::unordered_map<std::uint64_t, bool> slots_;
  std::map<std::pair<const Source*, std::size_t>, bool> places_;
};

}  // namespace

struct Scene::Content final : Sink {
  void accept(const std::shared_ptr<const Batch>& batch) override { derivation->scene.batches.push_back(batch); }
  void finish() override { index = std::make_unique<SceneIndex>(derivation->scene); }

  std::unique_ptr<Derivation> derivation;
  SourceTable sources;
  std::unique_ptr<SceneIndex> index;
};

Scene Grammar::scene(const Variant& variant, const GenerateOptions& options) const {
  const auto content = std::make_shared<Scene::Content>();
  run_with(options, [&] {
    MessageFilter messages = messages_for(options);
    content->derivation = std::make_unique<Derivation>(loaded_, variant, options, messages);
    content->derivation->run(content.get(), options, messages,
                             {.sources = options.traces_sources ? &content->sources : nullptr,
                              .records_pivots = true,
                              .lasting_memory = &content->derivation->arena});
    content->finish();
  });
  return Scene(content);
}

const std::vector<Scene::Mesh>& Scene::meshes() const { return content_->index->meshes; }
const std::vector<Scene::Instance>& Scene::instances() const { return content_->index->instances; }
const std::vector<Scene::Material>& Scene::materials() const { return content_->index->materials; }
const std::vector<Scene::Image>& Scene::images() const { return content_->index->images; }
const std::vector<Scene::Group>& Scene::groups() const { return content_->index->groups; }
const std::vector<Scene::Label>& Scene::labels() const { return content_->index->labels; }
const std::vector<Scene::Grip>& Scene::grips() const { return content_->index->grips; }
const Scene::Meta& Scene::meta() const { return content_->index->meta; }
const std::vector<RewriteLog>& Scene::rewrite_logs() const { return content_->derivation->rewrite_logs; }

std::vector<std::array<double, 2>> Scene::texture_coordinates(std::size_t instance) const {
  const Placement& placement = *content_->index->placements.at(instance);
  std::vector<std::array<double, 2>> of_corners;
  std::vector<Vec2> of_wedges;
  for (const Section& section : placement.mesh->sections) {
    placement.texture_coordinates(section, of_wedges);
    for (const Index wedge : section.corners) of_corners.push_back({of_wedges[wedge].x, of_wedges[wedge].y});
  }
  return of_corners;
}

std::optional<Scene::Source> Scene::source_of(std::size_t instance, std::size_t face) const {
  const Placement& placement = *content_->index->placements.at(instance);
  if (face >= placement.mesh->face_count) throw std::out_of_range("the instance has no such face");
  auto section = placement.mesh->sections.begin();
  for (; face >= section->face_count(); ++section) face -= section->face_count();

  const std::vector<SourceTable::Step> steps =
      content_->sources.trace(placement.paint.source, section->source_slot(face));
  if (steps.empty()) return std::nullopt;
  Source source{to_public(steps.back().place), std::string(steps.back().operation)};
  for (const SourceTable::Step& step : steps) {
    for (const auto& [handle, place] : step.rules) {
      if (handle.empty()) continue;
      source.handles.emplace_back(handle);
      source.rules.push_back(to_public(place));
    }
    if (&step != &steps.back()) source.placed_by.push_back(to_public(step.place));
  }
  return source;
}

std::vector<Scene::FaceRun> Scene::faces_made_by(const TextRange& range) const {
  SourceFilter filter(content_->sources, range);
  std::vector<FaceRun> runs;
  const auto add = [&](std::size_t instance, std::size_t first, std::size_t count) {
    const bool goes_on =
        !runs.empty() && runs.back().instance == instance && runs.back().first_face + runs.back().face_count == first;
    (goes_on ? runs.back() : runs.emplace_back(FaceRun{instance, first})).face_count += count;
  };
  const std::vector<const Placement*>& placements = content_->index->placements;
  for (std::size_t instance = 0; instance < placements.size(); ++instance) {
    const SourceId source = placements[instance]->paint.source;
    std::size_t first = 0;
    for (const Section& section : placements[instance]->mesh->sections) {
      // The faces beyond the list of slots all have slot 0.
      const std::size_t listed = section.source_slots.size();
      for (std::size_t face = 0; face < listed; ++face) {
        if (filter.passes(source, section.source_slots[face])) add(instance, first + face, 1);
      }
      if (listed < section.face_count() && filter.passes(source, 0))
        add(instance, first + listed, section.face_count() - listed);
      first += section.face_count();
    }
  }
  return runs;
}

std::string_view Scene::png_or_jpeg(std::size_t image) const {
  return in_gltf_format(*content_->index->image_origins.at(image)).bytes;
}

Result Scene::write(const std::vector<Output>& outputs, const GenerateOptions& options) const {
  check_options(options);
  GenerateOptions own = options;
  own.outputs = outputs;
  Result result;
  run_with(own, [&] {
    MessageFilter messages = messages_for(own);
    ModelFiles written(*content_->derivation, own, messages);
    for (const auto& batch : content_->derivation->scene.batches) written.accept(batch);
    written.measure();
    written.finish();
    written.files.commit();
    result = written.result();
  });
  return result;
}

}  // namespace sgen
