#pragma once

#include "core/bem/boundary_matrix.h"
#include "core/bem/local_rotation.h"
#include "core/galerkin/samples.h"

#include <vector>

namespace selvage {

/// The fields that the weighted equations are solved for, and the points at which they are weighted.
///
/// On a curved face the basis holds a rotation only nearly. Where such a face is free, the field is the
/// spline plus what that lacks of each span's own rotation, so that rigid motions are exact.
struct TrialSpace {
    /// It must outlive this.
    const Discretization* discretization = nullptr;
    std::vector<FaceUnknowns> faces;
    TiledBoundary boundary;
    ActiveSet active;
    /// For each face, whether none of its functions is active. It then has neither columns nor rows.
    std::vector<bool> frozen;
    Samples samples;
    /// The first of each face's functions that have columns, and one more entry for the end.
    std::vector<int> firstFunction;
    /// For each face, its coefficients of the constant 1, and of x, y and z in the unit frame.
    std::vector<Eigen::VectorXd> ones;
    std::vector<Eigen::MatrixXd> positions;
    /// For each face, whether its field has the rotations' term.
    std::vector<bool> completed;
    /// In the unit frame. Empty for a potential.
    GaugeChoices gauges;
    /// For each face and function, the factor that makes its equation a mean of the residual.
    std::vector<Eigen::VectorXd> rowScales;

    [[nodiscard]] int components() const { return boundary.medium.components(); }
    [[nodiscard]] int unknownCount() const { return components() * firstFunction.back(); }
    [[nodiscard]] const Span& span(SpanIndex index) const {
        return discretization->faces[index.face].spans[index.span];
    }
    /// The column of the first of the functions that give a face's own unknown, or on a joint its primary
    /// field.
    [[nodiscard]] int firstColumn(int face) const { return firstFunction[faces[face].primaryCarrier(face)]; }
    /// Whether the face's own functions meet the double layer alone.
    [[nodiscard]] bool carriesFreeField(int face) const {
        return faces[face].constraint.isFree() && !faces[face].carriesContact;
    }
    [[nodiscard]] int degree(int face) const { return discretization->faces[face].grid.degree(); }
};

/// The unknowns of the unit translations and then the unit rotations, or of a unit potential, on the faces
/// that are free. They are zero on the others.
[[nodiscard]] Eigen::MatrixXd freeRigidMotions(const TrialSpace& space);

[[nodiscard]] TrialSpace makeTrialSpace(const Model& model, const Discretization& discretization,
                                        std::vector<FaceUnknowns> faces, TiledBoundary boundary,
                                        ActiveSet active);

} // namespace selvage
