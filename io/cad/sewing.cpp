#include "io/cad/sewing.h"

#include "io/cad/kernel_progress.h"

#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_Sewing.hxx>
#include <BRepTools.hxx>
#include <BRep_Tool.hxx>
#include <Geom_Surface.hxx>
#include <Precision.hxx>
#include <TopExp.hxx>
#include <TopoDS.hxx>

#include <algorithm>
#include <array>

namespace selvage {
namespace {

constexpr std::array sewingGaps{1e-7, harmlessGap, 1e-4, widestSewnGap};

/// A whole sphere or the like may be bounded by its seam alone. If the reader has drawn both sides of that
/// seam at the same parameter, the face encloses nothing, and gets its whole surface back here.
void restoreClosedSurface(PlacedFace& placed, double modelSize) {
    constexpr double rounding = 1e-6;
    TopLoc_Location location;
    const Handle(Geom_Surface) surface = BRep_Tool::Surface(placed.face, location);
    if (!surface->IsUClosed() && !surface->IsVClosed()) {
        return;
    }
    std::array<double, 4> all{};
    std::array<double, 4> used{};
    surface->Bounds(all[0], all[1], all[2], all[3]);
    BRepTools::UVBounds(placed.face, used[0], used[1], used[2], used[3]);
    const auto onSeam = [&](int low) {
        const double slack = rounding * (all[low + 1] - all[low]);
        return used[low + 1] < all[low] + slack || used[low] > all[low + 1] - slack;
    };
    if (std::none_of(all.begin(), all.end(), Precision::IsInfinite) &&
        ((surface->IsUClosed() && onSeam(0)) || (surface->IsVClosed() && onSeam(2)))) {
        const TopoDS_Face whole = BRepBuilderAPI_MakeFace(surface, rounding * modelSize);
        const PlacedFace restored{TopoDS::Face(whole.Moved(location)), placed.place};
        if (allClosed(connectedShells({restored}, modelSize))) {
            placed = restored;
        }
    }
}

std::vector<Shell> sewnWithin(const FaceList& faces, double gap, double modelSize, const Progress& progress) {
    BRepBuilderAPI_Sewing sewing(gap * modelSize);
    for (const PlacedFace& placed : faces) {
        sewing.Add(placed.face);
    }
    const Handle(KernelProgress) indicator = new KernelProgress(progress, "Sewing the faces");
    sewing.Perform(indicator->Start());
    TopTools_IndexedMapOfShape kept;
    TopExp::MapShapes(sewing.SewedShape(), TopAbs_FACE, kept);
    // Faces thinner than the gap are gone.
    FaceList joined;
    for (const PlacedFace& placed : faces) {
        if (const int index = kept.FindIndex(sewing.Modified(placed.face))) {
            joined.push_back({TopoDS::Face(kept(index)), placed.place});
        }
    }
    return connectedShells(joined, modelSize);
}

} // namespace

SewnFaces sewFaces(FaceList faces, double widestGap, double modelSize, const Progress& progress) {
    SewnFaces best{connectedShells(faces, modelSize)};
    if (!allClosed(best.shells)) {
        for (PlacedFace& placed : faces) {
            restoreClosedSurface(placed, modelSize);
        }
        best.shells = connectedShells(faces, modelSize);
    }
    for (const double gap : sewingGaps) {
        if (allClosed(best.shells) || gap > widestGap) {
            break;
        }
        std::vector<Shell> shells = sewnWithin(faces, gap, modelSize, progress);
        const bool closesMore = facesInClosed(shells) > facesInClosed(best.shells);
        if (closesMore || (gap <= harmlessGap && shells.size() < best.shells.size())) {
            best = {std::move(shells), gap};
        }
    }
    return best;
}

} // namespace selvage
