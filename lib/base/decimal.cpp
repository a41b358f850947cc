#include "base/decimal.hpp"

#include <charconv>

namespace sgen::decimal_detail {

char* write_large(char* out, std::uint64_t n) { return std::to_chars(out, out + decimal_room, n).ptr; }

char* write_general(char* out, double value, int precision) {
  char* const limit = out + decimal_room;
  if (value == 0) {
    *out = '0';
    return out + 1;
  }
  if (precision >= max_precision) return std::to_chars(out, limit, value).ptr;  // the shortest exact form
  if (std::abs(value) < 1) return std::to_chars(out, limit, value, std::chars_format::general, precision + 1).ptr;
  const auto [fixed_end, problem] = std::to_chars(out, limit, value, std::chars_format::fixed, precision);
  if (problem != std::errc()) return std::to_chars(out, limit, value).ptr;
  char* end = fixed_end;
  while (end[-1] == '0') --end;
  return end[-1] == '.' ? end - 1 : end;
}

}  // namespace sgen::decimal_detail
