#include "render/ray_tracer.hpp"

#if __has_include(<embree4/rtcore.h>)
#include <embree4/rtcore.h>
#else
#include <embree3/rtcore.h>
#endif

#include <map>

#include "base/cancellation_scope.hpp"
#include "base/diagnostic.hpp"

namespace sgen {
namespace {

// Embree 4 renames the context, and passes it among further arguments.
#if RTC_VERSION_MAJOR >= 4
using QueryContext = RTCRayQueryContext;

void intersect(RTCScene scene, QueryContext& context, RTCRayHit& query) {
  rtcInitRayQueryContext(&context);
  RTCIntersectArguments arguments;
  rtcInitIntersectArguments(&arguments);
  arguments.context = &context;
  rtcIntersect1(scene, &query, &arguments);
}

void test_occlusion(RTCScene scene, RTCRay& ray) { rtcOccluded1(scene, &ray); }
#else
using QueryContext = RTCIntersectContext;

void intersect(RTCScene scene, QueryContext& context, RTCRayHit& query) {
  rtcInitIntersectContext(&context);
  rtcIntersect1(scene, &context, &query);
}

void test_occlusion(RTCScene scene, RTCRay& ray) {
  QueryContext context;
  rtcInitIntersectContext(&context);
  rtcOccluded1(scene, &context, &ray);
}
#endif

// While `is_gathering`, every face that the ray meets is noted and passed through.
struct Query {
  QueryContext context;  // first, since Embree hands it back
  struct Candidate {
    float distance;
    RTCHit hit;
  };
  std::vector<Candidate>* candidates;
  bool is_gathering = false;
};

RTCRay to_embree(const Ray& ray, double near, double far) {
  const auto [x, y, z] = to_floats(ray.origin);
  const auto [dx, dy, dz] = to_floats(ray.direction);
  return {x, y, z, static_cast<float>(near), dx, dy, dz, 0, static_cast<float>(far), ~0U, 0, 0};
}

// A placed section.
struct Piece {
  const Placement* placement;
  const Section* section;
  const Skin* skin;
  std::size_t first_triangle;
  std::size_t first_uv;
};

}  // namespace

class RayTracer::Embree {
 public:
  Embree(std::span<const std::shared_ptr<const Batch>> batches, bool culls) : culls_(culls) {
    const auto each_placement = [&](const auto& visit) {
      for (const auto& batch : batches) {
        stop_if_cancelled();
        std::for_each(batch->placements.begin(), batch->placements.end(), visit);
      }
    };
    Bounds world;
    each_placement([&](const Placement& placement) {
      for (const Vec3& position : polled(placement.mesh->positions)) world.add(placement.transform.point(position));
    });
    if (world.empty()) world.add(Vec3());
    center = world.center();
    scale = length(world.size()) > 0 ? 1 / length(world.size()) : 1;
    bounds = {world.size() * (-scale / 2), world.size() * (scale / 2)};
    each_placement([&](const Placement& placement) { add(placement); });
    build();
  }

  std::optional<Hit> trace(const Ray& ray, double width) const {
    thread_local std::vector<Query::Candidate> candidates;
    Query query{{}, &candidates};
    RTCRayHit nearest{to_embree(ray, 0, Bounds::far), {.geomID = RTC_INVALID_GEOMETRY_ID}};
    intersect(scene_.get(), query.context, nearest);
    if (nearest.hit.geomID == RTC_INVALID_GEOMETRY_ID) return std::nullopt;

    const double distance = nearest.ray.tfar;
    RTCRayHit around{to_embree(ray, std::max(0.0, distance - tolerance), distance + tolerance), nearest.hit};
    candidates.assign(1, {nearest.ray.tfar, nearest.hit});
    query.is_gathering = true;
    intersect(scene_.get(), query.context, around);
    const auto rank = [&](const Query::Candidate& one) {
      return std::pair(dot(Vec3{one.hit.Ng_x, one.hit.Ng_y, one.hit.Ng_z}, ray.direction) < 0, one.hit.primID);
    };
    const Query::Candidate& best = *std::max_element(candidates.begin(), candidates.end(),
                                                     [&](const auto& a, const auto& b) { return rank(a) < rank(b); });
    return describe(best.hit, best.distance, ray, width);
  }

  bool is_blocked(const Ray& ray, double reach) const {
    RTCRay query = to_embree(ray, 0, reach);
    test_occlusion(scene_.get(), query);
    return query.tfar < 0;
  }

