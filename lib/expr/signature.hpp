#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace sgen {

/// The parameters of an operation, a rule or a function, as far as matching arguments to them goes.
struct Signature {
  struct Parameter {
    std::string name;
    bool is_optional = false;
    std::string fallback;    ///< The default as it is shown, where it is known.
    std::string short_name;  ///< Serves as well as `name`, if it has one.
  };

  std::string name;
  std::vector<Parameter> parameters;
  /// The last parameter takes all further positional arguments.
  bool is_variadic = false;

  /// "place(x, y, z, yaw = 0)".
  std::string text() const;

  /// The parameter that each argument goes to. `names` has one entry for each argument, empty for a positional one.
  /// Further arguments of a variadic signature are numbered on. Throws `Fault` where they do not fit; with
  /// `may_spread`, missing ones are let pass, since a list may yet supply them.
  std::vector<std::uint32_t> match(std::span<const std::string> names, bool may_spread = false) const;

  /// Throws the `Fault` for a call that gives `given` arguments, or that leaves out the parameter `missing`.
  [[noreturn]] void refuse_count(std::size_t given, const Parameter* missing = nullptr) const;
};

}  // namespace sgen
