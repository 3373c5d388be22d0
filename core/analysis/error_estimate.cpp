#include "core/analysis/error_estimate.h"

#include "core/analysis/residual_samples.h"
#include "core/basis/sparse_forms.h"
#include "core/parallel.h"
#include "core/spline/gauss.h"

#include <algorithm>
#include <cmath>

namespace selvage {
namespace {

/// An estimate needs no more from the linear solver.
constexpr double roughSolve = 3e-2;

/// A row for each sample and a column for each component.
using SampleValues = Eigen::MatrixXd;

struct FaceResidual {
    FaceSamples samples;
    SparseMatrix atSamples;
    SparseMatrix atPoints;
    SparseMatrix gram;
    /// The solution.
    SampleValues primary;
    SampleValues dual;
    SampleValues residual;
    /// The errors that the basis cannot and can represent.
    SampleValues localError;
    SampleValues primaryError;
    SampleValues dualError;
};

class Estimator {
public:
    Estimator(const Problem& problem, const CollocationSystem& system, const Progress& progress)
        : problem_(problem), system_(system), progress_(progress), size_(system.components()),
          faces_(problem.constraints.size()) {}

    ErrorEstimate run(const Eigen::VectorXd& unknowns) {
        sampleResidual(unknowns);
        ErrorEstimate estimate;
        solveForSpreadError();
        measureSolution();
        for (int f = 0; f < faceCount(); ++f) {
            estimate.spans.push_back(localIndicators(f));
        }
        estimate.stressNoise = stressNoise_;
        addTotals(estimate);
        return estimate;
    }

private:
    [[nodiscard]] int faceCount() const { return static_cast<int>(faces_.size()); }
    [[nodiscard]] bool primaryIsUnknown(int f) const { return !problem_.constraints[f].holdsAll(); }

    [[nodiscard]] Vec3 padded(const SampleValues& values, int row) const {
        Vec3 value = Vec3::Zero();
        value.head(size_) = values.row(row);
        return value;
    }

    /// The free components of some values on a face, or the held ones.
    [[nodiscard]] SampleValues partOf(int f, SampleValues values, bool held) const {
        for (int q = 0; q < values.rows(); ++q) {
            const Vec3& normal = faces_[f].samples.normals[q];
            const Constraint& constraint = problem_.constraints[f];
            values.row(q) =
                ((held ? constraint.heldPart(normal) : constraint.freePart(normal)) * padded(values, q))
                    .head(size_);
        }
        return values;
    }

    /// The dual field that values of the unknown stand for.
    [[nodiscard]] SampleValues dualOf(int f, const SampleValues& unknown) const {
        return system_.reactionScale(f) * partOf(f, unknown, true) -
               problem_.constraints[f].convection * unknown;
    }

    void sampleResidual(const Eigen::VectorXd& unknowns) {
        parallelFor(faceCount(), [&](int f) {
            // Each collocation point counts for a little, which keeps the projection regular.
            constexpr double pointShare = 0.01;
            const FaceBasis& basis = system_.discretization().faces[f];
            FaceResidual& face = faces_[f];
            face.samples = sampleFace(problem_.model->faces[f], basis);
            face.atSamples = shapeValues(basis, face.samples.points);
            face.atPoints = shapeValues(basis, basis.points);
            Eigen::VectorXd pointWeights(basis.unknownCount());
            for (int k = 0; k < pointWeights.size(); ++k) {
                const Span& span = basis.spans[basis.points[k].span];
                pointWeights[k] = pointShare * span.area / static_cast<double>(span.shapes.indices.size());
            }
            face.gram = face.atSamples.transpose() * face.samples.weights.asDiagonal() * face.atSamples +
                        face.atPoints.transpose() * pointWeights.asDiagonal() * face.atPoints;
            face.primary = face.dual = face.atSamples * system_.facePart(unknowns, f);
            for (int q = 0; q < face.primary.rows(); ++q) {
                const BoundaryValue value = problem_.fields(
                    f, face.samples.positions[q], problem_.orientation() * face.samples.normals[q],
                    padded(face.primary, q), system_.reactionScale(f));
                face.primary.row(q) = value.primary.head(size_);
                face.dual.row(q) = value.dual.head(size_);
            }
        });
        std::vector<SpanPoint> points;
        for (int f = 0; f < faceCount(); ++f) {
            for (const CollocationPoint& point : faces_[f].samples.points) {
                points.push_back({f, point.span, point.uv});
            }
        }
        const std::vector<Vec3> residuals = system_.residuals(problem_, unknowns, points, progress_);
        auto next = residuals.begin();
        for (FaceResidual& face : faces_) {
            face.residual.resizeLike(face.primary);
            for (int q = 0; q < face.residual.rows(); ++q) {
                face.residual.row(q) = (next++)->head(size_);
            }
        }
    }

