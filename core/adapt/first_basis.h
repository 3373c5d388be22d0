#pragma once

#include "core/adapt/policy.h"
#include "core/basis/discretization.h"
#include "core/formulation/model_edges.h"
#include "core/geometry/measures.h"
#include "core/quadrature/quadrature_tolerance.h"

#include <vector>

namespace selvage {

/// Where refinement starts.
struct FirstBasis {
    std::vector<FaceGrid> grids;
    QuadratureTolerance exactness;
    /// The amplification factor that the part's shape suggests.
    double amplification = 0;
};

/// Fits grids to what is known before any solve: the curvature, the thin walls and the singular edges. No
/// face gets a degree below that of the settings.
[[nodiscard]] FirstBasis firstBasis(const Problem& problem, const ModelMeasures& measures,
                                    const ModelEdges& edges, const DiscretizationSettings& settings,
                                    const RefinementPolicy& policy = {});

/// fitGrids(), on a model that may have distant ground.
[[nodiscard]] std::vector<FaceGrid> plainGrids(const Model& model, const ModelMeasures& measures,
                                               const DiscretizationSettings& settings);

} // namespace selvage
