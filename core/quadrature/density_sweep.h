#pragma once

#include "core/kernel/rigid_motion.h"
#include "core/platform/blas.h"
#include "core/platform/parallel.h"
#include "core/quadrature/chunks.h"
#include "core/quadrature/density_integrand.h"
#include "core/quadrature/element_sweep.h"
#include "core/quadrature/shared_integrand.h"
#include "core/quadrature/skeleton_levels.h"

#include <algorithm>
#include <iterator>

namespace selvage {

/// Integrates known fields over the boundary, at targets that each take off a rigid motion. Loads, residuals
/// and values in the domain are all of this kind.
template <class Real>
class DensitySweep {
public:
    /// There is a density for each element, and target by target a motion for each of its solutions. All must
    /// outlive it.
    DensitySweep(const BoundaryElements& boundary, std::span<const ElementDensity<Real>> densities,
                 std::span<const ElementPoint> targets, std::span<const TargetMotion> motions,
                 const Progress& progress)
        : boundary_(boundary), densities_(densities), targets_(targets), motions_(motions),
          progress_(progress), rules_(boundary.tolerance.efolds),
          count_(static_cast<int>(densities.front().levels.cols())) {}

    /// A row for each target, which is zero unless it is in a chunk, with the sums solution by solution.
    /// `kernelOf` gives that of a Medium.
    template <class KernelOf>
    [[nodiscard]] Eigen::MatrixXd run(const std::vector<SampleChunk>& chunks, const KernelOf& kernelOf,
                                      std::string_view stage) const {
        using Kernel = std::invoke_result_t<KernelOf, Medium>;
        Eigen::MatrixXd sums = Eigen::MatrixXd::Zero(std::ssize(targets_), count_ * outputsOf<Kernel>);
        const SerialBlas serial;
        parallelFor(std::ssize(chunks), progress_, stage, [&](int k) {
            const int face = chunks[k].spans.front().face;
            std::vector<int> inRegion;
            for (int f = 0; f < std::ssize(boundary_.firstElement); ++f) {
                for (int e = boundary_.firstElement[f].front();
                     e < boundary_.firstElement[f].back() &&
                     boundary_.regions.of(f) == boundary_.regions.of(face);
                     ++e) {
                    inRegion.push_back(e);
                }
            }
            addChunk(sums, kernelOf(boundary_.mediumOf(face)), chunks[k], inRegion);
        });
        return sums;
    }

private:
    /// Adds the integrals over some elements to the rows of a chunk's samples.
    template <class Kernel>
    void addChunk(Eigen::MatrixXd& sums, const Kernel& kernel, const SampleChunk& chunk,
                  const std::vector<int>& chosen) const {
        constexpr int outputs = outputsOf<Kernel>;
        progress_.throwIfCancelled();
        std::vector<ElementPoint> targets;
        std::vector<TargetMotion> motions;
        for (const int q : chunk.samples) {
            targets.push_back(targets_[q]);
            std::ranges::copy(motions_.subspan(q * count_, count_), std::back_inserter(motions));
        }
        const bool still = std::ranges::all_of(
            motions, [](const TargetMotion& m) { return m.value.isZero(0) && m.rotation.isZero(0); });
        std::vector<int> acting;
        std::ranges::copy_if(chosen, std::back_inserter(acting),
                             [&](int e) { return !(still && densities_[e].vanishes); });
        if (acting.empty()) {
            return;
        }
        const SkeletonLevels skeletons(targets, !chunk.parts.empty(), boundary_.tolerance, std::ssize(acting),
                                       still || HasLayers<Kernel> ? 1 : (1 + motionsOf<Kernel>) / 2.0);
        std::vector<std::vector<int>> served(skeletons.levels().size());
        for (const int e : acting) {
            served[skeletons.levelOf(boundary_.elements[e])].push_back(e);
        }
        for (const SampleChunk& part : chunk.parts) {
            addChunk(sums, kernel, part, served[0]);
        }
        Eigen::MatrixXd own = chunk.parts.empty()
                                  ? integrated(kernel, targets, motions, served[0])
                                  : Eigen::MatrixXd::Zero(std::ssize(targets), count_ * outputs);

        // What is interpolated must be smooth, so it takes off one motion for all. These make up the rest.
        Eigen::MatrixXd excesses(std::ssize(targets), 6 * count_);
        for (int q = 0; q < excesses.rows(); ++q) {
            for (int k = 0; k < count_; ++k) {
                const TargetMotion& motion = motions[q * count_ + k];
                excesses.block<1, 6>(q, 6 * k)
                    << (motion.value + motion.rotation.cross(skeletons.center() - targets[q].position))
                           .transpose(),
                    motion.rotation.transpose();
            }
        }
        const Eigen::RowVectorXd middle = excesses.row(excesses.rows() / 2);
        std::vector<TargetMotion> common(count_);
        for (int k = 0; k < count_; ++k) {
            common[k] = {middle.segment<3>(6 * k), middle.segment<3>(6 * k + 3)};
        }
        excesses.rowwise() -= middle;
        const Eigen::VectorXd sizes =
            excesses.cwiseAbs().colwise().maxCoeff().head(still ? 0 : motionsOf<Kernel>);
        for (std::size_t level = 1; level < served.size(); ++level) {
            if (!served[level].empty()) {
                const Eigen::MatrixXd values =
                    skeletons.interpolated(distantSums(kernel, skeletons.levels()[level].targets,
                                                       skeletons.center(), common, sizes, served[level]));
                own += values.leftCols(own.cols());
                for (int k = 0; k < count_; ++k) {
                    for (int m = 0; m < sizes.size(); ++m) {
                        own.middleCols<outputs>(outputs * k) +=
                            excesses.col(6 * k + m).asDiagonal() *
                            values.middleCols<outputs>(outputs * (count_ + m));
                    }
                }
            }
        }
        sums(chunk.samples, Eigen::all) += own;
    }

