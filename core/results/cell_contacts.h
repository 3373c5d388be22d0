#pragma once

#include "core/results/stress_samples.h"

namespace selvage {

/// One of a cell's samples.
struct SampleIndex {
    int cell = 0;
    int sample = 0;
};

/// A sample on a cell's side, and the piece of another cell's outline that it lies on.
struct CellContact {
    SampleIndex sample;
    int other = 0;
    /// The samples of the other cell between which it lies, and its share of the way between them.
    std::array<int, 2> ends{};
    double along = 0;
};

/// For each cell, the contacts of its samples above `floor`, sample by sample.
[[nodiscard]] std::vector<std::vector<CellContact>> contactsOf(const std::vector<CellSamples>& cells,
                                                               double floor);

} // namespace selvage
