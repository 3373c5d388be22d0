// Whether a peak's stated uncertainty covers its error, over seeded fillet radii and hole sizes. The true
// peak is that of a solve to a fifth of the default accuracies. Exits with 1 unless 19 of 20 are covered.

#include "core/results/design_peaks.h"
#include "core/solve.h"
#include "tests/core/studies.h"
#include "tests/core/turned_shapes.h"

#include <cmath>
#include <cstdio>
#include <random>

using namespace selvage;
using namespace selvage::studies;

namespace {

bool isCovered(const char* kind, double radius, Study study, const Model& model) {
    const Peak peak = decisivePeak(solve(study, model)).value();
    study.discretization = {.accuracy = 0.002, .peakAccuracy = 0.004};
    const Peak truth = decisivePeak(solve(study, model)).value();
    const double error = peak.value / truth.value - 1;
    const bool covered = std::abs(error) <= 2 * peak.uncertainty.value();
    std::printf("%-6s  %6.3f  %8.3f  %5.2f%%  %8.3f  %5.2f%%  %+5.2f%%  %s\n", kind, radius, peak.value,
                100 * peak.uncertainty.value(), truth.value, 100 * truth.uncertainty.value(), 100 * error,
                covered ? "yes" : "NO");
    std::fflush(stdout);
    return covered;
}

int coveredOfTwenty() {
    std::mt19937 generator(12);
    const auto between = [&](double low, double high) {
        return low * std::pow(high / low, generator() / double{std::mt19937::max()});
    };
    int covered = 0;
    std::puts("kind    radius      peak  stated      true  stated   error  covered");
    for (int k = 0; k < 10; ++k) {
        const double fillet = between(0.4, 4);
        const Study pulled =
            steel({on({0}, ConditionType::Force, {0, 0, -1e4}), on({5}, ConditionType::Force, {0, 0, 1e4})});
        const Study bent = steel(
            {on({0}, ConditionType::Moment, {-6e4, -4e4, 0}), on({5}, ConditionType::Moment, {6e4, 4e4, 0})});
        covered +=
            isCovered("fillet", fillet, k % 2 == 0 ? pulled : bent, shapes::steppedShaft(fillet)) ? 1 : 0;
        const double hole = between(1, 10);
        const Study stretched = steel(
            {on({0}, ConditionType::Traction, {-50, 0, 0}), on({1}, ConditionType::Traction, {50, 0, 0})});
        covered += isCovered("hole", hole, stretched, shapes::plateWithHole({80, 40, 8}, hole)) ? 1 : 0;
    }
    return covered;
}

} // namespace

int main() {
    try {
        const int covered = coveredOfTwenty();
        std::printf("%d of 20 within twice the stated uncertainty\n", covered);
        return covered >= 19 ? 0 : 1;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 1;
    }
}