  Bounds bounds;
  Vec3 center;  // in the world
  double scale = 1;
  std::vector<Float3> points;

 private:
  void add(const Placement& placement) {
    const auto first = static_cast<Index>(points.size());
    for (const Vec3& position : polled(placement.mesh->positions)) {
      points.push_back(to_floats((placement.transform.point(position) - center) * scale));
    }
    for (const Section& section : placement.mesh->sections) {
      const Appearance& look = placement.material(section).appearance;
      const Skin& skin = skins_.try_emplace(&look, look, textures_).first->second;
      has_clear_parts_ = has_clear_parts_ || !look.is_opaque();
      pieces_.push_back({&placement, &section, &skin, triangles_.size(), uvs_.size()});
      const bool mirrors = placement.transform.mirrors();
      const auto vertex = [&](Index wedge) { return first + section.wedges[wedge].vertex; };
      for (const auto& [a, b, c] : polled(section.triangles)) {
        triangles_.push_back({vertex(a), vertex(mirrors ? c : b), vertex(mirrors ? b : c)});
      }
      piece_of_triangle_.resize(triangles_.size(), static_cast<Index>(pieces_.size() - 1));
      if (!skin.has_images) continue;
      placement.texture_coordinates(section, scratch_);
      uvs_.insert(uvs_.end(), scratch_.begin(), scratch_.end());
    }
  }

  void build() {
    // It fails too where there is no memory for its threads.
    if (!device_ && rtcGetDeviceError(nullptr) != RTC_ERROR_UNSUPPORTED_CPU) throw std::bad_alloc();
    if (!device_) throw Error("Embree cannot start on this processor, so no picture can be made");
    scene_.reset(rtcNewScene(device_.get()));
    rtcSetSceneFlags(scene_.get(), RTC_SCENE_FLAG_ROBUST);
    if (!triangles_.empty()) {
      points.push_back(points.back());  // Embree reads the last vertex with a 16-byte load
      RTCGeometry geometry = rtcNewGeometry(device_.get(), RTC_GEOMETRY_TYPE_TRIANGLE);
      rtcSetSharedGeometryBuffer(geometry, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3, points.data(), 0,
                                 sizeof(Float3), points.size() - 1);
      rtcSetSharedGeometryBuffer(geometry, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3, triangles_.data(), 0,
                                 sizeof(Triangle), triangles_.size());
      rtcSetGeometryUserData(geometry, this);
      rtcSetGeometryIntersectFilterFunction(geometry, filter_hit);
      if (has_clear_parts_) rtcSetGeometryOccludedFilterFunction(geometry, let_light_through);
      rtcCommitGeometry(geometry);
      rtcAttachGeometry(scene_.get(), geometry);
      rtcReleaseGeometry(geometry);
    }
    const auto goes_on = [](void* cancellation, double /*progress*/) {
      return cancellation == nullptr || !static_cast<const Cancellation*>(cancellation)->is_due();
    };
    rtcSetSceneProgressMonitorFunction(scene_.get(), goes_on, const_cast<Cancellation*>(CancellationScope::current()));
    rtcCommitScene(scene_.get());
    stop_if_cancelled();
    const RTCError problem = rtcGetDeviceError(device_.get());
    if (problem == RTC_ERROR_OUT_OF_MEMORY) throw std::bad_alloc();
    if (problem != RTC_ERROR_NONE) throw Error("Embree could not prepare the model, so no picture can be made");
  }

  static void filter_hit(const RTCFilterFunctionNArguments* arguments) {
    const auto& tracer = *static_cast<const Embree*>(arguments->geometryUserPtr);
    const auto& query = *reinterpret_cast<const Query*>(arguments->context);
    if (!tracer.culls_ && !query.is_gathering) return;
    const RTCHit hit = rtcGetHitFromHitN(arguments->hit, 1, 0);
    const RTCRay ray = rtcGetRayFromRayN(arguments->ray, 1, 0);
    const bool is_culled = tracer.culls_ && hit.Ng_x * ray.dir_x + hit.Ng_y * ray.dir_y + hit.Ng_z * ray.dir_z > 0 &&
                           !tracer.pieces_[tracer.piece_of_triangle_[hit.primID]].skin->look.is_two_sided;
    if (query.is_gathering && !is_culled) query.candidates->push_back({ray.tfar, hit});
    if (query.is_gathering || is_culled) arguments->valid[0] = 0;
  }

