// Renders a picture tile by tile, with four rays a pixel. Ambient occlusion is sampled with an interleaved pattern, and
// then smoothed by a filter that stops at edges. No random numbers are used, so a picture is the same on any number of
// threads.

#include "render/picture.hpp"

#include "base/cancellation_scope.hpp"
#include "base/parallel.hpp"
#include "render/camera.hpp"
#include "render/lighting.hpp"

namespace sgen {
namespace {

// A rotated grid, which smooths near-level and near-upright edges best.
constexpr std::array<Vec2, 4> sample_offsets{{{0.375, 0.125}, {0.875, 0.375}, {0.125, 0.625}, {0.625, 0.875}}};

// Each 4 x 4 block of pixels holds the whole sampling pattern once, and the smoothing averages over just that much.
constexpr int block = 4;
constexpr int apron = block / 2;
static_assert(sample_offsets.size() * block * block == Lighting::pattern_size);

constexpr int tile_size = 100;

// What is left of the ambient light in a fully closed corner, standing in for light that bounces about in it.
constexpr double least_ambient = 0.15;

// Rolls highlights off instead of clipping them.
double tone(double light) {
  constexpr double knee = 0.75;
  return light <= knee ? light : knee + (1 - knee) * (light - knee) / (light - knee + 1 - knee);
}

class Tile {
 public:
  Tile(const Camera& camera, const Lighting& lighting, int left, int top, const Pixels& picture)
      : left_(left),
        top_(top),
        right_(std::min(left + tile_size, picture.width)),
        bottom_(std::min(top + tile_size, picture.height)),
        pixel_width_(camera.pixel_width()) {
    for (int y = top_ - apron; y < bottom_ + apron; ++y) {
      stop_if_cancelled();
      for (int x = left_ - apron; x < right_ + apron; ++x) pixels_.push_back(shade_pixel(camera, lighting, x, y));
    }
  }

  void paint(Pixels& picture) const {
    for (int y = top_; y < bottom_; ++y) {
      for (int x = left_; x < right_; ++x) {
        const Sample& pixel = at(x, y);
        const Vec3 light = pixel.direct + pixel.ambient * (least_ambient + (1 - least_ambient) * smooth_openness(x, y));
        std::uint8_t* const out = picture.bytes.data() + 3 * (std::ptrdiff_t{y} * picture.width + x);
        for (std::size_t channel = 0; channel < 3; ++channel) out[channel] = encode_srgb(tone(light[channel]));
      }
    }
  }

 private:
  static Sample shade_pixel(const Camera& camera, const Lighting& lighting, int x, int y) {
    constexpr double share = 1.0 / sample_offsets.size();
    Sample mean{.openness = 0};
    int number = ((y + block) % block * block + (x + block) % block) * static_cast<int>(sample_offsets.size());
    for (const Vec2& offset : sample_offsets) {
      const Ray ray = camera.ray_through({x + offset.x, y + offset.y});
      const Sample sample = lighting.shade(ray, camera.pixel_width() / 2, number++);
      mean = {mean.direct + sample.direct * share, mean.ambient + sample.ambient * share,
              mean.openness + sample.openness * share, mean.position + sample.position * share,
              mean.normal + sample.normal * share};
    }
    return mean;
  }

  const Sample& at(int x, int y) const {
    const int index = (y - top_ + apron) * (right_ - left_ + 2 * apron) + x - left_ + apron;
    return pixels_[static_cast<std::size_t>(index)];
  }

  // The mean over the neighbours that lie on the same surface.
  double smooth_openness(int x, int y) const {
    const Sample& middle = at(x, y);
    double sum = 0;
    double weights = 0;
    for (int dy = -apron; dy <= apron; ++dy) {
      for (int dx = -apron; dx <= apron; ++dx) {
        const Sample& other = at(x + dx, y + dy);
        const Vec3 turn = other.normal - middle.normal;
        const double step = dot(other.position - middle.position, middle.normal) / pixel_width_;
        const double weight = (std::abs(dx) == apron ? 0.5 : 1) * (std::abs(dy) == apron ? 0.5 : 1) /
                              (1 + 12 * dot(turn, turn) + step * step);
        sum += weight * other.openness;
        weights += weight;
      }
    }
    return sum / weights;
  }

  int left_, top_, right_, bottom_;
  double pixel_width_;
  std::vector<Sample> pixels_;
};

}  // namespace

void write_png(const SceneData& scene, OutputFile& file, const PictureSettings& settings) {
  const RayTracer tracer(scene.batches, settings.culls);
  const Camera camera(tracer, settings);
  const Lighting lighting(tracer, camera);
  Pixels picture{settings.width, settings.height, 3};
  picture.bytes.resize(3 * static_cast<std::size_t>(picture.width) * static_cast<std::size_t>(picture.height));
  const int columns = (picture.width + tile_size - 1) / tile_size;
  const int tiles = columns * ((picture.height + tile_size - 1) / tile_size);
  parallel_each(static_cast<std::size_t>(tiles), [&](std::size_t index) {
    const int tile = static_cast<int>(index);
    Tile(camera, lighting, tile % columns * tile_size, tile / columns * tile_size, picture).paint(picture);
  });
  file.write(encode_png(picture));
}

}  // namespace sgen
