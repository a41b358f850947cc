// --interactive, --trace and --replay. The dialogue keeps no model between answers. It adds each answer to the steering
// and derives the model again.

#include "steer.hpp"

#include <fmt/format.h>

#include <iostream>

#include "base/files.hpp"
#include "base/text.hpp"
#include "console.hpp"

namespace sgen::app {
namespace {

using RewriteLogs = std::vector<RewriteLog>;

constexpr std::size_t most_offers_shown = 20;

class Run {
 public:
  Run(const Grammar& grammar, const Variant& variant, const GenerateOptions& options, const SteeringOptions& flags)
      : grammar_(grammar), variant_(variant), options_(options), flags_(flags) {}

  /// Only a final run shows its messages.
  RewriteLogs write(const Steering& steering, bool is_final) {
    GenerateOptions options = is_final ? options_ : silent();
    options.steering = steering;
    Draft draft = grammar_.draft(variant_, options);
    const RewriteLogs logs = draft.result().rewrite_logs;
    if (!flags_.replay.empty() && !flags_.is_interactive) refuse_unused(steering, logs);
    if (!flags_.trace.empty()) draft.add_file(flags_.trace, trace_text(variant_, logs));
    result = draft.commit();
    return result.rewrite_logs;
  }

  RewriteLogs rehearse(const Steering& steering) const {
    GenerateOptions options = silent();
    options.outputs.clear();
    options.statistics_path.clear();
    options.steering = steering;
    return grammar_.draft(variant_, options).result().rewrite_logs;
  }

  Result result;

 private:
  GenerateOptions silent() const {
    GenerateOptions options = options_;
    options.on_message = nullptr;
    options.on_detail = nullptr;
    options.is_strict = options.is_pedantic = false;
    return options;
  }

  void refuse_unused(const Steering& steering, const RewriteLogs& rewrite_logs) const {
    std::set<std::uint64_t> used;
    for (const auto& log : rewrite_logs) used.insert(log.key);
    if (used.size() >= steering.scripts.size()) return;
    throw Error(Diagnostic{.message = "this trace is for an assemble that the model does not have; it is from another "
                                      "grammar, so record it again with --trace",
                           .file = flags_.replay.string()});
  }

  const Grammar& grammar_;
  const Variant& variant_;
  const GenerateOptions& options_;
  const SteeringOptions& flags_;
};

// Asks for one step after another. Each answer changes the scripts, and the model is then made again.
class Dialogue {
 public:
  Dialogue(Run& run, Steering& steering) : run_(run), steering_(steering) {
    steering.otherwise = Script::Then::ask;
    for (auto& [key, script] : steering.scripts) {
      script.then = Script::Then::ask;
      history_.insert(history_.end(), script.decisions.size(), key);
    }
  }

  void hold() {
    while (!is_over_) {
      const RewriteLogs rewrite_logs = run_.write(steering_, false);
      const auto waiting =
          std::find_if(rewrite_logs.begin(), rewrite_logs.end(), [](const auto& one) { return !one.offers.empty(); });
      if (waiting == rewrite_logs.end()) {
        // The last step by hand can be taken back like any other.
        const bool is_by_hand = !history_.empty() && script_of(history_.back()).then == Script::Then::ask;
        if (is_by_hand && ask("no step is left; undo or stop") == "undo" && undo()) continue;
        return;
      }
      show_offers(*waiting);
      while (!obey(*waiting, ask("a number, a rewrite with or without a number, auto, undo or stop"))) {
      }
    }
  }

 private:
  static std::string ask(const std::string& question) {
    show_error(question + ":");
    std::string line;
    return std::getline(std::cin, line) ? std::string(trim(line)) : "stop";
  }

  static void show_offers(const RewriteLog& log) {
    show_error(fmt::format("{}: step {}", printable(log.place), log.decisions.size() + 1));
    std::map<std::string, std::size_t> counts;
    for (const RewriteLog::Offer& offer : log.offers) ++counts[offer.rewrite];
    for (std::size_t first = 0; first < log.offers.size();) {
      const std::string& name = log.offers[first].rewrite;
      for (std::size_t i = first; i < first + std::min(counts[name], most_offers_shown); ++i) {
        show_error(fmt::format("  {}  {}: {}", i + 1, name, printable(log.offers[i].text)));
      }
      if (counts[name] > most_offers_shown) show_error(fmt::format("  ... up to {}", first + counts[name]));
      first += counts[name];
    }
  }

