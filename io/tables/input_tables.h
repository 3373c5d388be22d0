#pragma once

#include "core/study/study.h"
#include "io/tables/table.h"

namespace selvage {

/// The model and its measures are in the study's units; the study also gives the file's name.
[[nodiscard]] Table modelTable(const Model& model, const ModelMeasures& measures, const Study& study);

/// The model is in millimetres.
[[nodiscard]] Table faceTable(const Model& model, const ModelMeasures& measures,
                              const Discretization& discretization);

[[nodiscard]] Table materialTable(const Study& study);

/// The model is in the study's units.
[[nodiscard]] Table conditionTable(const Study& study, const Model& model);

/// A condition's value with its unit, such as "(0, 0, -100) N".
[[nodiscard]] std::string describeValue(const Condition& condition, UnitSystem units);

} // namespace selvage
