#pragma once

#include "core/analysis/boundary_field.h"

namespace selvage {

/// The integrals of a solution over the boundary.
struct Totals {
    /// The strain energy; for a potential, half the integral of it times the flux.
    double energy = 0;
    std::vector<ConditionResult> conditions;
    /// What the body force adds up to.
    ConditionResult weight;
    /// What is left when all forces and moments, or flows, on a body are added up, as a share of those that
    /// act.
    double imbalance = 0;
    /// The root mean square of the von Mises stress, or of the flux.
    double typicalStress = 0;
};

[[nodiscard]] Totals totalsOf(const BoundaryField& field, const Study& study);

/// The von Mises stress, or the magnitude of the flux.
[[nodiscard]] double intensityOf(const FieldValue& value);

} // namespace selvage
