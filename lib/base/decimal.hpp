#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstring>

// Numbers for text formats. Most of the time of writing a large OBJ goes here, hence the tables and the whole-word
// stores, which may scribble past the end that they return.

namespace sgen {

/// Room that any one number needs, scribble included.
constexpr std::size_t decimal_room = 48;

constexpr int default_precision = 6;
constexpr int max_precision = 17;

namespace decimal_detail {

static_assert(std::endian::native == std::endian::little, "digits are packed with the first in the lowest byte");

/// The four digits of each number below 10,000, one a byte, as values from 0 to 9.
inline constexpr auto quads = [] {
  std::array<std::uint32_t, 10'000> table{};
  for (std::uint32_t n = 0; n < table.size(); ++n) {
    table[n] = (n / 1000) | (n / 100 % 10) << 8 | (n / 10 % 10) << 16 | (n % 10) << 24;
  }
  return table;
}();

inline std::uint64_t eight_digits(std::uint32_t n) {
  return quads[n / 10'000] | std::uint64_t{quads[n % 10'000]} << 32;
}

inline void store(char* out, std::uint64_t digits) {
  digits |= 0x3030303030303030;
  std::memcpy(out, &digits, sizeof digits);
}

inline char* write_small(char* out, std::uint32_t n) {
  const std::uint64_t digits = eight_digits(n);
  const int zeros = std::countr_zero(digits | std::uint64_t{1} << 56) / 8;
  store(out, digits >> (8 * zeros));
  return out + 8 - zeros;
}

char* write_large(char* out, std::uint64_t n);
char* write_general(char* out, double value, int precision);

}  // namespace decimal_detail

inline char* write_integer(char* out, std::uint64_t n) {
  using namespace decimal_detail;
  return n < 100'000'000 ? write_small(out, static_cast<std::uint32_t>(n)) : write_large(out, n);
}

/// Writes `precision` decimals or one more significant digit than that, whichever is finer, without trailing zeros.
inline char* write_decimal(char* out, double value, int precision) {
  using namespace decimal_detail;
  const double size = std::abs(value);
  if (!(size >= 1 && size < 99'999'999 && precision == default_precision)) return write_general(out, value, precision);
  *out = '-';
  out += value < 0 ? 1 : 0;
  // Adding 2^52 leaves the nearest integer in the low bits.
  const std::uint64_t millionths = std::bit_cast<std::uint64_t>(size * 1e6 + 0x1p52) & ((std::uint64_t{1} << 52) - 1);
  out = write_small(out, static_cast<std::uint32_t>(millionths / 1'000'000));
  const std::uint64_t decimals = eight_digits(static_cast<std::uint32_t>(millionths % 1'000'000)) >> 8;
  store(out, decimals);
  *out = '.';
  return out + (std::bit_width(decimals) + 7) / 8;
}

}  // namespace sgen
