#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/cancellation.hpp"
#include "base/limits.hpp"
#include "sgen/values.hpp"

namespace sgen {

/// A value of the rule language.
struct AttributeValue {
  /// `other` is a function or a share such as `~2`. `none` is an attribute that failed in a lenient evaluation.
  enum class Kind : std::uint8_t { none, number, boolean, text, list, other };

  Kind kind = Kind::none;
  double number = 0;
  bool truth = false;
  std::string text;  ///< The content of a string, or what `print` shows for a value of kind `other`.
  std::vector<AttributeValue> items;
};

/// As the statistics have it. A value of kind `other` becomes a string.
std::string to_json(const AttributeValue& value);

/// The values that an attribute may take. It has an interval, a list, or neither.
struct AttributeDomain {
  std::optional<std::pair<double, double>> interval;
  std::optional<std::vector<AttributeValue>> values;
  std::string text;  ///< For people, as in "1..12". It is empty where there is no domain.
};

/// One attribute in one variant.
struct AttributeInfo {
  std::string name;
  AttributeValue value;
  std::string summary;  ///< The value as a rule file would write it, or a few words if that would be long.
  AttributeDomain domain;
  std::vector<std::string> dependencies;  ///< The attributes that it reads, itself or through functions.
  bool is_overridden = false;             ///< Whether the variant sets it.
  TextRange range;                        ///< Of its name, where it is declared.
};

struct AttributeOptions {
  Limits limits;
  /// Leaves an attribute that fails without a value. A faulty setting in the variant is still an error.
  bool is_lenient = false;
  Cancellation cancellation;
};

/// The message for a name that is none of these attributes, with the nearest that is.
std::string unknown_attribute(const std::string& name, const std::vector<AttributeInfo>& attributes);

}  // namespace sgen
