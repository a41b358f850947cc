#pragma once

#include <filesystem>
#include <vector>

#include "base/output_file.hpp"

namespace sgen {

/// Writes the rules for Make and Ninja which say that `targets` depend on `inputs`. Each input but the first also gets
/// an empty rule, so that Make builds again instead of stopping when that file has gone.
/// Throws `Error` for a name that the format cannot hold.
void write_depfile(OutputFile& file, const std::vector<std::filesystem::path>& targets,
                   const std::vector<std::filesystem::path>& inputs);

}  // namespace sgen