    /// The integrals less a motion of each solution, which is given at `center`, and then what each unit of
    /// another adds to them. The first solution's others come up to `sizes`.
    template <class Kernel>
    [[nodiscard]] Eigen::MatrixXd distantSums(const Kernel& kernel, std::span<const ElementPoint> targets,
                                              const Vec3& center, const std::vector<TargetMotion>& common,
                                              const Eigen::VectorXd& sizes,
                                              const std::vector<int>& chosen) const {
        constexpr int outputs = outputsOf<Kernel>;
        const auto atTargets = [&](const std::vector<TargetMotion>& given) {
            std::vector<TargetMotion> motions;
            for (const ElementPoint& target : targets) {
                for (const TargetMotion& motion : given) {
                    motions.push_back(
                        {motion.value + motion.rotation.cross(target.position - center), motion.rotation});
                }
            }
            return motions;
        };
        Eigen::MatrixXd sums = Eigen::MatrixXd::Zero(std::ssize(targets), outputs * (1 + sizes.size()));
        if constexpr (HasLayers<Kernel>) {
            if (count_ > 1) {
                return turnedAbout<Kernel>(center, targets,
                                           shared(kernel, targets, atTargets(common), chosen));
            }
            if (sizes.size() > 0) {
                return turnedAbout<Kernel>(center, targets,
                                           withUnitMotions(kernel, targets, atTargets(common), chosen));
            }
        }
        sums.leftCols<outputs>() = integrated(kernel, targets, atTargets(common), chosen);
        for (int m = 0; m < sizes.size(); ++m) {
            if (sizes[m] > 0) {
                TargetMotion moved = common[0];
                (m < 3 ? moved.value : moved.rotation)[m % 3] += sizes[m];
                sums.middleCols<outputs>(outputs * (1 + m)) =
                    (integrated(kernel, targets, atTargets({moved}), chosen) - sums.leftCols<outputs>()) /
                    sizes[m];
            }
        }
        return sums;
    }

