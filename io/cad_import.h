#pragma once

#include "core/geometry/model.h"
#include "core/progress.h"

#include <filesystem>
#include <optional>
#include <string>

namespace selvage {

struct ImportOptions {
    /// Which solid of several, from 1. By default all of them, with touching ones fused.
    std::optional<int> body;
    /// Reads the file's numbers in this length unit, whatever it declares.
    std::optional<std::string> unit;
};

/// Reads a STEP or IGES file into a model in millimetres. Throws InputError or Cancelled.
[[nodiscard]] Model importModel(const std::filesystem::path& file, const ImportOptions& options = {},
                                const Progress& progress = {});

} // namespace selvage
