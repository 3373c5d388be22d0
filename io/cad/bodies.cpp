#include "io/cad/bodies.h"

#include "io/cad/kernel_progress.h"

#include <BRepAdaptor_Curve.hxx>
#include <BRepBuilderAPI_Copy.hxx>
#include <BRepBuilderAPI_Sewing.hxx>
#include <BRep_Builder.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <TopoDS_Iterator.hxx>

#include <algorithm>
#include <cmath>
#include <sstream>

namespace selvage {
namespace {

/// The gaps that sewing may close, as shares of the model's size, tried in turn.
constexpr std::array sewingGaps{1e-7, 1e-5, 1e-4, 1e-3};
/// Wider gaps than this can show in the results.
constexpr double harmlessGap = 1e-5;

bool allClosed(const std::vector<Shell>& shells) {
    return std::all_of(shells.begin(), shells.end(), [](const Shell& shell) { return shell.closed; });
}

std::size_t faceCount(const std::vector<Shell>& shells, bool closed) {
    std::size_t count = 0;
    for (const Shell& shell : shells) {
        count += shell.closed == closed ? shell.faces.size() : 0;
    }
    return count;
}

int firstPlace(const Body& body) {
    const FaceList faces = body.faces();
    return std::min_element(faces.begin(), faces.end(),
                            [](const PlacedFace& a, const PlacedFace& b) { return a.place < b.place; })
        ->place;
}

class BodyFinder {
public:
    BodyFinder(const TopoDS_Shape& shape, double modelSize, const Progress& progress)
        : modelSize_(modelSize), progress_(progress) {
        TopExp::MapShapes(shape, TopAbs_FACE, places_);
        taken_.resize(places_.Extent() + 1);
        TopTools_IndexedMapOfShape solids;
        TopExp::MapShapes(shape, TopAbs_SOLID, solids);
        for (int i = 1; i <= solids.Extent(); ++i) {
            progress.report("Finding the solids", (i - 1.0) / solids.Extent());
            const FaceList faces = facesOf(solids(i));
            const std::vector<Shell> shells = connectedShells(faces, modelSize);
            add(allClosed(shells) ? shells : sewn(faces), true);
        }
        const FaceList loose = looseFacesOf(shape);
        // A few faces beside solids are the exporter's leftovers. More than the solids have are the model.
        if (2 * loose.size() < static_cast<std::size_t>(places_.Extent()) + (solids.IsEmpty() ? 0 : 1)) {
            strayFaces_ = loose.size();
        } else {
            addClosedGroups(shape);
            const std::vector<Shell> shells = sewn(looseFacesOf(shape));
            const std::size_t open = faceCount(shells, false);
            add(shells, 2 * open >= static_cast<std::size_t>(places_.Extent()));
        }
    }

    Assembly finish() {
        std::stable_sort(assembly_.bodies.begin(), assembly_.bodies.end(),
                         [](const Body& a, const Body& b) { return firstPlace(a) < firstPlace(b); });
        if (strayFaces_ > 0) {
            assembly_.warnings.push_back("Ignored " + counted(strayFaces_, "stray face") +
                                         " outside the solids.");
        }
        if (widestGap_ > harmlessGap) {
            std::ostringstream text;
            text.precision(2);
            text << "Gaps of up to " << widestGap_ * 100
                 << "% of the model's size were closed between faces. Results close to them are less "
                    "accurate.";
            assembly_.warnings.push_back(text.str());
        }
        return std::move(assembly_);
    }

private:
    [[nodiscard]] FaceList facesOf(const TopoDS_Shape& shape) const {
        TopTools_IndexedMapOfShape found;
        TopExp::MapShapes(shape, TopAbs_FACE, found);
        FaceList faces;
        for (int i = 1; i <= found.Extent(); ++i) {
            if (boundsFace(found(i))) {
                faces.push_back({TopoDS::Face(found(i)), places_.FindIndex(found(i))});
            }
        }
        return faces;
    }

    [[nodiscard]] FaceList looseFacesOf(const TopoDS_Shape& shape) const {
        FaceList faces = facesOf(shape);
        std::erase_if(faces, [&](const PlacedFace& placed) { return taken_[placed.place]; });
        return faces;
    }

    void add(const std::vector<Shell>& shells, bool keepOpen) {
        std::vector<Shell> closed;
        for (const Shell& shell : shells) {
            for (const PlacedFace& placed : shell.faces) {
                taken_[placed.place] = true;
            }
            if (shell.closed) {
                closed.push_back(shell);
            } else if (keepOpen) {
                assembly_.openShells.push_back(shell);
            } else {
                strayFaces_ += shell.faces.size();
            }
        }
        for (Body& body : nestShells(std::move(closed), modelSize_)) {
            assembly_.bodies.push_back(std::move(body));
        }
    }

