#pragma once

#include "core/analysis/problem.h"
#include "core/geometry/nearest_point.h"

#include <vector>

namespace selvage {

/// Some of a model's edges, as short straight pieces.
class EdgeSet {
public:
    void add(const Vec3& from, const Vec3& to);
    /// Infinite if the set is empty, or if the distance is more than `within`.
    [[nodiscard]] double distance(const Vec3& point, double within) const;

private:
    struct Run {
        std::vector<std::array<Vec3, 2>> pieces;
        Box3 bounds;
    };
    std::vector<Run> runs_;
};

/// The edges of one face, its seams included.
[[nodiscard]] EdgeSet edgesOf(const Face& face);

/// The edges on which the exact stress or flux is infinite: sharp re-entrant ones, and those where a support
/// ends.
[[nodiscard]] EdgeSet singularEdges(const Problem& problem, const NearestPointSearch& search);

} // namespace selvage
