#pragma once

#include "core/geometry/model.h"

#include <cmath>

namespace selvage {

/// Joins each Open edge to the Open edge of the same part that runs beside it, no farther off than `reach`.
/// A curve is divided where its neighbour changes, and so is the same curve of a twin.
void relink(Model& model, double reach = HUGE_VAL);

} // namespace selvage
