#include "render/lighting.hpp"

#include "base/angles.hpp"

namespace sgen {
namespace {

constexpr Vec3 sun_light{0.98, 0.90, 0.76};
constexpr Vec3 sky_light{0.50, 0.56, 0.66};
constexpr Vec3 bounced_light{0.40, 0.37, 0.33};
constexpr Vec3 lamp_light{1.7, 1.5, 1.22};
constexpr Vec3 ground_color{0.70, 0.70, 0.70};

constexpr double sun_radius = 0.008;  // radians
constexpr int sun_points = 4;         // the same in every pixel, or shadows would have dotted edges
constexpr double farthest_probe = 0.3;
constexpr int probes_per_sample = 2;
constexpr int most_clear_layers = 8;
constexpr double golden_turn = 0.6180339887498949;

Vec3 times(Vec3 a, Vec3 b) { return {a.x * b.x, a.y * b.y, a.z * b.z}; }
Vec3 mix(Vec3 a, Vec3 b, double t) { return a + (b - a) * t; }
Vec3 surroundings(Vec3 direction) { return mix(bounced_light, sky_light, 0.5 + 0.5 * direction.z); }

// Point `index` of `count`, spread evenly over the unit disc like the seeds of a sunflower. The multiplier shuffles
// them, so that the few of one pixel lie far apart too.
Vec2 disc_point(int index, int count) {
  const int shuffled = index * 37 % count;
  const auto [sine, cosine] = turn_fraction(shuffled * golden_turn, 1);
  return Vec2{cosine, sine} * std::sqrt((shuffled + 0.5) / count);
}

// Phong's highlight, with the exponent rounded down so that it can be raised by squaring.
double highlight(double cosine, double exponent) {
  double result = 1;
  for (auto bits = static_cast<unsigned>(exponent); bits != 0; bits /= 2, cosine *= cosine) {
    if (bits % 2 == 1) result *= cosine;
  }
  return result;
}

}  // namespace

Lighting::Lighting(const RayTracer& tracer, const Camera& camera)
    : tracer_(tracer), sun_(direction_toward(camera.azimuth() - 58, 42)), vantage_(camera.vantage()) {
  // From close by, longer probes would all end on the walls of the room.
  const double reach = vantage_ ? std::min(farthest_probe, vantage_->distance / 2) : farthest_probe;
  for (int i = 0; i < sun_points; ++i) {
    const Vec2 offset = disc_point(i, sun_points) * sun_radius;
    sun_disc_.push_back(unit(upright_frame({}, sun_).vector({offset.x, offset.y, 1})));
  }
  // Short and long probes together make near things shade more than far ones.
  for (int i = 0; i < pattern_size * probes_per_sample; ++i) {
    const Vec2 point = disc_point(i, pattern_size * probes_per_sample);
    const double share = (i * 5 % 8 + 1) / 8.0;
    probes_.push_back(Vec3{point.x, point.y, std::sqrt(1 - dot(point, point))} * (reach * share * share));
  }
}

Sample Lighting::shade(Ray ray, double width, int number) const {
  Vec3 from_clear_layers;
  double passing = 1;
  Sample sample;
  for (int layer = 0;; ++layer) {
    const std::optional<Hit> hit = tracer_.trace(ray, width);
    sample = hit ? shade_point(ray, *hit, number) : shade_ground(ray, number);
    if (!hit || hit->texel.alpha >= 1 || layer == most_clear_layers) break;
    from_clear_layers += (sample.direct + sample.ambient) * (passing * hit->texel.alpha);
    passing *= 1 - hit->texel.alpha;
    ray.origin = sample.position + ray.direction * (2 * RayTracer::tolerance);
  }
  sample.direct = from_clear_layers + sample.direct * passing;
  sample.ambient = sample.ambient * passing;
  return sample;
}

Sample Lighting::shade_point(const Ray& ray, const Hit& hit, int number) const {
  Sample sample{
      .direct = hit.emission, .position = ray.origin + ray.direction * hit.distance, .normal = hit.face_normal};
  const Vec3 start = sample.position + hit.face_normal * (2 * RayTracer::tolerance);
  const bool is_near = length(start) < 0.5 + farthest_probe;
  sample.openness = is_near ? openness(start, hit.face_normal, number) : 1;

  const double gloss = (1 - hit.roughness) * (1 - hit.roughness);
  const Vec3 mirrored = ray.direction - hit.normal * (2 * dot(ray.direction, hit.normal));
  const Vec3 diffuse = hit.texel.color * (1 - hit.metallic * 0.7);
  const Vec3 specular = mix(Vec3{0.16, 0.16, 0.16} * gloss, hit.texel.color * 0.7, hit.metallic);
  sample.ambient =
      (times(diffuse, surroundings(hit.normal)) + times(specular, surroundings(mirrored) * 1.4)) * hit.occlusion;

  const double facing = dot(hit.normal, sun_);
  if (facing > 0 &&
      !tracer_.is_blocked({start, sun_disc_[static_cast<std::size_t>(number % sun_points)]}, Bounds::far)) {
    const double glint = gloss > 0.05 ? highlight(std::max(0.0, dot(mirrored, sun_)), 2 + 60 * gloss) : 0;
    sample.direct += times(sun_light, diffuse * facing + specular * (facing * 0.4 + 3 * glint));
  }
  if (vantage_) light_by_lamp(sample, hit);
  return sample;
}

// The lamp is at the eye, and so casts no shadow that could be seen. It takes over from the sky as far as the model
// encloses the camera. Both fade with distance, which is what shows the depth of a cave.
void Lighting::light_by_lamp(Sample& sample, const Hit& hit) const {
  const double share = std::clamp(2 * vantage_->enclosure - 1, 0.0, 1.0);
  const Vec3 to_eye = vantage_->eye - sample.position;
  const double away = length(to_eye) / vantage_->distance;
  const double fading = 1 / (1 + 0.6 * away * away);
  sample.direct += times(lamp_light, hit.texel.color) * (share * fading * std::max(0.0, dot(hit.normal, unit(to_eye))));
  sample.ambient = sample.ambient * (1 - share * 0.7 * (1 - fading));
}

// The backdrop is the colour of the ground in full light, so there is no horizon.
Sample Lighting::shade_ground(const Ray& ray, int number) const {
  constexpr Vec3 up{0, 0, 1};
  if (ray.direction.z > -1e-3) return {.direct = times(ground_color, sun_light * sun_.z + sky_light)};
  const double distance = (tracer_.bounds().min.z - 3 * RayTracer::tolerance - ray.origin.z) / ray.direction.z;
  return shade_point(ray, {distance, up, up, {ground_color}}, number);
}

double Lighting::openness(Vec3 start, Vec3 normal, int number) const {
  const Transform frame = upright_frame({}, normal);
  double open = 0;
  for (int i = number * probes_per_sample; i < (number + 1) * probes_per_sample; ++i) {
    const Vec3 probe = frame.vector(probes_[static_cast<std::size_t>(i)]);
    if (tracer_.is_blocked({start, unit(probe)}, length(probe))) continue;
    const bool meets_ground = start.z + probe.z < tracer_.bounds().min.z - 3 * RayTracer::tolerance;
    open += meets_ground ? 0.6 : 1;
  }
  return open / probes_per_sample;
}

}  // namespace sgen
