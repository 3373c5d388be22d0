#include "core/adapt/study_judge.h"

#include "core/adapt/contact_goal.h"
#include "core/adapt/peak_goal.h"
#include "core/adapt/probe_goal.h"
#include "core/formulation/datum.h"
#include "core/results/hottest_point.h"
#include "core/results/notch_intensity.h"
#include "core/results/reactions.h"
#include "core/results/strength_doubts.h"
#include "core/results/wall_lines.h"

#include <algorithm>
#include <limits>
#include <utility>

namespace selvage {
namespace {

// The tolerances, as multiples of the study's accuracy.
constexpr double fieldMargin = 0.7;
/// With collocation. In a Galerkin pass the field's estimate holds that of the energy, and they share its
/// margin.
constexpr double energyMargin = 0.5;
/// The energy of a potential is its flow, often the one figure that is wanted, and it is nine times cheaper.
constexpr double flowMargin = 0.15;
constexpr double balanceMargin = 0.25;

using Goals = std::array<std::unique_ptr<Goal>, 3>;

Goals newGoals() {
    return {std::make_unique<ContactGoal>(), std::make_unique<ProbeGoal>(), std::make_unique<PeakGoal>()};
}

BoundaryField fieldOfPass(const std::shared_ptr<const Loading>& loading, const Pass& pass) {
    std::vector<FaceField> fields = pass.system->fieldsOf(pass.unknowns);
    std::vector<std::vector<std::vector<Cell>>> cells(fields.size());
    for (std::size_t f = 0; f < fields.size(); ++f) {
        for (std::size_t s = 0; f < pass.corrections.size() && s < fields[f].spans.size(); ++s) {
            if (const Eigen::MatrixXd& correction = pass.corrections[f][s]; correction.size() > 0) {
                fields[f].spans[s].polynomials += correction;
            }
        }
        std::erase_if(fields[f].spans, [](const SpanField& span) { return span.frame.isEmpty(); });
        for (const Span& span : pass.system->discretization().faces[f].spans) {
            if (!span.cells.empty()) {
                cells[f].push_back(span.cells);
            }
        }
    }
    return {loading, std::move(fields), std::move(cells)};
}

/// Returns a warning for each line that a stage has dug through.
std::vector<std::string> evaluateLines(const SolvedPass& solved, Solution& solution) {
    const auto valuesAt = [&](std::span<const Vec3> points) {
        std::vector<std::optional<FieldValue>> values = solved.domain.at(points, solved.progress);
        for (std::size_t k = 0; k < values.size(); ++k) {
            if (values[k]) {
                values[k] = plusDatum(*values[k], solved.field.loading(), solved.search, points[k]);
            }
        }
        return values;
    };
    std::vector<std::string> doubts;
    solution.summary.lines.clear();
    for (const WallLine& line : solution.study.lines) {
        try {
            solution.summary.lines.push_back(wallLine(line, valuesAt));
        } catch (const InputError& error) {
            if (solution.study.stages.empty()) {
                throw;
            }
            doubts.emplace_back(error.what());
        }
    }
    return doubts;
}

void recordTotals(const Totals& totals, const Problem& problem, Solution& solution) {
    Summary& summary = solution.summary;
    summary.conditions = totals.conditions;
    summary.joints = totals.joints;
    summary.imbalance =
        solution.study.domain == Domain::Interior ? std::optional(totals.imbalance) : std::nullopt;
    if (solution.study.physics == Physics::Elasticity) {
        summary.strainEnergy = problem.temperature ? std::numeric_limits<double>::quiet_NaN() : totals.energy;
    }
}

} // namespace

struct StudyJudge::State {
    std::shared_ptr<const Loading> loading;
    double diagonal;
    const Progress* progress;
    const RefinementPolicy* policy;
    std::shared_ptr<const NearestPointSearch> search;
    EdgeZones zones;
    Goals goals = newGoals();
    std::deque<StressIndicator> indicators;
    Totals totals;
    std::vector<std::string> doubts;
    bool followsSketch = false;
};

StudyJudge::StudyJudge(Solution& solution, std::shared_ptr<const Loading> loading, double diagonal,
                       const Progress& progress, const RefinementPolicy& policy)
    : solution_(&solution), edges_(std::make_shared<ModelEdges>(classifyEdges(loading->problem))) {
    const auto search = std::make_shared<NearestPointSearch>(*solution.model);
    EdgeZones zones(*loading, *edges_, *search);
    state_ = std::make_shared<State>(
        State{std::move(loading), diagonal, &progress, &policy, search, std::move(zones)});
}

// A load case's own loads may end in singular edges that another's do not.
StudyJudge::StudyJudge(Solution& solution, std::shared_ptr<const Loading> loading, const StudyJudge& first)
    : solution_(&solution), edges_(std::make_shared<ModelEdges>(classifyEdges(loading->problem))) {
    const State& shared = *first.state_;
    EdgeZones zones(*loading, *edges_, *shared.search);
    state_ = std::make_shared<State>(State{std::move(loading), shared.diagonal, shared.progress,
                                           shared.policy, shared.search, std::move(zones)});
}

Verdict StudyJudge::judge(const Pass& pass) {
    State& state = *state_;
    const Loading& loading = *state.loading;
    const Study& study = solution_->study;
    if (std::exchange(state.followsSketch, pass.isSketch)) {
        state.indicators.clear();
        state.goals = newGoals();
    }
    const StressIndicator* before = state.indicators.empty() ? nullptr : &state.indicators.back();
    const BoundaryField& field = state.indicators
                                     .emplace_back(fieldOfPass(state.loading, pass), pass, *edges_,
                                                   *state.search, *state.policy, before)
                                     .field();
    const DomainField domain(field, *state.search, state.diagonal);
    state.totals = totalsOf(field, study);
    solution_->faces = plusDatum(field.faces(), loading);
    recordTotals(state.totals, loading.problem, *solution_);

    const double accuracy = study.discretization.accuracy;
    const double forEnergy = study.physics != Physics::Elasticity ? flowMargin
                             : pass.system->isGalerkin()          ? fieldMargin
                                                                  : energyMargin;
    Verdict verdict = verdictOn(pass.estimate, fieldMargin * accuracy, forEnergy * accuracy);
    verdict.energy = state.totals.energy;
    const SolvedPass solved{pass,
                            field,
                            domain,
                            *state.search,
                            state.zones,
                            state.totals,
                            state.indicators,
                            state.diagonal,
                            *state.progress,
                            *state.policy};
    state.doubts.clear();
    std::optional<Needs> leading;
    for (const std::unique_ptr<Goal>& goal : state.goals) {
        const GoalStatus status = goal->assess(solved, *solution_, verdict);
        verdict.wantsMore = verdict.wantsMore || (status.wantsMore && verdict.excess <= 1);
        state.doubts.insert(state.doubts.end(), status.doubts.begin(), status.doubts.end());
        leading = status.leads ? verdict.needs : leading;
    }
    verdict.needs = leading.value_or(verdict.needs);
    std::ranges::move(evaluateLines(solved, *solution_), std::back_inserter(state.doubts));
    return verdict;
}

void StudyJudge::conclude(const std::optional<Pass>& pass) {
    State& state = *state_;
    const Study& study = solution_->study;
    Summary& summary = solution_->summary;
    if (pass) {
        sharpenReactions(state.totals, study, *state.loading, *pass->wholeSystem(),
                         balanceMargin * study.discretization.accuracy, *state.progress);
    }
    summary.conditions = state.totals.conditions;
    if (study.discretization.peakAccuracy && summary.singularEdges) {
        const BoundaryField& field = state.indicators.back().field();
        addNotchIntensities(*summary.singularEdges, state.zones, field,
                            DomainField(field, *state.search, state.diagonal), *state.progress);
    }
    if (study.hasHeatSource()) {
        const BoundaryField& field = state.indicators.back().field();
        summary.hottestInside =
            hottestInside(field, DomainField(field, *state.search, state.diagonal), *state.progress);
    }
    std::ranges::move(strengthDoubts(*solution_, state.indicators.back().field(), state.zones),
                      std::back_inserter(summary.warnings));
    summary.warnings.insert(summary.warnings.end(), state.doubts.begin(), state.doubts.end());
}

} // namespace selvage