    void solveForSpreadError() {
        Eigen::VectorXd side(system_.unknownCount());

        parallelFor(faceCount(), [&](int f) {
            FaceResidual& face = faces_[f];
            const Eigen::MatrixXd projection = solveSymmetric(
                face.gram, face.atSamples.transpose() * (face.samples.weights.asDiagonal() * face.residual));
            system_.setFacePart(side, f, face.atPoints * projection);

            // On a smooth face the operator is a half, and little else, for whatever varies quickly.
            face.localError = 2 * partOf(f, face.residual - face.atSamples * projection, false);
        });
        const Eigen::VectorXd error = system_.linear().solve(side, roughSolve, progress_).x;
        for (int f = 0; f < faceCount(); ++f) {
            const SampleValues unknown = faces_[f].atSamples * system_.facePart(error, f);
            faces_[f].primaryError = partOf(f, unknown, false);
            faces_[f].dualError = dualOf(f, unknown);
        }
    }

    [[nodiscard]] double integral(int f, const SampleValues& a, const SampleValues& b) const {
        return faces_[f].samples.weights.dot(a.cwiseProduct(b).rowwise().sum());
    }

    void measureSolution() {
        // A field that varies by less than this share of its size is as good as uniform.
        constexpr double uniform = 1e-4;
        Eigen::RowVectorXd mean = Eigen::RowVectorXd::Zero(size_);
        double area = 0;
        for (int f = 0; f < faceCount(); ++f) {
            if (primaryIsUnknown(f)) {
                mean += faces_[f].samples.weights.transpose() * faces_[f].primary;
                area += faces_[f].samples.weights.sum();
            }
        }
        mean /= area > 0 ? area : 1;
        double whole = 0;
        for (int f = 0; f < faceCount(); ++f) {
            const FaceResidual& face = faces_[f];
            const SampleValues varying = face.primary.rowwise() - mean;
            fieldNorm_ += primaryIsUnknown(f) ? integral(f, varying, varying) : 0;
            whole += integral(f, face.primary, face.primary);
            // Reactions balance the loads only nearly, so an offset in the potential must not enter.
            energy_ +=
                integral(f, size_ == 1 && problem_.orientation() > 0 ? varying : face.primary, face.dual) / 2;
            for (int q = 0; q < face.primary.rows() && !problem_.bodyForce.isZero(0); ++q) {
                const Vec3& position = face.samples.positions[q];
                energy_ -= face.samples.weights[q] *
                           padded(face.primary, q)
                               .dot(problem_.particularStress(position) * face.samples.normals[q]) /
                           2;
            }
        }
        const double floor = uniform * uniform * whole + 1e-300;
        stressNoise_ =
            100 * std::sqrt(floor) / (system_.boundary().unit.length * system_.boundary().dualScale());
        fieldNorm_ = std::sqrt(fieldNorm_ + floor);
        energy_ = std::abs(energy_) + floor / system_.boundary().dualScale();
    }

    /// Here `field` is the squared residual, until addTotals() turns it into a share of the error.
    [[nodiscard]] std::vector<SpanError> localIndicators(int f) const {
        // The energy of an error e that changes sign within a length h is about this times G e^2 / h, per
        // area.
        constexpr double energyFactor = 12;
        // The steepest slope of the error of a quadratic spline is about this times its mean size over h.
        constexpr double slopeFactor = 12;
        constexpr double cutReach = 1.5;
        // The relative error that quadrature and single precision leave in the primary field.
        constexpr double fieldNoise = 1e-5;
        const FaceResidual& face = faces_[f];
        const std::vector<Span>& spans = system_.discretization().faces[f].spans;
        std::vector<SpanError> errors(spans.size());
        std::vector<double> squares(spans.size());
        for (const SampledCell& cell : face.samples.cells) {
            const int across = cell.orders[1];
            for (int k = 0; k < cell.orders[0] * across; ++k) {
                const int q = cell.first + k;
                const Vec3 value = padded(face.residual, q);
                Vec3 alongU = value;
                Vec3 alongV = value;
                for (int i = 0; i < cell.orders[0]; ++i) {
                    alongU -= gaussRule(cell.orders[0])[i].weight *
                              padded(face.residual, cell.first + i * across + k % across);
                }
                for (int j = 0; j < across; ++j) {
                    alongV -= gaussRule(across)[j].weight * padded(face.residual, q - k % across + j);
                }
                const Vec2 variation =
                    face.samples.weights[q] * Vec2(alongU.squaredNorm(), alongV.squaredNorm());
                const Box2& frame = spans[cell.span].frame;
                SpanError& error = errors[cell.span];
                error.field += variation;
                error.lean += variation.cwiseProduct(
                    2 * (face.samples.points[q].uv - frame.center()).cwiseQuotient(frame.sizes()));
                error.bounds.extend(face.samples.positions[q]);
                error.stressNoise = error.stressNoise.cwiseMax(face.primary.row(q).norm());
                squares[cell.span] += face.samples.weights[q] * value.squaredNorm();
            }
        }
        const double modulus = size_ == 1 ? problem_.medium.stiffness
                                          : 2 * (1 + problem_.medium.poisson) * problem_.medium.stiffness;
        for (std::size_t s = 0; s < spans.size(); ++s) {
            SpanError& error = errors[s];
            if (!(error.field.minCoeff() > 0)) {
                error.field.setZero();
                continue;
            }
            error.lean = error.lean.cwiseQuotient(error.field);
            const Vec2 variation = 4 * error.field;
            // However little of a cut span is inside, its polynomial reaches on over its donor.
            const Vec2 size = spans[s].kind == SpanKind::Cut
                                  ? Vec2(cutReach * spans[s]
                                                        .size.cwiseProduct(spans[s].box.sizes())
                                                        .cwiseQuotient(spans[s].frame.sizes()))
                                  : spans[s].size;
            error.energy =
                energyFactor / 4 * problem_.medium.stiffness / energy_ * variation.cwiseQuotient(size);
            error.stress =
                slopeFactor * modulus * (variation / spans[s].area).cwiseSqrt().cwiseQuotient(size);
            error.stressNoise = slopeFactor * modulus * fieldNoise * error.stressNoise.cwiseQuotient(size);
            error.field *= squares[s] / error.field.sum();
        }
        return errors;
    }

