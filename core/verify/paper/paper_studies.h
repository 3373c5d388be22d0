#pragma once

#include "core/verify/paper/data_table.h"
#include "core/verify/paper/paper_options.h"

#include <span>
#include <string_view>

namespace selvage {

enum class PaperStudy { Weights, Interpolation1d, Interpolation2d, NonUniform, Cube, SlidingTrim, Tunnel };

struct PaperStudyInfo {
    PaperStudy study;
    /// As the command line spells it.
    const char* name;
    const char* title;
    const char* summary;
    /// The options that it has a use for, as the command line spells them.
    std::string_view options;
};

[[nodiscard]] std::span<const PaperStudyInfo> paperStudies();

/// Throws InputError, listing the names, if no study has this one.
[[nodiscard]] const PaperStudyInfo& findPaperStudy(std::string_view name);

/// Throws InputError for an option that is out of range or that the study has no use for.
[[nodiscard]] DataTable runPaperStudy(PaperStudy study, const PaperOptions& options,
                                      const Progress& progress = {});

} // namespace selvage
