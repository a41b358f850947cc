#include "io/runs.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>

namespace sgen {

std::uint32_t RunNumbers::look_up(RunKey key) {
  const auto [entry, is_new] = numbers_.try_emplace(key, keys_.size());
  if (is_new) keys_.push_back(key);
  return entry->second;
}

std::vector<std::uint32_t> RunNumbers::by_group() const {
  std::unordered_map<const Group*, std::size_t> ranks;
  std::vector<std::size_t> rank_of;
  rank_of.reserve(keys_.size());
  for (const RunKey& key : keys_) rank_of.push_back(ranks.try_emplace(key.group, ranks.size()).first->second);
  std::vector<std::uint32_t> order(keys_.size());
  std::iota(order.begin(), order.end(), 0U);
  std::stable_sort(order.begin(), order.end(),
                   [&](std::uint32_t a, std::uint32_t b) { return rank_of[a] < rank_of[b]; });
  return order;
}

}  // namespace sgen
