#pragma once

#include "core/geometry/model.h"

namespace selvage {

/// Joins each Open edge to the Open edge of the same part that runs beside it. A curve is divided where its
/// neighbour changes, and so is the same curve of a twin. Each part's faces must close.
void relink(Model& model);

} // namespace selvage
