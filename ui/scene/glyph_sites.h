#pragma once

#include "ui/scene/patch.h"

namespace selvage {

struct GlyphSite {
    int face;
    Vec3 position;
    Vec3 normal;
};

/// Points spread evenly by area, with a low-discrepancy sequence. It also gives the area.
[[nodiscard]] std::vector<GlyphSite> candidateSites(const Patches& surfaces, int count, double& area);

/// Evenly spaced sites: the farthest candidates in turn, then each moved to the middle of those nearest to
/// it.
[[nodiscard]] std::vector<GlyphSite> glyphSites(const Patches& surfaces, double spacing);

} // namespace selvage