    /// What shared() gives, for one solution.
    template <class Kernel>
    [[nodiscard]] Eigen::MatrixXd withUnitMotions(const Kernel& kernel, std::span<const ElementPoint> targets,
                                                  std::span<const TargetMotion> motions,
                                                  const std::vector<int>& chosen) const {
        constexpr int size = Kernel::components;
        constexpr int motionSums = LayerSums<Kernel>::motionSums;
        Eigen::MatrixXd sums;
        vectorizedIn<Real>([&]<int Width>() {
            DensityIntegrand<Width, Real, Kernel, motionSums> integrand(kernel, motions,
                                                                        targets.front().position);
            sums = swept<Width>(targets, integrand, chosen);
        });
        for (auto row : sums.rowwise()) {
            row.template segment<size * motionsOf<Kernel>>(size) =
                LayerSums<Kernel>{kernel}.ofUnitMotions(row.template tail<motionSums>());
        }
        return sums.leftCols(size * (1 + motionsOf<Kernel>));
    }

    /// The same sums, with the unit rotations about one point for all targets.
    template <class Kernel>
    [[nodiscard]] static Eigen::MatrixXd
    turnedAbout(const Vec3& center, std::span<const ElementPoint> targets, Eigen::MatrixXd sums) {
        for (int q = 0; q < sums.rows() && Kernel::components == 3; ++q) {
            const Eigen::Vector<double, 9> translations = sums.row(q).segment<9>(sums.cols() - 18);
            const Mat3 shifts = Mat3::Map(translations.data()) * rotationsAt(targets[q].position - center);
            sums.row(q).tail<9>() += Eigen::RowVector<double, 9>::Map(shifts.data());
        }
        return sums;
    }

    template <class Kernel>
    [[nodiscard]] Eigen::MatrixXd shared(const Kernel& kernel, std::span<const ElementPoint> targets,
                                         std::span<const TargetMotion> motions,
                                         const std::vector<int>& chosen) const {
        Eigen::MatrixXd sums;
        vectorizedIn<Real>([&]<int Width>() {
            SharedIntegrand<Width, Real, Kernel> integrand(kernel, motions, count_);
            sums = swept<Width>(targets, integrand, chosen);
        });
        return sums;
    }

    template <class Kernel>
    [[nodiscard]] Eigen::MatrixXd integrated(const Kernel& kernel, std::span<const ElementPoint> targets,
                                             std::span<const TargetMotion> motions,
                                             const std::vector<int>& chosen) const {
        if constexpr (HasLayers<Kernel>) {
            if (count_ > 1) {
                return shared(kernel, targets, motions, chosen).leftCols(count_ * outputsOf<Kernel>);
            }
        }
        Eigen::MatrixXd sums;
        vectorizedIn<Real>([&]<int Width>() {
            DensityIntegrand<Width, Real, Kernel> integrand(kernel, motions, targets.front().position);
            sums = swept<Width>(targets, integrand, chosen);
        });
        return sums;
    }

    template <int Width, class Integrand>
    [[nodiscard]] Eigen::MatrixXd swept(std::span<const ElementPoint> targets, Integrand& integrand,
                                        const std::vector<int>& chosen) const {
        constexpr int elementsPerCollect = 64;
        ElementSweep<Width, Real> sweep(boundary_, rules_, targets);
        for (std::size_t k = 0; k < chosen.size(); ++k) {
            integrand.setDensity(densities_[chosen[k]], boundary_.elements[chosen[k]]);
            sweep.integrate(chosen[k], integrand);
            if ((k + 1) % elementsPerCollect == 0) {
                integrand.collect();
            }
        }
        return integrand.collect().topRows(std::ssize(targets));
    }

    const BoundaryElements& boundary_;
    std::span<const ElementDensity<Real>> densities_;
    std::span<const ElementPoint> targets_;
    std::span<const TargetMotion> motions_;
    const Progress& progress_;
    GradedRules<Real> rules_;
    /// Of the solutions. Only the layers of the equations take more than one.
    int count_;
};

} // namespace selvage
