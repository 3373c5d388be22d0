#pragma once

#include "core/results/field_evaluator.h"
#include "core/results/result_field.h"

namespace selvage {

/// A peak of the summary where it is drawn, in millimetres.
struct PeakMark {
    Peak peak;
    Vec3 at = Vec3::Zero();
    Vec3 shift = Vec3::Zero();
    Vec3 normal = Vec3::UnitZ();
    /// Whether a section has taken it away.
    bool isCutAway = false;
};

/// These were searched for on the exact surface, and are the figures that every other output gives.
struct PeakMarks {
    std::optional<PeakMark> displacement;
    /// Of the stress or flux.
    std::optional<PeakMark> decisive;
    std::optional<PeakMark> safety;
    std::optional<PeakMark> strength;
    std::vector<PeakMark> hotSpots;

    /// The dangerous extreme of a field, if it is one of these.
    [[nodiscard]] std::optional<PeakMark> of(ResultField field) const;
    /// Marks those on the side of a plane that its normal points to.
    void cutAway(const Vec3& point, const Vec3& normal);
};

[[nodiscard]] PeakMarks peakMarksOf(const Solution& solution, const FieldEvaluator& evaluator);

} // namespace selvage
