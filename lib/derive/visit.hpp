// The interface between the walker and the operations. An operation's function gets a `Visit`. Through it the function
// changes the shape, deals new shapes to its successors, places meshes, and reports.

#pragma once

#include "derive/walker.hpp"

namespace sgen {

/// One shape at one operation: all that the operation's function can see and do.
class Visit {
 public:
  Visit(Walker& walker, const Node& node, Shape& arrived, Value* locals, std::span<const Value> values,
        const Pending* resumed)
      : shape(arrived),
        arguments(values),
        walker_(walker),
        node_(node),
        locals_(locals),
        values_(values),
        resumed_(resumed),
        passes_on_(node.operation->kind <= Operation::Kind::fold) {}

  /// Says where one shape of a split goes. `turn` picks the successor, starting again at the first after the last.
  /// `position` goes into the address of the shape, and so decides its random draws.
  struct Deal {
    std::size_t turn;
    std::uint64_t position;
    bool keeps_index = false;  ///< Whether `scope.index` and `scope.count` stay those of the arriving shape.
  };

  /// The turn of a shape that has come to nothing.
  static constexpr std::size_t no_turn = SIZE_MAX;

  /// Yields `count` shapes. `make(i, child)` turns a copy of the shape into the i-th. It returns a `Deal`, or nothing,
  /// which stands for `Deal{i, i}`. If some of the shapes are left to another task, the operation is run again there,
  /// so it must have no other effect.
  template <class Make>
  void each(std::size_t count, const Make& make) {
    if (count > max_items) limit_shapes(static_cast<double>(count));
    passes_on_ = false;
    const std::vector<const Node*>& successors = node_.children;
    if (successors.empty()) return;
    walker_.derive_siblings(
        node_, shape, locals_, values_, count, resumed_,
        [&](std::size_t i, Shape& child) -> const Node* {
          Deal deal{i, i};
          if constexpr (std::is_void_v<decltype(make(i, child))>) {
            make(i, child);
          } else {
            deal = make(i, child);
          }
          if (deal.turn == no_turn) return nullptr;
          if ((child.outline != shape.outline || child.content != shape.content) && !settle(child)) return nullptr;
          if (!deal.keeps_index) {
            child.index = static_cast<std::uint32_t>(i);
            child.count = static_cast<std::uint32_t>(count);
          }
          child.address = child.address.child(deal.position);
          return successors[deal.turn < successors.size() ? deal.turn : deal.turn % successors.size()];
        },
        prepared_);
  }
  /// Computes something that all shapes of `each` need. If the operation is run again in another task, it gets the same
  /// result without a second call.
  template <class Make>
  const auto& prepare(const Make& make) {
    using Result = decltype(make());
    prepared_ = resumed_ != nullptr ? resumed_->siblings->prepared : std::make_shared<const Result>(make());
    return *static_cast<const Result*>(prepared_.get());
  }
  std::size_t successor_count() const { return node_.children.size(); }

  /// Whether the shape is derived only for the sake of a tag, with all else left out.
  bool is_collecting() const { return walker_.sought_ != nullptr; }
  /// False only while a tag is collected, for a successor that cannot lead to it.
  bool is_wanted(std::size_t successor) const { return walker_.is_wanted(*node_.children[successor], shape); }
  /// Counts the work of making one shape of `each`.
  void spend_on_child(std::uint64_t steps) { walker_.spend(node_, steps); }
  /// Counts work toward the model's limit, once however often the operation is run.
  void spend(std::uint64_t steps) {
    if (resumed_ == nullptr) walker_.spend(node_, steps);
  }

  /// Runs `work` as one evaluation at this shape, so that it can call functions. It may be run again.
  void evaluate(const std::function<void(Context&)>& work);

  /// Runs its argument as `evaluate` would now, but at any later time and on any thread, while the model lives. A
  /// `Fault` passes through it.
  using LaterEvaluation = std::function<void(const std::function<void(Context&)>&)>;
  LaterEvaluation evaluation_for_later() const;

  /// Puts the shape into a group. It keeps its purpose.
  void enter_group(const Group& group);
  /// Keeps what follows for a level of detail, or for collisions.
  void restrict_to(Purpose purpose);
  /// The value of an attribute that the checker has found in this rule file.
  const Value& attribute(const std::string& name) const;
  /// Notes a grip for an attribute, if the run makes a scene.
  void add_grip(const std::string& attribute);
  void set_meta(std::string key, std::string json);
  /// Starts a fold. Only an operation of the kind `fold` may call it.
  void open_fold(FoldKind fold);

  /// Puts the shape under a tag.
  void enter_tag(const std::string& name, bool is_visible);
  const query::Solids& tagged(const std::string& name) const { return walker_.instance_.tagged(name, node_.place); }
  /// Whether the shape's solids go to an `assemble`.
  bool is_in_assemble() const { return walker_.assembles_; }
  /// Adds a label, whose name and colour are this visit's arguments.
  void add_label();
  /// Leaves this visit's arguments for the operation that runs the `SubDerivation` around it.
  void leave_note() { add_mark(Mark::Kind::note); }

  /// For a `stage`: sends the shape on to the rest of the chain.
  void pass_on() { passes_on_ = true; }
  bool passes_on() const { return passes_on_; }

  /// Caches the result of `make()` for this step, under the given numbers and values. That keeps look-ups by name and
  /// the building of meshes out of the hot loop.
  template <class Make, class... Keys>
  const auto& remember(const Make& make, const Keys&... keys) {
    return *static_cast<const decltype(make())*>(recall(make, keys...).result.get());
  }

