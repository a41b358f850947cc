// Lays the coordinates of a map into a model, whose lengths are metres from a centre.

#pragma once

#include "map/system.hpp"

namespace sgen {

/// The arguments that all operations on maps share.
struct MapOptions {
  friend auto operator<=>(const MapOptions&, const MapOptions&) = default;

  std::optional<Vec2> center;  ///< In the coordinates of `like`, or else of the file.
  std::string crs;
  std::string layer;
  const MapFile* like = nullptr;
};

/// Where the origin of a model lies on its map.
struct MapCenter {
  Vec2 in_file;
  std::optional<Vec2> degrees;  ///< Longitude and latitude on WGS 84, if the map says where on the earth it is.
};

class MapFrame {
 public:
  /// `file` and `options` must outlive it. Both this and `to_metres` throw `Fault` or `Error`.
  MapFrame(const MapFile& file, const MapOptions& options);

  /// The system of one of the file's layers.
  MapSystem system_of_layer(const MapLayer& layer);
  void to_metres(const MapSystem& system, std::span<Vec2> points) const;
  /// The box around the features of the file that gives the frame, in metres: all, or those that decide the centre.
  Bounds extent(bool takes_all_kinds) const;

  MapCenter center() const;
  /// Whether positions go through the projection about the centre, which is true only so far.
  bool is_projected() const { return system_.units != MapSystem::Units::grid; }

  MapRemarks remarks;

 private:
  const MapFile& file_;
  const MapOptions& options_;
  const MapLayer* leading_layer_ = nullptr;
  MapSystem system_;
  bool is_crs_for_like_ = false;  // whether `crs` names the system that the file of `like` does not
  Bounds box_;                    // in the coordinates of `system_`
  Vec2 center_;
  Vec2 center_degrees_;  // on the datum of `system_`
};

}  // namespace sgen
