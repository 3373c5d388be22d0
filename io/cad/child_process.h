#pragma once

#include "core/progress.h"

#include <chrono>
#include <functional>
#include <stdexcept>
#include <string>

namespace selvage {

/// The child crashed, hung, or threw something other than InputError. The message is a clause that says
/// which.
class ChildFailure : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Runs `work` in a copy of this process and returns the bytes that it returns. Its progress and its
/// InputError are passed on; its output is discarded. It is ended on cancel, or when it has not reported for
/// `patience`. Only the calling thread exists in the copy, so `work` must not use parallelFor(), BLAS or Qt.
[[nodiscard]] std::string runInChildProcess(const std::function<std::string(const Progress&)>& work,
                                            const Progress& progress, std::chrono::milliseconds patience);

} // namespace selvage
