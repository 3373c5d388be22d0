#pragma once

#include "core/study/study.h"
#include "io/text/json.h"

namespace selvage {

/// The newest that can be read. A study is written in the oldest version that has all its keys.
inline constexpr int studyFormatVersion = 2;

/// The version that a study file declares. Throws InputError if it is no whole number.
[[nodiscard]] int studyVersion(const Json& json);

/// Checks the form alone, so that an unfinished study can be kept; validate() checks the sense.
[[nodiscard]] Study studyFromJson(const Json& json);
[[nodiscard]] Json studyToJson(const Study& study);

} // namespace selvage
