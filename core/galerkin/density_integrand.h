#pragma once

#include "core/bem/kernels.h"
#include "core/galerkin/tile.h"
#include "core/galerkin/tile_lines.h"
#include "core/spline/coordinates.h"

#include <vector>

namespace selvage {

/// The fields on one tile, in the kernels' measure.
template <class Real>
struct TileDensity {
    /// The numbers of a rung's point. The fields are weighted.
    static constexpr int normal = 3;
    static constexpr int primary = 6;
    static constexpr int dual = 9;
    static constexpr int weight = 12;

    /// The primary field at one point. The rest holds the difference from it, so that a large translation
    /// costs no precision.
    Vec3 level = Vec3::Zero();
    PolynomialPatch<Real> fields;
    std::vector<Eigen::Matrix<Real, weight + 1, Eigen::Dynamic>> rungs;
    bool vanishes = true;
};

/// The rigid motion that is taken off the primary field, for one target.
struct TargetMotion {
    /// At the target.
    Vec3 value = Vec3::Zero();
    Vec3 rotation = Vec3::Zero();
};

/// What a TileSweep integrates for known fields: U t - T (u - the target's rigid motion).
template <int Width, class Real, class Kernel>
class DensityIntegrand {
public:
    using Number = Lanes<Width, Real>;
    using Vector = LaneVector<Width, Real>;

    DensityIntegrand(Kernel kernel, std::vector<TargetMotion> motions)
        : kernel_(kernel), motions_(std::move(motions)), level_(motions_.front().value),
          groups_((motions_.size() + Width - 1) / Width),
          sums_(Eigen::MatrixX3d::Zero(groups_.size() * Width, 3)) {
        for (int k = 0; k < sums_.rows(); ++k) {
            const TargetMotion& motion = motions_[k < std::ssize(motions_) ? k : 0];
            for (int c = 0; c < 3; ++c) {
                groups_[k / Width].value[c].values[k % Width] =
                    static_cast<Real>(motion.value[c] - level_[c]);
                groups_[k / Width].rotation[c].values[k % Width] = static_cast<Real>(motion.rotation[c]);
            }
        }
    }

    void setDensity(const TileDensity<Real>& density, const Tile& /*tile*/) { density_ = &density; }

    /// A row for each target, and some spare ones. Also moves the far sums on, before they grow long.
    const Eigen::MatrixX3d& collect() {
        for (int g = 0; g < std::ssize(groups_); ++g) {
            for (int c = 0; c < Kernel::components; ++c) {
                for (int lane = 0; lane < Width; ++lane) {
                    sums_(g * Width + lane, c) += groups_[g].sum[c].values[lane];
                }
                groups_[g].sum[c] = Real{0};
            }
        }
        return sums_;
    }

    void addFar(int rung, int first, const Vector& targets, const Number& mask) {
        using Density = TileDensity<Real>;
        Group& group = groups_[first / Width];
        const Vec3 step = density_->level - level_;
        const Vector shift{static_cast<Real>(step[0]) - group.value[0],
                           static_cast<Real>(step[1]) - group.value[1],
                           static_cast<Real>(step[2]) - group.value[2]};
        const Vector rotation = group.rotation;
        const auto& points = density_->rungs[rung];
        Vector sum{Real{0}, Real{0}, Real{0}};
        for (int q = 0; q < points.cols(); ++q) {
            const Real* const point = points.col(q).data();
            const auto vectorAt = [&](int at) { return Vector{point[at], point[at + 1], point[at + 2]}; };
            add(sum, {point[0] - targets[0], point[1] - targets[1], point[2] - targets[2]},
                vectorAt(Density::normal), vectorAt(Density::primary), vectorAt(Density::dual), shift,
                rotation, point[Density::weight], mask);
        }
        for (int c = 0; c < Kernel::components; ++c) {
            group.sum[c] += sum[c];
        }
    }

