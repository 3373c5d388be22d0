#include "io/cad/sphere_sides.h"

#include <BOPTools_AlgoTools.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepAlgoAPI_Splitter.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepTools_ReShape.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <IntTools_Context.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <gp_Sphere.hxx>

#include <stdexcept>

namespace selvage {
namespace {

/// The edges that a face shares with others, directed as it runs them.
TopTools_ListOfShape rimOf(const TopoDS_Face& face) {
    TopTools_ListOfShape rim;
    for (TopExp_Explorer edge(face, TopAbs_EDGE); edge.More(); edge.Next()) {
        int uses = 0;
        for (TopExp_Explorer other(face, TopAbs_EDGE); other.More(); other.Next()) {
            uses += other.Current().IsSame(edge.Current()) ? 1 : 0;
        }
        if (uses == 1 && !BRep_Tool::Degenerated(TopoDS::Edge(edge.Current()))) {
            rim.Append(edge.Current());
        }
    }
    return rim;
}

/// Whether a piece of the sphere runs along the rim in the rim's own direction.
bool followsRim(const TopoDS_Face& piece, const TopTools_ListOfShape& rim, BRepAlgoAPI_Splitter& splitter) {
    const Handle(IntTools_Context) context = new IntTools_Context;
    for (const TopoDS_Shape& side : rimOf(piece)) {
        for (const TopoDS_Shape& edge : rim) {
            bool isImage = side.IsSame(edge);
            for (const TopoDS_Shape& image : splitter.Modified(edge)) {
                isImage = isImage || side.IsSame(image);
            }
            if (isImage) {
                return !BOPTools_AlgoTools::IsSplitToReverse(side, edge, context);
            }
        }
    }
    return false;
}

/// The region with the same directed rim as a face, and the opposite sense.
TopoDS_Shape otherSideOf(const TopoDS_Face& face) {
    const TopTools_ListOfShape rim = rimOf(face);
    TopTools_ListOfShape whole;
    whole.Append(BRepBuilderAPI_MakeFace(BRepAdaptor_Surface(face, false).Sphere()).Face());
    BRepAlgoAPI_Splitter splitter;
    splitter.SetArguments(whole);
    splitter.SetTools(rim);
    splitter.SetFuzzyValue(10 * BRep_Tool::MaxTolerance(face, TopAbs_EDGE));
    splitter.SetNonDestructive(true);
    splitter.Build();
    TopoDS_Compound region;
    BRep_Builder().MakeCompound(region);
    for (TopExp_Explorer piece(splitter.Shape(), TopAbs_FACE); piece.More(); piece.Next()) {
        const TopoDS_Face turned =
            TopoDS::Face(piece.Current().Oriented(TopAbs::Reverse(face.Orientation())));
        if (followsRim(turned, rim, splitter)) {
            BRep_Builder().Add(region, turned);
        }
    }
    if (region.NbChildren() == 0) {
        throw std::runtime_error("it cannot tell which side of its edges a spherical face lies on");
    }
    return region;
}

} // namespace

TopoDS_Shape withSpheresOnTheirSides(const TopoDS_Shape& shape,
                                     const TopTools_DataMapOfShapeInteger& senses) {
    const auto agreement = [&](const TopoDS_Shape& face) {
        const int* sense = senses.Seek(face.Located({}));
        return sense == nullptr ? 0 : face.Orientation() == TopAbs_FORWARD ? *sense : -*sense;
    };
    BRepTools_ReShape mended;
    // Despite its name, this makes a replacement hold for every placed instance.
    mended.ModeConsiderLocation() = true;
    bool changed = false;
    for (TopExp_Explorer shell(shape, TopAbs_SHELL); shell.More(); shell.Next()) {
        // A whole shell may be turned over, as a void's is.
        const TopoDS_Shape unplaced = shell.Current().Located({});
        int majority = 0;
        int faces = 0;
        for (TopExp_Explorer face(unplaced, TopAbs_FACE); face.More(); face.Next(), ++faces) {
            majority += agreement(face.Current());
        }
        // Where many faces disagree, it is the file's senses that are wrong.
        for (TopExp_Explorer face(unplaced, TopAbs_FACE); face.More() && 2 * std::abs(majority) >= faces;
             face.Next()) {
            const TopoDS_Face& current = TopoDS::Face(face.Current());
            if (agreement(current) * majority < 0 && !rimOf(current).IsEmpty() &&
                BRepAdaptor_Surface(current, false).GetType() == GeomAbs_Sphere) {
                mended.Replace(current, otherSideOf(current));
                changed = true;
            }
        }
    }

    return changed ? mended.Apply(shape) : shape;
}

} // namespace selvage
