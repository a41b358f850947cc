// JSON in which every value knows its place in the file, so that a message can point at it. nlohmann's parser reads the
// text once, and only where each value starts and ends is kept. Strings and numbers are converted when they are used.

#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "base/source.hpp"

namespace sgen {

/// Throws `Error` at the first place where the text is not JSON, or nests too deep. `remedy` ends the message.
void require_json(const Source& source, std::size_t max_depth, std::string_view remedy);

class JsonValue;

class JsonDocument {
 public:
  /// Throws as `require_json` does. The source must outlive the document, and be shorter than 4 GiB.
  JsonDocument(const Source& source, std::size_t max_depth, std::string_view remedy);
  JsonValue root() const;

  /// A value, or the name of a member. They stand in the order of the text.
  struct Entry {
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
    std::uint32_t next = 0;  ///< The first entry that is not within this one.
  };

 private:
  friend class JsonValue;
  const Source& source_;
  std::vector<Entry> entries_;
};

/// A view of one value of a document. A default one stands for a member that is missing, and has no text.
class JsonValue {
 public:
  JsonValue() = default;
  JsonValue(const JsonDocument& document, std::uint32_t index) : document_(&document), index_(index) {}

  explicit operator bool() const { return document_ != nullptr; }
  /// The value as it is written.
  std::string_view text() const;
  Place place() const;
  /// The content of a string. Any other value gives an empty one.
  std::string string() const;
  /// The items of a list. An object gives its names and values in turn.
  std::vector<JsonValue> items() const;
  /// The last member of this name, if this is an object.
  JsonValue operator[](std::string_view name) const;

 private:
  const JsonDocument::Entry& entry() const { return document_->entries_[index_]; }

  const JsonDocument* document_ = nullptr;
  std::uint32_t index_ = 0;
};

/// `text` as a JSON string, with its quotes. Bytes that are not UTF-8 become U+FFFD.
std::string json_string(std::string_view text);

}  // namespace sgen
