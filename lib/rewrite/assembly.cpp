#include "rewrite/assembly.hpp"

#include <fmt/format.h>

#include "base/suggest.hpp"
#include "base/text.hpp"
#include "rewrite/working_set.hpp"

namespace sgen::rewrite {
namespace {

// With the default limit these allow a million tries, and about a gigabyte of objects.
constexpr std::uint64_t steps_to_try = 100;
constexpr std::uint64_t steps_to_keep_mark = 100;
constexpr std::uint64_t steps_to_keep_log = 1000;  // Logs stay in memory until the model is complete.

// Notes the draws of a right side, and gives the first of them the values that were prescribed.
class DrawLog final : public DrawHook {
 public:
  explicit DrawLog(std::span<const double> prescribed) : prescribed_(prescribed) {}

  double settle(Address address, double a, double b, bool is_whole, double drawn) override {
    // An evaluation may be repeated, and `reseed` repeats draws.
    const auto [entry, is_new] = indices_.try_emplace(address.numbered(a).numbered(b).bits(), draws.size());
    if (!is_new) return draws[entry->second].value;
    const Draw draw{std::min(a, b), std::max(a, b), is_whole,
                    draws.size() < prescribed_.size() ? prescribed_[draws.size()] : drawn};
    if (draw.value != drawn && !draw.allows(draw.value)) {
      throw Fault(fmt::format(
          "the trace gives {} for this draw, which cannot be; it is from another grammar, so record it again",
          draw.value));
    }
    return draws.emplace_back(draw).value;
  }

  std::vector<Draw> draws;

 private:
  std::span<const double> prescribed_;
  std::unordered_map<std::uint64_t, std::size_t> indices_;
};

class Assembly {
 public:
  Assembly(Visit& visit, const Plan& plan)
      : visit_(visit),
        plan_(plan),
        derivation_(visit),
        steering_(derivation_.settings().steering),
        evaluator_(visit.model().limits, Address::of_seed(visit.model().seed)),
        budget_(visit.model().limits.max_steps),
        // The tolerance is never finer than the rounding errors of turned frames.
        environment_{evaluator_, budget_, std::max(plan.tolerance, 1e-9), visit.draws()},
        set_(find_rewrites(), environment_, plan.avoids_collisions, derivation_.settings().kernel) {
    derivation_.instance().open_to(evaluator_.context);
    evaluator_.context.shape = &visit.shape;
    tallies_.resize(rewrites_.size());
    is_withheld_.resize(rewrites_.size());
    // Under `reseed` several assembles have the same address, so the scope goes into the key too.
    log_.key = fingerprint(environment_.address, {"assemble", {}, visit.shape.scope}).bits();
    log_.place = visit.where().brief();
  }

  void run() && {
    const SubDerivation::Outcomes initial = derivation_.derive_successors();
    set_.apply({}, change_of(initial, {}));
    derivation_.adopt(initial);
    const Script::Then then = follow_script();
    if (then == Script::Then::go_on) {
      while (step_ < last_step_ && (plan_.is_in_listed_order ? step_in_turn() : step_by_chance())) {
      }
    }
    if (then == Script::Then::ask && step_ < plan_.steps) add_offers();
    if (then == Script::Then::ask && steering_->lists_objects) add_objects();
    if (steering_ != nullptr) add_rewrites();
    for (std::size_t rewrite = 0; rewrite < rewrites_.size(); ++rewrite) add_remark(rewrite);
    derivation_.spend(budget_.spent());
    if (!log_.remarks.empty() || steering_ != nullptr) {
      derivation_.spend(steps_to_keep_log);
      derivation_.record(std::make_shared<const RewriteLog>(std::move(log_)));
    }
    for (const std::unique_ptr<Object>& object : set_.objects()) {
      if (!object || object->is_obstacle()) continue;
      for (const Object::Item& item : object->items)
        derivation_.emit(item.mark, item.batch, &item == object->items.data());
    }
  }

 private:
  struct Tally {
    std::size_t applied = 0;
    std::size_t refused = 0;
    std::string refusal;
  };

  std::span<const Rewrite* const> find_rewrites() {
    const auto& all = derivation_.program().rewrites;
    for (const std::string& name : plan_.rewrites) {
      const auto found = all.find(name);
      if (found == all.end())
        throw Fault(fmt::format("there is no rewrite {}{}", quoted_name(name), did_you_mean(name, names_in(all))));
      listed_.push_back(index_of(name));
      if (listed_.back() == rewrites_.size()) rewrites_.push_back(&found->second);
    }
    return rewrites_;
  }

  std::size_t index_of(const std::string& name) const {
    return static_cast<std::size_t>(
        std::find_if(rewrites_.begin(), rewrites_.end(), [&](const Rewrite* one) { return one->name == name; }) -
        rewrites_.begin());
  }

  Address address_of(std::size_t rewrite, std::size_t attempt) const {
    return environment_.address.child(step_).named(rewrites_[rewrite]->name).child(attempt);
  }

