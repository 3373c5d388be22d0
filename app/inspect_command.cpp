#include "app/inspect_command.h"

#include "app/command_input.h"
#include "app/console.h"
#include "app/process.h"
#include "core/study/units.h"
#include "io/json_output.h"
#include "io/tables/input_tables.h"
#include "io/tables/part_tables.h"

namespace selvage {

int runInspect(const Options& options) {
    const CommandInput input = readInput(options);
    const Study study = convertUnits(input.study, UnitSystem::Millimeter);
    const Model model = importInput(input).model;
    const Discretization discretization = discretize(model, study.discretization, terminalProgress());
    const Inspection inspection = inspect(model, discretization, terminalProgress());
    printResult(options.json
                    ? formatJson(inspectionJson(model, discretization, inspection))
                    : tablesAsText(std::array{modelTable(model, inspection.measures, study),
                                              partTable(model, study.units),
                                              jointTable(model, inspection.measures, study.units),
                                              faceTable(model, inspection.measures, discretization)}));
    printWarnings(inspection.warnings);
    return exitDone;
}

} // namespace selvage
