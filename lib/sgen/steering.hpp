#pragma once

#include <cmath>
#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "sgen/values.hpp"

// How the steps of an `assemble` are recorded and prescribed. A random draw depends only on where it stands, so a run
// that follows a list of decisions ends where the run that made them did. To steer by hand, run again with a longer
// list.

namespace sgen {

struct Variant;

/// Objects are numbered from 0, as they enter the set.
using ObjectId = std::uint32_t;

/// One application of a rewrite.
struct Decision {
  std::string rewrite;
  std::vector<ObjectId> match;
  std::uint32_t attempt = 0;
  /// Of each `rand` and `rand_int` on the right side, in order. Those beyond the list are drawn.
  std::vector<double> values;
  /// A hash of the objects that were taken and made. If it is 0, they are not compared.
  std::uint64_t check = 0;
};

/// The decisions that one `assemble` must follow.
struct Script {
  /// What it does after them: choose further steps by itself, end, or end and list its offers.
  enum class Then : std::uint8_t { go_on, stop, ask };
  std::vector<Decision> decisions;
  Then then = Then::go_on;
  // These two hold for `go_on`.
  std::vector<std::string> withheld;      ///< The rewrites that it does not choose by itself.
  std::optional<std::size_t> most_steps;  ///< That it chooses by itself.
};

struct Steering {
  /// By `RewriteLog::key`.
  std::map<std::uint64_t, Script> scripts;
  /// For an `assemble` that has no script: `ask` does not hold within another, and `stop` is an error.
  Script::Then otherwise = Script::Then::go_on;
  bool lists_objects = false;
};

/// One `rand` or `rand_int`.
struct Draw {
  double low = 0;
  double high = 0;
  bool is_whole = false;
  double value = 0;

  bool allows(double number) const {
    return number >= low && number <= high && (!is_whole || number == std::floor(number));
  }
};

/// What one `assemble` did.
struct RewriteLog {
  /// Tells it from the others in the model, and is the same in each run with the same seed.
  std::uint64_t key = 0;
  std::string place;
  /// Only where there is a `Steering`.
  std::vector<Decision> decisions;
  /// Of the last decision that was prescribed.
  std::vector<Draw> draws;
  /// If the last prescribed decision was not applied, the collision that forbade it.
  std::string refusal;

  struct Offer {
    std::string rewrite;
    std::vector<ObjectId> match;
    std::string text;
  };
  /// Where it has stopped to ask: all that could be applied next.
  std::vector<Offer> offers;
  /// On rewrites that were refused or never applied.
  std::vector<std::string> remarks;

  std::vector<std::string> rewrites;  ///< The names that the `assemble` lists, each once.
  /// For each rewrite that was tried or still matches, the names of its pattern with their first values, as a rule file
  /// writes them.
  std::map<std::string, std::map<std::string, std::string>> first_bindings;

  /// A member of the working set.
  struct Object {
    ObjectId id = 0;
    std::string kind;  ///< The name of its operation, such as "box", "label" or "difference".
    std::string text;
    Affine frame;  ///< With unit axes at right angles.
    bool is_obstacle = false;
    std::vector<std::array<Vector3, 3>> triangles;  ///< Its surface, where the `assemble` stands.
  };
  /// The working set where it has stopped to ask, if `Steering::lists_objects` is set.
  std::vector<Object> objects;
};

/// The trace of a steered run, as schemas/trace.schema.json describes it.
std::string trace_text(const Variant& variant, const std::vector<RewriteLog>& rewrite_logs);

/// The steering that repeats a trace. It gives `variant` the trace's seed, and those of its attributes that it does not
/// set itself. Throws `Error`.
Steering read_trace(const std::filesystem::path& path, Variant& variant);

}  // namespace sgen
