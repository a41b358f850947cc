#pragma once

#include <cstdint>

#include "map/modules.hpp"

namespace sgen::gdal {

/// A GeoPackage is an SQLite database, and any of its tables may be a view whose query never ends. While this lives,
/// SQLite gives up on this thread after work in proportion to the file's size, or when the reading is cancelled.
class QueryLimit {
 public:
  explicit QueryLimit(const MapReading& reading);
  ~QueryLimit();
  QueryLimit(const QueryLimit&) = delete;
  QueryLimit& operator=(const QueryLimit&) = delete;

  /// Throws if SQLite has been stopped on this thread.
  static void require_not_reached();

 private:
  static int on_progress(void* unused);

  const MapReading& reading_;
  std::int64_t steps_left_;
};

}  // namespace sgen::gdal
