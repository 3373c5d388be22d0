#pragma once

#include "core/kernel/kernels.h"
#include "core/quadrature/element_density.h"

#include <algorithm>
#include <limits>
#include <span>
#include <vector>

namespace selvage {

/// The rigid motion that is taken off the primary field, for one target.
struct TargetMotion {
    /// At the target.
    Vec3 value = Vec3::Zero();
    Vec3 rotation = Vec3::Zero();
};

/// A kernel whose values are followed by their derivatives. It is for points off the boundary.
template <class Kernel>
struct WithDerivatives {
    static constexpr int components = Kernel::components;
    Kernel kernel;

    template <int Width>
    [[nodiscard]] auto value(const Separation<Width>& r, const LaneVector<Width>& u,
                             const LaneVector<Width>& t) const {
        std::array<Lanes<Width>, components + Kernel::derivatives> both;
        std::ranges::copy(kernel.derivative(r, u, t),
                          std::ranges::copy(kernel.value(r, u, t), both.begin()).out);
        return both;
    }
};

/// The numbers that a kernel gives for one target.
template <class Kernel>
inline constexpr int outputsOf = Kernel::components;
template <class Kernel>
inline constexpr int outputsOf<WithDerivatives<Kernel>> = Kernel::components + Kernel::derivatives;

/// The translations and rotations of a displacement, or the level of a potential.
template <class Kernel>
inline constexpr int motionsOf = Kernel::components == 3 ? 6 : 1;

/// Whether it is one of those of the equations.
template <class Kernel>
concept HasLayers = requires { LayerSums<Kernel>::motionSums; };

/// What an ElementSweep integrates for known fields: U t - T (u - the target's rigid motion).
///
/// If `MotionSums` is not zero, all targets have one rigid motion, and a row of sums goes on with so many of
/// LayerSums::addUnitMotions(). Those are for interpolation, which amplifies rounding, so the motion is taken
/// off each element in double precision.
template <int Width, class Real, class Kernel, int MotionSums = 0>
class DensityIntegrand {
public:
    using Number = Lanes<Width, Real>;
    using Vector = LaneVector<Width, Real>;

    /// The motions must outlive it.
    DensityIntegrand(Kernel kernel, std::span<const TargetMotion> motions, const Vec3& firstTarget)
        : kernel_(kernel), motions_(motions), firstTarget_(firstTarget), level_(motions.front().value),
          sums_(Eigen::MatrixXd::Zero((std::ssize(motions) + Width - 1) / Width * Width, outputs)),
          far_(sums_.rows() / Width, zeros()), groups_(far_.size()) {
        for (int k = 0; k < sums_.rows(); ++k) {
            const TargetMotion& motion = motions[k < std::ssize(motions) ? k : 0];
            for (int c = 0; c < 3; ++c) {
                groups_[k / Width].value[c].values[k % Width] =
                    static_cast<Real>(motion.value[c] - level_[c]);
                groups_[k / Width].rotation[c].values[k % Width] = static_cast<Real>(motion.rotation[c]);
            }
        }
    }

    [[nodiscard]] const std::vector<RuleTable<Real>>& keptTables() const { return density_->tables; }
    void tabulate(RuleTable<Real>& table, int rule) const { density_->tabulate(table, *element_, rule); }

    void setDensity(const ElementDensity<Real>& density, const Element& element) {
        density_ = &density;
        element_ = &element;
        const Vec3 turned =
            sharesMotion ? motions_.front().rotation.cross(element.origin - firstTarget_) : Vec3::Zero();
        step_ = (density.levels.col(0) - level_ - turned).template cast<Real>();
    }

    /// Moves the sums on from the lanes' precision, before they grow long. It has some spare rows.
    const Eigen::MatrixXd& collect() {
        for (int g = 0; g < std::ssize(far_); ++g) {
            for (int k = 0; k < outputs; ++k) {
                for (int lane = 0; lane < Width; ++lane) {
                    sums_(g * Width + lane, k) += factor() * far_[g][k].values[lane];
                }
            }
            far_[g] = zeros();
        }
        return sums_;
    }

    void addFar(const RuleTable<Real>& points, int first, const Vector& targets, const Number& mask) {
        const Motions& group = groups_[first / Width];
        Motions motions{{step_[0], step_[1], step_[2]}, group.rotation};
        for (int c = 0; c < 3 && !sharesMotion; ++c) {
            motions.value[c] = motions.value[c] - group.value[c];
        }
        const auto forEachPoint = [&](const auto& add) {
            for (int q = 0; q < points.cols(); ++q) {
                const Real* const point = points.col(q).data();
                add(Vector{point[0] - targets[0], point[1] - targets[1], point[2] - targets[2]},
                    Vector{point[normalRow], point[normalRow + 1], point[normalRow + 2]},
                    point[weightRow] * mask, point);
            }
        };
        Sums sums = zeros();
        forEachPoint(
            [&](const Vector& offset, const Vector& normal, const Number& weight, const Real* point) {
                const Vector arm = sharesMotion ? Vector{point[0], point[1], point[2]} : offset;
                add(sums, offset, normal, weight, point + ownRow, motions, arm);
            });
        if constexpr (HasLayers<Kernel>) {
            if (density_->loaded) {
                forEachPoint(
                    [&](const Vector& offset, const Vector& normal, const Number& weight, const Real* point) {
                        const Real* const fields = point + ownRow;
                        layers().addSingleLayer(sums.data(), LayerPoint(offset, normal, weight),
                                                Vector{fields[3], fields[4], fields[5]});
                    });
            }
        }
#pragma GCC unroll 24
        for (int k = 0; k < outputs; ++k) {
            far_[first / Width][k] += sums[k];
        }
    }

