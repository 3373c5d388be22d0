#include "app/dispatch.h"
#include "app/process.h"

#include <unistd.h>

#include <cerrno>
#include <filesystem>
#include <system_error>

namespace {

[[noreturn]] void becomeDrawingProgram(char** argv) {
    const std::filesystem::path program =
        std::filesystem::read_symlink("/proc/self/exe").replace_filename("selvage-gui");
    ::execv(program.c_str(), argv);
    throw std::system_error(errno, std::generic_category(),
                            "Drawing needs \"" + program.string() +
                                "\", which is built and installed with selvage");
}

} // namespace

int main(int argc, char** argv) {
    return selvage::runProcess(argc, argv, [&](const selvage::Options& options) {
        if (options.draws()) {
            becomeDrawingProgram(argv);
        }
        return selvage::runWithoutDrawing(options);
    });
}
