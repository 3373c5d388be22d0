#pragma once

#include "core/basis/sparse_forms.h"
#include "core/quadrature/active_set.h"
#include "core/quadrature/element.h"

#include <span>
#include <vector>

namespace selvage {

/// An element's run of Samples::points. Gauss points have r running fastest.
struct SampledElement {
    int first = 0;
    std::array<int, 2> orders{};
};

/// The points at which the equation is read, element by element.
struct Samples {
    /// One for each element, and one more for the end.
    std::vector<SampledElement> elements;
    std::vector<ElementPoint> points;
    /// Out of the domain.
    std::vector<Vec3> normals;
    /// The area that each stands for, in the unit frame.
    Eigen::VectorXd weights;
    /// The coordinates of the span's polynomials.
    Eigen::MatrixXd local;
    /// For each face, the values of its functions (columns) at its samples (rows).
    std::vector<SparseMatrix> shapes;
    /// The first of each face, and one more for the end.
    std::vector<int> firstOfFace;

    [[nodiscard]] int countOn(int face) const { return firstOfFace[face + 1] - firstOfFace[face]; }
    /// A face's part of some values that have a row for each sample.
    template <class Values>
    [[nodiscard]] auto rowsOn(int face, Values& values) const {
        return values.middleRows(firstOfFace[face], countOn(face));
    }
    [[nodiscard]] auto weightsOn(int face) const { return weights.segment(firstOfFace[face], countOn(face)); }
};

/// Whether a span ends at a multiple knot along a direction: the face's edge, or a crease.
[[nodiscard]] bool meetsBorder(const KnotVector& knots, const Span& span, int direction);

/// Which Gauss points are taken. Spans at an edge get more, since the residual is sharpest there.
enum class Sampling {
    Galerkin,           ///< As many a direction as the span's polynomials have terms.
    GalerkinResidual,   ///< One more, which shows the error of the equations' own quadrature too.
    CollocationResidual ///< Two catch the residual between the collocation points.
};

/// Only the active spans get any.
[[nodiscard]] Samples sampleElements(const BoundaryElements& boundary, const Discretization& discretization,
                                     Sampling sampling, const ActiveSet& active = {});

/// Samples at some points of each face. `places` gets the number of each point among its face's samples.
[[nodiscard]] Samples samplesAt(const BoundaryElements& boundary, const Discretization& discretization,
                                const std::vector<std::span<const CollocationPoint>>& points,
                                std::vector<std::vector<int>>& places);

/// The coefficients of the least-squares fit to values (a column each) at a face's samples.
[[nodiscard]] Eigen::MatrixXd fitOnFace(const Samples& samples, int face, const Eigen::MatrixXd& values);

} // namespace selvage
