#pragma once

#include "core/geometry/level_set.h"
#include "ui/scene/patch.h"

namespace selvage {

struct ClippedPatches {
    Patches inside;
    /// Segments along which triangles were cut.
    Patches border;
};

/// What lies inside all of the sets. Triangles near a curved border are divided first, so that a small region
/// on a large flat face is not missed.
[[nodiscard]] ClippedPatches clipTo(const std::vector<LevelSet>& sets, const Patches& surfaces);

} // namespace selvage