  static const RewriteLog::Offer* offer_named(const RewriteLog& log, std::string_view answer) {
    const std::size_t space = answer.find_first_of(" \t");
    const bool is_number = parse_number(answer).has_value();
    double left = parse_number(is_number                         ? answer
                               : space == std::string_view::npos ? "1"
                                                                 : trim(answer.substr(space)))
                      .value_or(0);
    for (const RewriteLog::Offer& offer : log.offers) {
      if ((is_number || offer.rewrite == answer.substr(0, space)) && --left == 0) return &offer;
    }
    return nullptr;
  }

  Script& script_of(std::uint64_t key) {
    return steering_.scripts.try_emplace(key, Script{.then = Script::Then::ask}).first->second;
  }

  // Returns whether anything has changed.
  bool obey(const RewriteLog& log, const std::string& answer) {
    if (answer == "stop") return is_over_ = true;
    if (answer == "auto") {
      script_of(log.key).then = Script::Then::go_on;
      return true;
    }
    if (answer == "undo") return undo();
    if (const RewriteLog::Offer* const offer = offer_named(log, answer)) return choose(log.key, *offer);
    if (!answer.empty()) show_error(fmt::format("{} is none of the choices", quoted_name(answer)));
    return false;
  }

  bool undo() {
    if (history_.empty()) {
      show_error("there is nothing to undo");
      return false;
    }
    Script& script = script_of(history_.back());
    script.decisions.pop_back();
    script.then = Script::Then::ask;
    history_.pop_back();
    return true;
  }

  bool choose(std::uint64_t key, const RewriteLog::Offer& offer) {
    std::vector<Decision>& decisions = script_of(key).decisions;
    Decision& decision = decisions.emplace_back(Decision{offer.rewrite, offer.match, retries_});
    // The bounds of a draw may depend on the values before it.
    for (bool asks = true;;) {
      const RewriteLogs rewrite_logs = run_.rehearse(steering_);
      const RewriteLog& log =
          *std::find_if(rewrite_logs.begin(), rewrite_logs.end(), [&](const auto& one) { return one.key == key; });
      if (asks && decision.values.size() < log.draws.size()) {
        const Draw& draw = log.draws[decision.values.size()];
        const std::string answer = ask_value(draw);
        is_over_ = answer == "stop";
        if (is_over_ || answer == "undo") break;
        asks = answer != "auto";
        decision.values.push_back(parse_number(answer).value_or(draw.value));
      } else if (log.refusal.empty()) {
        history_.push_back(key);
        retries_ = 0;
        return true;
      } else {
        show_error(fmt::format("{} is refused: {}", quoted_name(offer.rewrite), printable(log.refusal)));
        ++retries_;
        break;
      }
    }
    decisions.pop_back();
    return is_over_;
  }

  static std::string ask_value(const Draw& draw) {
    while (true) {
      std::string answer =
          ask(fmt::format("a {}number from {:g} to {:g}; an empty line takes {:g}, and auto draws all that are left",
                          draw.is_whole ? "whole " : "", draw.low, draw.high, draw.value));
      const std::optional<double> value = parse_number(answer);
      if (value ? draw.allows(*value) : answer.empty() || answer == "auto" || answer == "undo" || answer == "stop") {
        return answer;
      }
      show_error(fmt::format("{} is not such a number", quoted_name(answer)));
    }
  }

  Run& run_;
  Steering& steering_;
  std::vector<std::uint64_t> history_;  // the key of each decision
  std::uint32_t retries_ = 0;
  bool is_over_ = false;
};

}  // namespace

Result generate_steered(const Grammar& grammar, Variant& variant, const GenerateOptions& options,
                        const SteeringOptions& flags) {
  check_options(options);
  Steering steering = flags.replay.empty() ? Steering() : read_trace(flags.replay, variant);
  Run run(grammar, variant, options, flags);
  if (flags.is_interactive) Dialogue(run, steering).hold();
  run.write(steering, true);
  return run.result;
}

}  // namespace sgen::app