    /// How much each span's residual adds to the product of `gradient` with the spread error, up to sign.
    [[nodiscard]] std::vector<std::vector<double>> traceBack(const Eigen::VectorXd& gradient) const {
        const Eigen::VectorXd adjoint = system_.linear().solveTransposed(gradient, roughSolve, progress_).x;
        std::vector<std::vector<double>> shares(faces_.size());
        parallelFor(faceCount(), [&](int f) {
            const FaceResidual& face = faces_[f];
            const SampleValues influence =
                face.atSamples *
                solveSymmetric(face.gram, face.atPoints.transpose() * system_.facePart(adjoint, f));
            shares[f].resize(system_.discretization().faces[f].spans.size());
            for (int q = 0; q < influence.rows(); ++q) {
                shares[f][face.samples.points[q].span] +=
                    face.samples.weights[q] * influence.row(q).dot(face.residual.row(q));
            }
        });
        return shares;
    }

    void addTotals(ErrorEstimate& estimate) const {
        double spread = 0;
        double local = 0;
        double energyShift = 0;
        double localEnergy = 0;
        double squares = 1e-300;
        for (int f = 0; f < faceCount(); ++f) {
            const FaceResidual& face = faces_[f];
            spread += integral(f, face.primaryError, face.primaryError);
            local += integral(f, face.localError, face.localError);
            energyShift +=
                (integral(f, face.primaryError, face.dual) + integral(f, face.primary, face.dualError)) /
                (2 * energy_);
            for (const SpanError& span : estimate.spans[f]) {
                localEnergy += span.energy.sum();
                squares += span.field.sum();
            }
        }
        spread = std::sqrt(spread) / fieldNorm_;
        local = std::sqrt(local) / fieldNorm_;

        estimate.field = std::hypot(spread, local);
        estimate.energy = std::abs(energyShift) + localEnergy;

        // One adjoint serves both goals: the size of the spread error, and the energy.
        Eigen::VectorXd gradient(system_.unknownCount());
        const double towardField = spread > 0 ? 1 / (spread * fieldNorm_ * fieldNorm_) : 0;
        const double towardEnergy = std::copysign(1 / (2 * energy_), energyShift);
        for (int f = 0; f < faceCount(); ++f) {
            const FaceResidual& face = faces_[f];
            const SampleValues goal = towardField * face.primaryError +
                                      towardEnergy * (partOf(f, face.dual, false) + dualOf(f, face.primary));
            system_.setFacePart(gradient, f,
                                face.atSamples.transpose() * (face.samples.weights.asDiagonal() * goal));
        }
        const std::vector<std::vector<double>> shares = traceBack(gradient);
        double traced = 1e-300;
        for (const std::vector<double>& face : shares) {
            for (const double share : face) {
                traced += std::abs(share);
            }
        }
        for (int f = 0; f < faceCount(); ++f) {
            for (std::size_t s = 0; s < shares[f].size(); ++s) {
                SpanError& span = estimate.spans[f][s];
                if (span.field.sum() > 0) {
                    const Vec2 share = std::abs(shares[f][s]) / traced * span.field / span.field.sum();
                    span.field = (spread * spread * share + local * local * span.field / squares) /
                                 (estimate.field + 1e-300);
                    span.energy += std::abs(energyShift) * share;
                }
            }
        }
    }

    const Problem& problem_;
    const CollocationSystem& system_;
    const Progress& progress_;
    int size_;
    std::vector<FaceResidual> faces_;
    double fieldNorm_ = 0;
    double energy_ = 0;
    double stressNoise_ = 0;
};

} // namespace

ErrorEstimate estimateError(const Problem& problem, const CollocationSystem& system,
                            const Eigen::VectorXd& unknowns, const Progress& progress) {
    return Estimator(problem, system, progress).run(unknowns);
}

} // namespace selvage
