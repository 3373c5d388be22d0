#pragma once

#include "core/geometry/measures.h"
#include "core/results/solution.h"
#include "io/tables/table.h"

namespace selvage {

/// Where two of a model's parts are bonded.
struct ListedJoint {
    /// The lower index first.
    std::array<int, 2> parts{};
    /// Those of the first part.
    std::vector<int> faces;
    double area = 0;
};

/// In the order of their parts.
[[nodiscard]] std::vector<ListedJoint> listJoints(const Model& model, const ModelMeasures& measures);

// These have no rows unless the model has parts. The model is in the given units.

[[nodiscard]] Table partTable(const Model& model, UnitSystem units);
[[nodiscard]] Table jointTable(const Model& model, const ModelMeasures& measures, UnitSystem units);

/// A row for each of Summary::parts: its material, its peak and its safety factor.
[[nodiscard]] Table partResultTable(const Solution& solution);

} // namespace selvage
