#pragma once

#include "sgen/statistics.hpp"

namespace sgen::batch {

/// Reads a JSON file that sgen wrote, in any ordinary encoding. Throws `Error` with the place.
Json read_json(const std::filesystem::path& path, const Json::parser_callback_t& filter = nullptr);

}  // namespace sgen::batch
