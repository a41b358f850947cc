// Runs a sweep. Variants are derived in parallel as drafts, and are then judged, committed and recorded strictly in
// order. So duplicates, counts and the manifest are the same on any number of threads.

#include "batch/sweep.hpp"

#include <fmt/format.h>

#include "base/decoding.hpp"
#include "base/message_filter.hpp"
#include "base/parallel.hpp"
#include "base/pipeline.hpp"
#include "base/text.hpp"
#include "batch/arguments.hpp"
#include "batch/progress.hpp"
#include "batch/reports.hpp"
#include "batch/sha256.hpp"
#include "batch/sheet.hpp"

namespace sgen::batch {
namespace {

namespace fs = std::filesystem;

// One variant between its parallel and its ordered half.
struct Attempt {
  Json row;
  GenerateOptions options;
  std::optional<Draft> draft;
  std::vector<Diagnostic> messages;
  std::vector<fs::path> inputs;
  std::exception_ptr fatal;
  bool is_reused = false;
  bool is_cancelled = false;

  void settle(const char* status, const std::string& message) {
    row["status"] = status;
    row["message"] = message;
    row["files"] = Json::array();
    draft.reset();
  }
};

class Sweep {
 public:
  explicit Sweep(const SweepRequest& request)
      : request_(request),
        folder_(request.destination.folder),
        inputs_(request.file, request.load.search_folders),
        grammar_(request.file, {request.load.search_folders, [this](const fs::path& path) { inputs_.note(path); }}),
        messages_(request.generate.on_message, {request.generate.is_strict, request.generate.is_pedantic}),
        plan_(request.plan, grammar_, request.generate.limits, folder_) {
    check_options(request.generate);
    confirm_input(request.file);
    for (const std::string& text : request.requirements)
      requirements_.emplace_back("--require", text, plan_.attributes());
    if (!request.destination.baseline.empty())
      baseline_.emplace(request.destination.baseline, request.destination.compares_appearance);
    for (const Diagnostic& warning : grammar_.warnings()) messages_(warning);
    for (const Diagnostic& hint : grammar_.hints()) messages_(hint);
    if (const std::optional<Diagnostic> hint = plan_.encoding_hint()) messages_(*hint);
    messages_.throw_refused();
    manifest_.head = {{"version", version()},
                      {"rule", as_utf8(request.file.filename().string())},
                      {"options", {{"formats", request.formats}, {"arguments", arguments_for(request.generate)}}},
                      {"plan",
                       {{"variants", plan_.size()},
                        {"varied", plan_.varied_names()},
                        {"require", request.requirements},
                        {"unique", request.is_unique},
                        {"count", request.plan.count},
                        {"sha256", plan_.fingerprint()}}}};
    if (!request.plan.table.empty()) manifest_.head["plan"]["table"] = as_utf8(request.plan.table.filename().string());
    if (request.shards > 0) manifest_.head["shard"] = {{"index", request.shard}, {"count", request.shards}};
  }

  Verdict run() {
    const FolderLock lock(folder_);
    progress_.emplace(folder_, manifest_.head, inputs_, request_.resumes);
    const std::uint64_t stride = std::max<std::uint64_t>(request_.shards, 1);
    std::uint64_t next = request_.shard - 1;
    total_ = (plan_.size() + stride - 1 - next) / stride;
    run_in_order([&]() -> Job {
      if (next >= plan_.size() || is_over_) return nullptr;
      return [this, id = std::exchange(next, next + stride)] {
        return [this, attempt = prepare(plan_.at(id), true)] { conclude(*attempt); };
      };
    });

    const bool is_complete = !fatal_ && !is_cancelled_;
    manifest_.head["complete"] = is_complete;
    manifest_.inputs = inputs_.confirmed_hashes();
    try {
      OutputFiles files;
      write_records(manifest_, folder_, files);
      files.commit();
    } catch (const OutputError&) {
      if (!fatal_) throw;
    }
    if (fatal_) std::rethrow_exception(fatal_);
    if (is_complete) progress_->finish();
    if (is_complete && !request_.destination.sheet.empty()) {
      write_sheet(manifest_, folder_, request_.destination.sheet, request_.generate,
                  [&](std::uint64_t id, const GenerateOptions& options) {
                    return grammar_.draft(plan_.at(id).variant, options);
                  });
    }
    Verdict verdict = is_complete ? judge(manifest_, baseline_, request_.destination.junit) : judge(manifest_, {}, {});
    for (const Criterion& requirement : requirements_) {
      if (is_complete) hint_at_unmade_reports(requirement, reports_made_, request_.generate);
    }
    verdict.reused = reused_;
    verdict.is_interrupted = !is_complete;
    return verdict;
  }

