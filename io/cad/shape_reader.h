#pragma once

#include "core/progress.h"
#include "io/cad/length_unit.h"

#include <TopoDS_Shape.hxx>

#include <filesystem>
#include <optional>

namespace selvage {

inline constexpr int maxCadFaces = 20000;

/// What OpenCASCADE makes of a file, in millimetres.
struct CadShape {
    TopoDS_Shape shape;
    LengthUnit unit;
    bool declaresUnit = true;
    /// Records that could not be parsed, or that refer to missing ones.
    int damagedRecords = 0;
    /// Faces that the file describes and the shape lacks.
    int lostFaces = 0;
};

/// Throws InputError. OpenCASCADE's readers keep global state and can crash: call this in a child process.
[[nodiscard]] CadShape readShape(const std::filesystem::path& file, const Progress& progress);

/// Throws InputError if a model has more faces than the limit.
void requireFewEnoughFaces(int faces, const std::filesystem::path& file);

} // namespace selvage
