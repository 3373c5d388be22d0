#include "core/equation/weak_modes.h"

#include "core/geometry/integration_cells.h"

#include <map>

namespace selvage {

std::vector<WeakMode> weakModesOf(const Problem& problem) {
    std::vector<WeakMode> modes;
    modes.reserve(problem.freeMotions.size());
    for (const RigidMotion& motion : problem.freeMotions) {
        modes.push_back({motion});
    }
    struct Hold {
        bool held = false;
        bool convects = false;
    };
    std::map<int, Hold> bodies;
    for (std::size_t f = 0; f < problem.constraints.size(); ++f) {
        Hold& hold = bodies[problem.model->faces[f].body];
        hold = {hold.held || problem.constraints[f].holdsAny(),
                hold.convects || problem.constraints[f].convection > 0};
    }
    for (const auto& [body, hold] : bodies) {
        if (hold.convects && !hold.held && problem.medium.domain == Domain::Interior) {
            modes.push_back({{body, Vec3::UnitX()}, true});
        }
    }
    return modes;
}

double levelOf(const WeakMode& mode, const Problem& problem) {
    constexpr int order = 6;
    if (!mode.convective) {
        return 0;
    }
    double inflow = 0;
    double conductance = 0;
    for (int f = 0; f < std::ssize(problem.constraints); ++f) {
        if (problem.model->faces[f].body != mode.motion.body) {
            continue;
        }
        for (const QuadraturePoint& point : quadrature(problem.model->faces[f], order)) {
            inflow += point.weight * problem.prescribed(f, point.position, point.normal).dual.x();
            conductance += point.weight * mode.weightOn(problem, f);
        }
    }
    return inflow / conductance;
}

} // namespace selvage
