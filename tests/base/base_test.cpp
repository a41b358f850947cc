#include "base/angles.hpp"
#include "base/decimal.hpp"
#include "base/decoding.hpp"
#include "base/output_file.hpp"
#include "base/suggest.hpp"
#include "base/text.hpp"
#include "support/support.hpp"

namespace sgen::test {
namespace {

using namespace std::string_literals;

std::string decimal(double value, int precision = default_precision) {
  std::array<char, decimal_room> text{};
  return {text.data(), write_decimal(text.data(), value, precision)};
}

TEST_CASE("text in every ordinary encoding decodes to the same UTF-8") {
  const std::string wanted = "aö→\nb\n";
  CHECK(decode_text("aö→\r\nb\r") == wanted);
  CHECK(decode_text("\xEF\xBB\xBF" + wanted) == wanted);
  CHECK(decode_text("\xFF\xFE\x61\0\xF6\0\x92\x21\n\0b\0\n\0"s) == wanted);
  CHECK(decode_text("\xFE\xFF\0a\0\xF6\x21\x92\0\n\0b\0\n"s) == wanted);
  CHECK(decode_text("a\0\xF6\0\x92\x21\n\0b\0\n\0"s) == wanted);
  CHECK(decode_text("\xFF\xFE\0\0a\0\0\0"s) == "a");
  CHECK(decode_text("\xFF\xFE\x3C\xD8\xF0\xDF"s) == "🏰");
  CHECK(decode_text("\x93gr\xF6\xDF\x94 \x80") == "“größ” €");
}

TEST_CASE("decimals have six places or seven digits, whichever is finer") {
  CHECK(decimal(0) == "0");
  CHECK(decimal(-0.0) == "0");
  CHECK(decimal(-12) == "-12");
  CHECK(decimal(1.5) == "1.5");
  CHECK(decimal(10.000001) == "10.000001");
  CHECK(decimal(9.9999999) == "10");
  CHECK(decimal(1.0 / 3) == "0.3333333");
  CHECK(decimal(0.001 / 3) == "0.0003333333");
  CHECK(decimal(5400000.123456) == "5400000.123456");
  CHECK(decimal(123456789012.5) == "123456789012.5");
  CHECK(decimal(4.0 / 3, 9) == "1.333333333");
  Dice dice(1);
  for (int i = 0; i < 5000; ++i) {
    const double value = dice.between(-1, 1) * std::pow(10, dice.whole(-12, 17));
    CHECK(std::abs(std::stod(decimal(value)) - value) <=
          5.2e-7 * std::min(1.0, std::abs(value)) + 2e-16 * std::abs(value));
    CHECK(std::stod(decimal(value, max_precision)) == value);
  }
}

TEST_CASE("the random hash is SplitMix64 and FNV-1a, by their published values") {
  CHECK(scramble(0x9E3779B97F4A7C15) == 0xE220A8397B1DCDAF);
  CHECK(hash_text("a") == 0xAF63DC4C8601EC8C);
}

TEST_CASE("sines are exact at right angles and symmetric") {
  CHECK(sine_cosine(-270).sine == 1);
  CHECK(sine_cosine(36090).cosine == 0);
  CHECK(sine_cosine(150).sine == 0.5);
  CHECK(sine_cosine(45).sine == sine_cosine(45).cosine);
  CHECK(turn_fraction(1, 7).sine == -turn_fraction(6, 7).sine);
}

TEST_CASE("a hint names only what is close") {
  CHECK_HAS(did_you_mean("extrdue", {"scale", "extrude"}), "'extrude'");
  CHECK_HAS(did_you_mean("TOWER", {"Tower"}), "'Tower'");
  CHECK(did_you_mean("window", {"scale", "extrude"}).empty());
  CHECK(did_you_mean("B", {"A"}).empty());
}

TEST_CASE("an output appears only when committed, with its folders") {
  const Scratch scratch;
  scratch.write("old.txt", "old");
  for (const bool commits : {false, true}) {
    {
      OutputFiles files;
      files.create(scratch / "old.txt").write("new");
      files.create(scratch / "a/b/new.txt").write("new");
      if (commits) files.commit();
    }
    CHECK(scratch.list() == (commits ? Words{"a", "old.txt"} : Words{"old.txt"}));
    CHECK(scratch.read("old.txt") == (commits ? "new" : "old"));
  }
  CHECK(scratch.read("a/b/new.txt") == "new");
}

}  // namespace
}  // namespace sgen::test
