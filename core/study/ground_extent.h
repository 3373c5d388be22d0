#pragma once

#include "core/geometry/ground_faces.h"
#include "core/study/study.h"

namespace selvage {

/// The near ground of a study that has one. It covers the works of all stages and every region on the ground,
/// with room round them. The measures are those of the imported model. Throws InputError if none of the model
/// is more than `tolerance` below the ground, or if a region on the ground has no end.
[[nodiscard]] GroundDisc groundDiscOf(const Study& study, const ModelMeasures& measures, double tolerance);

} // namespace selvage
