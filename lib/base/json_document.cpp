#include "base/json_document.hpp"

#include <fmt/format.h>

#include "base/cancellation_scope.hpp"
#include "base/json.hpp"
#include "base/text.hpp"

namespace sgen {
namespace {

// The parser tells no positions. It reads through this iterator, which keeps its own where the listener can see it.
struct SharedCursor {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = char;

  char operator*() const { return **position; }
  SharedCursor& operator++() {
    ++*position;
    return *this;
  }
  bool operator==(const SharedCursor& other) const { return *position == *other.position; }

  const char** position;
};

// Has the members that nlohmann's SAX interface asks for.
class EntryListener {
 public:
  EntryListener(const Source& source, std::size_t max_depth, std::string_view remedy,
                std::vector<JsonDocument::Entry>* entries)
      : source_(source), max_depth_(max_depth), remedy_(remedy), entries_(entries), cursor_(source.text().data()) {}

  void run() {
    const std::string& text = source_.text();
    // The parser would take a zero byte for the end of the text.
    if (const std::size_t zero = text.find('\0'); zero != std::string::npos) refuse(zero, "it holds a zero byte");
    const char* end = text.data() + text.size();
    Json::sax_parse(SharedCursor{&cursor_}, SharedCursor{&end}, this);
  }

  bool null() { return add(position()); }
  bool boolean(bool /*value*/) { return add(position()); }
  bool string(std::string& /*value*/) { return add(position()); }
  bool key(std::string& /*name*/) { return add(position()); }
  bool binary(Json::binary_t& /*bytes*/) { return add(position()); }
  bool number_integer(std::int64_t /*value*/) { return add_number(); }
  bool number_unsigned(std::uint64_t /*value*/) { return add_number(); }
  bool number_float(double /*value*/, const std::string& /*text*/) { return add_number(); }
  bool start_object(std::size_t /*size*/) { return open(); }
  bool start_array(std::size_t /*size*/) { return open(); }
  bool end_object() { return close(); }
  bool end_array() { return close(); }

  bool parse_error(std::size_t position, const std::string& /*token*/, const Json::exception& error) {
    const std::string_view what = error.what();
    const std::size_t dash = what.find(" - ");
    const std::string_view reason = what.substr(dash != std::string_view::npos ? dash + 3 : what.find("] ") + 2);
    refuse(position - 1, printable(reason.substr(0, std::min<std::size_t>(80, reason.find("; last read")))));
  }

 private:
  std::uint32_t position() const { return static_cast<std::uint32_t>(cursor_ - source_.text().data()); }

  [[noreturn]] void refuse(std::size_t offset, std::string_view reason) const {
    Place{&source_, offset}.fail(fmt::format("this file is not JSON: {}; {}", reason, remedy_));
  }

  // A token starts after the blanks and separators that follow the one before it.
  bool add(std::uint32_t end) {
    stop_if_cancelled(count_++);
    if (entries_ == nullptr) return true;
    std::uint32_t begin = std::exchange(last_end_, end);
    for (const char* text = source_.text().data(); text[begin] <= ' ' || text[begin] == ',' || text[begin] == ':';)
      ++begin;
    entries_->push_back({begin, end, static_cast<std::uint32_t>(count_)});
    return true;
  }

  // Unless the text ends there, the parser has read one character past a number.
  bool add_number() { return add(position() - (cursor_[-1] >= '0' && cursor_[-1] <= '9' ? 0 : 1)); }

  bool open() {
    open_.push_back(count_);
    if (open_.size() <= max_depth_) return add(position());
    Place{&source_, position() - 1U}.fail(fmt::format("this file nests more than {} deep; {}", max_depth_, remedy_));
  }

  bool close() {
    if (entries_ != nullptr) {
      JsonDocument::Entry& entry = (*entries_)[open_.back()];
      entry.end = last_end_ = position();
      entry.next = static_cast<std::uint32_t>(count_);
    }
    open_.pop_back();
    return true;
  }

  const Source& source_;
  std::size_t max_depth_;
  std::string_view remedy_;
  std::vector<JsonDocument::Entry>* entries_;  // It is null where the text is only checked.
  const char* cursor_;
  std::uint32_t last_end_ = 0;
  std::size_t count_ = 0;
  std::vector<std::size_t> open_;
};

}  // namespace

void require_json(const Source& source, std::size_t max_depth, std::string_view remedy) {
  EntryListener(source, max_depth, remedy, nullptr).run();
}

JsonDocument::JsonDocument(const Source& source, std::size_t max_depth, std::string_view remedy) : source_(source) {
  EntryListener(source, max_depth, remedy, &entries_).run();
}

JsonValue JsonDocument::root() const { return {*this, 0}; }

std::string_view JsonValue::text() const {
  if (document_ == nullptr) return {};
  return std::string_view(document_->source_.text()).substr(entry().begin, entry().end - entry().begin);
}

Place JsonValue::place() const { return {&document_->source_, entry().begin, entry().end}; }

std::string JsonValue::string() const {
  const std::string_view written = text();
  if (!written.starts_with('"')) return "";
  if (written.find('\\') != std::string_view::npos) return Json::parse(written).get<std::string>();
  return std::string(written.substr(1, written.size() - 2));
}

std::vector<JsonValue> JsonValue::items() const {
  std::vector<JsonValue> all;
  if (document_ == nullptr) return all;
  for (std::uint32_t item = index_ + 1; item < entry().next; item = all.back().entry().next)
    all.emplace_back(*document_, item);
  return all;
}

JsonValue JsonValue::operator[](std::string_view name) const {
  JsonValue found;
  if (!text().starts_with('{')) return found;
  for (std::uint32_t key = index_ + 1; key < entry().next; key = document_->entries_[key + 1].next) {
    if (JsonValue(*document_, key).string() == name) found = {*document_, key + 1};
  }
  return found;
}

std::string json_string(std::string_view text) { return line_of(text); }

}  // namespace sgen
