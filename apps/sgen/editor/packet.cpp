#include "editor/packet.hpp"

namespace sgen::editor {
namespace {

void pad(std::string& bytes) { bytes.append(-bytes.size() % 4, ' '); }

}  // namespace

Json Packet::attach(std::string_view bytes) {
  limit_packet(arrays_.size() + bytes.size());
  Json place = Json::array({arrays_.size(), bytes.size()});
  pad(arrays_.append(bytes));
  return place;
}

std::string Packet::head(const Json& json) {
  std::string text = line_of(json);
  pad(text);
  std::string bytes;
  for (int shift = 0; shift < 32; shift += 8) bytes += static_cast<char>(text.size() >> shift & 0xFF);
  return bytes + text;
}

void limit_packet(std::size_t bytes) {
  if (bytes <= max_packet_bytes) return;
  throw Error(
      "the model takes more than the limit of 1 GiB that the editor can show; work on a smaller variant here, "
      "and build this one on the command line");
}

}  // namespace sgen::editor
