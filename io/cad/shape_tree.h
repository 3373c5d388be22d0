#pragma once

#include "core/spline/coordinates.h"

#include <TopoDS_Shape.hxx>

#include <optional>
#include <string>
#include <vector>

namespace selvage {

/// In UTF-8. Either may be empty.
struct TreeNames {
    /// Of a solid or a face.
    std::string own;
    /// Of a product, a subfigure or a group.
    std::string group;
};

/// A file's solids, shells and faces, grouped and placed as it says. OpenCASCADE's own locations can hold
/// neither a mirror nor a scale.
struct ShapeTree {
    /// Null for a group.
    TopoDS_Shape leaf;
    /// What was taken from the points in the file before the leaf was built.
    Vec3 leafOrigin = Vec3::Zero();
    std::vector<ShapeTree> branches;
    /// Into the coordinates of the group above, in millimetres.
    Eigen::Affine3d placement = Eigen::Affine3d::Identity();
    /// What to call this in a message, if the file hides it.
    std::optional<std::string> hiddenAs;
    TreeNames names;
};

/// What a reader makes of a file's records.
struct FileContents {
    ShapeTree tree;
    /// They are never built, so that a faulty one can do no harm.
    int wireframeCurves = 0;
    /// Surfaces and solids that the file describes, and that could not be built.
    int lostShapes = 0;
    /// One for each kind of thing that the file says and the tree does not.
    std::vector<std::string> warnings;
};

struct NamedShape {
    TopoDS_Shape shape;
    std::string name;
    bool isGroup = false;
};

struct PlacedShapes {
    /// A compound for each group.
    TopoDS_Shape shape;
    /// Where the shape's own origin lies in the file's coordinates. It is near the shape, because
    /// OpenCASCADE's tolerances are lengths, which rounding exceeds far from the origin.
    Vec3 origin = Vec3::Zero();
    /// The largest coordinate of any leaf, as the file writes it.
    double largestCoordinate = 0;
    /// Pieces of `shape`, each before those that hold it.
    std::vector<NamedShape> names;
    std::vector<std::string> warnings;
};

/// Puts each leaf in its place. Hidden ones are left out with a warning, unless they are asked for or there
/// are no others.
[[nodiscard]] PlacedShapes placeShapes(const ShapeTree& tree, bool withHidden);

[[nodiscard]] Eigen::Affine3d affineOf(const gp_Trsf& transformation);

/// Whether a map keeps shapes, to within the rounding of a file's numbers.
[[nodiscard]] bool isSimilarity(const Mat3& map);

/// Counts the nodes of a tree as it is built, since a few records can describe an endless one.
class TreeBudget {
public:
    /// Throws InputError past the limit.
    void spend(int depth);

private:
    int nodes_ = 0;
};

} // namespace selvage
