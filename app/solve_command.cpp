#include "app/solve_command.h"

#include "app/console.h"
#include "app/process.h"
#include "core/analysis/solve.h"
#include "io/csv_file.h"
#include "io/json_output.h"
#include "io/tables/input_tables.h"
#include "io/tables/result_tables.h"
#include "io/vtk_file.h"

namespace selvage {
namespace {

std::string solutionText(const Solution& solution) {
    const Model& model = *solution.model;
    return tablesAsText(std::array{modelTable(model, measure(model), solution.study), peakTable(solution),
                                   probeTable(solution), probeStressTable(solution), reactionTable(solution),
                                   accuracyTable(solution.summary, solution.study.discretization)});
}

} // namespace

int runSolve(const Options& options, const CommandInput& input, const SolutionDrawer& draw) {
    validate(input.study);
    const TimedModel imported = importInput(input);
    Solution solution = solve(input.study, imported.model, terminalProgress());
    imported.addImportTime(solution.summary);
    // The figures come first, so that a file which cannot be written does not take them with it.
    printResult(options.json ? formatJson(solutionJson(solution)) : solutionText(solution));
    const int status = conclude(options, solution.summary, input.study.discretization.accuracy);
    if (!options.vtk.empty()) {
        writeVtk(solution, options.vtk);
    }
    if (!options.csv.empty()) {
        writeCsv(solution, options.csv);
    }
    if (draw) {
        draw(solution);
    }
    return status;
}

int conclude(const Options& options, const Summary& summary, double accuracy) {
    const std::string verdict = verdictOf(summary, accuracy);
    if (!options.json) {
        printResult("\n" + verdict + "\n");
    }
    printWarnings(summary.warnings);
    if (missedAccuracy(summary)) {
        printError(options.json ? verdict
                                : "The accuracy was not met. To accept less, give a larger --accuracy.");
        return exitFailed;
    }
    return exitDone;
}

} // namespace selvage
