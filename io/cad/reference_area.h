#pragma once

#include <TopoDS_Face.hxx>

namespace selvage {

/// A face's area by OpenCASCADE's integration, which shares nothing with the core's.
[[nodiscard]] double referenceAreaOf(const TopoDS_Face& face);

/// The area of the band along a face's edges within which the file does not say where they are.
[[nodiscard]] double areaSlackOf(const TopoDS_Face& face);

} // namespace selvage
