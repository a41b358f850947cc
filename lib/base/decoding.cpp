#include "base/decoding.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "base/cancellation_scope.hpp"
#include "base/text.hpp"

namespace sgen {
namespace {

using namespace std::string_view_literals;

std::string from_wide(std::string_view bytes, std::size_t width, bool big_endian) {
  const auto unit_at = [&](std::size_t at) {
    char32_t unit = 0;
    for (std::size_t i = 0; i < width; ++i) {
      unit = (unit << 8) | static_cast<unsigned char>(bytes[at + (big_endian ? i : width - 1 - i)]);
    }
    return unit;
  };
  std::string text;
  for (std::size_t at = 0; at + width <= bytes.size(); at += width) {
    char32_t code = unit_at(at);
    if (width == 2 && (code & 0xFC00) == 0xD800 && at + 4 <= bytes.size() && (unit_at(at + 2) & 0xFC00) == 0xDC00) {
      at += 2;
      code = 0x10000 + ((code & 0x3FF) << 10) + (unit_at(at) & 0x3FF);
    }
    append_utf8(text, code);
  }
  return text;
}

// Converts UTF-16 and UTF-32, and leaves any other text as it is.
std::string from_wide_encodings(std::string bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return from_wide(bytes, 4, false);
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return from_wide(bytes, 4, true);
  if (bytes.starts_with("\xFF\xFE")) return from_wide(bytes, 2, false);
  if (bytes.starts_with("\xFE\xFF")) return from_wide(bytes, 2, true);

  // Without a mark, UTF-16 shows in the zero half of each ASCII character.
  const std::size_t sample = std::min<std::size_t>(bytes.size(), 4096);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < sample; ++i) zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
  for (const std::size_t half : {0U, 1U}) {
    if (zeros[half] > sample / 8 && zeros[1 - half] <= zeros[half] / 8) return from_wide(bytes, 2, half == 0);
  }
  return bytes;
}

// Text in a code page hardly ever forms a valid UTF-8 sequence by chance, so such sequences are strong evidence.
std::string from_narrow_encodings(std::string bytes, bool is_marked, Guesses& guesses) {
  std::size_t sequences = 0, strays = 0;
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    stop_if_cancelled(at);
    if (static_cast<unsigned char>(bytes[at]) < 0x80) continue;
    const std::size_t length = first_character(std::string_view(bytes).substr(at)).bytes;
    ++(length > 0 ? sequences : strays);
    at += std::max<std::size_t>(length, 1) - 1;
  }
  if (strays == 0) return bytes;
  guesses.is_mostly_utf8 = is_marked || sequences >= strays;

  // Windows-1252 is Latin-1 but for 0x80 to 0x9F.
  constexpr std::u16string_view specials = u"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  static_assert(specials.size() == 32);
  std::string text;
  bool is_line_noted = false;
  for (std::string_view rest = bytes; !rest.empty();) {
    const auto code = static_cast<unsigned char>(rest[0]);
    const std::size_t length = code < 0x80 || guesses.is_mostly_utf8 ? first_character(rest).bytes : 0;
    if (length == 0 && !std::exchange(is_line_noted, true)) guesses.offsets.push_back(text.size());
    if (code == '\n') is_line_noted = false;
    if (length == 0) append_utf8(text, code < 0xA0 ? specials[code - 0x80U] : code);
    text += rest.substr(0, length);
    rest.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return text;
}

}  // namespace

std::string as_utf8(std::string bytes) {
  Guesses unused;
  return from_narrow_encodings(std::move(bytes), false, unused);
}

std::string decode_text(std::string bytes, Guesses* guesses) {
  std::string text = from_wide_encodings(std::move(bytes));
  const bool is_marked = text.starts_with("\xEF\xBB\xBF");
  while (text.starts_with("\xEF\xBB\xBF")) text.erase(0, 3);
  if (text.ends_with('\x1A')) text.pop_back();  // the DOS end-of-file mark
  std::size_t kept = std::min(text.find('\r'), text.size());
  for (std::size_t i = kept; i < text.size(); ++i) {
    stop_if_cancelled(i);
    if (text[i] == '\r' && i + 1 < text.size() && text[i + 1] == '\n') continue;
    text[kept++] = text[i] == '\r' ? '\n' : text[i];
  }
  text.resize(kept);
  Guesses unused;
  return from_narrow_encodings(std::move(text), is_marked, guesses != nullptr ? *guesses : unused);
}

}  // namespace sgen
