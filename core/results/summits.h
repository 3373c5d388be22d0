#pragma once

#include "core/results/cell_contacts.h"

namespace selvage {

/// The samples above `floor` from which every way to a higher one first falls by the share `dip`, highest
/// first. A ridge along a fillet thus has one summit, however it ripples.
[[nodiscard]] std::vector<SampleIndex> summitsOf(const std::vector<CellSamples>& cells,
                                                 const std::vector<std::vector<CellContact>>& contacts,
                                                 double floor, double dip);

} // namespace selvage
