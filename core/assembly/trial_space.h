#pragma once

#include "core/assembly/local_rotation.h"
#include "core/assembly/test_space.h"
#include "core/kernel/face_unknowns.h"
#include "core/quadrature/chunks.h"

#include <vector>

namespace selvage {

/// The fields that are solved for, with the space that tests them.
///
/// On a curved face the basis holds a rotation only nearly. Where such a face is free, the field is the
/// spline plus what that lacks of each span's own rotation, so that rigid motions are exact.
struct TrialSpace {
    /// It must outlive this.
    const Discretization* discretization = nullptr;
    std::vector<FaceUnknowns> faces;
    BoundaryElements boundary;
    ActiveSet active;
    /// For each face, whether none of its functions is active. It then has neither columns nor rows.
    std::vector<bool> frozen;
    TestSpace test;
    /// The first of each face's functions that have columns, and one more entry for the end.
    std::vector<int> firstFunction;
    /// For each face, its coefficients of the constant 1, and of x, y and z in the unit frame.
    std::vector<Eigen::VectorXd> ones;
    std::vector<Eigen::MatrixXd> positions;
    /// For each face, whether its field has the rotations' term.
    std::vector<bool> completed;
    /// In the unit frame. Empty for a potential.
    GaugeChoices gauges;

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
    /// Whether a face's columns have that term. A collocation matrix takes the rotation at each row's point
    /// in place of each span's. That is cheaper, and differs only where a neck lets two ends turn apart.
    [[nodiscard]] bool completesColumns(int face) const { return test.galerkin && completed[face]; }
    [[nodiscard]] int degree(int face) const { return discretization->faces[face].grid.degree(); }
};

/// The unknowns of the unit translations and then the unit rotations, or of a unit potential, on the faces
/// that are free, or else on all that are not wholly held. They are zero on the others.
[[nodiscard]] Eigen::MatrixXd freeRigidMotions(const TrialSpace& space, bool partlyFree = false);

/// Among the functions that have columns, in ascending order.
[[nodiscard]] std::vector<int> activeFunctions(const TrialSpace& space);

[[nodiscard]] TrialSpace makeTrialSpace(const Model& model, const Discretization& discretization,
                                        std::vector<FaceUnknowns> faces, BoundaryElements boundary,
                                        bool galerkin, ActiveSet active);

} // namespace selvage
