#pragma once

#include "core/study/inspection.h"
#include "core/study/study.h"
#include "ui/scene/basis_shape.h"
#include "ui/scene/model_shape.h"
#include "ui/scene/scene.h"
#include "ui/style/theme.h"

namespace selvage {

/// A condition as it is drawn.
struct ConditionShape {
    std::vector<int> faces;
    Patches glyphs;
};

/// The model with its supports and loads; `conditions` has one entry for each of the study's.
[[nodiscard]] Scene setupScene(const ModelShape& model, const Study& study,
                               std::span<const ConditionShape> conditions, const Theme& theme);
/// Integration cells and trimming curves.
[[nodiscard]] Scene trimmingScene(const ModelShape& model, const BasisShape& basis, const Theme& theme);
/// Knot lines and anchors by class.
[[nodiscard]] Scene basisScene(const ModelShape& model, const BasisShape& basis, const Theme& theme);

/// Paints faces, given in increasing order, over what the scene has.
void tintFaces(Scene& scene, const ModelShape& model, std::span<const int> faces, const QColor& color,
               int lift);
/// The faces that failed the self-check, in increasing order.
[[nodiscard]] std::vector<int> faultyFaces(const Inspection& inspection);
void markFaults(Scene& scene, const ModelShape& model, std::span<const int> faces, const Theme& theme);
void hideFaces(Scene& scene, std::span<const int> faces);
void setLengthUnit(Scene& scene, UnitSystem units);

/// The order in which things that lie on the model's surface cover one another.
enum Lift { TintLift = 1, HoverLift, SelectionLift, LineLift, EdgeLift, MarkerLift };

} // namespace selvage
