#include "app/verify_command.h"

#include "app/command_input.h"
#include "app/console.h"
#include "app/solve_command.h"
#include "core/study/units.h"
#include "io/json_output.h"
#include "io/tables/input_tables.h"
#include "io/tables/result_tables.h"

namespace selvage {

int runVerify(const Options& options) {
    const CommandInput input = readInput(options);
    const Study study = convertUnits(input.study, UnitSystem::Millimeter);
    const TimedModel imported = importInput(input);
    const VerifySettings settings{.physics = study.physics,
                                  .domain = study.domain,
                                  .discretization = study.discretization,
                                  .measureCondition = options.conditionNumber};
    Verification verification = verify(imported.model, settings, terminalProgress());
    imported.addImportTime(verification.summary);
    printResult(options.json
                    ? formatJson(verificationJson(verification, settings))
                    : tablesAsText(std::array{modelTable(imported.model, measure(imported.model), study),
                                              verificationTable(verification, settings),
                                              accuracyTable(verification.summary, study.discretization)}));
    return conclude(options, verification.summary, study.discretization.accuracy);
}

} // namespace selvage
