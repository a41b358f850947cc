// The library's values as the page has them, and back. editors/web/protocol.ts gives the same forms as types. Numbers
// of 64 bits travel as text, since JavaScript would round them.

#pragma once

#include "base/json.hpp"
#include "editor/session.hpp"

namespace sgen::editor {

/// The three axes and then the origin, as twelve numbers.
Json to_page(const Affine& frame);
Json to_page(const TextRange& range, const Session& session);
Json to_page(const Diagnostic& diagnostic, const Session& session);
Json to_page(const AttributeInfo& attribute, const Session& session);
/// They lose their hashes, so that they still apply when the right side of a rewrite is edited.
Json to_page(const std::vector<Decision>& decisions);
Json to_page(const std::vector<Draw>& draws);
/// The `-D` values, by name.
Json settings_of(const Variant& variant);
std::string key_text(std::uint64_t key);

// These throw `Error` or `Json::exception` for what the page would not send.
Decision decision_from(const Json& decision);
TextRange range_from(const Json& range);
std::uint64_t whole_from(const std::string& digits, int base);

}  // namespace sgen::editor
