#include "batch/json_files.hpp"

#include "base/files.hpp"
#include "base/json_document.hpp"
#include "base/text.hpp"

namespace sgen::batch {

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

}  // namespace sgen::batch
