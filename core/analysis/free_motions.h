#pragma once

#include "core/analysis/problem.h"

#include <string>
#include <vector>

namespace selvage {

struct FreeMotions {
    std::vector<RigidMotion> motions;
    /// One for each body that has any, naming them.
    std::vector<std::string> warnings;
};

/// The rigid motions that the supports leave open. Throws InputError, naming each in words, if the loads
/// would drive any of them, or if a body has neither supports nor loads.
[[nodiscard]] FreeMotions findFreeMotions(const Problem& problem);

} // namespace selvage
