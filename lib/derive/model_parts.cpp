// How a model reads or derives each of its parts once, and keeps the variants of them that rules ask for.

#include <fmt/format.h>

#include "base/decoding.hpp"
#include "base/text.hpp"
#include "derive/model.hpp"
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

}  // namespace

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

void Model::limit_parts(Place place) const {
  if (instances_.size() <= max_derived_parts) return;
  place.fail(
      fmt::format("the model derives more than the limit of {} includes and parts; share one include between them",
                  with_commas(max_derived_parts)));
}

}  // namespace sgen
