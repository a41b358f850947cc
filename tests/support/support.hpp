#pragma once

#include <doctest/doctest.h>
#include <fmt/format.h>
#include <sys/types.h>

#include <filesystem>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "base/random.hpp"
#include "sgen/sgen.hpp"
#include "support/obj.hpp"

namespace sgen::test {

namespace fs = std::filesystem;
using Json = nlohmann::json;
using Words = std::vector<std::string>;

fs::path source_folder();
std::string read(const fs::path& path);
/// The files directly in `folder` with this extension, sorted.
std::vector<fs::path> files_in(const fs::path& folder, const std::string& extension);

/// Equal to within the digits that OBJ keeps.
inline doctest::Approx about(double value, double tolerance = 1e-6) {
  return doctest::Approx(value).epsilon(tolerance);
}

/// `part` if `text` holds it, and else all of `text`, so that a failure shows it.
inline std::string found_in(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos ? part : text;
}
#define CHECK_HAS(text, part) CHECK_EQ(::sgen::test::found_in(text, part), std::string(part))

struct Run {
  int code = 0;  ///< Negative for a signal.
  std::string out;
  std::string err;
};

/// A folder that is removed at the end of the test.
class Scratch {
 public:
  Scratch();
  ~Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  fs::path operator/(const fs::path& name) const { return root_ / "work" / name; }
  fs::path write(const fs::path& name, const std::string& bytes) const;
  std::string read(const fs::path& name) const { return test::read(*this / name); }
  /// The names in one of its folders, sorted.
  Words list(const fs::path& folder = "") const;

  /// Runs the sgen program here. `setup` is shell code to run first, such as a ulimit.
  Run sgen(const Words& arguments, const std::string& setup = "") const { return finish(start(arguments, setup)); }
  /// Runs a shell line here, with sgen on the PATH.
  Run shell(const std::string& line) const { return sgen({}, line + "; exit"); }
  pid_t start(const Words& arguments, const std::string& setup = "") const;
  Run finish(pid_t process) const;
  /// Waits until `is_ready` holds, and returns false if it has not after a minute.
  static bool await(const std::function<bool()>& is_ready);

 private:
  fs::path root_;
};

struct Built {
  Json stats;
  std::string obj;
  std::string mtl;
  std::vector<Diagnostic> messages;

  Obj mesh() const { return Obj(obj); }
  double number(const std::string& key) const { return stats.at(key).get<double>(); }
  double report(const std::string& name, const std::string& field = "sum") const {
    return stats.at("reports").at(name).at(field).get<double>();
  }
  std::string log() const;
};

/// Generates OBJ and statistics through the library.
Built build_file(const fs::path& file, const Variant& variant = {}, GenerateOptions options = {});
Built build(const std::string& rules, const Variant& variant = {}, const GenerateOptions& options = {});
/// `chain` as the only rule of a unit scope at the origin.
Built build_chain(const std::string& chain, const Variant& variant = {});

/// The text of the error that building gives, or "no error".
std::string error_of(const std::string& rules, const Variant& variant = {}, const GenerateOptions& options = {});
std::string error_of_chain(const std::string& chain);
std::string error_in(const std::function<void()>& work);

void check_bounds(const Built& built, const std::array<double, 6>& wanted);

/// How often a property test runs: `usual`, unless SGEN_ROUNDS says otherwise.
int rounds(int usual);

/// A seeded stream for property tests.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : address_(Address::of_seed(seed)) {}
  double between(double low, double high) { return low + (high - low) * address_.child(count_++).fraction(); }
  /// From `low` to `high`, both included.
  int whole(int low, int high) { return low + static_cast<int>(between(0, high - low + 1)); }
  template <class Item>
  Item pick(std::initializer_list<Item> items) {
    return items.begin()[whole(0, static_cast<int>(items.size()) - 1)];
  }

 private:
  Address address_;
  std::uint64_t count_ = 0;
};

}  // namespace sgen::test
