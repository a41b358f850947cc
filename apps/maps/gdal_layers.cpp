#include <fmt/format.h>
#include <ogr_api.h>

#include <cmath>
#include <memory>

#include "base/limits.hpp"
#include "gdal.hpp"

namespace sgen::gdal {
namespace {

class LayerReader {
 public:
  explicit LayerReader(const MapReading& reading) : reading_(reading) {}

  MapLayer read(OGRLayerH source) {
    MapLayer layer{OGR_L_GetName(source), text_of_system(OGR_L_GetSpatialRef(source))};
    // The numbers of a Shapefile's features are only their places in it, which change when one is added.
    const bool has_ids = *OGR_L_GetFIDColumn(source) != '\0';
    using Owner = std::unique_ptr<void, void (*)(OGRFeatureH)>;
    while (const Owner next{OGR_L_GetNextFeature(source), OGR_F_Destroy}) {
      require_no_failure();
      if (reading_.is_cancelled()) throw std::runtime_error("cancelled");
      if (++features_ > max_features) refuse_size(max_features, "features");
      Feature& feature = layer.features.emplace_back();
      add_properties(next.get(), feature);
      if (has_ids) feature.id = std::to_string(OGR_F_GetFID(next.get()));
      if (void* const geometry = OGR_F_GetGeometryRef(next.get())) add_straightened(geometry, feature);
    }
    require_no_failure();
    return layer;
  }

 private:
  [[noreturn]] static void refuse_size(std::size_t limit, std::string_view what) {
    refuse_large_map(limit, what, "ogr2ogr -spat");
  }

  void add_properties(OGRFeatureH source, Feature& feature) {
    for (int i = 0; i < OGR_F_GetFieldCount(source); ++i) {
      if (OGR_F_IsFieldSetAndNotNull(source, i) == 0) continue;
      void* const field = OGR_F_GetFieldDefnRef(source, i);
      const OGRFieldType type = OGR_Fld_GetType(field);
      const char* const name = OGR_Fld_GetNameRef(field);
      const double number = type == OFTInteger || type == OFTReal || type == OFTInteger64
                                ? OGR_F_GetFieldAsDouble(source, i)
                                : std::nan("");
      // A double would change a long id.
      const bool is_exact = type != OFTInteger64 || std::abs(number) < 0x1p53;
      if (OGR_Fld_GetSubType(field) == OFSTBoolean && type == OFTInteger) {
        feature.properties.try_emplace(name, number != 0);
      } else if (std::isfinite(number) && is_exact) {
        feature.properties.try_emplace(name, number);
      } else if (type != OFTBinary && type != OFTReal) {
        const std::string text = OGR_F_GetFieldAsString(source, i);
        // A view of a GeoPackage can make rows without end.
        if ((text_bytes_ += text.size()) > 2 * max_map_file_bytes) refuse_size(2 * max_map_file_bytes, "bytes of text");
        feature.properties.try_emplace(name, text);
      }
    }
  }

  std::vector<Vec2> positions_of(OGRGeometryH geometry) {
    const int count = OGR_G_GetPointCount(geometry);
    if ((positions_ += count) > max_map_positions) refuse_size(max_map_positions, "positions");
    std::vector<Vec2> positions;
    for (int i = 0; i < count; ++i) {
      const Vec2 position = positions.emplace_back(Vec2{OGR_G_GetX(geometry, i), OGR_G_GetY(geometry, i)});
      if (!(std::abs(position.x) + std::abs(position.y) <= max_map_coordinate))
        throw std::runtime_error(
            fmt::format("feature {} has a position that is on no map; export it again", features_));
    }
    return positions;
  }

  void add_straightened(OGRGeometryH geometry, Feature& feature) {
    if (OGR_G_HasCurveGeometry(geometry, FALSE) == 0) return add_geometry(geometry, feature);
    constexpr double degrees_per_step = 6;
    const std::unique_ptr<void, void (*)(OGRGeometryH)> straight(
        OGR_G_GetLinearGeometry(geometry, degrees_per_step, nullptr), OGR_G_DestroyGeometry);
    if (straight) add_geometry(straight.get(), feature);
  }

  void add_geometry(OGRGeometryH geometry, Feature& feature) {
    if (OGR_G_IsEmpty(geometry) != 0) return;
    const OGRwkbGeometryType type = wkbFlatten(OGR_G_GetGeometryType(geometry));
    if (type == wkbPoint) return feature.points.push_back(positions_of(geometry).at(0));
    if (type == wkbLineString) return feature.lines.push_back(positions_of(geometry));
    const bool is_polygon = type == wkbPolygon || type == wkbTriangle;
    if (is_polygon) feature.polygons.emplace_back();
    for (int i = 0; i < OGR_G_GetGeometryCount(geometry); ++i) {
      void* const member = OGR_G_GetGeometryRef(geometry, i);
      if (is_polygon) {
        feature.polygons.back().push_back(positions_of(member));
      } else {
        add_geometry(member, feature);
      }
    }
  }

  const MapReading& reading_;
  std::size_t features_ = 0, positions_ = 0, text_bytes_ = 0;
};

}  // namespace

std::vector<MapLayer> read_layers(GDALDatasetH dataset, const MapReading& reading) {
  LayerReader reader(reading);
  std::vector<MapLayer> layers;
  for (int i = 0; i < GDALDatasetGetLayerCount(dataset); ++i) {
    void* const layer = GDALDatasetGetLayer(dataset, i);
    if (OGR_L_GetGeomType(layer) != wkbNone) layers.push_back(reader.read(layer));
  }
  require_no_failure();
  if (layers.empty()) throw std::runtime_error("it has no layer with geometry");
  return layers;
}

}  // namespace sgen::gdal
