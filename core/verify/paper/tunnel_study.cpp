#include "core/verify/paper/tunnel_study.h"

#include "core/results/field_evaluator.h"
#include "core/solve.h"

#include <limits>

namespace selvage {

DataTable tunnelStudy(const PaperOptions& options, const Progress& progress) {
    StudyWithModel tunnel = options.loadTunnel(progress);
    DiscretizationSettings& settings = tunnel.study.discretization;
    settings = {options.degree.value_or(settings.degree), options.accuracy.value_or(settings.accuracy),
                options.size, options.stabilization.value_or(Stabilization::Extended)};

    DataTable table{{"pass", "unknowns", "estimated_error", "strain_energy"}};
    std::vector<Vec3> points;
    for (const Probe& probe : tunnel.study.probes) {
        table.columns.push_back(probe.name + "_displacement");
        points.push_back(probe.at);
    }
    const auto addPass = [&](const Solution& solution) {
        const RefinementPass& pass = solution.summary.history.back();
        TableRow row = tableRow(table.rows.size() + 1, pass.unknowns, pass.estimatedError, pass.energy);
        for (const std::optional<FieldValue>& value : FieldEvaluator(solution).at(points)) {
            row.emplace_back(value ? value->displacement.norm() : std::numeric_limits<double>::quiet_NaN());
        }
        table.rows.push_back(std::move(row));
    };
    const Solution solution = solve(tunnel.study, tunnel.model, progress, {addPass});
    addPass(solution);
    table.warnings = solution.summary.warnings;
    return table;
}

} // namespace selvage
