#pragma once

#include "core/basis/extrapolation.h"
#include "core/basis/face_grid.h"
#include "core/geometry/cell.h"

#include <array>
#include <vector>

namespace selvage {

enum class SpanKind { Outside, Regular, Cut };

/// Some of a face's functions on one span.
struct SpanFunctions {
    std::vector<int> indices;
    /// A column for each index, a row for each of spanTerms().
    Eigen::MatrixXd polynomials;
};

/// However little of a cut span is inside, its polynomial is that of the whole. This is the size of the
/// whole, from that of the frame round what is inside.
[[nodiscard]] inline Vec2 uncutSize(const Vec2& framed, const Box2& box, const Box2& frame) {
    return framed.cwiseProduct(box.sizes()).cwiseQuotient(frame.sizes());
}

struct Span {
    Box2 box;
    int level = 0;
    SpanKind kind = SpanKind::Outside;
    std::vector<Cell> cells;
    /// The bounding box of the cells, over which the span's polynomials are stored.
    Box2 frame;
    /// On the model.
    double area = 0;
    /// The span's length on the model along u and along v, within its frame.
    Vec2 size = Vec2::Zero();
    /// The conventional B-splines; indices into FaceBasis::functions.
    SpanFunctions splines;
    /// The functions that the analysis uses, with the extension applied; indices into FaceBasis::points.
    SpanFunctions shapes;
};

/// What became of a B-spline.
enum class Treatment {
    Kept,         ///< It carries an unknown: it is stable, well inside, or has nothing to absorb it.
    DonorSpan,    ///< The paper's extension: it joins the functions of a span of stable ones.
    LeastSquares, ///< With no donor span near, it joins nearby kept functions so as to preserve polynomials.
    Dropped       ///< It is exterior.
};

/// An entry of the extension matrix.
struct ExtensionWeight {
    /// The kept function that absorbs this share; an index into FaceBasis::functions.
    int function;
    double weight;
};

struct BasisFunction {
    int level = 0;
    /// Its number along u and along v, among the B-splines of its level.
    std::array<int, 2> index{};
    Vec2 anchor;
    Box2 support;
    /// The share of the support's parameter area that lies inside the trimmed region.
    double insideShare = 0;
    FunctionClass kind = FunctionClass::Exterior;
    Treatment treatment = Treatment::Dropped;
    /// An index into FaceBasis::spans if the treatment is DonorSpan, otherwise -1.
    int donorSpan = -1;
    /// Its row of the extension matrix. A kept function has itself, with weight 1.
    std::vector<ExtensionWeight> weights;
    /// An index into FaceBasis::points if it is kept, otherwise -1.
    int unknown = -1;
};

struct CollocationPoint {
    Vec2 uv;
    /// An index into FaceBasis::spans.
    int span = 0;
    /// An index into that span's cells.
    int cell = 0;
};

/// The last rule that a face needed for a stable basis. Users see treatmentName(), which says what was done.
enum class FaceTreatment {
    Untrimmed,   ///< No function is degenerate.
    Extended,    ///< Every degenerate function found a donor span, or had enough inside to be kept.
    Algebraic,   ///< Some found none, and were extended by least squares or kept.
    Unstabilized ///< Stabilisation is off and some function is degenerate.
};

/// The field space of one face.
struct FaceBasis {
    FaceGrid grid;
    std::vector<Span> spans;
    std::vector<BasisFunction> functions;
    /// One for each unknown.
    std::vector<CollocationPoint> points;
    FaceTreatment treatment = FaceTreatment::Untrimmed;

    [[nodiscard]] int unknownCount() const { return static_cast<int>(points.size()); }
    [[nodiscard]] int count(FunctionClass kind) const;
    /// The integration cells of the spans that a trimming curve cuts.
    [[nodiscard]] int cutCellCount() const;
    [[nodiscard]] std::vector<Cell> cells() const;
    /// The span with cells that holds a point, or is nearest to it.
    [[nodiscard]] int spanAt(const Vec2& uv) const;
    /// A conventional B-spline at a point of the trimmed region.
    [[nodiscard]] double splineValue(int function, const Vec2& uv) const;
    /// A kept function with the degenerate ones that it absorbed, at a point of the trimmed region.
    [[nodiscard]] double extendedValue(int function, const Vec2& uv) const;
};

enum class PointPlacement {
    /// At the anchors, as in the paper's interpolation studies.
    Anchors,
    /// Off the face's edges, where the boundary integral equation can be collocated.
    Interior,
    /// The released way to ask for BasisOptions::galerkin.
    Unused
};

struct BasisOptions {
    Stabilization stabilization = Stabilization::Extended;
    PointPlacement placement = PointPlacement::Interior;
    /// The two sides of a slot get spans and functions of their own, and nearly dependent functions are made
    /// distinct. The points are only roughly placed, since Galerkin equations do not use them.
    bool galerkin = false;
};

[[nodiscard]] FaceBasis buildBasis(const Face& face, FaceGrid grid, BasisOptions options = {});

[[nodiscard]] const char* nameOf(FaceTreatment treatment);

} // namespace selvage
