#include "derive/model.hpp"

#include <fmt/format.h>

#include "base/decoding.hpp"
#include "base/files.hpp"
#include "base/text.hpp"
#include "check/tags.hpp"
#include "derive/scheduler.hpp"
#include "derive/tag_passes.hpp"
#include "mesh/bake.hpp"
#include "sculpt/repair.hpp"

namespace sgen {
namespace {

// A copy of `mesh` with each material exchanged by `replace`. It is the mesh itself if none changes.
template <class Replace>
std::shared_ptr<const Mesh> with_materials(const std::shared_ptr<const Mesh>& mesh, const Replace& replace) {
  std::shared_ptr<Mesh> copy;
  for (std::size_t i = 0; i < mesh->sections.size(); ++i) {
    const Material* const own = mesh->sections[i].material;
    const Material* const other = own != nullptr ? &replace(*own) : own;
    if (other == own) continue;
    if (!copy) copy = std::make_shared<Mesh>(*mesh);
    copy->sections[i].material = other;
  }
  return copy ? copy : mesh;
}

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

// If `outer` is set, the messages and reports of the part go there at once, even if the part is never placed.
const Part& Model::derive_part(Instance& instance, const std::string& name, Record* outer,
                               const DeriveSettings& settings) {
  auto record = std::make_shared<Record>();
  if (outer != nullptr) {
    record->on_message = [outer](const Diagnostic& message) { outer->add_message(message); };
  } else {
    record->messages = instance.program->remarks;
  }
  derive_includes(instance, *record, settings);
  MeshSink sink;
  LayerSink layers(sink);
  spent_on_parts_ = collect_tags(*this, instance, settings, spent_on_parts_);
  const Totals totals = derive_roots(*this, instance, &layers, *record, settings, spent_on_parts_);
  spent_on_parts_ += totals;
  record->on_message = nullptr;
  if (outer != nullptr) outer->add_notes_of(*record);
  const SourceId source = settings.sources != nullptr ? settings.sources->combined(sink.slots()) : 0;
  auto mesh = std::make_shared<Mesh>(std::move(sink).take());
  mesh->name = name;
  Part& part = add_part(std::move(mesh), record->appearances(), record);
  part.source = source;
  part.layers = layers.layers(name);
  return part;
}

const Part& Model::part(const Instance& user, const std::string& name, Place place, PartOptions options) {
  std::unique_lock lock(parts_mutex_, std::defer_lock);
  if (!user.holds_lock) lock.lock();
  const Part* found = nullptr;
  if (const Include* const include = user.program->find_include(name)) {
    found = user.includes[static_cast<std::size_t>(include - user.program->includes.data())];
  } else {
    const Library::PartFile file = library.find_part(name, place, *user.program->source);
    const std::filesystem::path& path = file.path;
    const std::filesystem::path key = library.identity(path);
    note_input(path);
    if (const auto failed = failed_parts_.find(key); failed != failed_parts_.end())
      std::rethrow_exception(failed->second);
    try {
      if (!file_parts_.contains({key, file.node})) file_parts_[{key, file.node}] = &load_part(user, file, place);
    } catch (const Error&) {
      // Other threads would each derive it again, only to fail. A fault in a mesh is cheap to find again.
      if (is_rule_file(path)) failed_parts_[key] = std::current_exception();
      throw;
    }
    found = file_parts_[{key, file.node}];
    options.is_y_up = options.is_y_up && !gltf::is_gltf(path);
  }
  if (options.is_y_up) found = &changed(*found, upright_parts_, stood_upright);
  if (options.is_repaired) found = &changed(*found, repaired_parts_, sculpt::repaired);
  return options.is_local ? localized(*found) : *found;
}

const Part& Model::load_mesh(const Library::PartFile& file, Place place) {
  const MeshFile& read = library.mesh(file, place);
  auto record = std::make_shared<Record>();
  record->messages = read.remarks;
  std::map<const Material*, Appearance> appearances;
  auto mesh = with_materials({std::shared_ptr<void>(), &read.mesh}, [&](const Material& own) -> const Material& {
    // The files of a kit each bring the same material, which is then one.
    if (!own.is_shared) return gltf::is_gltf(file.path) ? palette.fixed_material(own.name, own.appearance) : own;
    const Material& named = palette.named_material(own.name);
    appearances[&named] = own.appearance;
    return named;
  });
  Part& part = add_part(std::move(mesh), std::move(appearances), std::move(record));
  part.keeps_own_uvs = read.keeps_own_uvs;
  part.is_textured_file = std::any_of(read.mesh.sections.begin(), read.mesh.sections.end(), [](const Section& section) {
    return section.material != nullptr && section.material->appearance.has_images();
  });
  return part;
}

const Part& Model::load_part(const Instance& user, const Library::PartFile& file, Place place) {
  const std::filesystem::path& path = file.path;
  if (!is_rule_file(path)) return load_mesh(file, place);

  std::vector<std::filesystem::path> chain;
  for (const Instance* outer = &user; outer != nullptr; outer = outer->parent) {
    chain.insert(chain.begin(), outer->program->source->path());
  }
  refuse_cycle(chain, path, place);
  limit_parts(place);
  const std::string name = path.stem().string();
  Instance& instance =
      instantiate(library.program(path, place), &user, Address::of_seed(seed).named("part").named(name), {});
  instance.holds_lock = true;
  if (!user.holds_lock) return derive_part(instance, name, nullptr, part_settings_);
  // Each derivation within another adds its own depth to the native stack.
  const Part* part = nullptr;
  run_with_stack(std::size_t{8} << 20, [&] { part = &derive_part(instance, name, nullptr, part_settings_); });
  return *part;
}

Part& Model::add_part(std::shared_ptr<const Mesh> mesh, std::map<const Material*, Appearance> appearances,
                      std::shared_ptr<const Record> record) {
  Part& part = parts_.emplace_back();
  part.set_mesh(std::move(mesh));
  part.has_notes = !appearances.empty() || record->has_notes();
  part.appearances = std::move(appearances);
  part.record = std::move(record);
  return part;
}

const Part& Model::localized(const Part& part) {
  const Part*& local = local_parts_[&part];
  if (local == nullptr) {
    const auto make_private = [&](const Material& own) -> const Material& {
      if (!own.is_shared) return own;
      return palette.fixed_material(as_utf8(part.mesh->name) + "." + own.name, part.appearances.at(&own));
    };
    Part& copy =
        parts_.emplace_back(part.changed([&](const auto& mesh) { return with_materials(mesh, make_private); }));
    copy.appearances.clear();
    local = &copy;
  }
  return *local;
}

const Part& Model::changed(const Part& part, std::map<const Part*, const Part*>& known, Mesh (*change)(const Mesh&)) {
  const Part*& result = known[&part];
  if (result == nullptr)
    result = &parts_.emplace_back(
        part.changed([&](const auto& mesh) { return std::make_shared<const Mesh>(change(*mesh)); }));
  return *result;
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

void Model::limit_parts(Place place) const {
  if (instances_.size() <= max_derived_parts) return;
  place.fail(
      fmt::format("the model derives more than the limit of {} includes and parts; share one include between them",
                  with_commas(max_derived_parts)));
}

}  // namespace sgen