 private:
  std::shared_ptr<Attempt> prepare(const Planned& planned, bool may_reuse) {
    auto attempt = std::make_shared<Attempt>();
    attempt->row = {{"id", planned.id},
                    {"name", planned.name},
                    {"seed", planned.variant.seed},
                    {"attrs", planned.attributes},
                    {"status", "ok"},
                    {"message", ""},
                    {"stats", nullptr},
                    {"files", Json::array()}};
    attempt->options = request_.generate;
    Cancellation& cancellation = attempt->options.cancellation = {request_.is_cancelled};
    if (request_.timeout > 0) {
      cancellation.deadline =
          std::chrono::steady_clock::now() + std::chrono::microseconds(std::llround(request_.timeout * 1e6));
    }
    try {
      if (request_.is_cancelled != nullptr && *request_.is_cancelled) throw Cancelled(false);
      attempt->is_reused = may_reuse && reuse(*attempt);
      if (!attempt->is_reused && !is_over_) build(planned, *attempt);
    } catch (const Cancelled& stop) {
      attempt->is_cancelled = !stop.is_timeout;
      attempt->settle("failed",
                      fmt::format("timed out after {} s; simplify the variant, or raise --timeout", request_.timeout));
      attempt->row["stats"] = nullptr;
      attempt->row.erase("appearance");
    } catch (const OutputError&) {
      attempt->fatal = std::current_exception();
    } catch (const UnmetRequirement& unmet) {
      attempt->settle("rejected", brief(unmet));
    } catch (const Error& error) {
      attempt->settle("failed", brief(error));
    } catch (const std::bad_alloc&) {
      attempt->settle("failed", "out of memory; make the variant smaller, or lower -j");
    }
    return attempt;
  }

  void confirm_input(const fs::path& path) {
    if (!confirmed_.insert(path).second) return;
    for (const fs::path& file : grammar_.files_behind(path)) inputs_.confirm(file);
  }

  std::string brief(const Error& error) const {
    Diagnostic first = error.diagnostics().front();
    first.excerpt.clear();
    first.notes.clear();
    return inputs_.portable(to_string(first));
  }

  // Settles a variant that its statistics rule out, and returns whether they do.
  bool rule_out(Attempt& attempt) {
    const Json& statistics = attempt.row["stats"];
    for (const Criterion& requirement : requirements_) {
      if (requirement.holds(line_of(statistics))) continue;
      attempt.settle("rejected", "does not meet " + requirement.text());
      return true;
    }
    const std::lock_guard lock(duplicates_mutex_);
    if (!duplicates_.original_of(statistics)) return false;
    attempt.settle("duplicate", "");
    return true;
  }

  bool reuse(Attempt& attempt) {
    const std::optional<Json> kept = progress_->kept_row(attempt.row);
    if (!kept) return false;
    const Json& earlier = *kept;
    if (earlier["stats"].is_null()) {
      attempt.settle("rejected", earlier["message"]);
      return true;
    }
    if (!earlier.contains("appearance") && request_.destination.compares_appearance) return false;
    if (earlier.contains("appearance")) attempt.row["appearance"] = earlier["appearance"];
    attempt.row["stats"] = earlier["stats"];
    attempt.row["files"] = earlier["files"];
    // A duplicate has no files. Whether it is still one is known only when its turn comes.
    return rule_out(attempt) || !earlier["files"].empty() || (earlier["status"] == "duplicate" && request_.is_unique);
  }

  void build(const Planned& planned, Attempt& attempt) {
    GenerateOptions& options = attempt.options;
    options.threads = 0;  // The whole sweep runs under one limit.
    options.wants_statistics = options.wants_appearance = true;
    options.on_message = [&attempt](const Diagnostic& message) { attempt.messages.push_back(message); };
    for (const std::string& format : request_.formats)
      options.outputs.push_back({folder_ / (planned.name + "." + format), format_named(format).value_or(Format::obj)});
    options.may_replace = [this](const fs::path& path) { return progress_->was_written_by_sweep(path); };
    options.on_input = [&attempt](const fs::path& path) { attempt.inputs.push_back(path); };
    Draft& draft = attempt.draft.emplace(grammar_.draft(planned.variant, options));
    const Result result = draft.result();
    attempt.row["stats"] = Json::parse(result.statistics);
    attempt.row["appearance"] = json_of_appearance(result.appearance.value_or(AppearanceHashes()));
    if (rule_out(attempt)) return;

    Json files = Json::array();
    for (const Draft::File& file : draft.finish()) {
      const std::string hash = file.image.empty() ? hash_of(file) : hash_of_image(file);
      files.push_back({{"path", file.path.lexically_relative(folder_).string()}, {"sha256", hash}});
    }
    attempt.row["files"] = std::move(files);
  }

