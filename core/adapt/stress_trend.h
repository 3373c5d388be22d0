#pragma once

#include <optional>

namespace selvage {

/// What one pass knew of the stress at a peak or a probe, in the units of the stress.
struct StressTrend {
    double error = 0;
    /// Whether the spans around it were then told to shrink.
    bool refined = false;
    /// How much it had changed, if the pass before had refined for it too.
    std::optional<double> change;

    /// The next pass's `change`.
    [[nodiscard]] std::optional<double> confirmedBy(double nextChange) const {
        return refined ? std::optional(nextChange) : std::nullopt;
    }
};

/// The error of a stress, from what its residual indicates and from how much it has changed since the pass
/// before.
[[nodiscard]] double errorAfter(const StressTrend& before, double change, double indicated);

} // namespace selvage
