#pragma once

#include <string>
#include <string_view>
#include <unordered_map>

namespace sgen {

/// Gives each thing a name of its own in a file, as near to the wanted one as may be.
class UniqueNames {
 public:
  bool contains(const void* thing) const { return names_.contains(thing); }
  const std::string& name(const void* thing, const std::string& wanted);

 private:
  std::unordered_map<const void*, std::string> names_;
  std::unordered_map<std::string, std::size_t> uses_;
};

/// `text` as one word that no reader takes for a comment or a continued line.
std::string one_word(std::string_view text);

}  // namespace sgen
