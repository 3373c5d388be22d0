#pragma once

#include "core/results/boundary_field.h"

#include <vector>

namespace selvage {

/// Where a stress or flux is read, so that it can be read alike from the field of any pass.
class StressGauge {
public:
    StressGauge() = default;
    /// At the point of a face that is nearest to `at`. On an edge, every face of the same part there counts.
    StressGauge(const BoundaryField& field, const NearestPointSearch& search, int face, const Vec3& at);

    /// It reads what this gauge and a farther one give at an edge, when extrapolated in a straight line, if
    /// that is more than this one reads by itself. `ratio` is that of their distances from the edge.
    [[nodiscard]] StressGauge extrapolated(const StressGauge& farther, double ratio) const;

    [[nodiscard]] double read(const BoundaryField& field) const;
    [[nodiscard]] const NearestPoint& point() const { return near_.front(); }
    [[nodiscard]] bool isOnEdge() const { return near_.size() > 1; }

private:
    /// The gauge's own face comes first.
    std::vector<NearestPoint> near_;
    std::vector<NearestPoint> far_;
    double overshoot_ = 0;
};

} // namespace selvage
