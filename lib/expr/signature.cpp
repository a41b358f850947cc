#include "expr/signature.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/source.hpp"
#include "base/suggest.hpp"
#include "base/text.hpp"

namespace sgen {

std::string Signature::text() const {
  std::vector<std::string> shown;
  for (const Parameter& parameter : parameters) {
    shown.push_back(parameter.name + (parameter.fallback.empty() ? "" : " = " + parameter.fallback));
  }
  return fmt::format("{}({}{})", name, fmt::join(shown, ", "), is_variadic ? "..." : "");
}

std::vector<std::uint32_t> Signature::match(std::span<const std::string> names, bool may_spread) const {
  std::vector<std::uint32_t> slots;
  std::vector<bool> is_given(parameters.size());
  for (const std::string& given : names) {
    std::size_t slot = slots.size();
    if (!given.empty()) {
      const auto found = std::find_if(parameters.begin(), parameters.end(), [&](const Parameter& parameter) {
        return parameter.name == given || parameter.short_name == given;
      });
      if (found == parameters.end()) {
        std::vector<std::string_view> known;
        for (const Parameter& parameter : parameters) known.push_back(parameter.name);
        throw Fault(fmt::format("{} has no parameter {}{}", text(), quoted_name(given), did_you_mean(given, known)));
      }
      slot = static_cast<std::size_t>(found - parameters.begin());
      if (is_given[slot]) throw Fault(fmt::format("{} is given twice to {}; give it once", quoted_name(given), text()));
    } else if (slot > 0 && !names[slot - 1].empty()) {
      throw Fault("an argument without a name follows one with a name; put the named ones last");
    } else if (slot >= parameters.size() && !is_variadic) {
      refuse_count(names.size());
    }
    if (slot < is_given.size()) is_given[slot] = true;
    slots.push_back(static_cast<std::uint32_t>(slot));
  }
  for (std::size_t i = 0; i < parameters.size() && !may_spread; ++i) {
    if (!is_given[i] && !parameters[i].is_optional) refuse_count(names.size(), &parameters[i]);
  }
  return slots;
}

void Signature::refuse_count(std::size_t given, const Parameter* missing) const {
  const auto required = static_cast<std::size_t>(std::count_if(
      parameters.begin(), parameters.end(), [](const Parameter& parameter) { return !parameter.is_optional; }));
  std::string takes = counted(parameters.size(), "argument");
  if (required < parameters.size()) takes = fmt::format("{} to {}", required, takes);
  if (is_variadic) takes = "at least " + counted(required, "argument");
  throw Fault(fmt::format("{} takes {}, but has {}{}", text(), takes, given,
                          missing != nullptr ? "; give " + quoted_name(missing->name) : ""));
}

}  // namespace sgen
