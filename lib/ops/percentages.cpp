#include "ops/percentages.hpp"

#include <fmt/format.h>

namespace sgen {

std::string check_percentages(std::span<const Value> percentages) {
  double sum = 0;
  for (const Value& percentage : percentages) sum += percentage.number();
  if (std::abs(sum - 100) <= 1e-6) return "";
  return fmt::format("these percentages add up to {:.10g}, not 100, and are used as given, so the parts {}", sum,
                     sum < 100 ? "leave a gap" : "overshoot the shape");
}

}  // namespace sgen
