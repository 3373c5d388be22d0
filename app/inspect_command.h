#pragma once

#include "app/options.h"

namespace selvage {

[[nodiscard]] int runInspect(const Options& options);

} // namespace selvage
