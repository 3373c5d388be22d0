#pragma once

#include "core/kernel/kernels.h"
#include "core/kernel/rigid_motion.h"

namespace selvage {

// The layers of known fields, summed over Gauss points in as few operations as they allow. Most faces carry
// no load, so the two layers are apart.

template <int Width, class Real>
LaneVector<Width, Real> cross(const LaneVector<Width, Real>& a, const LaneVector<Width, Real>& b) {
    return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

/// A Gauss point y as targets x see it. Its area vector is `weight` times `normal`.
template <int Width, class Real>
struct LayerPoint {
    using Number = Lanes<Width, Real>;
    using Vector = LaneVector<Width, Real>;

    LayerPoint(const Vector& fromTarget, const Vector& normalAtY, const Number& weight)
        : offset(fromTarget), normal(normalAtY) {
        // Rounding can put a weightless point right on x.
        constexpr float leastSquare = 1e-22F;
        const Number inverse =
            (leastSquare + offset[0] * offset[0] + offset[1] * offset[1] + offset[2] * offset[2])
                .inverseRoot();
        inverseSquare = inverse * inverse;
        overDistance = weight * inverse;
        overCube = overDistance * inverseSquare;
        solidAngle = overCube * dot(offset, normal);
    }

    Vector offset;
    Vector normal;
    Number inverseSquare;
    /// The weight over r, and over its cube.
    Number overDistance;
    Number overCube;
    Number solidAngle;
};

template <class Kernel>
struct LayerSums;

template <class Real>
struct LayerSums<LaplaceIn<Real>> {
    /// How many sums addUnitMotions() takes.
    static constexpr int motionSums = 1;
    LaplaceIn<Real> kernel;

    /// Takes off T u. The sums lack the kernel's factor.
    template <int Width>
    void addDoubleLayer(Lanes<Width, Real>* sums, const LayerPoint<Width, Real>& y,
                        const LaneVector<Width, Real>& u) const {
        sums[0] += y.solidAngle * u[0];
    }
    /// Adds U t.
    template <int Width>
    void addSingleLayer(Lanes<Width, Real>* sums, const LayerPoint<Width, Real>& y,
                        const LaneVector<Width, Real>& t) const {
        sums[0] += y.overDistance * t[0];
    }
    template <int Width>
    void addUnitMotions(Lanes<Width, Real>* sums, const LayerPoint<Width, Real>& y) const {
        sums[0] += y.solidAngle;
    }
    /// From those sums, the double layer of a unit potential.
    [[nodiscard]] Eigen::RowVector<double, 1>
    ofUnitMotions(const Eigen::RowVector<double, motionSums>& sums) const {
        return -sums;
    }
};

template <class Real>
struct LayerSums<KelvinIn<Real>> {
    static constexpr int motionSums = 21;
    KelvinIn<Real> kernel;

    template <int Width>
    void addDoubleLayer(Lanes<Width, Real>* sums, const LayerPoint<Width, Real>& y,
                        const LaneVector<Width, Real>& u) const {
        const Lanes<Width, Real> shear = kernel.compressibility * y.overCube;
        const Lanes<Width, Real> outward = dot(y.offset, u);
        const Lanes<Width, Real> alongOffset =
            Real{3} * outward * (y.solidAngle * y.inverseSquare) - shear * dot(y.normal, u);
        const Lanes<Width, Real> alongField = kernel.compressibility * y.solidAngle;
        const Lanes<Width, Real> alongNormal = shear * outward;
#pragma GCC unroll 3
        for (int i = 0; i < 3; ++i) {
            sums[i] = sums[i] + alongOffset * y.offset[i] + alongField * u[i] + alongNormal * y.normal[i];
        }
    }

    template <int Width>
    void addSingleLayer(Lanes<Width, Real>* sums, const LayerPoint<Width, Real>& y,
                        const LaneVector<Width, Real>& t) const {
        const Lanes<Width, Real> alongOffset = Real{0.5} * y.overCube * dot(y.offset, t);
        const Lanes<Width, Real> alongField = (Real{1.5} - 2 * kernel.poisson) * y.overDistance;
#pragma GCC unroll 3
        for (int i = 0; i < 3; ++i) {
            sums[i] = sums[i] + alongOffset * y.offset[i] + alongField * t[i];
        }
    }

    /// A rotation about the target moves no point towards it, which leaves only the kernel's shear.
    template <int Width>
    void addUnitMotions(Lanes<Width, Real>* sums, const LayerPoint<Width, Real>& y) const {
        const LaneVector<Width, Real> twist = cross(y.offset, y.normal);
#pragma GCC unroll 3
        for (int i = 0; i < 3; ++i) {
            const Lanes<Width, Real> radial = y.solidAngle * y.inverseSquare * y.offset[i];
            const Lanes<Width, Real> turning = y.overCube * twist[i];
            sums[i] += radial * y.offset[i];
            sums[3 + i] += radial * y.offset[(i + 1) % 3];
            sums[6 + i] += turning;
            sums[9 + i] += y.solidAngle * y.offset[i];
#pragma GCC unroll 3
            for (int j = 0; j < 3; ++j) {
                sums[12 + 3 * i + j] += turning * y.offset[j];
            }
        }
    }

    /// From those sums, the double layers of the unit translations, and then of the unit rotations about the
    /// target.
    [[nodiscard]] Eigen::RowVector<double, 18>
    ofUnitMotions(const Eigen::RowVector<double, motionSums>& sums) const {
        Mat3 radial;
        radial << sums[0], sums[3], sums[5], sums[3], sums[1], sums[4], sums[5], sums[4], sums[2];
        const double shear = kernel.compressibility;
        Eigen::Matrix<double, 3, 6> layers;
        layers << -3 * radial -
                      shear * (radial.trace() * Mat3::Identity() - rotationsAt(sums.template segment<3>(6))),
            shear * (Mat3::Map(&sums[12]) - rotationsAt(sums.template segment<3>(9)));
        return layers.reshaped();
    }
};

} // namespace selvage
