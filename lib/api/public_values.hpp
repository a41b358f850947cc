// Turns the library's own values into those of the public interface.

#pragma once

#include "base/source.hpp"
#include "mesh/transform.hpp"
#include "sgen/values.hpp"

namespace sgen {

inline Vector3 to_public(Vec3 v) { return {v.x, v.y, v.z}; }

inline Affine to_public(const Transform& transform) {
  const auto& [origin, axes] = transform;
  return {to_public(origin), {to_public(axes[0]), to_public(axes[1]), to_public(axes[2])}};
}

inline TextRange to_public(Place place) {
  Diagnostic at = place.describe(Severity::print, "");
  return {std::move(at.file), at.line, at.column, at.end_line, at.end_column};
}

}  // namespace sgen
