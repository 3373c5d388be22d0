#pragma once

#include "core/results/solution.h"
#include "io/report.h"
#include "ui/plot/chart.h"

#include <optional>
#include <vector>

namespace selvage {

/// The estimated error against the unknowns, with a line at the target.
[[nodiscard]] Chart convergenceChart(const Solution& solution);

/// The decisive peak after each pass, with a bar for its uncertainty. Nothing unless two passes can be
/// compared.
[[nodiscard]] std::optional<Chart> peakHistoryChart(const Solution& solution);

/// Both of them as a report takes them, each if it has two passes to compare. Needs a QGuiApplication.
[[nodiscard]] std::vector<ReportPicture> reportCharts(const Solution& solution);

} // namespace selvage
