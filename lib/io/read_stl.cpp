#include <fmt/format.h>

#include "base/decoding.hpp"
#include "base/text.hpp"
#include "io/reading.hpp"

namespace sgen {
namespace {

constexpr std::size_t title_bytes = 80;
constexpr std::size_t triangle_bytes = 50;

void read_binary(ByteReader bytes, MeshReading& reading) {
  const auto triangles = bytes.read<std::uint32_t>();
  const std::size_t present = bytes.rest().size() / triangle_bytes;
  const bool has_more =
      present > triangles && bytes.rest().find_first_not_of('\0', triangles * triangle_bytes) != std::string_view::npos;
  if (present < triangles || has_more) {
    bytes.fail(fmt::format("the header states {}, but the file holds {}; it is truncated or damaged",
                           counted(triangles, "triangle"), with_commas(present)));
  }
  reading.precision.note_single_precision();
  reading.builder.reserve(triangles / 2 + 2, triangles, std::size_t{3} * triangles);
  for (std::uint32_t i = 0; i < triangles; ++i) {
    bytes.read<std::array<float, 3>>();  // the normal, which the winding gives too
    MeshBuilder& builder = reading.builder;
    builder.add_face({{builder.weld_vertex(bytes.point())},
                      {builder.weld_vertex(bytes.point())},
                      {builder.weld_vertex(bytes.point())}});
    bytes.read<std::uint16_t>();
  }
}

void read_text(const Source& source, MeshReading& reading) {
  WordReader words(source);
  std::string word;
  const auto advance = [&] { word = lower_case(std::string(words.next_word())); };
  const auto require = [&](std::string_view wanted) {
    if (word == wanted) return;
    words.fail(fmt::format("expected '{}', but {}", wanted,
                           word.empty() ? "the file ends; it is truncated" : "found " + quoted_name(word)));
  };
  const auto pass = [&](std::string_view wanted) {
    require(wanted);
    advance();
  };
  for (advance(); !word.empty(); words.rest_of_line(), advance()) {
    require("solid");
    words.rest_of_line();
    for (advance(); word == "facet";) {
      advance();
      for (int skipped = 0; skipped < 4 && word != "outer"; ++skipped) advance();  // the normal may be "nan" or absent
      pass("outer");
      pass("loop");
      std::vector<Corner> corners;
      for (; word == "vertex" || corners.size() < 3; advance()) {
        require("vertex");
        corners.push_back({reading.builder.weld_vertex(words.point(words.word(), reading.precision))});
      }
      reading.add_face(corners, nullptr);
      pass("endloop");
      pass("endfacet");
    }
    if (word == "end") advance();
    if (word != "solid") require("endsolid");
  }
}

// Many binary files start with "solid" too, so the size and the lack of zeros decide.
bool is_text(const std::string& bytes, const MeshReading& reading) {
  if (bytes.size() >= title_bytes + 4) {
    ByteReader header(reading.path, bytes, title_bytes, false);
    const std::size_t triangles = header.read<std::uint32_t>();
    if (header.rest().size() == triangles * triangle_bytes) return false;
  }
  const std::string start = lower_case(decode_text(bytes.substr(0, 512)));
  return trim(start).starts_with("solid") && start.find('\0') == std::string::npos;
}

}  // namespace

void read_stl(std::string bytes, MeshReading& reading) {
  if (is_text(bytes, reading)) return read_text(reading.as_text(reading.path, std::move(bytes), "solid"), reading);
  read_binary(ByteReader(reading.path, bytes, std::min(title_bytes, bytes.size()), false), reading);
}

}  // namespace sgen
