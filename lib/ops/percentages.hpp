#pragma once

#include "expr/context.hpp"

namespace sgen {

/// Where parts with the given percentages begin and end, as fractions: one more than there are parts.
using Cuts = boost::container::small_vector<double, 16>;

inline Cuts cuts_of(std::span<const Value> percentages) {
  Cuts cuts(percentages.size() + 1, boost::container::default_init);
  double sum = cuts[0] = 0;
  for (std::size_t i = 0; i < percentages.size(); ++i) cuts[i + 1] = (sum += percentages[i].number()) / 100;
  return cuts;
}

/// The warning for percentages that do not add up to 100, or an empty string.
std::string check_percentages(std::span<const Value> percentages);

/// `part` of `whole`, exact at both ends.
inline double fraction(std::size_t part, std::size_t whole) {
  return static_cast<double>(static_cast<std::int64_t>(part)) / static_cast<double>(static_cast<std::int64_t>(whole));
}

}  // namespace sgen
