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
    /// A chart, as an <svg> element, in place of the PNG. Charts stand in the section on accuracy.
    std::string svg;
};

/// One self-contained HTML page with the model, the conditions, the results and how far to trust them.
/// The first picture heads the page, so it should show the model with its supports and loads; the others
/// stand among the results.
[[nodiscard]] std::string formatReport(const Solution& solution, std::span<const ReportPicture> pictures);

void writeReport(const Solution& solution, std::span<const ReportPicture> pictures,
                 const std::filesystem::path& file);

} // namespace selvage
