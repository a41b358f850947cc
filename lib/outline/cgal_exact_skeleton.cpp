#include <CGAL/Exact_predicates_exact_constructions_kernel.h>

#include "outline/cgal_skeleton.hpp"

namespace sgen::outline {

std::optional<Skeleton> exact_skeleton(const Profile& piece) {
  // Rounded from the exact value, since that of a lazy number depends on its history.
  return skeleton_with<CGAL::Exact_predicates_exact_constructions_kernel>(
      piece, [](const auto& number) { return CGAL::to_double(number.exact()); });
}

}  // namespace sgen::outline