    void beginPieces(const std::array<int, Width>& owners, const Vector& /*targets*/) {
        for (int lane = 0; lane < Width; ++lane) {
            const TargetMotion& motion = motions_[owners[lane]];
            for (int c = 0; c < 3; ++c) {
                nearMotions_.value[c].values[lane] =
                    static_cast<Real>(density_->levels(c, 0) - motion.value[c]);
                nearMotions_.rotation[c].values[lane] = static_cast<Real>(motion.rotation[c]);
            }
        }
        near_ = zeros();
    }

    void beginLine(const Number& s) {
        lines_.set(density_->fields, s);
        if (HasLayers<Kernel> && density_->loaded) {
            dualLines_.set(density_->fields, s, nullptr, 3);
        }
    }

    void addPoint(const Vector& offset, const Vector& area, const Number& r) {
        if constexpr (HasLayers<Kernel>) {
            add(near_, offset, area, Real{1}, lines_.at(r), nearMotions_, offset);
            if (density_->loaded) {
                layers().addSingleLayer(near_.data(), LayerPoint(offset, area, Facet(area).size),
                                        dualLines_.at(r));
            }
        } else {
            const Facet facet(area);
            add(near_, offset, facet.normal, facet.size, lines_.at(r), nearMotions_, offset);
        }
    }

    void endLine() {}

    void endPieces(const std::array<int, Width>& owners, const Vector& /*targets*/, int lanes) {
        for (int lane = 0; lane < lanes; ++lane) {
            for (int k = 0; k < outputs; ++k) {
                sums_(owners[lane], k) += factor() * near_[k].values[lane];
            }
        }
    }

private:
    static constexpr int outputs = outputsOf<Kernel> + MotionSums;
    static constexpr bool sharesMotion = MotionSums > 0;
    /// Derivatives would amplify what the spline lacks of a rotation, so the rotation that they take off is
    /// the spline's.
    static constexpr bool splined = std::is_same_v<Kernel, WithDerivatives<Kelvin>>;
    using Sums = std::array<Number, outputs>;

    struct Motions {
        Vector value;
        Vector rotation;
    };

    static Sums zeros() {
        Sums sums;
        sums.fill(Real{0});
        return sums;
    }

    [[nodiscard]] auto layers() const { return LayerSums<Kernel>{kernel_}; }

    /// What the lanes' sums lack.
    [[nodiscard]] double factor() const {
        if constexpr (HasLayers<Kernel>) {
            return kernel_.factor;
        }
        return 1;
    }

    /// `motions.value` is what turns the fields' first three into the difference from the target's motion
    /// where `arm` starts. A kernel that has layers is left to add its single one.
    template <class Fields>
    void add(Sums& sums, const Vector& offset, const Vector& normal, const Number& weight,
             const Fields& fields, const Motions& motions, Vector arm) const {
        Vector primary{fields[0] + motions.value[0], fields[1] + motions.value[1],
                       fields[2] + motions.value[2]};
        if constexpr (Kernel::components == 3) {
            if constexpr (splined) {
                arm = {arm[0] - fields[6], arm[1] - fields[7], arm[2] - fields[8]};
            }
#pragma GCC unroll 3
            for (int c = 0; c < 3; ++c) {
                primary[c] = primary[c] - motions.rotation[(c + 1) % 3] * arm[(c + 2) % 3] +
                             motions.rotation[(c + 2) % 3] * arm[(c + 1) % 3];
            }
        }
        if constexpr (HasLayers<Kernel>) {
            const LayerPoint point(offset, normal, weight);
            layers().addDoubleLayer(sums.data(), point, primary);
            if constexpr (MotionSums > 0) {
                layers().addUnitMotions(sums.data() + Kernel::components, point);
            }
        } else {
            Separation<Width, Real> r(offset, normal);
            // A masked target may lie on the point, where the kernel would overflow.
            r.inverse = r.inverse * lesser(weight * std::numeric_limits<Real>::max(), Number(1));
            const auto value = kernel_.value(r, primary, Vector{fields[3], fields[4], fields[5]});
#pragma GCC unroll 9
            for (int k = 0; k < outputs; ++k) {
                sums[k] += weight * value[k];
            }
        }
    }

    Kernel kernel_;
    std::span<const TargetMotion> motions_;
    Vec3 firstTarget_;
    /// The groups' values are counted from this, and the element's level is `step_` above it.
    Vec3 level_;
    Eigen::Vector3<Real> step_ = Eigen::Vector3<Real>::Zero();
    const ElementDensity<Real>* density_ = nullptr;
    const Element* element_ = nullptr;
    Eigen::MatrixXd sums_;
    std::vector<Sums> far_;
    std::vector<Motions> groups_;
    Sums near_ = zeros();
    Motions nearMotions_;
    PatchLines<Width, Real, HasLayers<Kernel> ? 3 : splined ? 9 : 6> lines_;
    PatchLines<Width, Real, 3> dualLines_;
};

} // namespace selvage
