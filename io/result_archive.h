#pragma once

#include "io/result_file.h"

namespace selvage {

/// The body of a result file. A change to its layout needs a new format version in result_file.cpp.
[[nodiscard]] std::string archiveResult(const SavedResult& result);

/// Throws InputError if the bytes are damaged. Any bytes at all may be given.
[[nodiscard]] SavedResult restoreResult(std::string_view bytes);

} // namespace selvage
