// The values of the Language Server Protocol. Its lines count from 0, and its columns in UTF-16 code units.

#pragma once

#include "base/json.hpp"
#include "base/source.hpp"

namespace sgen::language {

/// It becomes the error of a response.
struct Refusal {
  static constexpr int not_json = -32700, bad_request = -32600, unknown_method = -32601, bad_parameters = -32602;
  static constexpr int not_initialized = -32002, failed = -32803;
  int code = failed;
  std::string message;
};

/// Converts places in one text. It is quickest if they come in rising order.
class Positions {
 public:
  explicit Positions(std::string_view text);

  /// A position beyond the end of its line is at that end.
  std::size_t offset_of(const Json& position) const;
  /// From a line and a column of a `Diagnostic`.
  std::size_t offset_of(std::size_t line, std::size_t column) const;
  Json position(std::size_t offset);
  Json range(std::size_t begin, std::size_t end) { return {{"start", position(begin)}, {"end", position(end)}}; }

 private:
  std::size_t offset_in_line(std::size_t line, std::size_t count, bool counts_utf16) const;

  std::string_view text_;
  std::vector<std::size_t> line_starts_{0};
  std::size_t latest_offset_ = 0, latest_column_ = 0;
};

/// A document that is no file, such as an unsaved one, gets a made-up path.
std::filesystem::path path_of_uri(const std::string& uri);

/// The text with `\n` for each line end, which moves no position.
std::string with_plain_line_ends(std::string_view text);

}  // namespace sgen::language
