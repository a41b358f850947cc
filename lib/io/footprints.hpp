#pragma once

#include <optional>

#include "io/read_geojson.hpp"
#include "outline/outline.hpp"

namespace sgen {

/// The polygons of a GeoJSON file, as lots in metres about a centre.
struct Footprints {
  struct Footprint {
    outline::Lot lot;
    const Feature* feature = nullptr;
    std::uint64_t key = 0;  ///< What its draws depend on. No other feature has a part in it.
  };

  std::vector<Footprint> lots;
  Vec2 center;          ///< In the file's coordinates.
  std::string warning;  ///< Of all that was skipped, repaired or doubtful.
};

/// `file` must outlive the result. Without a centre, it is the middle of the data. Throws `Fault` for a wrong one.
Footprints footprints_of(const GeoFile& file, std::optional<Vec2> center);

}  // namespace sgen