  /// A further key for `remember`, for a result that is made from a curve or a surface. A function that the user wrote
  /// may draw or read the scope, so its key is unique to this shape. That of a spline is 0.
  double cache_key(const Value& function) const;

  /// Adds a mesh that no other shape will want.
  void place_own(Mesh mesh, const Transform& transform);

  /// Adds the mesh of a body, with the shape's material where it keeps none of its own.
  void place_body(const PlacedBody& body, bool keeps_own);

  /// Adds the mesh that `make()` builds from `keys`, with the shape's material.
  template <class Make, class... Keys>
  void place_solid(const Transform& transform, const Make& make, const Keys&... keys) {
    Walker::Memo& memo = recall([&] { return counted_as_work(make()); }, keys...);
    const auto* const mesh = static_cast<const Mesh*>(memo.result.get());
    if (std::exchange(memo.task, walker_.task_) != walker_.task_) {
      walker_.outcome_.batch->meshes.emplace_back(memo.result, mesh);
    }
    place(*mesh, memo.result, transform, false);
  }

  /// The part that the string `name` means here.
  const Part& part(const Value& name, PartOptions options) {
    return *remember([&] { return &model().part(walker_.instance_, name.text(), node_.place, options); }, name,
                     options.is_local ? 1.0 : 0.0, options.is_repaired ? 1.0 : 0.0, options.is_y_up ? 1.0 : 0.0);
  }
  /// Its labels come with it. Within an `assemble`, only with `offers_labels` can patterns match them.
  void place_part(const Part& part, const Transform& transform, bool keeps_own, bool offers_labels = false);

  /// The image that `name` means here, or null. `warning` is for `warn`.
  Library::FoundImage find_image(const std::string& name) const;

  /// The map that `name` means here.
  const MapFile& find_map(const std::string& name) const;
  /// Tells the statistics where a map's origin lies.
  void note_center(const MapCenter& center) { walker_.outcome_.journal.centers.push_back(center); }
  const Program& program() const { return *walker_.instance_.program; }

  /// Gives a named material its value, unless a later visit gives it another.
  void define(const Material& material, const Appearance& appearance);
  void report(const std::string& name_in_palette, double value);
  void print(std::string text);
  /// For a message that has its place in another file.
  void add_message(Diagnostic message) const { walker_.outcome_.journal.messages.push_back(std::move(message)); }
  /// A warning is shown once for each step of the rule file.
  void warn(std::string message) { walker_.warn(node_, std::move(message)); }
  /// The same for a hint, whose text is composed only if it is needed.
  void hint(const std::function<std::string()>& message) { walker_.hint(node_, message); }
  /// Whether the arguments may follow a counter or the scope. If not, they are amounts that the user chose.
  bool has_derived_arguments() const { return node_.reads_scope || node_.reads_locals; }
  const Signature& signature() const { return node_.operation->signature; }
  std::string_view operation_name() const { return signature().name; }
  Place where() const { return node_.place; }

  /// The address for the random draws of an operation that is declared with `Draws::some`.
  Address draws() const { return shape.address.draw(node_.site); }
  Model& model() const { return walker_.model_; }

  Shape& shape;
  const Arguments arguments;

 private:
  friend class SubDerivation;

  // These costs are in evaluation steps, the unit in which tasks and limits are measured.
  static constexpr std::uint64_t work_to_build_face = 40;
  static constexpr std::uint64_t steps_to_clip_corner = 10;
  static constexpr std::uint64_t steps_to_cut = 100;
  static constexpr std::uint64_t steps_to_print = 200;
  static constexpr std::uint64_t steps_to_label = 1000;  // Labels are kept in memory to the end.

  template <class Make, class... Keys>
  Walker::Memo& recall(const Make& make, const Keys&... keys) {
    std::unique_ptr<Walker::Memos>& memos = walker_.memos_[node_.number];
    if (!memos) memos = std::make_unique<Walker::Memos>();
    for (Walker::Memo& memo : *memos) {
      [[maybe_unused]] std::size_t i = 0;
      if (memo.keys.size() == sizeof...(keys) && (memo.keys[i++].is_same(keys) && ...)) return memo;
    }
    std::shared_ptr<const void> result = std::make_shared<decltype(make())>(make());
    if (memos->size() == Walker::Memos::static_capacity) memos->erase(memos->begin());
    return memos->emplace_back(Walker::Memo{{Value(keys)...}, std::move(result)});
  }

  Mark& add_mark(Mark::Kind kind);
  std::shared_ptr<const Description> description() const;
  Mesh counted_as_work(Mesh mesh);
  [[noreturn]] static void refuse_reach();
  std::shared_ptr<const Mesh> smoothed_mesh(const std::shared_ptr<const Mesh>& mesh, const Transform& transform);
  void place(const Mesh& mesh, const std::shared_ptr<const void>& owner, const Transform& transform, bool keeps_own,
             SourceId inner = 0);
  void place_layers(const Part& part, const Transform& transform, bool keeps_own);
  void carry(std::span<const Label> labels, const Transform& transform, bool offers_labels, Mark* solid);
  void fit_to_cell(Placement& placement, const std::shared_ptr<const void>& owner);
  bool settle(Shape& child);

  Walker& walker_;
  const Node& node_;
  Value* locals_;
  std::span<const Value> values_;
  const Pending* resumed_;
  bool passes_on_;
  std::shared_ptr<const void> prepared_;
};

}  // namespace sgen
