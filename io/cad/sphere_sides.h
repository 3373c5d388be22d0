#pragma once

#include <TopTools_DataMapOfShapeInteger.hxx>
#include <TopoDS_Shape.hxx>

namespace selvage {

/// A loop on a sphere bounds two regions, and OpenCASCADE's STEP reader can take the wrong one. It then turns
/// that face over to close the shell, which gives a valid solid of another shape. This finds such faces by
/// the sense that the file gives them, and puts the other region in their place, not yet sewn to its
/// neighbours.
///
/// `senses` holds 1 for a face that the file gives its surface's normal, and -1 for the opposite; its keys
/// have no location. Throws std::runtime_error if a face is wrong and cannot be mended.
[[nodiscard]] TopoDS_Shape withSpheresOnTheirSides(const TopoDS_Shape& shape,
                                                   const TopTools_DataMapOfShapeInteger& senses);

} // namespace selvage
