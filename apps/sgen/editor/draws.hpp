#pragma once

#include "editor/packet.hpp"
#include "sgen/scene.hpp"

namespace sgen::editor {

/// A scene as arrays that a graphics card takes as they are. A mesh that is repeated often is one draw with a matrix
/// for each copy. All else is moved into the world and merged by material, and by group too if `splits_groups`.
/// Each triangle knows its instance and its face, for picking. Throws `Error` for a scene that is too large.
Json draws_of(const Scene& scene, bool splits_groups, Packet& packet);

}  // namespace sgen::editor