  static void let_light_through(const RTCFilterFunctionNArguments* arguments) {
    const auto& tracer = *static_cast<const Embree*>(arguments->geometryUserPtr);
    if (tracer.describe(rtcGetHitFromHitN(arguments->hit, 1, 0), 0, {}, 0).texel.alpha < 0.5) arguments->valid[0] = 0;
  }

  Hit describe(const RTCHit& found, double distance, const Ray& ray, double width) const {
    const Piece& piece = pieces_[piece_of_triangle_[found.primID]];
    const Transform& transform = piece.placement->transform;
    Triangle wedges = piece.section->triangles[found.primID - piece.first_triangle];
    if (transform.mirrors()) std::swap(wedges[1], wedges[2]);
    const auto mix = [&](const auto& at) {
      return at(wedges[0]) * (1.0 - found.u - found.v) + at(wedges[1]) * found.u + at(wedges[2]) * found.v;
    };

    const Vec3 twice_area{found.Ng_x, found.Ng_y, found.Ng_z};
    Hit hit{distance, unit(twice_area)};
    if (dot(hit.face_normal, ray.direction) > 0) hit.face_normal = -hit.face_normal;
    hit.normal = hit.face_normal;
    if (piece.section->is_smooth) {
      const Transform normals = transform.for_normals();
      hit.normal = unit(mix([&](Index wedge) { return unit(normals.vector(piece.section->wedges[wedge].normal)); }));
      if (dot(hit.normal, hit.face_normal) < 0) hit.normal = -hit.normal;
    }
    const Appearance& look = piece.skin->look;
    LinearColor tint;
    if (look.mean_vertex_color) {
      const auto tint_at = [&](Index wedge) { return look.tint_at(piece.section->wedges[wedge].color); };
      tint = {mix([&](Index wedge) { return tint_at(wedge).color; }),
              mix([&](Index wedge) { return tint_at(wedge).alpha; })};
    }
    Footprint footprint;
    if (piece.skin->has_images) {
      const auto uv = [&](Index wedge) { return uvs_[piece.first_uv + wedge]; };
      const auto side = [&](std::size_t corner) {
        const auto position = [&](Index wedge) {
          return piece.placement->mesh->positions[piece.section->wedges[wedge].vertex];
        };
        return std::pair(transform.vector(position(wedges[corner]) - position(wedges[0])),
                         uv(wedges[corner]) - uv(wedges[0]));
      };
      const auto [a, a_uv] = side(1);
      const auto [b, b_uv] = side(2);
      const double uv_area = cross(a_uv, b_uv);
      const double seen_area = length(twice_area) * std::max(0.1, -dot(hit.face_normal, ray.direction));
      footprint = {mix(uv), width * std::sqrt(std::abs(uv_area) / seen_area), (a * b_uv.y - b * a_uv.y) * uv_area,
                   (b * a_uv.x - a * b_uv.x) * uv_area};
    }
    piece.skin->apply(footprint, tint, hit);
    return hit;
  }

  bool culls_;
  std::vector<Triangle> triangles_;
  std::vector<Index> piece_of_triangle_;
  std::vector<Piece> pieces_;
  std::vector<Vec2> uvs_;
  std::vector<Vec2> scratch_;
  Textures textures_;
  std::map<const Appearance*, Skin> skins_;
  bool has_clear_parts_ = false;
  std::unique_ptr<RTCDeviceTy, void (*)(RTCDevice)> device_{rtcNewDevice(nullptr), rtcReleaseDevice};
  std::unique_ptr<RTCSceneTy, void (*)(RTCScene)> scene_{nullptr, rtcReleaseScene};
};

RayTracer::RayTracer(std::span<const std::shared_ptr<const Batch>> batches, bool culls)
    : embree_(std::make_unique<Embree>(batches, culls)) {}

RayTracer::~RayTracer() = default;

Vec3 RayTracer::from_world(Vec3 point) const { return (point - embree_->center) * embree_->scale; }

const Bounds& RayTracer::bounds() const { return embree_->bounds; }

std::span<const Float3> RayTracer::points() const { return embree_->points; }

std::optional<Hit> RayTracer::trace(const Ray& ray, double width) const { return embree_->trace(ray, width); }

bool RayTracer::is_blocked(const Ray& ray, double reach) const { return embree_->is_blocked(ray, reach); }

}  // namespace sgen
