#pragma once

#include "core/equation/model_edges.h"
#include "core/progress.h"
#include "core/results/boundary_field.h"

#include <mutex>
#include <optional>

namespace selvage {

/// A point within this share of the model's diagonal from the boundary is on it.
inline constexpr double onBoundaryTolerance = 1e-4;

/// The solution anywhere, by the representation formula. The field and the search must outlive it.
class DomainField {
public:
    DomainField(const BoundaryField& field, const NearestPointSearch& search, double diagonal);

    /// Nothing for a point outside the domain.
    [[nodiscard]] std::vector<std::optional<FieldValue>> at(std::span<const Vec3> points,
                                                            const Progress& progress) const;

private:
    struct Sources {
        Boundary boundary;
        Density density;
        std::vector<EdgeSet> edges;
    };
    /// Built on first use: points on the boundary need none of it.
    const Sources& sources() const;
    [[nodiscard]] std::vector<int> inDomain(std::span<const Vec3> points,
                                            const std::vector<NearestPoint>& nearest,
                                            const Progress& progress) const;
    [[nodiscard]] double layerDepth(const Vec3& point, const NearestPoint& wall) const;
    /// `walls` holds the boundary point whose rigid motion is taken off for each point.
    [[nodiscard]] std::vector<FieldValue> integrate(std::span<const Vec3> points,
                                                    std::span<const NearestPoint> walls,
                                                    const Progress& progress) const;

    const BoundaryField* field_;
    const NearestPointSearch* search_;
    double tolerance_;
    mutable std::once_flag built_;
    mutable std::optional<Sources> sources_;
};

} // namespace selvage
