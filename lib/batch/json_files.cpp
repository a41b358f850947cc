#include "batch/json_files.hpp"

#include "base/files.hpp"
#include "base/text.hpp"

namespace sgen::batch {

Json read_json(const std::filesystem::path& path, const Json::parser_callback_t& filter) {
  std::string text;
  try {
    text = decode_text(read_file(path, SIZE_MAX - 1));
    return Json::parse(text, [&](int depth, Json::parse_event_t event, Json& parsed) {
      if (depth > 2 * static_cast<int>(max_nesting))
        throw Fault(quoted_name(path.string()) + " is nested too deep to be sgen's");
      return !filter || filter(depth, event, parsed);
    });
  } catch (const Fault& fault) {
    throw Error(fault.what());
  } catch (const Json::parse_error& error) {
    const Source source(path, std::move(text));
    Place{&source, std::max<std::size_t>(error.byte, 1) - 1}.fail(
        "this is not valid JSON; the file is damaged or truncated");
  } catch (const Json::out_of_range&) {
    throw Error(Diagnostic{.message = "a number in this file is out of range", .file = path.string()});
  }
}

}  // namespace sgen::batch
