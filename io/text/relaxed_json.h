#pragma once

#include <string>
#include <string_view>

namespace selvage {

/// Rewrites JSON as people type it into strict JSON on the same lines. It drops comments (//, # and /* */)
/// and trailing commas, doubles the backslashes of Windows paths, straightens quotation marks, and quotes
/// words and numbers that JSON lacks, such as NaN or .5, so that their reader can judge them by name.
/// Throws InputError, naming the line, for what cannot be mended.
[[nodiscard]] std::string toStrictJson(std::string_view text);

} // namespace selvage
