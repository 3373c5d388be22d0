#pragma once

#include "core/analysis/study.h"
#include "io/text/json.h"

namespace selvage {

inline constexpr int studyFormatVersion = 1;

/// The version that a study file declares. Throws InputError if it is no whole number.
[[nodiscard]] int studyVersion(const Json& json);

/// Checks the form alone, so that an unfinished study can be kept; validate() checks the sense.
[[nodiscard]] Study studyFromJson(const Json& json);
[[nodiscard]] Json studyToJson(const Study& study);

} // namespace selvage
