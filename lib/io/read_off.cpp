#include <fmt/format.h>

#include "base/text.hpp"
#include "io/reading.hpp"

namespace sgen {
namespace {

// Three or four numbers after a face's indices are its colour: up to 255 if whole, else up to 1.
const Material* face_color(std::span<const double> numbers, bool are_whole, MeshReading& reading) {
  if (numbers.size() < 3) return nullptr;
  const double full = are_whole && std::max({numbers[0], numbers[1], numbers[2]}) > 1 ? 255 : 1;
  return reading.material_of_color({numbers[0] / full, numbers[1] / full, numbers[2] / full});
}

// `prefix` is what stands before OFF: ST, C and N each add numbers to a vertex.
void read_binary(std::string_view prefix, ByteReader bytes, MeshReading& reading) {
  const auto has = [&](char letter) { return prefix.find(letter) != std::string_view::npos; };
  const int extras = (has('N') ? 3 : 0) + (has('C') ? 4 : 0) + (has('T') ? 2 : 0);
  const auto count = [&] { return bytes.count(bytes.read<std::int32_t>()); };
  const std::uint64_t vertices = count();
  const std::uint64_t faces = count();
  count();
  for (std::uint64_t i = 0; i < vertices; ++i) {
    reading.builder.add_vertex(bytes.point());
    for (int extra = 0; extra < extras; ++extra) bytes.read<float>();
  }
  for (std::uint64_t i = 0; i < faces; ++i) {
    std::vector<Corner> corners;
    for (std::uint64_t left = count(); left > 0; --left) {
      corners.push_back({bytes.vertex_index(bytes.read<std::int32_t>(), vertices)});
    }
    std::vector<double> color;
    for (std::uint64_t left = count(); left > 0; --left) color.push_back(bytes.coordinate(bytes.read<float>()));
    reading.add_face(corners, face_color(color, false, reading));
  }
}

void read_face(WordReader& words, std::uint64_t vertices, MeshReading& reading) {
  std::vector<Corner> corners;
  for (std::uint64_t left = words.count(words.number(words.next_word(), "another face")); left > 0; --left) {
    corners.push_back({words.vertex_index(words.number(words.word(), "a vertex index"), vertices)});
  }
  std::vector<double> color;
  bool are_whole = true;
  for (std::string_view word; !(word = words.word()).empty();) {
    color.push_back(words.number(word, "a colour"));
    are_whole = are_whole && color.back() == std::floor(color.back());
  }
  reading.add_face(corners, face_color(color, are_whole, reading));
}

void read_text(const Source& source, MeshReading& reading) {
  WordReader words(source);
  std::string_view first = words.next_word();
  if (const std::size_t magic = lower_case(std::string(first)).find("off"); magic != std::string::npos) {
    if (first.substr(0, magic).find_first_not_of("STCN") != std::string_view::npos) {
      words.fail(fmt::format("{} is not read; export the mesh as plain OFF in three dimensions", quoted_name(first)));
    }
    // Some data sets run the first count on, as in OFF490.
    first = first.size() > magic + 3 ? first.substr(magic + 3) : words.next_word();
  }
  const std::uint64_t vertices = words.count(words.number(first, "'OFF' and the number of vertices"));
  const std::uint64_t faces = words.count(words.number(words.word(), "the number of faces"));
  for (std::uint64_t i = 0; i < vertices; ++i) {
    words.rest_of_line();
    reading.builder.add_vertex(words.point(words.next_word()));
  }
  words.rest_of_line();
  for (std::uint64_t i = 0; i < faces; ++i) read_face(words, vertices, reading);
  if (!words.next_word().empty()) {
    words.fail(
        fmt::format("the file goes on after the {} that its header states; mend the counts", counted(faces, "face")));
  }
}

}  // namespace

void read_off(std::string bytes, MeshReading& reading) {
  const std::size_t line_end = bytes.find('\n');
  const std::string_view first_line = std::string_view(bytes).substr(0, line_end);
  const std::size_t magic = first_line.find("OFF BINARY");
  if (magic <= 4 && line_end != std::string::npos && !first_line.starts_with('#')) {
    return read_binary(first_line.substr(0, magic), ByteReader(reading.path, bytes, line_end + 1, true), reading);
  }
  read_text(reading.as_text(reading.path, std::move(bytes)), reading);
}

}  // namespace sgen
