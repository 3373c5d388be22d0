#pragma once

#include "core/assembly/galerkin_matrix.h"
#include "core/linalg/staged_matrix.h"

#include <memory>

namespace selvage {

/// The Galerkin equations of the active functions in single precision, of which only those being worked on
/// take memory.
class StagedEquations final : public StagedMatrix {
public:
    /// The space and the progress must outlive it. The less the part amplifies errors, the more it may be
    /// compressed.
    StagedEquations(const TrialSpace& space, double amplification, const Progress& progress);

    [[nodiscard]] int components() const override { return space_->components(); }
    [[nodiscard]] const std::vector<Vec3>& points() const override { return centers_; }
    [[nodiscard]] const std::vector<Box3>& supports() const override { return supports_; }
    [[nodiscard]] float tolerance() const override;
    [[nodiscard]] float mostBlockError() const override;
    [[nodiscard]] Eigen::MatrixXd quadraticFields(std::span<const int> functions,
                                                  const Vec3& origin) const override;
    [[nodiscard]] FloatBlock block(std::span<const int> points,
                                   std::span<const int> functions) const override;
    [[nodiscard]] std::vector<Job> stage(std::span<const int> points) override;
    void release(std::span<const int> points) override;

    /// As GalerkinMatrix's, once every point has been staged.
    [[nodiscard]] const Eigen::MatrixXd& ofRigidMotions() const { return collector_.ofRigidMotions(); }

private:
    [[nodiscard]] float* freeHome();

    const TrialSpace* space_;
    /// How many times less accurate than those of a thin-walled part its blocks may be.
    double slack_;
    /// The place of each of its points among the functions that have columns.
    std::vector<int> functions_;
    std::vector<Vec3> centers_;
    std::vector<Box3> supports_;
    /// About the frame's own origin. A part that does not bend has only the linear ones.
    Eigen::MatrixXd quadratics_;
    /// Those that are not integrated yet.
    std::vector<SpanIndex> spans_;
    std::vector<Eigen::MatrixXf> slabs_;
    std::vector<float*> freeHomes_;
    StripCollector<float> collector_;
    ChunkAssembly<float> assembly_;
};

} // namespace selvage
