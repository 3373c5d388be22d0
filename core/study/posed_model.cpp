#include "core/study/posed_model.h"

#include "core/geometry/relink.h"
#include "core/study/condition_conflicts.h"
#include "core/study/study_choices.h"

namespace selvage {

PosedModel poseModel(const Study& study, const Model& model, std::optional<int> stage) {
    const StudyChoices choices(study, model);
    const std::optional<Works>& works = choices.works();
    PosedModel posed{works ? works->boundary(stage.value_or(works->stageCount() - 1)) : model,
                     {{}, choices.bodies(), choices.probeParts()}};
    for (int c = 0; c < std::ssize(study.conditions); ++c) {
        const std::vector<int> selected = choices.facesOf(c);
        posed.layout.faces.push_back(works ? choices.posedFacesOf(c, selected, posed.model) : selected);
    }
    if (works) {
        relink(posed.model);
        numberBodies(posed.model);
    }
    checkConflicts(study, posed.model, posed.layout.faces);
    return posed;
}

} // namespace selvage
