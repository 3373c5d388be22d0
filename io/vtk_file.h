#pragma once

#include "core/results/solution.h"

#include <filesystem>

namespace selvage {

/// Writes the boundary as triangles with every field at their corners: in VTK's legacy format if the name
/// ends in ".vtk", and otherwise in its XML format, whose usual ending is ".vtu".
void writeVtk(const Solution& solution, const std::filesystem::path& file);

} // namespace selvage