    void beginPieces(const std::array<int, Width>& owners, const Vector& /*targets*/) {
        for (int lane = 0; lane < Width; ++lane) {
            const TargetMotion& motion = motions_[owners[lane]];
            for (int c = 0; c < 3; ++c) {
                near_.value[c].values[lane] = static_cast<Real>(density_->level[c] - motion.value[c]);
                near_.rotation[c].values[lane] = static_cast<Real>(motion.rotation[c]);
            }
        }
        near_.sum.fill(Real{0});
    }
    void beginLine(const Number& s) { lines_.set(density_->fields, s); }
    void addPoint(const Vector& offset, const Vector& normal, const Number& r, const Number& weight) {
        const auto f = lines_.at(r);
        add(near_.sum, offset, normal, {f[0], f[1], f[2]}, {f[3], f[4], f[5]}, near_.value, near_.rotation,
            weight, Real{1});
    }
    void endLine() {}
    void endPieces(const std::array<int, Width>& owners, const Vector& /*targets*/, int lanes) {
        for (int lane = 0; lane < lanes; ++lane) {
            for (int c = 0; c < Kernel::components; ++c) {
                sums_(owners[lane], c) += near_.sum[c].values[lane];
            }
        }
    }

private:
    struct Group {
        Vector value;
        Vector rotation;
        Vector sum{Real{0}, Real{0}, Real{0}};
    };

    void add(Vector& sum, const Vector& offset, const Vector& normal, const Vector& primary,
             const Vector& dual, const Vector& shift, const Vector& rotation, const Number& weight,
             const Number& mask) const {
        const Vector turned =
            Kernel::components == 3 ? cross(rotation, offset) : Vector{Real{0}, Real{0}, Real{0}};
        Separation<Width, Real> r(offset, normal);
        r.inverse = r.inverse * mask;
        const auto value =
            kernel_.value(r,
                          Vector{primary[0] + shift[0] - turned[0], primary[1] + shift[1] - turned[1],
                                 primary[2] + shift[2] - turned[2]},
                          dual);
#pragma GCC unroll 3
        for (int c = 0; c < Kernel::components; ++c) {
            sum[c] += weight * value[c];
        }
    }

    Kernel kernel_;
    std::vector<TargetMotion> motions_;
    /// The groups' values are counted from this.
    Vec3 level_;
    std::vector<Group> groups_;
    Eigen::MatrixX3d sums_;
    const TileDensity<Real>* density_ = nullptr;
    Group near_;
    PatchLines<Width, Real, 6> lines_;
};

/// The same for distant tiles, less one rigid motion for all targets. It also integrates the double layer of
/// the unit rigid motions, by which each sample's own motion is taken off after interpolation.
template <int Width, class Real, class Kernel>
class DistantIntegrand {
public:
    using Number = Lanes<Width, Real>;
    using Vector = LaneVector<Width, Real>;
    static constexpr int size = Kernel::components;
    static constexpr int motions = size == 3 ? 6 : 1;

    /// Rotations are about `center`, where `common` is given too.
    DistantIntegrand(Kernel kernel, int targets, const Vec3& center, const TargetMotion& common)
        : kernel_(kernel), center_(center), common_(common),
          sums_(Eigen::MatrixXd::Zero((targets + Width - 1) / Width * Width, outputs)),
          groups_(sums_.rows() / Width) {
        for (Sums& group : groups_) {
            group.fill(Real{0});
        }
    }

    void setDensity(const TileDensity<Real>& density, const Tile& tile) {
        density_ = &density;
        arm_ = (tile.origin - center_).cast<Real>();
        shift_ = (density.level - common_.value - common_.rotation.cross(tile.origin - center_))
                     .template cast<Real>();
    }

    /// A row for each target, and some spare ones: the integral, and then that of each unit motion.
    const Eigen::MatrixXd& collect() {
        for (int g = 0; g < std::ssize(groups_); ++g) {
            for (int k = 0; k < outputs; ++k) {
                for (int lane = 0; lane < Width; ++lane) {
                    sums_(g * Width + lane, k) += groups_[g][k].values[lane];
                }
                groups_[g][k] = Real{0};
            }
        }
        return sums_;
    }

