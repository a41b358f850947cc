// A shell whose cells are the faces of a mesh. Quadrilaterals are mapped bilinearly, and other faces by mean value
// coordinates (Floater, 2003).

#include <algorithm>
#include <utility>

#include "base/angles.hpp"
#include "base/source.hpp"
#include "mesh/builder.hpp"
#include "mesh/loops.hpp"
#include "mesh/weld.hpp"
#include "surface/lattice.hpp"

namespace sgen::surface {
namespace {

// Beyond this twist, more steps would only multiply the faces.
constexpr double most_degrees_in_face = 24;

struct Faces {
  std::vector<Post> posts;
  std::vector<std::vector<Index>> loops;
  Grid grid = Grid::square;
  double steps = 0;  // across a cell; 0 where cells are not refined

  Vec3 normal_of(const std::vector<Index>& loop) const {
    return unit(area_vector(loop.size(), [&](std::size_t i) { return posts[loop[i]].foot; }), {});
  }
};

// Files repeat a vertex along seams, so vertices are shared by position. Each face pulls at its normal by its angle.
Faces faces_of(const Mesh& mesh) {
  const double noise = 1e-9 * length(mesh.bounds.size());
  const Welded welded = weld(mesh.positions, noise);
  Faces faces;
  for (const Vec3& position : welded.positions) faces.posts.push_back({position});
  for (const Section& section : mesh.sections) {
    for (std::size_t face = 0; face < section.face_count(); ++face) {
      std::vector<Index> loop;
      for (const Index corner : section.face(face)) loop.push_back(welded.index_of[section.wedges[corner].vertex]);
      drop_repeats(loop);
      if (loop.size() < 3 || length(area_vector(mesh.positions, section, section.face(face))) <= 1e3 * noise * noise)
        continue;
      const Vec3 normal = faces.normal_of(loop);
      for (std::size_t i = 0; i < loop.size(); ++i) {
        Post& post = faces.posts[loop[(i + 1) % loop.size()]];
        const Vec3 in = post.foot - welded.positions[loop[i]];
        const Vec3 out = welded.positions[loop[(i + 2) % loop.size()]] - post.foot;
        post.outward += normal * (180 - degrees_of(dot(cross(in, out), normal), dot(in, out)));
      }
      faces.loops.push_back(std::move(loop));
    }
  }
  for (const std::vector<Index>& loop : faces.loops) {
    for (const Index vertex : loop) {
      if (length(faces.posts[vertex].outward) < 1e-6) faces.posts[vertex].outward = faces.normal_of(loop);
    }
  }
  for (Post& post : faces.posts) post.outward = unit(post.outward);
  return faces;
}

// Neighbours must be cut alike along the edge that they share, which only a mesh of quadrilaterals allows.
double steps_across(const Faces& faces) {
  double degrees = 0;
  for (const std::vector<Index>& loop : faces.loops) {
    if (loop.size() != 4 || faces.grid != Grid::square) return 0;
    const auto at = [&](std::size_t i) { return faces.posts[loop[i % 4]].foot; };
    for (std::size_t i = 0; i < 2; ++i) {
      const Vec3 diagonal = at(i + 2) - at(i);
      const Vec3 a = cross(at(i + 1) - at(i), diagonal), b = cross(diagonal, at(i + 3) - at(i));
      degrees = std::max(degrees, degrees_of(length(cross(a, b)), dot(a, b)));
    }
  }
  return static_cast<double>(Lattice::steps_for(std::min(degrees, most_degrees_in_face), Grid::square, 0));
}

// Floater's mean value coordinates: smooth within a polygon and beyond it, and linear along each edge.
Post blended(const Ring& corners, const std::vector<Post>& posts, Vec2 point) {
  Post sum;
  double total = 0;
  for (std::size_t i = 0, j = corners.size() - 1; i < corners.size(); j = i++) {
    const Vec2 a = corners[j] - point, b = corners[i] - point;
    const double from = length(a), to = length(b), area = cross(a, b);
    if (from + to <= length(b - a) * (1 + 1e-14) && std::abs(area) < 1e-11) {
      const double part = from / (from + to);
      return {posts[j].foot * (1 - part) + posts[i].foot * part,
              posts[j].outward * (1 - part) + posts[i].outward * part};
    }
    const double half_tangent = dot(a, b) < 0 ? (from * to - dot(a, b)) / area : area / (from * to + dot(a, b));
    for (const auto& [post, weight] :
         {std::pair(&posts[j], half_tangent / from), std::pair(&posts[i], half_tangent / to)}) {
      sum = {sum.foot + (post->foot - posts[0].foot) * weight, sum.outward + post->outward * weight};
      total += weight;
    }
  }
  return {posts[0].foot + sum.foot / total, sum.outward / total};
}

// `count` points around the hexagon, its own corners among them.
Ring around_hexagon(std::size_t count, Grid grid) {
  const Ring& hexagon = corners_of(grid);
  Ring ring;
  for (std::size_t side = 0; side < 6; ++side) {
    const std::size_t parts = ((side + 1) * count + 3) / 6 - (side * count + 3) / 6;
    for (std::size_t part = 0; part < parts; ++part) {
      ring.push_back(hexagon[side] + (hexagon[(side + 1) % 6] - hexagon[side]) *
                                         (static_cast<double>(part) / static_cast<double>(parts)));
    }
  }
  return ring;
}

// A hexagon is stretched over the corners of the face and the middles of its edges, so that neighbours agree on both.
void lay_hexagon(Block& block, std::vector<Post>& posts, Grid grid) {
  const std::vector<Post> corners = std::exchange(posts, {});
  const std::vector<std::uint64_t> names = std::exchange(block.names, {});
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const std::size_t next = (i + 1) % corners.size();
    posts.push_back(corners[i]);
    posts.push_back({(corners[i].foot + corners[next].foot) / 2, (corners[i].outward + corners[next].outward) / 2});
    block.names.push_back(names[i]);
    block.names.push_back((std::max(names[i], names[next]) + 1) << 32 | std::min(names[i], names[next]));
  }
  if (corners.size() != 6) {
    // The first corner of the hexagon lies in the middle of the first edge, or for a flat top of the second.
    const std::ptrdiff_t first = grid == Grid::hex ? 1 : 3;
    std::rotate(posts.begin(), posts.begin() + first, posts.end());
    std::rotate(block.names.begin(), block.names.begin() + first, block.names.end());
  }
  block.outline = around_hexagon(posts.size(), grid);
}

// The face's own shape, in its box.
void lay_outline(Block& block, const std::vector<Post>& posts, Vec3 normal) {
  const Vec3 x = unit(posts[1].foot - posts[0].foot), y = cross(normal, x);
  Bounds box;
  for (const Post& post : posts) {
    const Vec2 point{dot(post.foot - posts[0].foot, x), dot(post.foot - posts[0].foot, y)};
    box.add(Vec3{point.x, point.y, 0});
    block.outline.push_back(point);
  }
  for (Vec2& point : block.outline) {
    point = {(point.x - box.center().x) / box.size().x, (point.y - box.center().y) / box.size().y};
  }
  block.size = {box.size().x, box.size().y};
  block.has_own_proportions = true;
}

Block block_on(const Faces& faces, std::size_t face) {
  std::vector<Index> loop = faces.loops[face];
  const Vec3 normal = faces.normal_of(loop);
  // Upright where the face is: x runs along the edge that runs most nearly to the right.
  const auto lean = [&, right = unit(rightward(normal))](std::size_t i) {
    return dot(unit(faces.posts[loop[(i + 1) % loop.size()]].foot - faces.posts[loop[i]].foot), right);
  };
  std::size_t first = 0;
  for (std::size_t i = 1; i < loop.size(); ++i) first = lean(i) > lean(first) + 1e-9 ? i : first;
  std::rotate(loop.begin(), loop.begin() + static_cast<std::ptrdiff_t>(first), loop.end());

  Block block;
  block.kind = face;
  block.names.assign(loop.begin(), loop.end());
  std::vector<Post> posts;
  for (const Index vertex : loop) posts.push_back(faces.posts[vertex]);
  if (faces.grid != Grid::square) {
    lay_hexagon(block, posts, faces.grid);
  } else if (loop.size() != 4) {
    lay_outline(block, posts, normal);
  }

  const double steps = std::max(faces.steps, 1.0);
  block.extent = {steps, steps};
  block.center = block.extent * 0.5;
  block.is_creased = {faces.steps > 1, faces.steps > 1};
  block.blur = 0.01;
  block.post = [steps, corners = block.corners(), posts = std::move(posts)](Vec2 place) {
    return blended(corners, posts, {place.x / steps - 0.5, place.y / steps - 0.5});
  };
  const auto across = [&](Vec2 half) { return length(block.post_at(half).foot - block.post_at(half * -1).foot); };
  if (!block.has_own_proportions) block.size = {across({0.5, 0}), across({0, 0.5})};
  return block;
}

}  // namespace

Shell shell_on_mesh(const Mesh& mesh, Grid grid) {
  limit_cells(static_cast<double>(mesh.face_count));
  const auto faces = std::make_shared<Faces>(faces_of(mesh));
  if (faces->loops.empty()) throw Fault("this mesh has no face with an area, so there is nothing to tile");
  faces->grid = grid;
  faces->steps = steps_across(*faces);
  return {faces->loops.size(), 1, false, [faces](std::size_t face) { return block_on(*faces, face); }};
}

}  // namespace sgen::surface
