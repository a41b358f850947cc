// What the page can ask of a worker. Each request holds the whole model that it is about: the unsaved texts, the seed,
// the settings and the decisions. A worker therefore needs nothing from earlier requests, and can be killed at any
// time.

#pragma once

#include <map>

#include "editor/job.hpp"

namespace sgen::editor {

struct Task {
  /// Tasks of different lanes run at the same time.
  std::string_view lane;
  /// Whether it ends what its lane is doing, in place of waiting for it.
  bool cancels = false;
  Json (*run)(Job&) = nullptr;
};

const std::map<std::string_view, Task>& tasks();

/// Answers the server's requests until it goes away.
[[noreturn]] void work_for_server(const Session& session);

// In looking.cpp.
Json show_scene(Job& job);
Json measure_scene(Job& job);
Json find_source(Job& job);
Json find_made(Job& job);
Json unfold_tree(Job& job);

// In applying.cpp.
Json take_steps(Job& job);
Json leave_to_chance(Job& job);
/// What the page shows of the assembles of a steered scene.
Json assemblies_of(Job& job, const Scene& scene);

// In outputs.cpp.
Json take_picture(Job& job);
Json export_model(Job& job);
Json adopt_example(Job& job);

// In recorder.cpp.
Json record_state(Job& job);
Json list_states(Job& job);

// In language.cpp.
Json ask_language_server(Job& job);

}  // namespace sgen::editor
