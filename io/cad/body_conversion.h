#pragma once

#include "core/geometry/model.h"
#include "io/cad/bodies.h"
#include "io/cad/imprint.h"

namespace selvage {

// Both add faces and warnings to a model. One that cannot be converted leaves it open.

/// Body by body, in the file's order.
void convertBodies(Model& model, const Assembly& assembly, double modelSize, const Progress& progress);

/// Part by part. A face that two share is converted once, and mirrored for the later.
void convertParts(Model& model, const std::vector<ImprintedPart>& parts, double modelSize,
                  const Progress& progress);

} // namespace selvage
