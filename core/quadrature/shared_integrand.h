#pragma once

#include "core/quadrature/density_integrand.h"
#include "core/quadrature/element_sweep.h"

namespace selvage {

/// What a DensityIntegrand gives, for several solutions that share each value of the kernel. After their sums
/// come the double layers of the unit rigid motions about each target.
///
/// A near piece is integrated once, against the powers of the element's coordinates, so a further solution
/// costs hardly anything there.
template <int Width, class Real, class Kernel>
class SharedIntegrand {
public:
    using Number = Lanes<Width, Real>;
    using Vector = LaneVector<Width, Real>;

    /// The motions are target by target, with one for each of `count` solutions, which are at least two. They
    /// must outlive it.
    SharedIntegrand(Kernel kernel, std::span<const TargetMotion> motions, int count)
        : kernel_(kernel), motions_(motions), count_(count), outputs_(size * (count + motionsOf<Kernel>)),
          sums_(Eigen::MatrixXd::Zero((std::ssize(motions) / count + Width - 1) / Width * Width, outputs_)),
          far_(sums_.size() / Width, Real{0}), groups_(sums_.rows() / Width * count), steps_(3, count),
          nearSums_(outputs_) {
        const int targets = static_cast<int>(motions.size()) / count;
        for (int q = 0; q < sums_.rows(); ++q) {
            for (int k = 0; k < count; ++k) {
                const TargetMotion& motion = motions[(q < targets ? q : 0) * count + k];
                setLane(groups_[q / Width * count + k], q % Width, motion.value - motions[k].value,
                        motion.rotation);
            }
        }
    }

    [[nodiscard]] const std::vector<RuleTable<Real>>& keptTables() const { return density_->tables; }
    void tabulate(RuleTable<Real>& table, int rule) const { density_->tabulate(table, *element_, rule); }

    void setDensity(const ElementDensity<Real>& density, const Element& element) {
        density_ = &density;
        element_ = &element;
        for (int k = 0; k < count_; ++k) {
            steps_.col(k) = (density.levels.col(k) - motions_[k].value).template cast<Real>();
        }
    }

    /// It has some spare rows.
    const Eigen::MatrixXd& collect() {
        for (int k = 0; k < std::ssize(far_); ++k) {
            for (int lane = 0; lane < Width; ++lane) {
                sums_(k / outputs_ * Width + lane, k % outputs_) += far_[k].values[lane];
            }
            far_[k] = Real{0};
        }
        return sums_;
    }

    void addFar(const RuleTable<Real>& points, int first, const Vector& targets, const Number& mask) {
        atPoints_.resize(std::max<std::size_t>(atPoints_.size(), points.cols()));
        Rigid rigid = zeros<Rigid>();
        for (int q = 0; q < points.cols(); ++q) {
            const Real* const point = points.col(q).data();
            atPoints_[q] = layersAt({point[0] - targets[0], point[1] - targets[1], point[2] - targets[2]},
                                    {point[normalRow], point[normalRow + 1], point[normalRow + 2]},
                                    point[weightRow] * mask, rigid);
        }
        Number* const sums = &far_[first / Width * outputs_];
        addFields(sums, atPoints_.data(), points.data() + ownRow, static_cast<int>(points.cols()),
                  static_cast<int>(points.rows()));
        for (int k = 0; k < count_; ++k) {
            const Motions& group = groups_[first / Width * count_ + k];
            addMotion(sums + size * k, rigid,
                      {{group.value[0] - steps_(0, k), group.value[1] - steps_(1, k),
                        group.value[2] - steps_(2, k)},
                       group.rotation});
        }
        addUnitMotions(sums, rigid);
    }

    void beginPieces(const std::array<int, Width>& /*owners*/, const Vector& /*targets*/) {
        std::fill_n(ofPowers_.begin(), terms(0) * terms(1), zeros<Layers>());
        nearRigid_ = zeros<Rigid>();
    }

    void beginLine(const Number& s) {
        s_ = s;
        linePoints_ = 0;
    }

    void addPoint(const Vector& offset, const Vector& area, const Number& r) {
        const auto [normal, weight] = Facet(area);
        onLine_[linePoints_] = layersAt(offset, normal, weight, nearRigid_);
        sites_[linePoints_++] = r;
    }

    void endLine() {
        std::array<Number, maxLinePoints> powers;
        std::fill_n(powers.begin(), linePoints_, Real{1});
        for (int j = 0; j < terms(1); ++j) {
            Layers line = zeros<Layers>();
            for (int q = 0; q < linePoints_; ++q) {
                addTimes(line, powers[q], onLine_[q]);
                powers[q] = powers[q] * sites_[q];
            }
            Number power = Real{1};
            for (int i = 0; i < terms(0); ++i, power = power * s_) {
                addTimes(ofPowers_[i * terms(1) + j], power, line);
            }
        }
    }

    void endPieces(const std::array<int, Width>& owners, const Vector& /*targets*/, int lanes) {
        std::ranges::fill(nearSums_, Real{0});
        addFields(nearSums_.data(), ofPowers_.data(), density_->fields.coefficients.data(),
                  terms(0) * terms(1), density_->fields.channels);
        for (int k = 0; k < count_; ++k) {
            Motions motions;
            for (int lane = 0; lane < Width; ++lane) {
                const TargetMotion& motion = motions_[owners[lane] * count_ + k];
                setLane(motions, lane, motion.value - density_->levels.col(k), motion.rotation);
            }
            addMotion(&nearSums_[size * k], nearRigid_, motions);
        }
        addUnitMotions(nearSums_.data(), nearRigid_);
        for (int k = 0; k < outputs_; ++k) {
            for (int lane = 0; lane < lanes; ++lane) {
                sums_(owners[lane], k) += nearSums_[k].values[lane];
            }
        }
    }

private:
    static constexpr int size = Kernel::components;
    /// The single layer is symmetric.
    static constexpr int singles = size * (size + 1) / 2;
    /// The weighted entries of U, and then those of T.
    using Layers = std::array<Number, singles + size * size>;
    /// The integral of T times each unit motion.
    using Rigid = std::array<Number, size * motionsOf<Kernel>>;

