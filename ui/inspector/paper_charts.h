#pragma once

#include "core/verify/paper/paper_studies.h"
#include "ui/plot/chart.h"

#include <filesystem>
#include <vector>

namespace selvage {

/// The plots of a study's table.
[[nodiscard]] std::vector<Chart> paperCharts(PaperStudy study, const DataTable& table);

/// The condition number and the error against the trim, from the table of an interpolation study.
[[nodiscard]] std::vector<Chart> trimSweepCharts(const DataTable& table);

/// Reads a study file and imports its model, for PaperOptions::loadTunnel.
[[nodiscard]] StudyWithModel loadStudyWithModel(const std::filesystem::path& studyFile,
                                                const Progress& progress);

} // namespace selvage
