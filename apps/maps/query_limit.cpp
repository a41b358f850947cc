#include "query_limit.hpp"

#include <sqlite3.h>

namespace sgen::gdal {
namespace {

// These count the instructions of SQLite's virtual machine. Reading a plain table takes a few for each value.
constexpr std::int64_t steps_for_any_file = 100'000'000, steps_for_byte = 20;
constexpr int steps_between_polls = 10'000;

thread_local QueryLimit* current_limit = nullptr;

}  // namespace

QueryLimit::QueryLimit(const MapReading& reading)
    : reading_(reading),
      steps_left_(steps_for_any_file + steps_for_byte * std::ssize(reading.files.at(reading.format))) {
  // GDAL queries the database while it opens it, so the handler must be set by SQLite's hook for new connections.
  using Hook = int (*)(sqlite3*, char**, const sqlite3_api_routines*);
  const Hook on_open = [](sqlite3* database, char** /*message*/, const sqlite3_api_routines* /*routines*/) {
    if (current_limit != nullptr) sqlite3_progress_handler(database, steps_between_polls, on_progress, nullptr);
    return SQLITE_OK;
  };
  sqlite3_auto_extension(reinterpret_cast<void (*)()>(on_open));
  current_limit = this;
}

QueryLimit::~QueryLimit() { current_limit = nullptr; }

void QueryLimit::require_not_reached() {
  if (current_limit != nullptr && current_limit->steps_left_ < 0)
    throw std::runtime_error("a view in it takes more than the limit of work; save that view as a table");
}

// PROJ keeps its own database open, and may query it later from another thread.
int QueryLimit::on_progress(void* /*unused*/) {
  if (current_limit == nullptr) return 0;
  return (current_limit->steps_left_ -= steps_between_polls) < 0 || current_limit->reading_.is_cancelled() ? 1 : 0;
}

}  // namespace sgen::gdal
