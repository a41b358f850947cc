#pragma once

#include "base/json.hpp"
#include "editor/session.hpp"

namespace sgen::editor {

/// What a page starts from: the file, the variant, the other words of the command, and the examples. Throws `Error`.
Json introduction_to(const Session& session);

/// The same with the name of a trace that is not there yet.
Json with_free_trace(Json introduction, const Session& session);

}  // namespace sgen::editor
