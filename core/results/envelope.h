#pragma once

#include "core/results/field_evaluator.h"
#include "core/results/result_field.h"

#include <optional>
#include <span>
#include <vector>

namespace selvage {

struct WorstValue {
    double value = 0;
    /// The load case or stage that gives it, as an index into Solution::variants. Of equals, the first.
    int variant = 0;
};

/// The worse value is the lower for a factor and for the minimum principal stress, the higher for the maximum
/// principal stress and for a potential, and otherwise that of the larger magnitude.
[[nodiscard]] bool isWorse(ResultField field, double value, double than);

/// Its load cases or stages, or itself alone if it has none.
[[nodiscard]] std::span<const Solution> variantsOf(const Solution& solution);

/// The solution at one point in each load case or stage. It has none in a stage that has dug the point.
using VariantValues = std::vector<std::optional<FieldValue>>;

/// Evaluates all the load cases or stages of a solution, which must outlive it. A solution that has none
/// counts as its only one. Its methods may be called from several threads at once.
class Envelope {
public:
    explicit Envelope(const Solution& solution);

    /// The points are on the faces of the solution's own model. For load cases this is as cheap as
    /// FieldEvaluator::onBoundary(). The walls of the last stage lie within the rock of earlier ones.
    [[nodiscard]] std::vector<VariantValues> onBoundary(std::span<const FacePoint> points,
                                                        const Progress& progress = {}) const;
    [[nodiscard]] std::vector<VariantValues> at(std::span<const Vec3> points,
                                                const Progress& progress = {}) const;

    /// Nothing if no case or stage has the field at that point.
    [[nodiscard]] std::optional<WorstValue> worst(ResultField field, const VariantValues& values) const;

private:
    const Solution* solution_;
    std::span<const Solution> variants_;
    std::vector<FieldEvaluator> evaluators_;
};

} // namespace selvage