    /// Sewing an assembly's faces all at once would join parts that touch, so where the file groups its faces
    /// by part, each group is sewn alone.
    void addClosedGroups(const TopoDS_Shape& shape) {
        std::vector<Shell> shells;
        if (collectClosedGroups(shape, shells, true)) {
            add(shells, false);
        }
    }

    bool collectClosedGroups(const TopoDS_Shape& shape, std::vector<Shell>& shells, bool whole) {
        bool innermost = true;
        for (TopoDS_Iterator part(shape); part.More(); part.Next()) {
            const TopAbs_ShapeEnum type = part.Value().ShapeType();
            if ((type == TopAbs_COMPOUND || type == TopAbs_SHELL) && facesOf(part.Value()).size() > 1) {
                innermost = false;
                if (!collectClosedGroups(part.Value(), shells, false)) {
                    return false;
                }
            }
        }
        const FaceList faces = looseFacesOf(shape);
        if (!innermost || whole || faces.empty()) {
            return true;
        }
        const std::vector<Shell> own = sewn(faces, harmlessGap);
        shells.insert(shells.end(), own.begin(), own.end());
        return allClosed(own);
    }

    [[nodiscard]] std::vector<Shell> sewnWithin(const FaceList& faces, double gap) const {
        BRepBuilderAPI_Sewing sewing(gap * modelSize_);
        for (const PlacedFace& placed : faces) {
            sewing.Add(placed.face);
        }
        const Handle(KernelProgress) indicator = new KernelProgress(progress_, "Sewing the faces");
        sewing.Perform(indicator->Start());
        TopTools_IndexedMapOfShape kept;
        TopExp::MapShapes(sewing.SewedShape(), TopAbs_FACE, kept);
        FaceList joined;
        for (const PlacedFace& placed : faces) {
            if (const int index = kept.FindIndex(sewing.Modified(placed.face))) {
                joined.push_back({TopoDS::Face(kept(index)), placed.place});
            }
        }
        return connectedShells(joined, modelSize_);
    }

    /// The shells at the narrowest gap that closes as many faces as any does.
    std::vector<Shell> sewn(const FaceList& faces, double widest = sewingGaps.back()) {
        std::vector<Shell> best = connectedShells(faces, modelSize_);
        double bestGap = 0;
        for (const double gap : sewingGaps) {
            if (allClosed(best) || gap > widest) {
                break;
            }
            std::vector<Shell> shells = sewnWithin(faces, gap);
            const bool closesMore = faceCount(shells, true) > faceCount(best, true);
            if (closesMore || (gap <= harmlessGap && shells.size() < best.size())) {
                best = std::move(shells);
                bestGap = gap;
            }
        }
        widestGap_ = std::max(widestGap_, bestGap);
        return best;
    }

    double modelSize_;
    const Progress& progress_;
    TopTools_IndexedMapOfShape places_;
    std::vector<bool> taken_;
    std::size_t strayFaces_ = 0;
    double widestGap_ = 0;
    Assembly assembly_;
};

} // namespace

Assembly findBodies(const TopoDS_Shape& shape, double modelSize, const Progress& progress) {
    Assembly assembly = BodyFinder(shape, modelSize, progress).finish();
    std::size_t wireframe = 0;
    for (TopExp_Explorer edge(shape, TopAbs_EDGE, TopAbs_FACE); edge.More(); edge.Next()) {
        ++wireframe;
    }
    if (wireframe > 0) {
        assembly.warnings.push_back("Ignored " + counted(wireframe, "wireframe curve") + ".");
    }
    return assembly;
}

double sizeOf(const TopoDS_Shape& shape) {
    constexpr int steps = 4;
    // Points on the edges: the kernel's own box follows control points and tolerances, and can be far larger.
    Bnd_Box box;
    for (TopExp_Explorer face(shape, TopAbs_FACE); face.More(); face.Next()) {
        for (TopExp_Explorer edge(face.Current(), TopAbs_EDGE); edge.More(); edge.Next()) {
            const BRepAdaptor_Curve curve(TopoDS::Edge(edge.Current()));
            for (int i = 0; i < steps; ++i) {
                box.Add(
                    curve.Value(std::lerp(curve.FirstParameter(), curve.LastParameter(), 1.0 * i / steps)));
            }
        }
    }
    return std::sqrt(box.SquareExtent());
}

std::string counted(std::size_t count, const std::string& noun) {
    return std::to_string(count) + ' ' + noun + (count == 1 ? "" : "s");
}

} // namespace selvage
