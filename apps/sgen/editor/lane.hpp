#pragma once

#include <sys/types.h>

#include <functional>
#include <mutex>
#include <vector>

#include "editor/channel.hpp"

namespace sgen::editor {

/// One worker process, which takes one request at a time. Whatever happens to it leaves the server alive, and the next
/// request starts another. Any thread may call it.
class Lane {
 public:
  /// `words` start a worker. `on_file` hears of each file that its grammar reads or looks for.
  Lane(std::vector<std::string> words, std::function<void(const std::string&)> on_file)
      : words_(std::move(words)), on_file_(std::move(on_file)) {}

  /// Gives the answer or the refusal, or nothing if it was cancelled. With `cancels` it first ends all earlier
  /// requests. Throws `Error` if the worker dies.
  std::optional<Message> ask(std::string_view request, bool cancels);
  /// Ends the requests so far. Returns the number of the next one.
  std::uint64_t cancel();
  /// The latest report of the request that runs, as JSON.
  std::string progress() const;
  /// Starts the worker ahead of its first request.
  void prepare();

 private:
  void start();
  /// Waits for the worker's end, and gives its status.
  int reap();
  std::optional<Message> exchange(std::string_view request);

  const std::vector<std::string> words_;
  const std::function<void(const std::string&)> on_file_;
  std::mutex turn_;  // It is held for the whole of a request.
  int socket_ = -1;
  mutable std::mutex mutex_;  // It guards the rest.
  pid_t process_ = 0;
  bool is_busy_ = false;
  std::uint64_t cancellations_ = 0;
  std::string progress_;
};

}  // namespace sgen::editor
