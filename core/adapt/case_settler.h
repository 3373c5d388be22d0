#pragma once

#include "core/adapt/refinement_loop.h"
#include "core/estimate/face_residual.h"

namespace selvage {

/// Those that are no sum of others.
[[nodiscard]] std::vector<int> independentAmong(const std::vector<OtherCase>& cases);

/// The stiffest material over the softest. A stiff part on a soft one strains by only the inverse of this of
/// what it moves, so whatever is solved for must be this much more exact.
[[nodiscard]] double contrastOf(const Problem& problem);

/// Corrects each case of a pass for the errors of its matrix, recovers its stresses and estimates its error.
/// Those that are no sum of others have their unknowns. The cases share their sweeps.
void settleCases(Pass& pass, const std::vector<OtherCase>& cases, const LoopSettings& settings,
                 const std::vector<FaceEdges>& edges, const Progress& progress);

} // namespace selvage
