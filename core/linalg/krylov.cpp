#include "core/linalg/krylov.h"

#include <algorithm>
#include <cmath>

namespace selvage {

using Eigen::VectorXd;

KrylovSolver::KrylovSolver(LinearMap matrix, LinearMap preconditioner)
    : matrix_(std::move(matrix)), preconditioner_(std::move(preconditioner)) {}

bool KrylovSolver::addDirection(VectorXd direction) {
    // Below this share of its length, what is new in an image is rounding error.
    constexpr double dependentShare = 1e-13;
    VectorXd image = preconditioner_(matrix_(direction));
    const double before = image.norm();
    for (int pass = 0; pass < 2; ++pass) {
        for (size_t i = 0; i < images_.size(); ++i) {
            const double overlap = images_[i].dot(image);
            image -= overlap * images_[i];
            direction -= overlap * directions_[i];
        }
    }
    const double length = image.norm();
    if (!(length > dependentShare * before)) {
        return false;
    }
    images_.emplace_back(image / length);
    directions_.emplace_back(direction / length);
    amplification_ = std::max(amplification_, directions_.back().norm());
    return true;
}

KrylovSolver::Outcome KrylovSolver::improve(VectorXd& x, const VectorXd& b, double tolerance,
                                            int iterationLimit, const Progress& progress) {
    // A residual that shrinks by less than this is too like the last one to serve as a direction.
    constexpr double stagnation = 0.9;
    // The updated residual drifts from the true one by rounding, which only a tight tolerance can notice.
    constexpr double driftMatters = 1e-7;

    VectorXd residual;
    const auto descend = [&](size_t i) {
        const double step = images_[i].dot(residual);
        x += step * directions_[i];
        residual -= step * images_[i];
    };
    const auto restart = [&] {
        residual = preconditioner_(x.isZero(0) ? b : VectorXd(b - matrix_(x)));
        for (size_t i = 0; i < images_.size(); ++i) {
            descend(i);
        }
    };
    const auto accurate = [&] { return caution * amplification_ * residual.norm() <= tolerance * x.norm(); };

    const auto driftsOnRestart = [&] {
        VectorXd drift = -x;
        restart();
        drift += x;
        return drift.norm() > tolerance * x.norm();
    };

    restart();
    Outcome outcome;
    bool stagnant = false;
    double done = 0;
    while (residual.allFinite() && !accurate() && outcome.iterations < iterationLimit) {
        progress.report("Solving", done);
        if (std::ssize(images_) >= directionLimit) {
            images_.clear();
            directions_.clear();
            stagnant = false;
        }
        ++outcome.iterations;
        const double before = residual.norm();
        if (!addDirection(stagnant ? images_.back() : VectorXd(residual / before))) {
            return outcome;
        }
        descend(images_.size() - 1);
        stagnant = residual.norm() > stagnation * before;
        // One step of refinement may be needed, but if a second is, rounding errors rule the answer.
        if (accurate() && tolerance < driftMatters * amplification_ && driftsOnRestart()) {
            if (driftsOnRestart()) {
                return outcome;
            }
        }
        done = std::max(done, std::min(1.0, std::log(residual.norm() / x.norm()) / std::log(tolerance)));
    }
    outcome.converged = x.allFinite() && accurate();
    return outcome;
}

} // namespace selvage
