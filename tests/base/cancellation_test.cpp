// Each long step must notice a cancellation by itself. The flag is set from the start here, so no test depends on time.

#include <future>

#include "base/cancellation_scope.hpp"
#include "base/detachable.hpp"
#include "csg/boolean.hpp"
#include "io/image.hpp"
#include "io/read_mesh.hpp"
#include "mesh/primitives.hpp"
#include "outline/skeleton.hpp"
#include "support/support.hpp"

namespace sgen::test {
namespace {

TEST_CASE("skeletons, Booleans, readers and the PNG encoder poll for cancellation") {
  const Scratch scratch;
  const fs::path file = scratch.write("m.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
  const Mesh ball = make_sphere({64});
  const Placement first{&ball}, second{&ball, {{1, 0, 0}}};
  const std::array<Term, 3> terms{{{}, {.solid = &first}, {.solid = &second}}};
  const Profile polygon{{regular_polygon(990, 100)}};

  const std::atomic<bool> is_cancelled = true;
  const Cancellation cancellation{&is_cancelled};
  const CancellationScope scope(cancellation);
  CHECK_THROWS_AS(outline::skeleton_of(polygon), Cancelled);
  CHECK_THROWS_AS(evaluate_boolean(terms, Kernel::automatic), Cancelled);
  CHECK_THROWS_AS(read_mesh(file), Cancelled);
  CHECK_THROWS_AS(encode_png({2000, 2000, 3, std::vector<std::uint8_t>(12'000'000)}), Cancelled);
}

TEST_CASE("a cancelled caller leaves work behind that cannot poll") {
  std::promise<void> release;
  const std::atomic<bool> is_cancelled = true;
  const Cancellation cancellation{&is_cancelled};
  const CancellationScope scope(cancellation);
  CHECK_THROWS_AS(run_detachable([released = release.get_future().share()] { released.wait(); }), Cancelled);
  release.set_value();
}

}  // namespace
}  // namespace sgen::test
