#pragma once

#include "ui/scene/glyph_sites.h"

namespace selvage {

/// The length of a load's arrow, relative to the model's diagonal.
inline constexpr double glyphLength = 0.065;

// Each of these adds a small solid to a patch, in proportion to `length`.

/// The arrow stays outside the model, so its tip or its tail touches the site. A zero vector has none.
void addArrow(Patch& patch, const GlyphSite& site, const Vec3& vector, double length);
void addCone(Patch& patch, const GlyphSite& site, const Vec3& axis, double length);
void addBall(Patch& patch, const GlyphSite& site, double length);
void addDoubleArrow(Patch& patch, const GlyphSite& site, double length);
void addBellows(Patch& patch, const GlyphSite& site, double length);
void addRod(Patch& patch, const Vec3& from, const Vec3& to, double radius);

/// An arrow beside the model.
[[nodiscard]] SharedPatch gravityGlyph(const Vec3& gravity, const Box3& bounds);
/// An arrow that curls about an axis, by the right-hand rule.
[[nodiscard]] SharedPatch turningGlyph(const Vec3& center, const Vec3& axis, double radius);

} // namespace selvage
