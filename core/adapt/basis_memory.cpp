#include "core/adapt/basis_memory.h"

#include "core/error.h"
#include "core/linalg/linear_system.h"
#include "core/study/units.h"

#include <algorithm>
#include <cmath>

namespace selvage {

double memoryFor(double functions, int components, int degree, const std::optional<Exactness>& exactness) {
    constexpr double mostFunctions = 2e7;
    const double perFunction = 12e3 + 40 * std::pow(degree + 1, 4);
    const double counted = std::min(functions, mostFunctions);
    const double entries = std::pow(functions * components, 2);
    const double compressed = functions / counted * estimateMemory(static_cast<int>(counted), components);
    if (!exactness) {
        return compressed + perFunction * functions;
    }
    // The tiles with their rules, and the samples.
    constexpr double perWeightedFunction = 60e3;
    return perWeightedFunction * functions +
           (exactness->doubled ? sizeof(double) * entries : sizeof(float) * entries + compressed);
}

std::string gigabytes(double bytes) {
    return formatNumber(bytes / 1e9, 2) + " GB";
}

void requireMemory(double functions, int components, int degree, double limit,
                   const std::optional<Exactness>& exactness) {
    const double needed = memoryFor(functions, components, degree, exactness);
    if (needed > limit) {
        throw InputError(
            "This study has about " + std::to_string(std::llround(functions * components)) +
            " unknowns and needs about " + gigabytes(needed) + " of memory, but " + gigabytes(limit) +
            " is free. Make more available, give a larger span size or a lower degree, or solve one "
            "body at a time.");
    }
}

double leastFunctions(const std::vector<FaceGrid>& grids) {
    // Trimming seldom leaves less of a large face's bounding box than this.
    constexpr double leastInside = 0.25;
    double functions = 0;
    for (const FaceGrid& grid : grids) {
        functions += leastInside * grid.knots[0].functionCount() * grid.knots[1].functionCount();
    }
    return std::max(functions, 1.0);
}

} // namespace selvage
