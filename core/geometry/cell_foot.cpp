#include "core/geometry/cell_foot.h"

#include <algorithm>

namespace selvage {
namespace {

/// The point of the unit square that is least on a quadratic about `local`. Clamping the free minimum instead
/// can lead uphill in a skewed cell.
Vec2 leastInSquare(const Vec2& local, const Vec2& gradient, const Eigen::Matrix2d& metric) {
    Vec2 best = local - metric.inverse() * gradient;
    if (best.minCoeff() >= 0 && best.maxCoeff() <= 1) {
        return best;
    }
    best = local;
    double least = 0;
    for (const int held : {0, 1}) {
        const int free = 1 - held;
        for (const double side : {0.0, 1.0}) {
            const double slope = gradient[free] + metric(free, held) * (side - local[held]);
            Vec2 onSide = Vec2::Constant(side);
            onSide[free] = std::clamp(local[free] - slope / metric(free, free), 0.0, 1.0);
            const Vec2 move = onSide - local;
            if (const double value = move.dot(gradient + metric * move / 2); value < least) {
                least = value;
                best = onSide;
            }
        }
    }
    return best;
}

} // namespace

Vec2 footOnCell(const NurbsSurface& surface, const Cell& cell, Vec2 local, const Vec3& point) {
    constexpr int maxSteps = 40;
    constexpr double probe = 1e-6;
    constexpr double finest = 1e-11;
    // Of the distance, which a move this short along the surface changes only in its twelfth digit.
    constexpr double harmless = 1e-6;
    // Of the longer derivative: the shorter is only the rounding of its difference.
    constexpr double collapsed = 1e-8;
    // In steps of Gauss and Newton.
    constexpr double longestStride = 4;
    constexpr double nearEnough = 0.05;
    const auto missAt = [&](const Vec2& at) -> Vec3 {
        return surface.evaluate(cell.at(at)).position - point;
    };
    Vec3 miss = missAt(local);
    int endsTried = 0;
    for (int step = 0; step < maxSteps; ++step) {
        Eigen::Matrix<double, 3, 2> jacobian;
        for (int d = 0; d < 2; ++d) {
            const double toward = local[d] < 0.5 ? probe : -probe;
            jacobian.col(d) = (missAt(local + toward * Vec2::Unit(d)) - miss) / toward;
        }
        Eigen::Matrix2d metric = jacobian.transpose() * jacobian;
        metric.diagonal().array() += 1e-14 * metric.trace();
        const double settled = std::max(finest, harmless * std::min(1.0, miss.norm() / jacobian.norm()));
        const Vec2 start = local;
        const Vec2 gradient = jacobian.transpose() * miss;
        const double before = miss.squaredNorm();
        const auto tryMove = [&](const Vec2& move) {
            const Vec2 next = (start + move).cwiseMax(0).cwiseMin(1);
            const Vec3 nextMiss = missAt(next);
            if (nextMiss.squaredNorm() < miss.squaredNorm()) {
                local = next;
                miss = nextMiss;
            }
            return nextMiss.squaredNorm();
        };
        bool moved = false;
        for (Vec2 move = leastInSquare(start, gradient, metric) - start; !moved && move.norm() > settled;
             move /= 3) {
            // Far from a curved surface each step overshoots or falls short alike, which a parabola along it
            // shows.
            const double slope = 2 * gradient.dot(move);
            const double bend = tryMove(move) - before - slope;
            if (const double best = bend > 0 ? std::min(-slope / (2 * bend), longestStride) : longestStride;
                std::abs(best - 1) > nearEnough) {
                tryMove(best * move);
            }
            moved = local != start;
        }
        if (moved) {
            continue;
        }
        // Where a side of the cell is one point, the way down may start from either of its ends.
        int shorter = 0;
        if (jacobian.colwise().norm().minCoeff(&shorter) > collapsed * jacobian.norm() || endsTried == 2) {
            break;
        }
        local[shorter] = endsTried++;
        miss = missAt(local);
    }
    return local;
}

} // namespace selvage