  static std::string hash_of(const Draft::File& file) {
    Sha256 hash;
    file.read([&](std::string_view bytes) { hash.add(bytes); });
    return hash.finish();
  }

  // The bytes belong to the grammar, so their address names them for the whole sweep.
  std::string hash_of_image(const Draft::File& file) {
    const std::lock_guard lock(shared_hashes_mutex_);
    std::string& known = shared_hashes_[file.image.data()];
    if (known.empty()) known = hash_of(file);
    return known;
  }

  void conclude(Attempt& attempt) {
    if (is_over_) return;
    if (attempt.fatal || attempt.is_cancelled) {
      fatal_ = attempt.fatal;
      is_cancelled_ = attempt.is_cancelled;
      is_over_ = true;
      return;
    }
    Json& row = attempt.row;
    const auto is_original = [&] {
      const std::lock_guard lock(duplicates_mutex_);
      return !duplicates_.original_of(row["stats"]);
    };
    if (row["status"] == "ok" && row["files"].empty() && is_original())
      return conclude(*prepare(plan_.at(row["id"]), false));
    if (request_.is_unique) {
      const std::lock_guard lock(duplicates_mutex_);
      duplicates_.judge(row);
    }
    for (const fs::path& input : attempt.inputs) confirm_input(input);
    pass_on_messages(attempt);
    try {
      if (row["status"] == "ok" && attempt.draft) attempt.draft->commit();
      if (row["status"] != "ok") progress_->remove_outdated(files_of(row["name"]));
      if (!attempt.is_reused) progress_->record(row, inputs_.hashes());
    } catch (const OutputError&) {
      fatal_ = std::current_exception();
      is_over_ = true;
      return;
    }
    manifest_.add(row);
    gather_reports(row["stats"], reports_made_);
    reused_ += attempt.is_reused ? 1 : 0;
    accepted_ += row["status"] == "ok" ? 1 : 0;
    const std::uint64_t count = request_.plan.count;
    if (count > 0 && accepted_ == count) is_over_ = true;
    if (request_.on_variant)
      request_.on_variant(row, count > 0 ? accepted_ : manifest_.rows.size(), count > 0 ? count : total_);
  }

  // A warning or hint is shown for the first variant that has it. Only that of an empty model is shown for each.
  void pass_on_messages(Attempt& attempt) {
    const std::string name = attempt.row["name"];
    for (Diagnostic& message : attempt.messages) {
      if (message.severity != Severity::print) message.notes.push_back("in the variant " + name);
      if (message.message == empty_model_warning && request_.generate.on_message) {
        request_.generate.on_message(message);
      } else {
        messages_(message);
      }
    }
  }

  // The files that a variant may have had, within the folder.
  std::vector<std::string> files_of(const std::string& name) const {
    std::vector<std::string> all;
    for (const std::string& format : request_.formats) {
      all.push_back(name + "." + format);
      if (format == "gltf") all.push_back(buffer_file_for(all.back()).string());
      if (format == "obj") all.insert(all.end(), {name + ".mtl", material_file_for(all.back()).string()});
    }
    return all;
  }

  const SweepRequest& request_;
  fs::path folder_;
  Inputs inputs_;
  std::set<fs::path> confirmed_;
  Grammar grammar_;
  MessageFilter messages_;
  Plan plan_;
  std::deque<Criterion> requirements_;
  std::optional<Baseline> baseline_;
  std::optional<Progress> progress_;
  Manifest manifest_;
  std::set<std::string> reports_made_;

  std::mutex duplicates_mutex_;
  DuplicateFinder duplicates_;
  std::mutex shared_hashes_mutex_;
  std::map<const void*, std::string> shared_hashes_;

  std::atomic<bool> is_over_ = false;
  bool is_cancelled_ = false;
  std::exception_ptr fatal_;
  std::uint64_t total_ = 0;
  std::uint64_t accepted_ = 0;
  std::uint64_t reused_ = 0;
};

}  // namespace

Verdict sweep(const SweepRequest& request) {
  if (request.shards > 0 && request.plan.count > 0) {
    throw BadRequest(
        "--count cannot be shared out, since no shard knows how many the others accept; give --seeds instead");
  }
  Verdict verdict;
  with_threads(request.generate.threads, [&] { verdict = Sweep(request).run(); });
  return verdict;
}

}  // namespace sgen::batch
