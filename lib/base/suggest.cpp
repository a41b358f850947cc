#include "base/suggest.hpp"

#include <algorithm>
#include <array>

#include "base/text.hpp"

namespace sgen {
namespace {

// The distance is quadratic in the length, and is taken to every known name for every typo.
constexpr std::size_t longest_name = 48;
constexpr std::size_t most_candidates = 5000;

// Insertions, deletions, replacements and swaps of neighbours each count as one edit.
std::size_t edit_distance(const std::string& a, const std::string& b) {
  std::array<std::array<std::size_t, longest_name + 1>, 3> rows{};
  for (std::size_t i = 0; i <= a.size(); ++i) {
    auto& row = rows[i % 3];
    const auto& above = rows[(i + 2) % 3];
    for (std::size_t j = 0; j <= b.size(); ++j) {
      if (i == 0 || j == 0) {
        row[j] = i + j;
        continue;
      }
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        row[j] = std::min(row[j], rows[(i + 1) % 3][j - 2] + 1);
      }
    }
  }
  return rows[a.size() % 3][b.size()];
}

}  // namespace

std::string did_you_mean(std::string_view typo, const std::vector<std::string_view>& known) {
  const std::string wanted = lower_case(std::string(typo));
  std::size_t best_distance = std::min<std::size_t>(wanted.size() / 3, 3) + 1;
  std::string_view best;
  std::size_t compared = 0;
  for (const std::string_view name : known) {
    const auto [shorter, longer] = std::minmax({name.size(), wanted.size()});
    if (name == typo || longer > longest_name || longer - shorter >= best_distance) continue;
    if (++compared > most_candidates) break;
    const std::size_t distance = edit_distance(wanted, lower_case(std::string(name)));
    if (distance < best_distance) {
      best_distance = distance;
      best = name;
    }
  }
  return best.empty() ? "" : "; did you mean " + quoted_name(best) + "?";
}

}  // namespace sgen
