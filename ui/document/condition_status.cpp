#include "ui/document/condition_status.h"

#include "ui/scene/glyphs.h"

#include <set>

namespace selvage {
namespace {

void findFaces(ConditionStatus& status, const LoadedModel& model, UnitSystem units) {
    std::set<int> faces;
    for (const FaceSelector& selector : status.condition.faces) {
        const SelectorMatch match = model.match(selector, units);
        faces.insert(match.faces.begin(), match.faces.end());
        if (match.faces.empty()) {
            ++status.lost;
            status.flag = "Face lost";
            status.problem = match.problem;
        }
    }
    status.shape.faces.assign(faces.begin(), faces.end());
}

} // namespace

std::vector<ConditionStatus> statusOfConditions(const Study& study, const LoadedModel* model,
                                                std::span<const ConditionStatus> earlier) {
    std::vector<ConditionStatus> statuses;
    for (const Condition& condition : study.conditions) {
        ConditionStatus& status = statuses.emplace_back(ConditionStatus{condition, study.domain});
        if (model != nullptr) {
            findFaces(status, *model, study.units);
            const auto same = std::ranges::find_if(earlier, [&](const ConditionStatus& old) {
                return old.condition == condition && old.domain == study.domain &&
                       old.shape.faces == status.shape.faces;
            });
            status.shape.glyphs = same != earlier.end()
                                      ? same->shape.glyphs
                                      : glyphsOf(condition, status.shape.faces, model->shape, study.domain);
        }
        if (physicsOf(condition.type) != study.physics) {
            status.flag = "Other physics";
            status.problem = "It belongs to the other physics. Delete it, or change the physics back.";
        } else if (condition.faces.empty()) {
            status.flag = "No faces";
            status.problem = "It has no faces yet. Pick some on the model.";
        }
    }
    return statuses;
}

void pinMovedSelectors(Study& study, const LoadedModel& before, const LoadedModel& after) {
    for (Condition& condition : study.conditions) {
        for (FaceSelector& selector : condition.faces) {
            if (!std::holds_alternative<FaceById>(selector) &&
                !std::holds_alternative<FaceNearest>(selector)) {
                continue;
            }
            for (const int face : before.match(selector, study.units).faces) {
                const FaceSelector signature = before.selectorFor(face, study.units);
                if (after.match(signature, study.units).faces != after.match(selector, study.units).faces) {
                    selector = signature;
                }
            }
        }
    }
}

} // namespace selvage
