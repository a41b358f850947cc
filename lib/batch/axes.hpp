#pragma once

#include <stdexcept>

#include "base/json.hpp"
#include "sgen/sgen.hpp"

namespace sgen::batch {

/// Options that cannot be carried out as they stand.
class BadRequest : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The values that one attribute takes, each as it would be typed after `-D name=`. Ranges are never listed.
class Axis {
 public:
  /// From `name=a,b,c`, `name=a..b`, `name=a..b:step`, or a bare name for the domain that it has among `attributes`. An
  /// interval that is not of whole numbers gets `interval_values` even values. Throws `BadRequest` or `Error`.
  Axis(const std::string& text, const std::vector<AttributeInfo>& attributes, std::uint64_t interval_values);
  Axis(std::string attribute, const std::vector<std::string>& values);

  std::uint64_t size() const;
  std::string at(std::uint64_t index) const;

  std::string name;
  /// Set where it is just one interval, with no step given.
  std::optional<std::pair<double, double>> interval;

 private:
  struct Run {
    std::string text;  // if it is a single value
    double first = 0;
    double step = 0;
    std::uint64_t count = 1;
  };

  void add(std::string_view item);
  void add_domain(const AttributeInfo& attribute, std::uint64_t interval_values);

  std::vector<Run> runs_;
};

/// A list of seeds and ranges of them, such as `1..500,777`.
class Seeds {
 public:
  explicit Seeds(const std::string& text);

  std::uint64_t size() const { return size_; }
  /// Past the end, the seeds that follow the highest.
  std::uint64_t at(std::uint64_t index) const;

 private:
  std::vector<std::pair<std::uint64_t, std::uint64_t>> runs_;  // first and count
  std::uint64_t size_ = 0;
  std::uint64_t highest_ = 0;
};

/// A typed value as JSON, for an attribute whose usual value is a string or is not, and back.
Json json_of_typed(const std::string& text, bool is_string);
std::string typed_of(const Json& value);

}  // namespace sgen::batch
