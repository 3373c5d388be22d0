// Solves again on the bases that a saved result recorded, so that a change of the engine can be judged
// without the luck of refinement:
//     selvage solve STUDY --save
//     replay_benchmark RESULT [PASS ...]
// Each pass is solved whole, for one load case, and at the tolerance that the replayed passes before it call
// for.

#include "core/adapt/case_solver.h"
#include "core/adapt/first_basis.h"
#include "core/adapt/pass_solver.h"
#include "core/assembly/trial_space.h"
#include "core/platform/resources.h"
#include "io/result_file.h"

#include <cstdio>
#include <map>
#include <mutex>
#include <set>

using namespace selvage;

namespace {

/// Charges the time between two reports of progress to the stage of the first.
class StageClock {
public:
    void enter(std::string_view stage) {
        const std::scoped_lock lock(mutex_);
        seconds_[std::exchange(stage_, stage)] += watch_.lap();
    }

    void printAndReset() {
        enter({});
        seconds_.erase("");
        for (const auto& [stage, seconds] : std::exchange(seconds_, {})) {
            std::printf("    %-24s %7.2f s\n", stage.c_str(), seconds);
        }
    }

private:
    std::mutex mutex_;
    Stopwatch watch_;
    std::string stage_;
    std::map<std::string, double> seconds_;
};

void replay(const Solution& saved, const std::set<int>& chosen) {
    const PosedCase posed =
        poseCases(saved).at(saved.study.loadCases.empty() ? 0 : saved.variant.value_or(0));
    const Problem& problem = posed.loading->problem;
    const ModelEdges edges = classifyEdges(problem);
    const LoopSettings settings{.discretization = saved.study.discretization};
    StageClock clock;
    const Progress progress([&](std::string_view stage, double) { clock.enter(stage); });
    StageSeconds seconds;
    const PassSolver solver(problem, settings, edges, seconds, progress);
    const FirstBasis first =
        firstBasis(problem, *posed.measures, edges, settings.discretization, *settings.policy);
    QuadratureTolerance tolerance = first.exactness;
    double amplification = first.amplification;
    for (int number = 1; const PassKnots& knots : saved.passes) {
        if (chosen.empty() || chosen.contains(number)) {
            const Method method{.exactness = knots.galerkin ? std::optional(tolerance) : std::nullopt,
                                .amplification = amplification};
            const Stopwatch watch;
            const Pass pass = solver.solve(solver.discretize(knots.grids, method), method);
            std::printf("pass %d: %d unknowns, %zu test points, %.0f e-folds, error %.3g%%, %.2f s\n", number,
                        pass.system->unknownCount(), pass.system->space().test.samples.points.size(),
                        pass.system->tolerance().efolds, 100 * pass.estimate.field, watch.seconds());
            clock.printAndReset();
            const QuadratureTolerance needed =
                toleranceFor(pass.estimate.magnification, settings.discretization.accuracy);
            tolerance = needed.efolds > tolerance.efolds ? needed : tolerance;
            amplification = pass.estimate.magnification;
        }
        ++number;
    }
}

} // namespace

int main(int argc, char** argv) try {
    const std::vector<std::string> words(argv, argv + argc);
    std::set<int> chosen;
    for (std::size_t k = 2; k < words.size(); ++k) {
        chosen.insert(std::stoi(words[k]));
    }
    replay(readResult(words.at(1)).solution, chosen);
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\nUsage: replay_benchmark RESULT [PASS ...]\n", error.what());
    return 1;
}
