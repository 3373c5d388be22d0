#include "app/dispatch.h"
#include "app/process.h"

int main(int argc, char** argv) {
    return selvage::runProcess(argc, argv, [&](const selvage::Options& options) {
        if (options.draws()) {
            selvage::becomeDrawingProgram("selvage-gui", argv);
        }
        return selvage::runWithoutDrawing(options);
    });
}