    struct Motions {
        Vector value;
        Vector rotation;
    };

    static constexpr int singleAt(int a, int b) { return a == b ? a : 2 + a + b; }

    template <class Numbers>
    static Numbers zeros() {
        Numbers numbers;
        numbers.fill(Real{0});
        return numbers;
    }

    static void setLane(Motions& motions, int lane, const Vec3& value, const Vec3& rotation) {
        for (int c = 0; c < 3; ++c) {
            motions.value[c].values[lane] = static_cast<Real>(value[c]);
            motions.rotation[c].values[lane] = static_cast<Real>(rotation[c]);
        }
    }

    static void addTimes(Layers& sum, const Number& factor, const Layers& layers) {
#pragma GCC unroll 15
        for (std::size_t e = 0; e < sum.size(); ++e) {
            sum[e] += factor * layers[e];
        }
    }

    [[nodiscard]] int terms(int direction) const { return density_->fields.terms[direction]; }

    Layers layersAt(const Vector& offset, const Vector& normal, const Number& weight, Rigid& rigid) const {
        const Separation<Width, Real> r(offset, normal);
        const auto single = kernel_.singleLayer(r);
        const auto dipole = kernel_.doubleLayer(r);
        Layers layers;
#pragma GCC unroll 9
        for (int e = 0; e < size * size; ++e) {
            layers[singleAt(e / size, e % size)] = weight * single[e];
            layers[singles + e] = weight * dipole[e];
            rigid[size * (e % size) + e / size] += layers[singles + e];
        }
        if constexpr (size == 3) {
#pragma GCC unroll 9
            for (int e = 0; e < 9; ++e) {
                const int a = e / 3;
                const int next = (e + 1) % 3;
                const int last = (e + 2) % 3;
                Number& sum = rigid[3 * (3 + e % 3) + a];
                sum = sum + layers[singles + 3 * a + last] * offset[next] -
                      layers[singles + 3 * a + next] * offset[last];
            }
        }
        return layers;
    }

    /// Adds U t - T u of some solutions from the first of `fields`, which has `stride` numbers for each of
    /// the layers.
    template <int Solutions>
    static void addSome(Number* sums, const Layers* layers, const Real* fields, int count, int stride) {
        auto own = zeros<std::array<Number, size * Solutions>>();
        for (int q = 0; q < count; ++q, fields += stride) {
#pragma GCC unroll 9
            for (int e = 0; e < size * size; ++e) {
                const int a = e % size;
                const int b = e / size;
#pragma GCC unroll 4
                for (int k = 0; k < Solutions; ++k) {
                    own[size * k + a] =
                        own[size * k + a] +
                        layers[q][singleAt(a, b)] * fields[channelsPerDensity * k + 3 + b] -
                        layers[q][singles + size * a + b] * fields[channelsPerDensity * k + b];
                }
            }
        }
#pragma GCC unroll 12
        for (int k = 0; k < size * Solutions; ++k) {
            sums[k] += own[k];
        }
    }

    /// Several at a time keep enough sums in flight to hide the latency of each.
    void addFields(Number* sums, const Layers* layers, const Real* fields, int count, int stride) const {
        int k = 0;
        for (; k + 3 <= count_ && count_ - k != 4; k += 3) {
            addSome<3>(sums + size * k, layers, fields + channelsPerDensity * k, count, stride);
        }
        for (; k < count_; k += 2) {
            addSome<2>(sums + size * k, layers, fields + channelsPerDensity * k, count, stride);
        }
    }

    static void addMotion(Number* sums, const Rigid& rigid, const Motions& motions) {
#pragma GCC unroll 18
        for (int e = 0; e < size * motionsOf<Kernel>; ++e) {
            sums[e % size] += rigid[e] * (e < 3 * size ? motions.value : motions.rotation)[e / size % 3];
        }
    }

    void addUnitMotions(Number* sums, const Rigid& rigid) const {
#pragma GCC unroll 18
        for (int e = 0; e < size * motionsOf<Kernel>; ++e) {
            sums[size * count_ + e] += rigid[e];
        }
    }

    Kernel kernel_;
    std::span<const TargetMotion> motions_;
    int count_;
    int outputs_;
    Eigen::MatrixXd sums_;
    /// Group by group. The groups' values, and the steps to the element's levels, count from the first
    /// target's.
    std::vector<Number> far_;
    std::vector<Motions> groups_;
    Eigen::Matrix3X<Real> steps_;
    const ElementDensity<Real>* density_ = nullptr;
    const Element* element_ = nullptr;
    std::vector<Layers> atPoints_;

    std::vector<Number> nearSums_;
    Rigid nearRigid_{};
    std::vector<Layers> ofPowers_{maxPatchTerms * maxPatchTerms};
    std::vector<Layers> onLine_{maxLinePoints};
    std::array<Number, maxLinePoints> sites_{};
    int linePoints_ = 0;
    Number s_{};
};

} // namespace selvage
