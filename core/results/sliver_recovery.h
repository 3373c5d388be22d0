#pragma once

#include "core/results/solution.h"

#include <vector>

namespace selvage {

/// For each span of a face, the direction in which the whole face is a flat sliver there, or -1.
///
/// The primary field on a sliver follows the errors of its two neighbours, so its slope across is their
/// difference divided by almost nothing. A narrow fillet is no such sliver: it bends, and its stress is its
/// own.
[[nodiscard]] std::vector<int> sliverDirections(const NurbsSurface& surface, const FaceField& field);

/// What stands in for that slope: the one of a strip that is stressed, or conducts, only along its length.
/// The neighbouring faces show the rest. The first two columns of `frame` are the tangents, and the third the
/// normal.
[[nodiscard]] Vec3 slopeAcrossSliver(const Medium& medium, const Mat3& frame, const Vec3& slopeAlong,
                                     int across);

} // namespace selvage
