#pragma once

#include "editor/session.hpp"

namespace sgen::editor {

/// Serves the editor until the process ends. `worker_words` are the command line of a worker, and `on_ready` gets the
/// address of the page. Throws `Error`.
[[noreturn]] void serve(const Session& session, int port, const std::vector<std::string>& worker_words,
                        const std::function<void(const std::string&)>& on_ready);

}  // namespace sgen::editor
