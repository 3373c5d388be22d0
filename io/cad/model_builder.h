#pragma once

#include "io/cad_import.h"

namespace selvage {

/// The whole import, in this process: read, find the solids, choose, fuse or imprint them, and convert each
/// face.
[[nodiscard]] Model buildModel(const std::filesystem::path& file, const ImportOptions& options, int threads,
                               const Progress& progress);

} // namespace selvage
