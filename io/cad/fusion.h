#pragma once

#include "io/cad/bodies.h"

namespace selvage {

/// Replaces bodies that touch or overlap with their union. Where that fails they stay apart, with a warning.
void fuseTouchingBodies(Assembly& assembly, double modelSize, const Progress& progress);

} // namespace selvage
