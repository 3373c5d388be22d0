#include "core/study/posed_model.h"

namespace selvage {

PosedModel poseModel(const Study& study, const Model& model, std::optional<int> /*stage*/) {
    return {model,
            {facesOfConditions(study, model), std::vector<int>(model.parts.size(), -1),
             std::vector<std::vector<int>>(study.probes.size())}};
}

} // namespace selvage
