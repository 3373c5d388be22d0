#include "app/process.h"

#include "app/command_line.h"
#include "app/console.h"
#include "core/error.h"
#include "core/parallel.h"

#include <csignal>

namespace selvage {

int runProcess(int argc, const char* const* argv, const std::function<int(const Options&)>& run) {
    // Past a limit on file size, a write should fail with a message, not end the process half-way.
    std::signal(SIGXFSZ, SIG_IGN);
    try {
        const std::optional<Options> options = parseCommandLine(argc, argv);
        if (!options) {
            return exitDone;
        }
        setThreadCount(options->threads);
        return run(*options);
    } catch (const InputError& error) {
        printError(error.what());
        return exitBadInput;
    } catch (const std::bad_alloc&) {
        printError(
            "There is not enough memory. Close other programs, or ask for less with --accuracy or --size.");
    } catch (const std::exception& error) {
        printError(error.what());
    }
    return exitFailed;
}

} // namespace selvage