  bool step_by_chance() {
    std::vector<std::size_t> open = listed_;
    budget_.spend(open.size(), visit_.where());
    std::erase_if(open,
                  [&](std::size_t rewrite) { return is_withheld_[rewrite] || set_.matches(rewrite).size() == 0; });
    for (std::uint32_t round = 0; !open.empty(); ++round) {
      const double draw = environment_.address.child(step_).draw(round).fraction();
      const std::size_t rewrite = open[static_cast<std::size_t>(draw * static_cast<double>(open.size()))];
      if (try_rewrite(rewrite)) return true;
      std::erase(open, rewrite);
    }
    return false;
  }

  bool step_in_turn() {
    std::vector<bool> is_tried = is_withheld_;
    for (std::size_t i = 0; i < listed_.size(); ++i) {
      budget_.spend(1, visit_.where());
      const std::size_t rewrite = listed_[turn_++ % listed_.size()];
      if (!is_tried[rewrite] && try_rewrite(rewrite)) return true;
      is_tried[rewrite] = true;
    }
    return false;
  }

  bool try_rewrite(std::size_t rewrite) {
    const Matches& matches = set_.matches(rewrite);
    for (std::uint32_t attempt = 0; attempt < plan_.attempts && matches.size() > 0; ++attempt) {
      const double draw = address_of(rewrite, attempt).named("match").fraction();
      const Match& match = matches[static_cast<std::size_t>(draw * static_cast<double>(matches.size()))];
      if (apply(rewrite, {rewrites_[rewrite]->name, match, attempt})) return true;
    }
    return false;
  }

  [[noreturn]] void refuse_trace(const std::string& reason) const {
    throw Fault(fmt::format(
        "step {} of the trace {}; it is from another grammar or other attributes, so record it again with --trace",
        step_ + 1, reason));
  }

  Script::Then follow_script() {
    if (steering_ == nullptr) return Script::Then::go_on;
    const auto found = steering_->scripts.find(log_.key);
    if (found == steering_->scripts.end()) {
      if (steering_->otherwise == Script::Then::stop) refuse_trace("is missing for this assemble");
      return derivation_.is_within_another() ? Script::Then::go_on : steering_->otherwise;
    }
    for (const Decision& decision : found->second.decisions) {
      const std::size_t rewrite = index_of(decision.rewrite);
      if (rewrite == rewrites_.size())
        refuse_trace(fmt::format("applies {}, which is not listed here", quoted_name(decision.rewrite)));
      if (step_ == plan_.steps) refuse_trace("is beyond the steps that are allowed here");
      if (!apply(rewrite, decision)) {
        if (found->second.then != Script::Then::ask) refuse_trace("is refused: " + tallies_[rewrite].refusal);
        log_.refusal = tallies_[rewrite].refusal;
        break;
      }
      turn_ += static_cast<std::size_t>(plan_.is_in_listed_order);
      while (plan_.is_in_listed_order && listed_[(turn_ - 1) % listed_.size()] != rewrite) ++turn_;
    }
    for (const std::string& name : found->second.withheld) {
      if (const std::size_t rewrite = index_of(name); rewrite < rewrites_.size()) is_withheld_[rewrite] = true;
    }
    last_step_ = step_ + std::min(plan_.steps - step_, found->second.most_steps.value_or(plan_.steps));
    return found->second.then;
  }

  SubDerivation::Outcomes derive(std::size_t rewrite, const Decision& decision, DrawLog& log) {
    std::optional<Matches::Binding> binding = set_.matches(rewrite).bind(decision.match);
    if (!binding) refuse_trace(fmt::format("names objects that {} does not match", quoted_name(decision.rewrite)));
    if (steering_ != nullptr) note_binding(rewrite, *binding);
    derivation_.hold_faces(set_.faces());
    try {
      return derivation_.derive(*rewrites_[rewrite]->rule, std::move(binding->locals), binding->frame,
                                address_of(rewrite, decision.attempt), steering_ != nullptr ? &log : nullptr);
    } catch (Error& error) {
      error.add_note(fmt::format("while applying {} to the {}, in step {}", quoted_name(decision.rewrite),
                                 to_text(set_.objects()[decision.match[0]]->subject), step_ + 1));
      throw;
    }
  }

  bool apply(std::size_t rewrite, Decision decision) {
    budget_.spend(steps_to_try, visit_.where());
    DrawLog log(decision.values);
    const SubDerivation::Outcomes outcomes = derive(rewrite, decision, log);
    std::vector<const Object*> matched;
    for (const ObjectId object : decision.match) matched.push_back(set_.objects()[object].get());
    Change change = change_of(outcomes, matched);
    std::size_t marks = 0;
    for (const auto& made : change.made) marks += made->items.size();
    if (steering_ != nullptr) verify(decision, matched, change, log);

    Tally& tally = tallies_[rewrite];
    if (std::optional<std::string> refusal = set_.apply(decision.match, std::move(change))) {
      tally = {tally.applied, tally.refused + 1, std::move(*refusal)};
      return false;
    }
    budget_.spend(steps_to_keep_mark * marks, visit_.where());
    derivation_.adopt(outcomes);
    visit_.report(visit_.model().palette.report_name("rewrite." + decision.rewrite), 1);
    if (steering_ != nullptr) log_.decisions.push_back(std::move(decision));
    ++tally.applied;
    ++step_;
    return true;
  }

