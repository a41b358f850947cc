#pragma once

#include "api/derivation.hpp"
#include "base/output_file.hpp"
#include "mesh/measures.hpp"

namespace sgen {

/// The outputs of one model. It streams placements into the formats that allow that and into the statistics, and writes
/// the other formats from the scene at the end. Each step throws `Error`.
class ModelFiles final : public Sink {
 public:
  /// All three must outlive it.
  ModelFiles(const Derivation& derivation, const GenerateOptions& options, MessageFilter& messages);

  /// Whether the derivation's scene must hold the placements by the time of `finish`.
  bool needs_scene() const { return !scene_outputs_.empty(); }
  void accept(const std::shared_ptr<const Batch>& batch) override;
  /// Works out the statistics, if they are wanted. Call it after the last placement.
  void measure();
  /// Completes all files, which still have no names.
  void finish() override;
  Result result() const;

  OutputFiles files;

 private:
  const Derivation& derivation_;
  const GenerateOptions& options_;
  MessageFilter& messages_;
  std::vector<std::unique_ptr<Sink>> writers_;
  std::vector<std::pair<Format, OutputFile*>> scene_outputs_;
  std::optional<MeasuringSink> measuring_;
  OutputFile* statistics_file_ = nullptr;
  std::string statistics_;
};

}  // namespace sgen
