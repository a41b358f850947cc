#include "derive/model.hpp"

#include <fmt/format.h>

#include "base/files.hpp"
#include "check/tags.hpp"
#include "derive/scheduler.hpp"
#include "derive/tag_passes.hpp"

namespace sgen {
namespace {

// Runs `work`, and adds the seed to the error that it throws.
template <class Work>
auto naming_seed(std::uint64_t seed, const Work& work) {
  try {
    return work();
  } catch (Error& error) {
    if (error.diagnostics().back().line > 0) error.add_note(fmt::format("with seed {}", seed));
    throw;
  }
}

}  // namespace

Model::Model(const Program& program, Library& files, std::uint64_t model_seed, std::span<const Override> overrides,
             const Limits& model_limits, bool is_lenient)
    : library(files), seed(model_seed), limits(model_limits), palette(program.textured) {
  for (const Override& change : overrides) program.attributes.index_of(change.name, change.place);
  naming_seed(seed, [&] { instantiate(program, nullptr, Address::of_seed(seed), overrides, is_lenient); });
}

Totals Model::derive(Sink* sink, Record& record, const DeriveSettings& settings) {
  return naming_seed(seed, [&] {
    Instance& main = instances_.front();
    part_settings_ = {.kernel = settings.kernel, .steering = settings.steering, .sources = settings.sources};
    derive_includes(main, record,
                    {.on_progress = settings.on_progress,
                     .on_detail = settings.on_detail,
                     .kernel = settings.kernel,
                     .steering = settings.steering,
                     .sources = settings.sources});
    const Totals spent = collect_tags(*this, main, settings, {});
    const Totals totals = derive_roots(*this, main, sink, record, settings, spent);
    palette.settle(record.appearances());
    return totals;
  });
}

Instance& Model::instantiate(const Program& program, const Instance* parent, Address address,
                             std::span<const Override> overrides, bool is_lenient) {
  Instance& instance = instances_.emplace_back(*this, program, parent, address);
  Evaluator evaluator(limits, Address::of_seed(seed));
  evaluator.context.model = &instance;
  evaluator.steps_spent = spent_on_parts_.steps;
  instance.attributes = program.attributes.evaluate(overrides, address.named("attr"), evaluator, is_lenient);
  instance.kept = std::move(evaluator.kept);
  spent_on_parts_.steps = evaluator.steps_spent;
  return instance;
}

void Model::derive_includes(Instance& instance, Record& record, const DeriveSettings& settings) {
  for (const Include& include : instance.program->includes) {
    limit_parts(include.name.place);
    const Address address = instance.address.named("include").named(include.name.text);
    Evaluator evaluator(limits, Address::of_seed(seed));
    Values locals(include.slots);
    instance.open_to(evaluator.context);
    evaluator.context.locals = locals.data();
    std::vector<Override> overrides;
    for (const auto& [name, value] : include.settings) {
      evaluator.context.address = address.named("setting").named(name.text);
      overrides.push_back({name.text, name.place, evaluator.evaluate(*value)});
    }
    try {
      Instance& inner = instantiate(*include.program, &instance, address, overrides);
      instance.includes.push_back(&derive_part(inner, include.name.text, &record, settings));
    } catch (Error& error) {
      if (instance.parent == nullptr) error.add_note("in the include at " + include.name.place.brief());
      throw;
    }
  }
}

std::string_view Instance::font(const std::string& name, Place place) const {
  place = or_in_file(place);
  const std::filesystem::path path = model.library.find(name, FileKind::font, place, *program->source);
  model.note_input(path);
  return model.library.bytes(path, place);
}

std::vector<std::string> Instance::files(const std::string& pattern, Place place) const {
  const Library::Listing& listing = model.library.list(pattern, or_in_file(place), *program->source);
  for (const std::filesystem::path& tried : listing.tried) model.note_input(tried);
  return listing.names;
}

const query::Solids& Instance::tagged(const std::string& name, Place place) const {
  if (const auto found = tags.find(name); found != tags.end()) return *found->second;
  if (!program->tags.contains(name)) or_in_file(place).fail(unknown_tag_refusal(*program, name));
  throw TagNotCollected(name, or_in_file(place));
}

void Model::report_inputs_to(std::function<void(const std::filesystem::path&)> listener) {
  const std::lock_guard lock(inputs_mutex_);
  on_input_ = std::move(listener);
  if (on_input_) std::for_each(inputs_.begin(), inputs_.end(), std::ref(on_input_));
}

void Model::note_input(const std::filesystem::path& path, std::span<const std::filesystem::path> hiding_places) {
  const std::lock_guard lock(inputs_mutex_);
  hiding_places_.insert(hiding_places.begin(), hiding_places.end());
  if (inputs_.insert(path).second && on_input_) on_input_(path);
}

bool Model::would_hide_input(const std::filesystem::path& path) const {
  return std::any_of(hiding_places_.begin(), hiding_places_.end(), [&](const std::filesystem::path& place) {
    return place.filename() == path.filename() && identity_of(place) == identity_of(path);
  });
}

const Lazy<Streets>& Model::streets(std::uint64_t key) {
  const std::lock_guard lock(streets_mutex_);
  return streets_[key];
}

}  // namespace sgen
