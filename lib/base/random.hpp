// Counter-based random numbers. There is no generator with a state. Each draw is a hash of the seed and of the path
// that leads to the draw, which is called its address. So draws can be made in any order and on any thread, and an edit
// to one rule leaves the draws of the others alone.

#pragma once

#include <bit>
#include <cstdint>
#include <string_view>

// Every seed's model depends on each constant and each operation here. None may change.

namespace sgen {

/// The SplitMix64 finaliser: a bijection in which each input bit affects each output bit.
constexpr std::uint64_t scramble(std::uint64_t bits) {
  bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
  bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
  return bits ^ (bits >> 31);
}

/// 64-bit FNV-1a.
constexpr std::uint64_t hash_text(std::string_view text) {
  std::uint64_t hash = 0xCBF29CE484222325;
  for (const char byte : text) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001B3;
  return hash;
}

/// Where a draw stands: the seed and the path that leads to it, hashed. A draw is a function of its address alone.
class Address {
 public:
  constexpr Address() = default;
  static constexpr Address of_seed(std::uint64_t seed) { return Address(seed).child(0); }

  /// The address one step down, by position or by the hash of a name.
  constexpr Address child(std::uint64_t key) const { return Address(scramble(bits_ + (key + 1) * 0x9E3779B97F4A7C15)); }
  constexpr Address named(std::string_view name) const { return child(hash_text(name)); }
  constexpr Address numbered(double number) const {
    return child(scramble(std::bit_cast<std::uint64_t>(number + 0.0)));
  }

  /// The address of the n-th draw made here. It is no child's address, so draws and subtrees are independent.
  constexpr Address draw(std::uint32_t site) const { return child(~std::uint64_t{1} - site); }

  /// Uniform in [0, 1).
  constexpr double fraction() const { return static_cast<double>(static_cast<std::int64_t>(bits_ >> 11)) * 0x1p-53; }
  constexpr std::uint64_t bits() const { return bits_; }

 private:
  constexpr explicit Address(std::uint64_t bits) : bits_(bits) {}
  std::uint64_t bits_ = 0;
};

}  // namespace sgen
