#include "base/json.hpp"

#include <cmath>

#include "base/decoding.hpp"
#include "base/files.hpp"
#include "base/json_document.hpp"
#include "base/limits.hpp"
#include "base/text.hpp"

namespace sgen {

Json json_of(double number) {
  const bool is_whole = std::abs(number) < 0x1p53 && number == std::floor(number);
  return is_whole ? Json(static_cast<std::int64_t>(number)) : Json(number);
}

std::string text_of(const Json& json) { return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n"; }

std::string line_of(const Json& json) { return json.dump(-1, ' ', false, Json::error_handler_t::replace); }

Json read_json(const std::filesystem::path& path, const Json::parser_callback_t& filter) {
  try {
    const Source source(path, decode_text(read_file(path, SIZE_MAX - 1)));
    // The values of attributes may nest as deep as a grammar's text, within the file's own levels.
    require_json(source, 2 * max_nesting, "it is damaged or truncated, so have sgen write it again");
    return Json::parse(source.text(), filter);
  } catch (const Fault& fault) {
    throw Error(fault.what());
  }
}

}  // namespace sgen
