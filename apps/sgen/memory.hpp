// Process-wide settings for memory, which a library must not make for its host.

#pragma once

namespace sgen::app {

constexpr const char* out_of_memory =
    "sgen: error: out of memory; make the model smaller, use fewer threads with -j, or write OBJ, which needs the "
    "least";

/// Tunes the allocator, and makes a lack of memory end the program with a message even where no exception can carry it.
void prepare_memory();

}  // namespace sgen::app
