#pragma once

#include "core/spline/nurbs_curve.h"
#include "core/spline/nurbs_surface.h"

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace selvage {

/// What the CAD file called the surface, before it became a NURBS.
enum class SurfaceKind { Plane, Cylinder, Cone, Sphere, Torus, Revolved, Extruded, Offset, Freeform };

enum class EdgeKind {
    Shared, ///< Joins two faces.
    Seam,   ///< Joins a face to itself.
    Pole,   ///< Has no length on the model.
    Open    ///< Has no neighbour: the model is not closed here.
};

struct TrimCurve {
    NurbsCurve curve;
    EdgeKind kind = EdgeKind::Shared;
    /// The index of the face on the other side, or -1.
    int neighbor = -1;
};

/// Each curve starts where the one before ends, and the face lies on the left.
using TrimLoop = std::vector<TrimCurve>;

/// A parameter line across which the surface's parametrisation is only `continuity` times differentiable.
struct Crease {
    double at = 0;
    int continuity = 0;
};

/// A trimmed NURBS face. Its surface's normal points out of the solid.
struct Face {
    NurbsSurface surface;
    std::vector<TrimLoop> loops;
    SurfaceKind kind = SurfaceKind::Freeform;
    /// Along u, then along v, in increasing order. A knot at which the surface is smooth is not listed.
    std::array<std::vector<Crease>, 2> creases;
    /// Which connected solid the face bounds, from 0. A void's faces belong to the solid around it.
    int body = 0;
    /// The area according to the CAD kernel, which the self-check compares with.
    std::optional<double> referenceArea;
    /// How far the CAD file's own tolerances leave that area open: those of its edges times their lengths.
    double areaSlack = 0;
};

/// Faces are indexed from 0 here, and numbered from 1 wherever a user sees them.
struct Model {
    std::vector<Face> faces;
    /// The unit that the file declares: "mm", "m", "inch" and so on.
    std::string declaredUnit = "mm";
    /// The solids in the file, before one was chosen or touching ones were fused.
    int solids = 1;
    bool closed = true;
    std::vector<std::string> warnings;
};

[[nodiscard]] const char* nameOf(SurfaceKind kind);

/// The model with every point moved by a similarity (a positive scale, a rotation and a shift).
[[nodiscard]] Model transformed(Model model, const Eigen::Affine3d& similarity);
[[nodiscard]] Model scaled(Model model, double factor);

} // namespace selvage
