#include <cpl_port.h>
#include <fmt/format.h>

#include <cmath>

#include "base/limits.hpp"
#include "gdal.hpp"

namespace sgen::gdal {
namespace {

double metres_in_unit_of(GDALRasterBandH band) {
  const char* const unit = GDALGetRasterUnitType(band);
  if (EQUAL(unit, "ft") || EQUAL(unit, "foot") || EQUAL(unit, "feet")) return 0.3048;
  return EQUAL(unit, "US survey foot") || EQUAL(unit, "us-ft") || EQUAL(unit, "ftUS") ? 1200.0 / 3937 : 1;
}

Raster grid_of(GDALDatasetH dataset) {
  std::array<double, 6> steps{};
  const bool is_placed = GDALGetGeoTransform(dataset, steps.data()) == CE_None;
  Raster raster{static_cast<std::size_t>(GDALGetRasterXSize(dataset)),
                static_cast<std::size_t>(GDALGetRasterYSize(dataset)),
                {steps[0], steps[3]},
                {steps[1], steps[4]},
                {steps[2], steps[5]}};
  const Vec2 far = raster.position({static_cast<double>(raster.columns), static_cast<double>(raster.rows)});
  if (!is_placed || !(std::abs(cross(raster.along_row, raster.along_column)) > 0) ||
      !(length(raster.corner) + length(far) <= max_map_coordinate))
    throw std::runtime_error("it does not say where it lies; export it as a GeoTIFF, or keep its .tfw beside it");
  if (raster.columns * raster.rows > max_raster_cells) {
    throw std::runtime_error(
        fmt::format("it has {} by {} cells, and the limit is {} million; cut out a part with gdal_translate -projwin",
                    raster.columns, raster.rows, max_raster_cells / 1'000'000));
  }
  return raster;
}

}  // namespace

Raster read_raster(GDALDatasetH dataset, const MapReading& reading) {
  if (GDALGetRasterCount(dataset) < 1 || GDALGetRasterCount(dataset) > 2)
    throw std::runtime_error("it is a picture, or has several bands; give a raster with one band of heights");
  Raster raster = grid_of(dataset);
  void* const band = GDALGetRasterBand(dataset, 1);
  const double unit = metres_in_unit_of(band);
  const double scale = GDALGetRasterScale(band, nullptr) * unit, offset = GDALGetRasterOffset(band, nullptr) * unit;
  const int columns = GDALGetRasterXSize(dataset);
  std::vector<double> row(raster.columns);
  std::vector<GByte> is_known(raster.columns);
  raster.heights.reserve(raster.columns * raster.rows);
  for (int y = 0; y < GDALGetRasterYSize(dataset); ++y) {
    if (reading.is_cancelled()) throw std::runtime_error("cancelled");
    const auto read_row = [&](GDALRasterBandH from, void* to, GDALDataType type) {
      const CPLErr outcome = GDALRasterIO(from, GF_Read, 0, y, columns, 1, to, columns, 1, type, 0, 0);
      require_no_failure();
      if (outcome != CE_None) throw std::runtime_error("it is truncated; export it again");
    };
    read_row(band, row.data(), GDT_Float64);
    read_row(GDALGetMaskBand(band), is_known.data(), GDT_Byte);
    for (std::size_t x = 0; x < raster.columns; ++x) {
      const double height = row[x] * scale + offset;
      // Files often mark gaps with -32,768 or the least float, without saying so.
      const bool is_height = is_known[x] != 0 && height > -30'000 && height < 100'000;
      raster.heights.push_back(is_height ? static_cast<float>(height) : std::nanf(""));
    }
  }
  return raster;
}

}  // namespace sgen::gdal
