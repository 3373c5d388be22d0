#pragma once

#include "core/estimate/face_residual.h"

#include <vector>

namespace selvage {

/// For each face and span, what is added to its polynomials, with a column for each component. Most are
/// empty.
using SpanCorrections = std::vector<std::vector<Eigen::MatrixXd>>;

/// For the inner spans of free faces, with Galerkin equations. Which spans get one does not depend on the
/// loads.
///
/// A spline carries the error beside a singular edge on from span to span, as a Gibbs oscillation that little
/// more than halves in each, and whose slope grows as the spans shrink. The residual shows it, and each
/// span's own polynomials can take it off.
[[nodiscard]] SpanCorrections spanCorrections(const std::vector<FaceResidual>& faces,
                                              const BoundarySystem& system,
                                              const std::vector<FaceEdges>& edges);

/// The corrections of one solution, and its residuals.
struct CorrectedField {
    const SpanCorrections* corrections = nullptr;
    std::vector<FaceResidual>* faces = nullptr;
};

/// Integrates the corrections as fields of their own, in one sweep, which gives FaceResidual::ofRecovery.
void addResidualsOf(const std::vector<CorrectedField>& fields, const BoundarySystem& system,
                    const Samples& samples, const Progress& progress);

} // namespace selvage
