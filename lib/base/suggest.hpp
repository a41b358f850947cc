#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace sgen {

/// "; did you mean 'x'?" for the known name nearest to a typo, or nothing where none is close.
std::string did_you_mean(std::string_view typo, const std::vector<std::string_view>& known);

/// The keys of a map, as `did_you_mean` takes them.
template <class Map>
std::vector<std::string_view> names_in(const Map& map) {
  std::vector<std::string_view> names;
  names.reserve(map.size());
  for (const auto& entry : map) names.emplace_back(entry.first);
  return names;
}

}  // namespace sgen
