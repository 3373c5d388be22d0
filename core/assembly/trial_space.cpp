#include "core/assembly/trial_space.h"

#include "core/kernel/rigid_motion.h"
#include "core/platform/parallel.h"
#include "core/quadrature/facing_features.h"

namespace selvage {

Eigen::MatrixXd freeRigidMotions(const TrialSpace& space, bool partlyFree) {
    const int size = space.components();
    Eigen::MatrixXd motions = Eigen::MatrixXd::Zero(space.unknownCount(), size == 3 ? 6 : 1);
    for (int f = 0; f < std::ssize(space.faces); ++f) {
        const bool moves = partlyFree ? !space.faces[f].constraint.holdsAll() : space.carriesFreeField(f);
        for (int k = 0; k < space.firstFunction[f + 1] - space.firstFunction[f] && moves; ++k) {
            const int row = size * (space.firstFunction[f] + k);
            motions.block(row, 0, size, size).diagonal().setConstant(space.ones[f][k]);
            if (size == 3) {
                motions.block<3, 3>(row, 3) = rotationsAt(space.positions[f].row(k));
            }
        }
    }
    return motions;
}

std::vector<int> activeFunctions(const TrialSpace& space) {
    std::vector<int> functions;
    for (int f = 0; f < std::ssize(space.faces); ++f) {
        for (int k = space.firstFunction[f]; k < space.firstFunction[f + 1]; ++k) {
            if (space.active.isWhole() || space.active.functions[f][k - space.firstFunction[f]]) {
                functions.push_back(k);
            }
        }
    }
    return functions;
}

TrialSpace makeTrialSpace(const Model& model, const Discretization& discretization,
                          std::vector<FaceUnknowns> faces, BoundaryElements boundary, bool galerkin,
                          ActiveSet active) {
    TrialSpace space{&discretization, std::move(faces), std::move(boundary), std::move(active)};
    if (galerkin) {
        countFacingFeatures(space.boundary);
    }
    space.test = (galerkin ? galerkinSpace : collocationSpace)(space.boundary, discretization);
    const int count = std::ssize(space.faces);
    space.firstFunction = {0};
    for (int f = 0; f < count; ++f) {
        space.frozen.push_back(!space.active.hasFace(f));
        space.firstFunction.push_back(space.firstFunction.back() +
                                      (space.frozen[f] ? 0 : discretization.faces[f].unknownCount()));
    }
    space.ones.resize(count);
    space.positions.resize(count);

    std::vector<double> lacks(count);
    parallelFor(count, [&](int f) {
        const Samples& samples = space.test.samples;
        Eigen::MatrixXd values(samples.countOn(f), 4);
        for (int q = 0; q < values.rows(); ++q) {
            values.row(q) << 1, samples.points[samples.firstOfFace[f] + q].position.transpose();
        }
        const Eigen::MatrixXd fit = space.test.fit(f, values);
        space.ones[f] = fit.col(0);
        space.positions[f] = fit.rightCols<3>();
        // At collocation points nothing is lacking, however much is between them.
        lacks[f] = galerkin ? (values - samples.shapes[f] * fit).cwiseAbs().maxCoeff() : 1;
    });
    std::vector<Constraint> constraints;
    for (int f = 0; f < count; ++f) {
        constraints.push_back(space.faces[f].constraint);
        space.completed.push_back(space.components() == 3 && constraints[f].isFree() &&
                                  lacks[f] > space.boundary.fitTolerance() / 10);
    }
    if (space.components() == 3) {
        space.gauges = fitRotationGauges(model, discretization, constraints, space.positions);
        for (int f = 0; f < count; ++f) {
            space.completed[f] = space.completed[f] &&
                                 std::ranges::any_of(space.gauges.own[f], [](const RotationGauge& gauge) {
                                     return gauge.weights.size() > 0;
                                 });
        }
    }
    if (!space.active.isWhole()) {
        space.test.resample(sampleElements(space.boundary, discretization, Sampling::Galerkin, space.active));
    }
    return space;
}

} // namespace selvage
