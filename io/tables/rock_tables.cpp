#include "io/tables/rock_tables.h"

#include "core/results/strength_factor.h"
#include "io/tables/face_totals.h"
#include "io/tables/figures.h"

namespace selvage {

std::optional<OverstressedRock> overstressedRockToList(const Solution& solution) {
    const std::optional<Peak> least =
        solution.study.domain == Domain::Exterior ? leastStrengthFactor(solution) : std::nullopt;
    return least && least->value < 1 ? overstressedRock(solution, FieldEvaluator(solution)) : std::nullopt;
}

Table overstressedRockTable(const Solution& solution, const std::optional<OverstressedRock>& rock) {
    // The zone is traced on a grid.
    constexpr int tracedDigits = 2;
    Table table{"Overstressed rock, where the strength factor is below 1", {}, {}};
    if (!rock || rock->volume == 0) {
        return table;
    }
    const UnitSystem units = solution.study.units;
    const std::string bound = rock->cutOff ? "at least " : "";
    table.rows = {{"Volume", bound + formatQuantity(rock->volume, Dimension::Volume, units, tracedDigits)},
                  {"Greatest depth behind a wall",
                   bound + formatQuantity(rock->depth, Dimension::Length, units, tracedDigits) + " at " +
                       formatPosition(rock->deepest, measureSolids(*solution.model).diagonal()) + " " +
                       nameOf(units)}};
    return table;
}

std::string elasticGroundRemark(const Study& study) {
    if (study.physics != Physics::Elasticity || study.domain != Domain::Exterior) {
        return "";
    }
    return "The analysis is elastic: ground that is overstressed does not yield or shed its load, so the "
           "real "
           "failed zone and the real displacements may be larger.";
}

} // namespace selvage
