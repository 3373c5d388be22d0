#pragma once

#include "app/options.h"

#include <functional>

namespace selvage {

inline constexpr int exitDone = 0;
inline constexpr int exitFailed = 1;
inline constexpr int exitBadInput = 2;

/// The whole of main(): parses the command line, runs it, and turns errors into messages and exit statuses.
[[nodiscard]] int runProcess(int argc, const char* const* argv,
                             const std::function<int(const Options&)>& run);

} // namespace selvage
