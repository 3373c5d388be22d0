#pragma once

#include "io/cad/planar_frame.h"

#include <optional>

namespace selvage {

/// A ring, or a sector of one, with the clockwise angle as u and the radius as v. A full ring is cut open
/// along a seam that misses its holes. Nothing, unless that clearly suits the face better than `frame`,
/// the one that it has.
[[nodiscard]] std::optional<Face> polarFace(const Face& face, const PlaneFrame& frame, double modelSize);

} // namespace selvage
