#include "app/dispatch.h"

#include "app/inspect_command.h"
#include "app/solve_command.h"
#include "app/verify_command.h"

#include <stdexcept>

namespace selvage {

int runWithoutDrawing(const Options& options) {
    switch (options.command) {
    case Command::Inspect:
        return runInspect(options);
    case Command::Solve:
        return runSolve(options, readInput(options));
    case Command::Verify:
        return runVerify(options);
    default:
        throw std::logic_error("This command has to draw.");
    }
}

} // namespace selvage
