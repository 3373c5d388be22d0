#pragma once

#include <TopoDS_Face.hxx>

namespace selvage {

/// A face's area from OpenCASCADE's own geometry, with none of the core's splines or cells.
[[nodiscard]] double referenceAreaOf(const TopoDS_Face& face);

/// The area of the band along a face's edges within which the file does not say where they are.
[[nodiscard]] double areaSlackOf(const TopoDS_Face& face);

} // namespace selvage
