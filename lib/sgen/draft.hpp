#pragma once

#include <memory>
#include <string_view>

#include "sgen/options.hpp"

namespace sgen {

/// The warning that a model without faces gets.
constexpr std::string_view empty_model_warning =
    "the model is empty: no terminal is reached, or a Boolean leaves nothing; 'sgen tree' shows what derives";

/// A derived model whose files have no names yet, so that a batch can look at its statistics and then keep or drop it.
/// Dropping it leaves every file as it was. One thread at a time may use it, and its steps throw `Error`.
class Draft {
 public:
  struct File {
    std::filesystem::path path;
    /// Hands over its bytes, block by block. It is not for standard output or a pipe.
    std::function<void(const std::function<void(std::string_view)>&)> read;
    /// For a copy of an image, its bytes. They lie at one address for as long as the grammar lives.
    std::string_view image;
  };

  Draft(Draft&& other) noexcept;
  Draft& operator=(Draft&& other) noexcept;
  ~Draft();

  /// Its `files` are those so far.
  Result result() const;
  /// Adds a further file, which appears together with the others.
  void add_file(const std::filesystem::path& path, std::string_view bytes);
  /// Completes the files. They can be read for as long as the draft lives and is not committed.
  std::vector<File> finish();
  /// Completes the files if that is still to do, and puts them in their places. Call it once.
  Result commit();

 private:
  friend class Grammar;
  struct State;
  explicit Draft(std::unique_ptr<State> state);

  std::unique_ptr<State> state_;
};

}  // namespace sgen
