// The messages between the server and a worker, over a socket. Each is its kind, its length and its bytes.

#pragma once

#include <cstdint>
#include <optional>
#include <string>

namespace sgen::editor {

/// Where a worker finds its end of the socket.
constexpr int worker_descriptor = 3;

struct Message {
  /// A worker gets a `request`. It sends any number of the next two, and then one of the last two.
  enum class Kind : std::uint8_t { request, progress, used_file, answer, refusal };
  Kind kind = Kind::request;
  std::string bytes;
};

/// The message holds both pieces. Returns false if the other side has gone.
bool send_message(int socket, Message::Kind kind, std::string_view bytes, std::string_view more = {});
/// Nothing if the other side has gone.
std::optional<Message> receive_message(int socket);

}  // namespace sgen::editor
