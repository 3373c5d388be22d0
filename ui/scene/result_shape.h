#pragma once

#include "core/analysis/field_evaluator.h"
#include "core/analysis/result_field.h"
#include "ui/scene/patch.h"

namespace selvage {

/// Triangles with the whole solution at each vertex.
struct FieldPatch {
    Patch patch;
    std::vector<FieldValue> fields;
};

/// A solution as it is drawn, before a field is chosen. Lengths are in millimetres, but fields stay in the
/// study's units.
struct ResultShape {
    std::vector<std::shared_ptr<const FieldPatch>> surfaces;
    Patches edges;
    Box3 bounds;
    double largestShift = 0;
    /// Whether a section has taken part of the model away.
    bool isCut = false;
};

[[nodiscard]] ResultShape shapeOf(const Solution& solution, const FieldEvaluator& evaluator,
                                  const Progress& progress = {});

struct Extreme {
    double value = 0;
    Vec3 at = Vec3::Zero();
    Vec3 shift = Vec3::Zero();
};

/// One field of a solution, ready to draw.
struct FieldShape {
    ResultField field = ResultField::Displacement;
    Patches surfaces;
    Patches edges;
    Extreme least;
    Extreme most;
    bool isCut = false;
};

[[nodiscard]] FieldShape shapeOf(ResultField field, const ResultShape& shape, const Solution& solution);

/// A round factor that makes the deformation plain to see. It is never below 1.
[[nodiscard]] double automaticWarp(const ResultShape& shape, Domain domain);

/// The largest of 1, 2 and 5 times a power of ten that is no more than a positive value.
[[nodiscard]] double roundedDown(double value);

} // namespace selvage
