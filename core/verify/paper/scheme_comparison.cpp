#include "core/verify/paper/scheme_comparison.h"

#include "core/solve.h"
#include "core/study/units.h"
#include "core/verify/verify.h"

#include <algorithm>
#include <array>
#include <limits>

namespace selvage {
namespace {

/// The condition number takes a dense inverse, which beyond this costs minutes and gigabytes.
constexpr int maxConditionUnknowns = 8000;
constexpr double notMeasured = std::numeric_limits<double>::quiet_NaN();

struct Finding {
    std::string name;
    double value;
};

struct SchemeOutcome {
    std::vector<Finding> findings;
    std::vector<std::string> warnings;
};

void addResults(std::vector<Finding>& findings, const Study& study, const Summary& summary) {
    const auto add = [&](const std::string& name, Dimension dimension, double value) {
        findings.push_back({name + " (" + unitLabel(dimension, study.units) + ")", value});
    };
    const bool elastic = study.physics == Physics::Elasticity;
    if (elastic) {
        add("Largest displacement", Dimension::Length, summary.maxDisplacement.value);
        add("Largest von Mises stress", Dimension::Pressure, summary.maxVonMises.value);
        add("Strain energy", Dimension::Energy, summary.strainEnergy);
    } else {
        for (const ConditionResult& condition : summary.conditions) {
            add("Flow through " + condition.name, Dimension::Flow, condition.flow);
        }
    }
    for (const ProbeResult& probe : summary.probes) {
        if (elastic) {
            add("Displacement at " + probe.name, Dimension::Length, probe.value.displacement.norm());
        } else {
            add("Potential at " + probe.name, Dimension::Temperature, probe.value.potential);
        }
    }
}

/// Fills in as much of `outcome` as can be had before any SolveError.
void solveScheme(SchemeOutcome& outcome, const Study& study, const Model& model, const Progress& progress) {
    DiscretizationSettings inMillimeters = study.discretization;
    *inMillimeters.size *= millimetersPerLength(study.units);
    const int unknowns =
        Medium{study.physics}.components() * discretize(model, inMillimeters, progress).functionCount();
    const bool measureCondition = unknowns <= maxConditionUnknowns;
    outcome.findings = {{"Unknowns", static_cast<double>(unknowns)}, {"Condition number", notMeasured}};
    if (!measureCondition) {
        outcome.warnings.push_back("The condition number is measured up to " +
                                   std::to_string(maxConditionUnknowns) +
                                   " unknowns. Give a larger span size to see it.");
    }
    if (study.conditions.empty()) {
        const VerifySettings settings{study.physics, study.domain, inMillimeters};
        if (measureCondition) {
            outcome.findings.back().value = systemConditionNumber(model, settings, progress);
        }
        const Verification result = verify(model, settings, progress);
        outcome.findings.push_back({"Estimated error", result.summary.estimatedError});
        outcome.findings.push_back({"True error", result.error});
        return;
    }
    if (measureCondition) {
        outcome.findings.back().value = systemConditionNumber(study, model, progress);
    }
    const Summary summary = solve(study, model, progress).summary;
    outcome.findings.push_back({"Estimated error", summary.estimatedError});
    addResults(outcome.findings, study, summary);
    outcome.warnings.insert(outcome.warnings.end(), summary.warnings.begin(), summary.warnings.end());
}

} // namespace

DataTable compareSchemes(const Study& study, const Model& model, const Progress& progress) {
    constexpr std::array schemes{Stabilization::Extended, Stabilization::None};
    constexpr std::array<std::string_view, 2> labels{"With extension", "Without extension"};
    Study fixed = study;
    if (!fixed.discretization.size) {
        fixed.discretization.size = startingSize(model) / millimetersPerLength(study.units);
    }
    std::array<SchemeOutcome, 2> outcomes;
    for (std::size_t s = 0; s < schemes.size(); ++s) {
        fixed.discretization.stabilization = schemes[s];
        const Progress half([&](std::string_view stage, double fraction) {
            progress.report(std::string(labels[s]) + ": " + std::string(stage), fraction);
        });
        try {
            solveScheme(outcomes[s], fixed, model, half);
        } catch (const SolveError& error) {
            outcomes[s].warnings.emplace_back(error.what());
        }
    }

    DataTable table{{"Quantity", "Extended", "Conventional", "Ratio"}};
    const std::vector<Finding>& fuller =
        outcomes[outcomes[0].findings.size() < outcomes[1].findings.size() ? 1 : 0].findings;
    for (std::size_t row = 0; row < fuller.size(); ++row) {
        const auto value = [&](int s) {
            return row < outcomes[s].findings.size() ? outcomes[s].findings[row].value : notMeasured;
        };
        table.rows.push_back(tableRow(fuller[row].name, value(0), value(1), value(1) / value(0)));
    }
    for (std::size_t s = 0; s < schemes.size(); ++s) {
        for (const std::string& warning : outcomes[s].warnings) {
            const std::vector<std::string>& other = outcomes[1 - s].warnings;
            if (std::find(other.begin(), other.end(), warning) == other.end()) {
                table.warnings.push_back(std::string(labels[s]) + ": " + warning);
            } else if (s == 0) {
                table.warnings.push_back(warning);
            }
        }
    }
    return table;
}

} // namespace selvage