  // Compares the outcome of a decision with its recorded hash, and completes the decision for the trace.
  void verify(Decision& decision, std::span<const Object* const> matched, const Change& change, DrawLog& log) {
    Address check;
    for (std::size_t i = 0; i < matched.size(); ++i)
      check = fingerprint(check.child(change.is_kept[i] ? 1 : 0), matched[i]->subject);
    for (const auto& made : change.made) check = fingerprint(check, made->subject);
    if (decision.check != 0 && decision.check != check.bits()) refuse_trace("gives other solids than it did");
    decision.check = check.bits();
    decision.values.clear();
    for (const Draw& draw : log.draws) decision.values.push_back(draw.value);
    log_.draws = std::move(log.draws);
  }

  void add_offers() {
    for (std::size_t rewrite = 0; rewrite < rewrites_.size(); ++rewrite) {
      const Matches& matches = set_.matches(rewrite);
      std::set<Match> sorted;
      for (std::size_t i = 0; i < matches.size(); ++i) sorted.insert(matches[i]);
      for (const Match& match : sorted) {
        std::vector<std::string> texts;
        for (const ObjectId object : match) texts.push_back(to_text(set_.objects()[object]->subject));
        log_.offers.push_back({rewrites_[rewrite]->name, match, fmt::format("{}", fmt::join(texts, " | "))});
      }
    }
  }

  void note_binding(std::size_t rewrite, const Matches::Binding& binding) {
    const auto [entry, is_new] = log_.first_bindings.try_emplace(rewrites_[rewrite]->name);
    if (!is_new) return;
    for (const auto& [name, slot] : rewrites_[rewrite]->pattern->slots)
      entry->second[name] = to_literal(binding.locals[slot]);
  }

  void add_rewrites() {
    for (std::size_t rewrite = 0; rewrite < rewrites_.size(); ++rewrite) {
      log_.rewrites.push_back(rewrites_[rewrite]->name);
      Matches& matches = set_.matches(rewrite);
      if (const auto binding = matches.size() > 0 ? matches.bind(matches[0]) : std::nullopt)
        note_binding(rewrite, *binding);
    }
  }

  void add_objects() {
    const auto plain = [](Vec3 v) { return Vector3{v.x, v.y, v.z}; };
    for (ObjectId id = 0; id < set_.objects().size(); ++id) {
      const Object* const object = set_.objects()[id].get();
      if (object == nullptr) continue;
      const auto& [origin, axes] = object->subject.frame;
      RewriteLog::Object& listed = log_.objects.emplace_back(
          RewriteLog::Object{id,
                             std::string(object->subject.kind),
                             to_text(object->subject),
                             {plain(origin), {plain(axes[0]), plain(axes[1]), plain(axes[2])}},
                             object->is_obstacle()});
      const Collisions::Volume volume = set_.volume_of(*object);
      if (volume.box.empty()) continue;
      std::vector<Vec3> positions;
      volume.placement.world_positions(positions);
      for (const Section& section : volume.placement.mesh->sections) {
        const auto corner = [&](Index wedge) { return plain(positions[section.wedges[wedge].vertex]); };
        for (const auto& [a, b, c] : section.triangles) listed.triangles.push_back({corner(a), corner(b), corner(c)});
      }
    }
  }

  void add_remark(std::size_t rewrite) {
    const auto& [applied, refused, refusal] = tallies_[rewrite];
    if (applied > 0 && refused == 0) return;
    const std::string reason =
        refused > 0 ? fmt::format("it was refused {}, lastly since {}", counted(refused, "time"), refusal)
                    : set_.matches(rewrite).miss().value_or("it had a match, but was not chosen in time");
    log_.remarks.push_back(fmt::format("{}: {} was {}: {}", log_.place, quoted_name(rewrites_[rewrite]->name),
                                       applied == 0 ? "never applied" : "applied " + counted(applied, "time"), reason));
  }

  Visit& visit_;
  const Plan& plan_;
  SubDerivation derivation_;
  const Steering* steering_;
  Evaluator evaluator_;
  StepBudget budget_;
  Environment environment_;
  std::vector<const Rewrite*> rewrites_;  // each once
  std::vector<std::size_t> listed_;       // into `rewrites_`
  WorkingSet set_;
  std::vector<Tally> tallies_;
  RewriteLog log_;
  std::vector<bool> is_withheld_;
  std::size_t step_ = 0;
  std::size_t last_step_ = plan_.steps;
  std::size_t turn_ = 0;
};

}  // namespace

void assemble(Visit& visit, const Plan& plan) { std::move(*std::make_unique<Assembly>(visit, plan)).run(); }

}  // namespace sgen::rewrite
