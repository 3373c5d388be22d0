#include "app/cluster/job.h"
#include "app/gui/render_command.h"

int main(int argc, char** argv) {
    return selvage::runJob(argc, argv, nullptr, &selvage::runRender);
}
