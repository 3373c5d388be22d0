#include "ui/document/solid_roles.h"

namespace selvage {

SolidRoles rolesOfSolids(const Study& study, const LoadedModel& model) {
    const std::vector<int> none(model.assembly.solids.size(), -1);
    SolidRoles roles{none, none};
    const auto claim = [&](std::vector<int>& owners, const BodySelector& selector, int owner) {
        const SolidMatch match = model.match(selector, study.units);
        for (const int solid : match.solids) {
            owners.at(solid) = owners.at(solid) < 0 ? owner : owners.at(solid);
        }
        return match.problem;
    };
    for (int body = 0; body < std::ssize(study.bodies); ++body) {
        roles.bodyProblems.append(claim(roles.bodies, study.bodies[body].body, body));
    }
    for (int stage = 0; stage < std::ssize(study.stages); ++stage) {
        QString problem = study.stages[stage].excavate.empty() ? "It digs nothing yet. Tick a solid." : "";
        for (const BodySelector& selector : study.stages[stage].excavate) {
            const QString own = claim(roles.stages, selector, stage);
            problem = own.isEmpty() ? problem : own;
        }
        roles.stageProblems.append(problem);
    }
    for (const Part& part : model.model->parts) {
        int body = -1;
        for (const int solid : part.solids) {
            body = std::max(body, roles.bodies[solid]);
        }
        roles.bodiesOfParts.push_back(body);
    }
    return roles;
}

} // namespace selvage
