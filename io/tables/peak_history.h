#pragma once

#include "core/results/solution.h"

namespace selvage {

struct PassPeak {
    /// From 1.
    int pass = 0;
    double value = 0;
    /// The value less and plus its uncertainty, as far as the history's range reaches.
    Interval bar;
};

/// The decisive peak pass by pass, as the window and the report plot it.
struct PeakHistory {
    /// Empty unless two passes can be compared.
    std::vector<PassPeak> peaks;
    /// It holds every value and the last bar. The first bars may be many times as long.
    Interval range;
};

[[nodiscard]] PeakHistory peakHistoryOf(const Summary& summary);

} // namespace selvage
