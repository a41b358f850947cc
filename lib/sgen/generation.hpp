#pragma once

#include "base/output_file.hpp"
#include "scene/scene_data.hpp"
#include "sgen/loaded.hpp"
#include "sgen/statistics.hpp"
#include "sgen/steering.hpp"

namespace sgen {

constexpr std::string_view empty_model_warning =
    "the model is empty: no terminal is reached, or a Boolean leaves nothing; 'sgen tree' shows what derives";

/// Throws `Error` for a value that no model could be written with.
void check_options(const GenerateOptions& options);

/// One model on its way to its files, in steps between which a batch can decide to drop it. Each throws `Error`.
class Generation {
 public:
  /// Derives the model. `options` must outlive this, and its `threads` are the caller's to apply. An image that is
  /// copied beside an OBJ may replace a different file if `may_replace` says so. `on_input` is that of the `Model`.
  Generation(Grammar::Loaded& grammar, const Variant& variant, const GenerateOptions& options,
             std::function<bool(const std::filesystem::path&)> may_replace = nullptr,
             const Steering* steering = nullptr, std::function<void(const std::filesystem::path&)> on_input = nullptr);

  /// Null unless they were asked for.
  const Json& statistics() const { return statistics_; }
  const std::vector<std::shared_ptr<const RewriteLog>>& rewrite_logs() const { return record_.rewrite_logs; }
  /// A further file, which appears together with the others.
  OutputFile& add_file(const std::filesystem::path& path) { return files_.create(path); }
  /// Completes all files, which still have no names.
  OutputFiles& finish();
  Result result() const;

 private:
  Grammar::Loaded& grammar_;
  const GenerateOptions& options_;
  MessageFilter messages_;
  std::shared_ptr<Model> model_;
  Record record_;
  OutputFiles files_;
  std::vector<std::shared_ptr<Sink>> writers_;
  SceneData scene_;
  std::vector<std::pair<Format, OutputFile*>> scene_outputs_;
  OutputFile* statistics_file_ = nullptr;
  Totals totals_;
  Json statistics_;
};

}  // namespace sgen
