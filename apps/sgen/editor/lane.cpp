#include "editor/lane.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstring>
#include <utility>

#include "base/diagnostic.hpp"
#include "base/files.hpp"

namespace sgen::editor {
namespace {

// A worker exits by itself only when an allocation fails, and the system kills one that takes all memory.
[[noreturn]] void report_death(int status) {
  if (WIFSIGNALED(status) && WTERMSIG(status) != SIGKILL) {
    throw Error(fmt::format("the run has crashed ({}); this is a fault in sgen, so please report it with this file",
                            strsignal(WTERMSIG(status))));
  }
  throw Error("out of memory; make the model smaller");
}

}  // namespace

void Lane::start() {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
    throw Error("cannot start a worker: " + system_message(errno));
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[1], worker_descriptor);
  for (const int standard : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    posix_spawn_file_actions_addopen(&actions, standard, "/dev/null", O_RDWR, 0);
  posix_spawn_file_actions_addclosefrom_np(&actions, worker_descriptor + 1);
  std::vector<std::string> words = words_;
  std::vector<char*> arguments;
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  const int problem = posix_spawn(&process_, "/proc/self/exe", &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  ::close(ends[1]);
  socket_ = ends[0];
  if (problem == 0) return;
  process_ = 0;
  ::close(socket_);
  throw Error("cannot start a worker: " + system_message(problem));
}

int Lane::reap() {
  int status = 0;
  ::kill(process_, SIGKILL);
  ::waitpid(std::exchange(process_, 0), &status, 0);
  ::close(socket_);
  return status;
}

void Lane::prepare() {
  const std::scoped_lock lock(turn_, mutex_);
  if (process_ == 0) start();
}

std::uint64_t Lane::cancel() {
  const std::lock_guard lock(mutex_);
  // Outputs have no names until they are complete, so a kill leaves nothing behind.
  if (is_busy_) ::kill(process_, SIGKILL);
  return ++cancellations_;
}

std::string Lane::progress() const {
  const std::lock_guard lock(mutex_);
  return is_busy_ && !progress_.empty() ? progress_ : "{}";
}

std::optional<Message> Lane::exchange(std::string_view request) {
  if (!send_message(socket_, Message::Kind::request, request)) return std::nullopt;
  while (std::optional<Message> message = receive_message(socket_)) {
    if (message->kind >= Message::Kind::answer) return message;
    if (message->kind == Message::Kind::used_file) {
      on_file_(message->bytes);
    } else {
      const std::lock_guard lock(mutex_);
      progress_ = std::move(message->bytes);
    }
  }
  return std::nullopt;
}

std::optional<Message> Lane::ask(std::string_view request, bool cancels) {
  const std::optional<std::uint64_t> number = cancels ? std::optional(cancel()) : std::nullopt;
  const std::lock_guard turn(turn_);
  std::unique_lock lock(mutex_);
  const std::uint64_t earlier = number.value_or(cancellations_);
  if (cancellations_ != earlier) return std::nullopt;
  // A worker may have died while it waited.
  if (char byte = 0; process_ != 0 && ::recv(socket_, &byte, 1, MSG_PEEK | MSG_DONTWAIT) == 0) reap();
  if (process_ == 0) start();
  is_busy_ = true;
  progress_.clear();
  lock.unlock();

  std::optional<Message> answer;
  try {
    answer = exchange(request);
  } catch (const std::bad_alloc&) {
    answer.reset();  // The worker is ended below, since the rest of its answer is still on its way.
  }
  lock.lock();
  is_busy_ = false;
  const bool is_cancelled = cancellations_ != earlier;
  if (answer && !is_cancelled) return answer;
  const int status = reap();
  if (!is_cancelled) report_death(status);
  return std::nullopt;
}

}  // namespace sgen::editor
