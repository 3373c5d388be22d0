#pragma once

#include "core/results/wall_lines.h"
#include "ui/scene/result_shape.h"

namespace selvage {

/// The worst of several load cases at each vertex.
struct EnvelopeShape {
    ResultShape worst;
    /// For each case, the triangles on which it is the worst.
    std::vector<Patches> governed;
};

/// The shapes are those of a solution's load cases, which have the same vertices.
[[nodiscard]] EnvelopeShape envelopeOf(ResultField field,
                                       std::span<const std::shared_ptr<const ResultShape>> cases,
                                       const Solution& solution);

/// A stage's value at a point, less that of the stage before it or else that of the untouched rock.
[[nodiscard]] FieldValue changeAt(const Vec3& point, FieldValue value,
                                  const std::optional<FieldValue>& earlier, const FieldEvaluator& stage);

/// The values before a stage was dug. The earlier ones are null for the first, which starts from untouched
/// rock.
struct EarlierStage {
    const Solution& solution;
    const FieldEvaluator& stage;
    const FieldEvaluator* earlier;
    const Model* earlierModel;
    const Progress& progress;

    /// Takes them from the values of the stage at the same points, which are in the study's units.
    void subtractFrom(std::span<FieldValue> values, std::span<const Vec3> points) const;
};

/// What a stage adds to those before it. It has no peaks: those are of the totals.
[[nodiscard]] ResultShape changeOf(const ResultShape& totals, const EarlierStage& before);
/// The same at points off the boundary.
[[nodiscard]] PointValues changeOf(const EarlierStage& before);

} // namespace selvage
