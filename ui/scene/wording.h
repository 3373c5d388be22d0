#pragma once

#include "core/analysis/result_field.h"

#include <QString>

namespace selvage {

struct ShownUnit {
    QString label;
    /// In the system's own unit.
    double size = 1;
};

/// The system's unit, or a multiple of it where that is a pascal or a milliwatt and the magnitude is large.
[[nodiscard]] ShownUnit shownUnit(double magnitude, Dimension dimension, UnitSystem units);

/// Such as "12 480" or "3 faces".
[[nodiscard]] QString countText(int count, const QString& noun = {});
[[nodiscard]] QString numberText(double value, int digits = 4);
[[nodiscard]] QString quantityText(double value, Dimension dimension, UnitSystem units, int digits = 4);
[[nodiscard]] QString vectorText(const Vec3& vector, Dimension dimension, UnitSystem units);
[[nodiscard]] QString percentText(double share);
/// Such as "100 × 40 × 25 mm", from a box in millimetres.
[[nodiscard]] QString sizeText(const Box3& bounds, UnitSystem units);

[[nodiscard]] QString capitalized(QString text);
[[nodiscard]] QString titleOf(ConditionType type);
/// One sentence on what a type of condition does.
[[nodiscard]] QString meaningOf(ConditionType type);
[[nodiscard]] QString conditionTitle(const Study& study, int index);
/// The condition's size with its unit; empty if it has none.
[[nodiscard]] QString valueText(const Condition& condition, UnitSystem units);

/// Whether refinement ended, or a given span size left it, short of the accuracy asked for.
[[nodiscard]] bool missesAccuracy(const Solution& solution);

} // namespace selvage
