#pragma once

#include "core/study/study.h"
#include "ui/scene/model_shape.h"

namespace selvage {

/// Arrows, cones and balls that show what a condition does to its faces: one patch for each face that has
/// any.
[[nodiscard]] Patches glyphsOf(const Condition& condition, std::span<const int> faces,
                               const ModelShape& shape, Domain domain);

/// An arrow beside the model.
[[nodiscard]] SharedPatch gravityGlyph(const Vec3& gravity, const Box3& bounds);

} // namespace selvage
