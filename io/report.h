#pragma once

#include "core/results/solution.h"

#include <filesystem>
#include <span>
#include <string>

namespace selvage {

struct ReportPicture {
    std::string caption;
    /// The bytes of a PNG file.
    std::string png;
};

/// One self-contained HTML page with the model, the conditions, the results and how far to trust them.
/// The first picture heads the page, so it should show the model with its supports and loads; the others
/// stand among the results. The report draws the convergence plot itself.
[[nodiscard]] std::string formatReport(const Solution& solution, std::span<const ReportPicture> pictures);

void writeReport(const Solution& solution, std::span<const ReportPicture> pictures,
                 const std::filesystem::path& file);

} // namespace selvage
