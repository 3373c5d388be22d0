#pragma once

#include "core/adapt/goal.h"

#include <span>
#include <vector>

namespace selvage {

/// Whether a peak, pass by pass, rises as only a singular stress does: as at a cusp, which no zone leaves
/// out. More passes would end in rounding errors.
[[nodiscard]] bool growsWithoutBound(std::span<const double> peaks);

/// The largest stress or flux: every hot spot, and every singular edge's finite part, that could decide the
/// design.
class PeakGoal final : public Goal {
public:
    [[nodiscard]] GoalStatus assess(const SolvedPass& solved, Solution& solution, Verdict& verdict) override;

private:
    /// In each pass whose field is accurate.
    std::vector<double> peaks_;
};

} // namespace selvage
