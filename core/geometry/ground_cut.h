#pragma once

#include "core/geometry/ground_faces.h"

namespace selvage {

/// Takes away what lies above the ground, and closes an exterior model again: the rock with the ground
/// surface and a dome over it, and each lining with level faces of its own. What is within `tolerance` of the
/// ground is taken away too, except for the top of a lining. The model is left for relink().
void cutAtGround(Model& model, const GroundDisc& disc, double tolerance);

} // namespace selvage
