#pragma once

#include "core/results/solution.h"

#include <filesystem>
#include <string>
#include <string_view>

namespace selvage {

/// Writes a row for each probe, then one for each vertex of the boundary's triangles, with every field.
void writeCsv(const Solution& solution, const std::filesystem::path& file);

/// Text as a cell that a spreadsheet shows as text, and never runs as a formula.
[[nodiscard]] std::string csvText(std::string_view text);

} // namespace selvage
