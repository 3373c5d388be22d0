#pragma once

#include "core/study/study.h"

namespace selvage {

/// The study for a model that is `factor` times as large: its selectors, regions, points and levels move with
/// the model. The sizes of its loads, given displacements included, and its span size stay as they are.
[[nodiscard]] Study withPlacesScaled(Study study, double factor);

} // namespace selvage
