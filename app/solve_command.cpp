#include "app/solve_command.h"

#include "app/console.h"
#include "app/process.h"
#include "app/saved_solution.h"
#include "core/solve.h"
#include "io/csv_file.h"
#include "io/json_output.h"
#include "io/tables/input_tables.h"
#include "io/tables/reaction_tables.h"
#include "io/tables/result_tables.h"
#include "io/tables/verdict.h"
#include "io/vtk_file.h"

namespace selvage {
namespace {

std::string solutionText(const Solution& solution) {
    const Model& model = *solution.model;
    return tablesAsText(std::array{modelTable(model, measure(model), solution.study), peakTable(solution),
                                   hotSpotTable(solution), probeTable(solution), probeStressTable(solution),
                                   reactionTable(solution), faceReactionTable(solution),
                                   accuracyTable(solution)});
}

SavedResult solveInput(const Options& options, const CommandInput& input) {
    // Taken first, so that a file that changes meanwhile cannot pass for the one solved.
    const Fingerprint cadFile = options.save ? fingerprintOf(input.modelFile) : Fingerprint();
    const TimedModel imported = importInput(input);
    Solution solution = solve(input.study, imported.model, terminalProgress());
    imported.addImportTime(solution.summary);
    return {std::move(solution), cadFile};
}

} // namespace

int runSolve(const Options& options, const CommandInput& input, const SolutionDrawer& draw) {
    validate(input.study);
    const SavedResult result = options.source == SolutionSource::Solver
                                   ? solveInput(options, input)
                                   : SavedResult{readSavedSolution(options, input)};
    const Solution& solution = result.solution;
    // The figures come first, so that a file which cannot be written does not take them with it.
    printResult(options.json ? formatJson(solutionJson(solution)) : solutionText(solution));
    const int status =
        conclude(options, solution.summary, input.study.discretization.accuracy, peakVerdictOf(solution));
    if (options.save) {
        saveSolution(result, options, input);
    }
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

int conclude(const Options& options, const Summary& summary, double accuracy, const std::string& remark) {
    const std::string verdict = verdictOf(summary, accuracy);
    if (!options.json) {
        printResult("\n" + verdict + "\n" + (remark.empty() ? "" : remark + "\n"));
    }
    printWarnings(summary.warnings);
    if (!missedAccuracy(summary) && !isUnfinished(summary)) {
        return exitDone;
    }
    if (options.json) {
        printError(verdict);
    } else if (isUnfinished(summary)) {
        printError("This is the result of an unfinished solve. Solve the study again.");
    } else {
        printError("The accuracy was not met: " + shortfallOf(summary, accuracy) +
                   ". To accept less, give a larger --accuracy" +
                   (options.command == Command::Verify ? "." : " or --peak-accuracy."));
    }
    return exitFailed;
}

} // namespace selvage
