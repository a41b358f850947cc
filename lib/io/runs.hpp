#pragma once

#include <map>
#include <vector>

#include "mesh/placement.hpp"

// Importers make a draw call for each switch of object or material, so writers put like faces together.

namespace sgen {

struct RunKey {
  const Group* group = nullptr;
  const Material* material = nullptr;
  friend auto operator<=>(const RunKey&, const RunKey&) = default;
};

/// Numbers keys in the order in which they first appear, so that no address decides an order.
class RunNumbers {
 public:
  std::uint32_t number_of(RunKey key) {
    // Most models alternate between a few, at random, so this looks at them all rather than branch on each.
    constexpr std::uint32_t few = 8;
    std::uint32_t found = 0;
    for (std::uint32_t i = 0; i < few && i < keys_.size(); ++i) {
      found += (i + 1) * static_cast<std::uint32_t>(keys_[i].material == key.material) *
               static_cast<std::uint32_t>(keys_[i].group == key.group);
    }
    return found > 0 ? found - 1 : look_up(key);
  }
  const std::vector<RunKey>& keys() const { return keys_; }

  /// The numbers, with those of one group brought together.
  std::vector<std::uint32_t> by_group() const;

 private:
  std::uint32_t look_up(RunKey key);

  std::vector<RunKey> keys_;
  std::map<RunKey, std::uint32_t> numbers_;
};

}  // namespace sgen
