#pragma once

#include "app/options.h"

namespace selvage {

[[nodiscard]] int runVerify(const Options& options);

} // namespace selvage
