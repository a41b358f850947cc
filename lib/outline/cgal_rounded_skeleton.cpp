#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>

#include "outline/cgal_skeleton.hpp"

namespace sgen::outline {

std::optional<Skeleton> rounded_skeleton(const Profile& piece) {
  return skeleton_with<CGAL::Exact_predicates_inexact_constructions_kernel>(piece,
                                                                            [](double number) { return number; });
}

}  // namespace sgen::outline