    void addFar(int rung, int first, const Vector& targets, const Number& mask) {
        using Density = TileDensity<Real>;
        Sums sums = groups_[first / Width];
        for (const auto& point : density_->rungs[rung].colwise()) {
            const Triple at = point.template head<3>();
            const Real weight = point[Density::weight];
            Separation<Width, Real> r({at[0] - targets[0], at[1] - targets[1], at[2] - targets[2]},
                                      spread(point.template segment<3>(Density::normal)));
            r.inverse = r.inverse * mask;
            add(sums, r,
                spread(weight * (point.template segment<3>(Density::primary) + shift_ - rotation_.cross(at))),
                spread(weight * point.template segment<3>(Density::dual)), spread(weight * (at + arm_)),
                weight);
        }
        groups_[first / Width] = sums;
    }

    void beginPieces(const std::array<int, Width>& /*owners*/, const Vector& targets) {
        nearTargets_ = targets;
        near_.fill(Real{0});
    }

    void beginLine(const Number& s) { lines_.set(density_->fields, s); }

    void addPoint(const Vector& offset, const Vector& normal, const Number& r, const Number& weight) {
        const auto fields = lines_.at(r);
        const Vector at{offset[0] + nearTargets_[0], offset[1] + nearTargets_[1],
                        offset[2] + nearTargets_[2]};
        const Vector turned = cross(spread(rotation_), at);
        Vector primary;
        Vector dual;
        Vector arm;
        for (int c = 0; c < 3; ++c) {
            primary[c] = weight * (fields[c] + shift_[c] - turned[c]);
            dual[c] = weight * fields[3 + c];
            arm[c] = weight * (at[c] + arm_[c]);
        }
        add(near_, Separation<Width, Real>(offset, normal), primary, dual, arm, weight);
    }

    void endLine() {}

    void endPieces(const std::array<int, Width>& owners, const Vector& /*targets*/, int lanes) {
        for (int lane = 0; lane < lanes; ++lane) {
            for (int k = 0; k < outputs; ++k) {
                sums_(owners[lane], k) += near_[k].values[lane];
            }
        }
    }

private:
    static constexpr int outputs = size * (1 + motions);
    using Sums = std::array<Number, outputs>;
    using Triple = Eigen::Vector<Real, 3>;

    static Vector spread(const Triple& v) { return {v[0], v[1], v[2]}; }

    /// The three vectors are weighted already.
    void add(Sums& sums, const Separation<Width, Real>& r, const Vector& primary, const Vector& dual,
             const Vector& arm, const Number& weight) const {
        const auto dipole = kernel_.doubleLayer(r);
        const auto single = kernel_.singleLayer(r);
#pragma GCC unroll 9
        for (int e = 0; e < size * size; ++e) {
            const int a = e / size;
            const int b = e % size;
            sums[a] = sums[a] + single[e] * dual[b] - dipole[e] * primary[b];
            sums[size * (1 + b) + a] += weight * dipole[e];
            if constexpr (size == 3) {
                const int next = (b + 1) % 3;
                const int last = (b + 2) % 3;
                sums[3 * (4 + b) + a] = sums[3 * (4 + b) + a] + dipole[3 * a + last] * arm[next] -
                                        dipole[3 * a + next] * arm[last];
            }
        }
    }

    Kernel kernel_;
    Vec3 center_;
    TargetMotion common_;
    Eigen::MatrixXd sums_;
    std::vector<Sums> groups_;
    const TileDensity<Real>* density_ = nullptr;
    /// From the centre to the tile's origin, and the tile's level less the common motion there.
    Triple arm_ = Triple::Zero();
    Triple shift_ = Triple::Zero();
    Triple rotation_ = common_.rotation.cast<Real>();
    Vector nearTargets_{};
    Sums near_{};
    PatchLines<Width, Real, 6> lines_{};
};

} // namespace selvage
