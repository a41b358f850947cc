#pragma once

#include "map/frame.hpp"
#include "outline/outline.hpp"

namespace sgen {

/// One shape that a root makes of a map.
struct MapShape {
  enum class Part : std::uint8_t { none, stretch, junction };

  outline::Lot lot;
  const Feature* feature = nullptr;
  std::uint64_t key = 0;  ///< What its draws depend on.
  /// Of a line or a stretch, in lengths from the lot's origin along its directions. No point repeats the one before.
  std::shared_ptr<const std::vector<Vec2>> path;
  Part part = Part::none;  ///< What it is of a street.
  double width = 0;        ///< Of that street.
};

/// The features of one kind, as shapes in metres about a centre. No feature has a part in the key of another.
struct MapShapes {
  std::vector<MapShape> shapes;
  MapCenter center;
  MapRemarks of_file;  ///< What holds for every root on the file.
  MapRemarks remarks;
  /// The warning that the file has features of other kinds, or none of this one. It holds only if no other root could
  /// want them.
  std::vector<std::string> of_other_kinds;
};

/// `file` must outlive the result. Throws `Fault` or `Error`.
MapShapes shapes_of(const MapFile& file, FeatureKind kind, const MapOptions& options);

}  // namespace sgen
