#include "app/cluster/job.h"

int main(int argc, char** argv) {
    using namespace selvage;
    return runJob(argc, argv, "selvage-mpi-gui", [](const Options& options, const Job& job) {
        return runSolve(options, readInput(options), {}, job);
    });
}
