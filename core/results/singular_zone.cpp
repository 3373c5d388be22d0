#include "core/results/singular_zone.h"

#include "core/geometry/measures.h"
#include "core/results/peaks.h"

namespace selvage {

SingularZone::SingularZone(const Solution& solution) {
    const ModelMeasures measures = measure(*solution.model);
    edges_ = singularEdges(
        classifyEdges(applyConditions(solution.study, solution.model, measures.bounds.center()).problem));
    clearance_ = singularClearance * measures.diagonal();
}

} // namespace selvage
