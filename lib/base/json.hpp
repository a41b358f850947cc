#pragma once

#include <filesystem>
#include <nlohmann/json.hpp>
#include <string>

namespace sgen {

/// Members keep the order in which they were added.
using Json = nlohmann::ordered_json;

/// A whole number gets no decimal point.
Json json_of(double number);

/// Indented, with a final line end. Bytes that are not UTF-8, as a file name may have, become U+FFFD.
std::string text_of(const Json& json);
/// The same on one line, without its end.
std::string line_of(const Json& json);

/// Reads a JSON file that sgen wrote, in any ordinary encoding. Throws `Error` with the place.
Json read_json(const std::filesystem::path& path, const Json::parser_callback_t& filter = nullptr);

}  // namespace sgen
