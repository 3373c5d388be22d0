#pragma once

#include "app/options.h"

#include <optional>

namespace selvage {

/// Nothing is returned after printing the help or the version. Throws InputError.
[[nodiscard]] std::optional<Options> parseCommandLine(int argc, const char* const* argv);

} // namespace selvage
