#pragma once

#include "core/bem/block_matrix.h"
#include "core/bem/boundary.h"
#include "core/bem/constraint.h"
#include "core/bem/sweep.h"

#include <vector>

namespace selvage {

/// A face's part in the system.
struct FaceUnknowns {
    Constraint constraint;
    /// The traction or flux that a held unknown of one stands for.
    double reactionScale = 1;
    /// On a joint, the face of the other side; otherwise -1. Both count as free. The unknowns of one are the
    /// primary field of both, and those of the other are the dual field on itself, over `reactionScale`.
    int twin = -1;
    bool carriesContact = false;

    /// The faces whose unknowns give the fields on this one, which is `own`.
    [[nodiscard]] int primaryCarrier(int own) const { return carriesContact ? twin : own; }
    [[nodiscard]] int contactCarrier(int own) const { return carriesContact ? own : twin; }
    [[nodiscard]] double contactScale() const { return carriesContact ? reactionScale : -reactionScale; }
    /// The traction or flux that withColumnKernel() is to give each unit of an unknown.
    [[nodiscard]] double dualWeight() const {
        return constraint.holdsAny() ? reactionScale : -constraint.stiffestBed();
    }
};

/// Some functions as a distant point sees them.
struct FunctionMoments {
    /// Gauss points, in the unit frame.
    std::vector<Vec3> points;
    /// A row for each point. Each function has four columns: its weighted value, alone and times the normal.
    Eigen::MatrixXf moments;
};

/// The integrals of the kernels times the extended B-splines, at the collocation points. Functions are
/// numbered face by face. The boundary and the discretisation must outlive it.
class BoundaryMatrix final : public BlockMatrix {
public:
    BoundaryMatrix(const Boundary& boundary, const Discretization& discretization,
                   std::vector<FaceUnknowns> faces);

    [[nodiscard]] int components() const override { return boundary_->medium.components(); }
    [[nodiscard]] const std::vector<Vec3>& points() const override { return points_; }
    [[nodiscard]] const std::vector<Box3>& supports() const override { return supports_; }
    [[nodiscard]] float tolerance() const override {
        return boundary_->precision == Precision::Fine ? 5e-6F : BlockMatrix::tolerance();
    }
    [[nodiscard]] FloatBlock block(std::span<const int> points,
                                   std::span<const int> functions) const override;

    /// The same with the double layer on every face, whatever holds it.
    [[nodiscard]] FloatBlock doubleLayerBlock(std::span<const int> points,
                                              std::span<const int> functions) const;

    [[nodiscard]] const Boundary& boundary() const { return *boundary_; }
    [[nodiscard]] const std::vector<FaceUnknowns>& faces() const { return faces_; }
    [[nodiscard]] int faceOf(int function) const { return faceOfPoint_[function]; }
    /// With as many points as an observer at the given distance needs.
    [[nodiscard]] FunctionMoments momentsOf(std::span<const int> functions, double distance) const;

private:
    struct SpanColumns {
        int firstPanel = 0;
        int endPanel = 0;
        std::vector<int> functions;
        Eigen::MatrixXf polynomials;
    };
    [[nodiscard]] std::vector<int> spansOf(std::span<const int> functions) const;
    [[nodiscard]] FloatBlock integrate(std::span<const int> points, std::span<const int> functions,
                                       bool asFree) const;

    const Boundary* boundary_;
    std::vector<FaceUnknowns> faces_;
    std::vector<Vec3> points_;
    std::vector<int> faceOfPoint_;
    std::vector<Box3> supports_;
    std::vector<SpanColumns> spans_;
    std::vector<std::vector<int>> spansOfFunction_;
};

} // namespace selvage
