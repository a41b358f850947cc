// The third stage: from a program and a seed to placements. A `Model` evaluates the attributes, derives each include
// and each part once into a mesh, and then derives the roots. The walking itself is in walker.hpp, and its spreading
// over threads in scheduler.cpp.

#pragma once

#include "base/lazy.hpp"
#include "check/program.hpp"
#include "csg/boolean.hpp"
#include "derive/palette.hpp"
#include "derive/record.hpp"
#include "load/library.hpp"
#include "scene/source_table.hpp"
#include "solve/body_stage.hpp"

namespace sgen {

class Model;
struct Steering;
struct Streets;

/// A program with the values that it has in one model: the main file, an include, or a part written as rules.
struct Instance final : Surroundings {
  Instance(Model& owner, const Program& rules, const Instance* outer, Address own_address)
      : model(owner),
        program(&rules),
        parent(outer),
        address(own_address),
        holds_lock(outer != nullptr && outer->holds_lock) {}

  /// Lets expressions see its attributes, its files and its tags.
  void open_to(Context& context) const {
    context.attributes = attributes.values.data();
    context.model = this;
  }
  std::string_view font(const std::string& name, Place place) const override;
  std::vector<std::string> files(const std::string& pattern, Place place) const override;
  /// Throws `TagNotCollected` for a tag that is not in `tags` yet.
  const query::Solids& tagged(const std::string& name, Place place) const override;

  Model& model;
  const Program* program = nullptr;
  const Instance* parent = nullptr;
  Address address;
  /// Whether it derives while its model's parts are locked, and so must keep to one thread.
  bool holds_lock = false;
  AttributeValues attributes;
  std::vector<std::shared_ptr<const Expression>> kept;
  std::vector<const Part*> includes;  ///< In the order of `Program::includes`.
  /// It grows only between derivations.
  std::map<std::string, std::shared_ptr<const query::Solids>> tags;

 private:
  /// A function that was handed on as a value has no place of its own.
  Place or_in_file(Place place) const { return place.source != nullptr ? place : Place{program->source.get()}; }
};

struct PartOptions {
  bool is_local = false;  ///< Its materials are its own.
  bool is_repaired = false;
  bool is_y_up = false;  ///< Whether its file has y upward. A glTF file needs no telling.
};

struct DeriveSettings {
  /// Shapes deeper in the tree are not derived.
  std::uint32_t max_level = UINT32_MAX;
  /// Hears now and then how far the derivation has come. It may throw to stop it.
  std::function<void(const Totals&)> on_progress;
  /// Hears how each Boolean was worked.
  std::function<void(const std::string&)> on_detail;
  Kernel kernel = Kernel::automatic;
  /// If set, the whole model stands in this fold.
  std::shared_ptr<const FoldKind> outermost;
  /// If set, each `assemble` follows it and records its decisions.
  const Steering* steering = nullptr;
  /// If set, each placement gets a source in it.
  SourceTable* sources = nullptr;
  bool records_pivots = false;  ///< And grips.
  /// If set, only the solids of this tag are wanted, and only the shapes that can lead to them are derived.
  const Tag* collected = nullptr;
  /// For a sink that keeps all placements. If it is set, each task moves its own there, with no room to spare.
  std::pmr::memory_resource* lasting_memory = nullptr;
};

/// What one seed makes of a program. It owns all that placements point to, so it must outlive their sinks.
class Model {
 public:
  /// Evaluates the attributes, as `AttributeGraph::evaluate` does. Throws `Error`.
  Model(const Program& program, Library& files, std::uint64_t model_seed, std::span<const Override> overrides,
        const Limits& model_limits, bool is_lenient = false);

  /// Derives the includes and the roots into `sink`, which may be null, and settles the materials. The caller finishes
  /// the sink. Call it once. Throws `Error`.
  Totals derive(Sink* sink, Record& record, const DeriveSettings& settings = {});

  const Program& program() const { return *instances_.front().program; }
  const AttributeValues& attributes() const { return instances_.front().attributes; }

  /// The include or file that `name` means at `place`, derived or read on first use. Any thread may call it.
  const Part& part(const Instance& user, const std::string& name, Place place, PartOptions options);

  /// Notes a file that the derivation has come to, with the places where a copy would hide it. Any thread may call it.
  void note_input(const std::filesystem::path& path, std::span<const std::filesystem::path> hiding_places = {});
  /// Whether a file at `path` would be found in place of one of those next time.
  bool would_hide_input(const std::filesystem::path& path) const;

  /// `listener` hears of each such file once, of those so far too, one call at a time. It may be empty.
  void report_inputs_to(std::function<void(const std::filesystem::path&)> listener);

  /// Where the streets of one key are kept, for the passes of tags and for `blocks`. Any thread may call it.
  const Lazy<Streets>& streets(std::uint64_t key);

  Library& library;
  const std::uint64_t seed;
  const Limits limits;
  Palette palette;
  BodyStage bodies;

 private:
  Instance& instantiate(const Program& program, const Instance* parent, Address address,
                        std::span<const Override> overrides, bool is_lenient = false);
  void derive_includes(Instance& instance, Record& record, const DeriveSettings& settings);
  const Part& derive_part(Instance& instance, const std::string& name, Record* outer, const DeriveSettings& settings);
  const Part& load_part(const Instance& user, const Library::PartFile& file, Place place);
  const Part& load_mesh(const Library::PartFile& file, Place place);
  Part& add_part(std::shared_ptr<const Mesh> mesh, std::map<const Material*, Appearance> appearances,
                 std::shared_ptr<const Record> record);
  const Part& localized(const Part& part);
  /// The part with `change` made to its meshes, once for all that ask `known` for it.
  const Part& changed(const Part& part, std::map<const Part*, const Part*>& known, Mesh (*change)(const Mesh&));
  void limit_parts(Place place) const;

  std::deque<Instance> instances_;
  std::mutex inputs_mutex_;
  std::function<void(const std::filesystem::path&)> on_input_;
  std::set<std::filesystem::path> inputs_;
  std::set<std::filesystem::path> hiding_places_;
  std::mutex streets_mutex_;
  std::map<std::uint64_t, Lazy<Streets>> streets_;
  std::mutex parts_mutex_;
  std::deque<Part> parts_;
  std::map<std::pair<std::filesystem::path, std::optional<std::string>>, const Part*> file_parts_;  // by file and node
  std::map<std::filesystem::path, std::exception_ptr> failed_parts_;
  std::map<const Part*, const Part*> local_parts_, repaired_parts_, upright_parts_;
  Totals spent_on_parts_;
  DeriveSettings part_settings_;
};

}  // namespace sgen
