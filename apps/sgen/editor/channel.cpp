#include "editor/channel.hpp"

#include <sys/socket.h>

#include <array>
#include <cerrno>

#include "base/output_file.hpp"

namespace sgen::editor {
namespace {

using MessageHead = std::array<std::uint64_t, 2>;

// `transfer(done)` moves some of the bytes after the first `done`, as `send` and `recv` do.
template <class Transfer>
bool transfer_all(std::size_t size, const Transfer& transfer) {
  for (std::size_t done = 0; done < size;) {
    const ssize_t count = transfer(done);
    if (count == 0 || (count < 0 && errno != EINTR)) return false;
    done += count > 0 ? static_cast<std::size_t>(count) : 0;
  }
  return true;
}

bool send_all(int socket, std::string_view bytes) {
  return transfer_all(
      bytes.size(), [&](std::size_t done) { return ::send(socket, &bytes[done], bytes.size() - done, MSG_NOSIGNAL); });
}

bool receive_all(int socket, char* bytes, std::size_t size) {
  return transfer_all(size, [&](std::size_t done) { return ::recv(socket, bytes + done, size - done, 0); });
}

}  // namespace

bool send_message(int socket, Message::Kind kind, std::string_view bytes, std::string_view more) {
  const MessageHead head{static_cast<std::uint64_t>(kind), bytes.size() + more.size()};
  return send_all(socket, bytes_of(head)) && send_all(socket, bytes) && send_all(socket, more);
}

std::optional<Message> receive_message(int socket) {
  MessageHead head{};
  if (!receive_all(socket, reinterpret_cast<char*>(head.data()), sizeof head)) return std::nullopt;
  Message message{static_cast<Message::Kind>(head[0]), std::string(head[1], '\0')};
  if (!receive_all(socket, message.bytes.data(), message.bytes.size())) return std::nullopt;
  return message;
}

}  // namespace sgen::editor
