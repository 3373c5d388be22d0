// How the time and the error change as a wall thins.

#include "core/solve.h"
#include "tests/core/thin_walls.h"

#include <cstdio>

using namespace selvage;

int main() {
    try {
        std::puts("part   thickness  unknowns  passes     time    error  estimate");
        for (const int ratio : {10, 100, 1000}) {
            for (studies::ThinWall& wall : studies::thinWalls(1.0 / ratio)) {
                wall.study.discretization.peakAccuracy.reset();
                const Summary result = solve(wall.study, wall.model).summary;
                std::printf("%-6s    1/%-4d  %8d  %6zu  %5.2f s  %6.3f%%  %7.3f%%\n", wall.name.c_str(),
                            ratio, result.unknowns, result.history.size(), result.seconds.total,
                            100 * (result.strainEnergy / wall.energy - 1), 100 * result.estimatedError);
                std::fflush(stdout);
            }
        }
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 1;
    }
    return 0;
}
