#include "memory.hpp"

#include <gmp.h>

#include <cstdio>
#include <cstdlib>
#include <exception>
#include <new>
#include <stdexcept>
#include <string_view>

#if __has_include(<malloc.h>)
#include <malloc.h>
#endif

#include "commands.hpp"

namespace sgen::app {
namespace {

// Unfinished outputs have no names yet, so earlier ones stay as they were.
[[noreturn]] void give_up() {
  std::fputs(out_of_memory, stderr);
  std::fputc('\n', stderr);
  std::_Exit(failed);
}

void* or_give_up(void* memory) {
  if (memory == nullptr) give_up();
  return memory;
}

std::terminate_handler usual_end = nullptr;

// Reached from a destructor that allocates, or from a worker that cannot start another thread.
void end() {
  try {
    if (std::current_exception()) throw;
  } catch (const std::bad_alloc&) {
    give_up();
  } catch (const std::runtime_error& error) {
    if (std::string_view(error.what()).starts_with("pthread_create")) give_up();
    usual_end();
  } catch (...) {
    usual_end();
  }
  usual_end();
}

}  // namespace

void prepare_memory() {
#ifdef M_TRIM_THRESHOLD
  // Batches come and go by the thousand. Handing each back to the system would fault its pages in again.
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 64 << 20);
#endif
  // GMP would abort, and cannot be unwound.
  mp_set_memory_functions(
      [](std::size_t size) { return or_give_up(std::malloc(size)); },
      [](void* memory, std::size_t /*was*/, std::size_t size) { return or_give_up(std::realloc(memory, size)); },
      nullptr);
  usual_end = std::set_terminate(end);
}

}  // namespace sgen::app
