#include "core/results/singular_zone.h"

#include "core/geometry/measures.h"
#include "core/results/peaks.h"
#include "core/results/stored_field.h"

namespace selvage {

SingularZone::SingularZone(const Solution& solution) {
    const ModelMeasures measures = measure(*solution.model);
    edges_ = singularEdges(classifyEdges(applyConditions(loadedStudyOf(solution), solution.model,
                                                         measures.bounds.center(), settingOf(solution))
                                             .problem));
    clearance_ = singularClearance * measures.diagonal();
}

} // namespace selvage
