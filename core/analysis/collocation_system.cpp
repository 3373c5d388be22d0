#include "core/analysis/collocation_system.h"

#include "core/basis/interpolation.h"
#include "core/basis/span_polynomial.h"
#include "core/bem/layer_potentials.h"
#include "core/parallel.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace selvage {
namespace {

using ByFunction = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

std::vector<FaceUnknowns> faceUnknowns(const Problem& problem, const Discretization& discretization) {
    std::vector<FaceUnknowns> faces;
    for (const FaceBasis& basis : discretization.faces) {
        double area = 0;
        for (const Span& span : basis.spans) {
            area += span.area;
        }
        // The traction that moves a patch of one function's size by about one unit.
        faces.push_back({problem.constraints[faces.size()],
                         problem.medium.stiffness / std::sqrt(area / basis.unknownCount())});
    }
    return faces;
}

} // namespace

Vec3 unknownAt(const SpanField& span, int degree, const Vec2& uv) {
    const SpanTerms terms = spanTerms(degree, span.frame, uv);
    Vec3 value = Vec3::Zero();
    for (int c = 0; c < span.polynomials.cols(); ++c) {
        value[c] = terms.dot(span.polynomials.col(c));
    }
    return value;
}

CollocationSystem::CollocationSystem(const Problem& problem, Discretization discretization,
                                     Precision precision)
    : discretization_(std::move(discretization)),
      boundary_(makeBoundary(problem.model, problem.medium, discretization_, precision)),
      faces_(faceUnknowns(problem, discretization_)), matrix_(boundary_, discretization_, faces_),
      firstFunction_{0}, ones_(faces_.size()), positions_(faces_.size()) {
    for (int f = 0; f < static_cast<int>(faces_.size()); ++f) {
        for (const CollocationPoint& point : discretization_.faces[f].points) {
            points_.push_back({f, point.span, point.uv});
        }
        firstFunction_.push_back(static_cast<int>(points_.size()));
    }
    parallelFor(static_cast<int>(faces_.size()), [&](int f) {
        Eigen::MatrixXd values(discretization_.faces[f].unknownCount(), 4);
        for (int k = 0; k < values.rows(); ++k) {
            values.row(k) << 1, boundary_.unit.length * matrix_.points()[firstFunction_[f] + k].transpose();
        }
        const Eigen::MatrixXd coefficients = interpolate(discretization_.faces[f], values);
        ones_[f] = coefficients.col(0);
        positions_[f] = coefficients.rightCols<3>();
    });
    if (components() == 3) {
        gauges_ = rotationGauges(*problem.model, discretization_, problem.constraints, positions_);
    }
    addFreeMotions(problem.freeMotions);
}

void CollocationSystem::assemble(const Progress& progress) {
    linear_ = selvage::assemble(matrix_, progress);
    addRigidCorrection(progress);
}

void CollocationSystem::factor(const Progress& progress) {
    linear_->factor(std::move(correction_), progress);
}

double CollocationSystem::conditionNumber() const {
    return selvage::conditionNumber(matrix_, correction_);
}

Eigen::MatrixXd CollocationSystem::facePart(const Eigen::VectorXd& unknowns, int face) const {
    return Eigen::Map<const ByFunction>(unknowns.data() + components() * firstFunction_[face],
                                        firstFunction_[face + 1] - firstFunction_[face], components());
}

void CollocationSystem::setFacePart(Eigen::VectorXd& unknowns, int face, const Eigen::MatrixXd& part) const {
    Eigen::Map<ByFunction>(unknowns.data() + components() * firstFunction_[face], part.rows(), components()) =
        part;
}

std::vector<FaceField> CollocationSystem::fieldsOf(const Eigen::VectorXd& unknowns) const {
    std::vector<FaceField> fields;
    for (int f = 0; f < static_cast<int>(faces_.size()); ++f) {
        const Eigen::MatrixXd part = facePart(unknowns, f);
        FaceField field{discretization_.faces[f].grid, faces_[f].reactionScale};
        for (const Span& span : discretization_.faces[f].spans) {
            field.spans.push_back({span.box, span.frame,
                                   span.shapes.polynomials * part(span.shapes.indices, Eigen::all),
                                   span.shapes.polynomials * positions_[f](span.shapes.indices, Eigen::all)});
        }
        fields.push_back(std::move(field));
    }
    return fields;
}

Eigen::MatrixXd CollocationSystem::rigidModes(bool (*chosen)(const Constraint&)) const {
    const int size = components();
    Eigen::MatrixXd modes = Eigen::MatrixXd::Zero(unknownCount(), size == 3 ? 6 : 1);
    for (int f = 0; f < static_cast<int>(faces_.size()); ++f) {
        for (int k = 0; k < ones_[f].size() && chosen(faces_[f].constraint); ++k) {
            const int row = size * (firstFunction_[f] + k);
            modes.block(row, 0, size, size).diagonal().setConstant(ones_[f][k]);
            if (size == 3) {
                modes.block<3, 3>(row, 3) = rotationsAt(positions_[f].row(k));
            }
        }
    }
    return modes;
}

Eigen::MatrixXd CollocationSystem::doubleLayerOfRigidModes(const Progress& progress) const {
    constexpr int chunk = 128;
    const int size = components();
    // Going through the stored matrix takes its rounding and compression errors in too.
    Eigen::MatrixXd result =
        linear_->applyIntegrals(rigidModes([](const Constraint& c) { return c.isFree(); }));
    const Eigen::MatrixXd others = rigidModes([](const Constraint& c) { return !c.isFree(); });
    std::vector<int> rows;
    std::vector<int> functions;
    std::vector<int> columns;
    for (const int k : spatialOrder(matrix_.points())) {
        if (!faces_[points_[k].face].constraint.holdsAll()) {
            rows.push_back(k);
        }
    }
    for (int k = 0; k < static_cast<int>(points_.size()); ++k) {
        for (int c = 0; c < size && !faces_[points_[k].face].constraint.isFree(); ++c) {
            columns.push_back(size * k + c);
            if (c == 0) {
                functions.push_back(k);
            }
        }
    }
    if (functions.empty()) {
        return result;
    }
    const Eigen::MatrixXd modes = others(columns, Eigen::all);
    parallelFor((static_cast<int>(rows.size()) + chunk - 1) / chunk, progress, "Assembling", [&](int part) {
        const std::span<const int> some =
            std::span(rows).subspan(part * chunk, std::min<std::size_t>(chunk, rows.size() - part * chunk));
        const FloatBlock block = matrix_.doubleLayerBlock(some, functions);
        Eigen::RowVectorXd row;
        for (int k = 0; k < block.rows(); ++k) {
            row = block.row(k).cast<double>();
            result.row(size * some[k / size] + k % size) += row * modes;
        }
    });
    return result;
}

std::vector<MatrixEntry> CollocationSystem::rigidEntries(int k, const Eigen::MatrixXd& rigid) const {
    const int size = components();
    const auto& [f, s, uv] = points_[k];
    std::map<int, Mat3> blocks;
    const auto add = [&](int face, int function, const Mat3& block) {
        blocks.try_emplace(firstFunction_[face] + function, Mat3::Zero()).first->second += block;
    };
    const Span& span = discretization_.faces[f].spans[s];
    Mat3 ofTranslations = Mat3::Zero();
    ofTranslations.topLeftCorner(size, size) = rigid.block(size * k, 0, size, size);
    const Mat3 freeTerm =
        ((boundary_.medium.domain == Domain::Exterior ? 1 : 0) * Mat3::Identity() - ofTranslations) *
        faces_[f].constraint.freePart(boundary_.model->faces[f].surface.normal(uv));
    const Eigen::VectorXd shapes =
        span.shapes.polynomials.transpose() * spanTerms(boundary_.degree, span.frame, uv);
    for (int j = 0; j < shapes.size(); ++j) {
        add(f, span.shapes.indices[j], shapes[j] * freeTerm);
    }
    if (size == 3) {
        // Zero, but for the errors of quadrature and interpolation.
        const Mat3 ofRotations = rigid.block<3, 3>(3 * k, 3) -
                                 ofTranslations * rotationsAt(boundary_.unit.length * matrix_.points()[k]);
        const RotationGauge& gauge = gauges_[f][s];
        for (int j = 0; j < gauge.weights.cols() / 3; ++j) {
            add(gauge.face, discretization_.faces[gauge.face].spans[gauge.span].shapes.indices[j],
                -ofRotations * gauge.weights.middleCols<3>(3 * j));
        }
    }
    std::vector<MatrixEntry> entries;
    entries.reserve(blocks.size() * size * size);
    for (const auto& [function, block] : blocks) {
        for (int e = 0; e < size * size; ++e) {
            entries.push_back({size * k + e / size, size * function + e % size, block(e / size, e % size)});
        }
    }
    return entries;
}

void CollocationSystem::addRigidCorrection(const Progress& progress) {
    const int size = components();
    const Eigen::MatrixXd rigid = doubleLayerOfRigidModes(progress);
    std::vector<std::vector<MatrixEntry>> rows(points_.size());
    parallelFor(static_cast<int>(points_.size()), [&](int k) {
        if (!faces_[points_[k].face].constraint.holdsAll()) {
            rows[k] = rigidEntries(k, rigid);
        }
    });
    std::size_t count = 0;
    for (const std::vector<MatrixEntry>& row : rows) {
        count += row.size();
    }
    correction_.entries.reserve(count);
    for (const std::vector<MatrixEntry>& row : rows) {
        correction_.entries.insert(correction_.entries.end(), row.begin(), row.end());
    }
    correction_.softModes = rigidModes([](const Constraint& c) { return !c.holdsAll(); });
    for (int k = 0; k < static_cast<int>(points_.size()) && size == 3; ++k) {
        const auto& [f, s, uv] = points_[k];
        correction_.softModes.middleRows<3>(3 * k).applyOnTheLeft(
            faces_[f].constraint.freePart(boundary_.model->faces[f].surface.normal(uv)));
    }
}

/// Adds each free motion to the equations, in proportion to how much of it the solution has. The system is
/// then regular, and balanced loads give the solution that has none.
void CollocationSystem::addFreeMotions(const std::vector<RigidMotion>& motions) {
    const int size = components();
    correction_.left.setZero(motions.empty() ? 0 : unknownCount(), static_cast<int>(motions.size()));
    correction_.right = correction_.left;
    for (int m = 0; m < static_cast<int>(motions.size()); ++m) {
        double squaredNorm = 0;
        for (int k = 0; k < static_cast<int>(points_.size()); ++k) {
            const Face& face = boundary_.model->faces[points_[k].face];
            if (face.body == motions[m].body) {
                correction_.left.col(m).segment(size * k, size) =
                    motions[m].at(face.surface.evaluate(points_[k].uv).position).head(size);
            }
        }
        for (const Panel& panel : boundary_.panels) {
            const Face& face = boundary_.model->faces[panel.face];
            const Span& span = discretization_.faces[panel.face].spans[panel.span];
            if (face.body != motions[m].body) {
                continue;
            }
            for (const QuadraturePoint& point : quadrature(face.surface, panel.cell, boundary_.degree + 1)) {
                const Vec3 motion = motions[m].at(point.position);
                const Eigen::VectorXd shapes =
                    span.shapes.polynomials.transpose() * spanTerms(boundary_.degree, span.frame, point.uv);
                for (int j = 0; j < shapes.size(); ++j) {
                    correction_.right.col(m).segment(
                        size * (firstFunction_[panel.face] + span.shapes.indices[j]), size) +=
                        point.weight * shapes[j] * motion.head(size);
                }
                squaredNorm += point.weight * motion.squaredNorm();
            }
        }
        correction_.right.col(m) /= squaredNorm;
    }
}

std::vector<std::vector<Vec3>> CollocationSystem::rotationsOf(const Eigen::VectorXd& unknowns) const {
    std::vector<std::vector<Vec3>> rotations(faces_.size());
    for (std::size_t f = 0; f < faces_.size(); ++f) {
        for (const RotationGauge& gauge : gauges_[f]) {
            Vec3& rotation = rotations[f].emplace_back(Vec3::Zero());
            for (int j = 0; j < gauge.weights.cols() / 3 && !faces_[f].constraint.holdsAll(); ++j) {
                const int shape = discretization_.faces[gauge.face].spans[gauge.span].shapes.indices[j];
                rotation += gauge.weights.middleCols<3>(3 * j) *
                            unknowns.segment<3>(3 * (firstFunction_[gauge.face] + shape));
            }
        }
    }
    return rotations;
}

std::vector<Vec3> CollocationSystem::misfit(const Problem& problem, const Eigen::VectorXd* unknowns,
                                            std::span<const SpanPoint> points,
                                            const Progress& progress) const {
    const std::vector<FaceField> fields =
        unknowns != nullptr ? fieldsOf(*unknowns) : std::vector<FaceField>();
    const bool rotates = unknowns != nullptr && components() == 3;
    const std::vector<std::vector<Vec3>> spanRotations =
        rotates ? rotationsOf(*unknowns) : std::vector<std::vector<Vec3>>();
    const auto valueAt = [&](const SpanPoint& at, const Vec3& position, const Vec3& faceNormal) {
        const Vec3 normal = problem.orientation() * faceNormal;
        const SpanField* span = fields.empty() ? nullptr : &fields[at.face].spans[at.span];
        const Vec3 unknown = span != nullptr ? unknownAt(*span, boundary_.degree, at.uv) : Vec3::Zero();
        DensityValue value{problem.lessParticular(
            problem.fields(at.face, position, normal, unknown, reactionScale(at.face)), position, normal)};
        if (rotates) {
            const Vec3 arm = position - boundary_.unit.center;
            const Vec3 interpolated =
                span->positions.transpose().lazyProduct(spanTerms(boundary_.degree, span->frame, at.uv));
            value.fields.primary += faces_[at.face].constraint.freePart(faceNormal) *
                                    spanRotations[at.face][at.span].cross(arm - interpolated);
            value.rotations = rotationsAt(arm);
        }
        return value;
    };
    const Density density = sampleDensity(
        boundary_,
        [&](const Panel& panel, const QuadraturePoint& point) {
            return valueAt({panel.face, panel.span, point.uv}, point.position, point.normal);
        },
        rotates);

    std::vector<Observer> observers;
    std::vector<Vec3> misfits;
    for (const SpanPoint& at : points) {
        const SurfacePoint point = boundary_.model->faces[at.face].surface.evaluate(at.uv);
        const DensityValue value = valueAt(at, point.position, point.areaVector().normalized());
        const Vec3 rotation = rotates ? spanRotations[at.face][at.span] : Vec3::Zero();
        observers.push_back(
            {point.position, at.face, value.fields.primary - value.rotations * rotation, rotation});
        misfits.emplace_back((boundary_.medium.domain == Domain::Exterior ? -1 : 0) * value.fields.primary);
    }
    const std::vector<LayerPotential> potentials =
        layerPotentials(boundary_, density, observers, Derivatives::Without, progress,
                        unknowns != nullptr ? "Estimating the error" : "Applying the loads");
    for (std::size_t k = 0; k < misfits.size(); ++k) {
        misfits[k] += potentials[k].value;
    }
    return misfits;
}

Eigen::VectorXd CollocationSystem::rightHandSide(const Problem& problem, const Progress& progress) const {
    return asSide(misfit(problem, nullptr, points_, progress));
}

Eigen::VectorXd CollocationSystem::defect(const Problem& problem, const Eigen::VectorXd& unknowns,
                                          const Progress& progress) const {
    return asSide(misfit(problem, &unknowns, points_, progress));
}

Eigen::VectorXd CollocationSystem::asSide(const std::vector<Vec3>& misfits) const {
    Eigen::VectorXd side(unknownCount());
    for (int k = 0; k < static_cast<int>(misfits.size()); ++k) {
        side.segment(components() * k, components()) = misfits[k].head(components());
    }
    return side;
}

std::vector<Vec3> CollocationSystem::residuals(const Problem& problem, const Eigen::VectorXd& unknowns,
                                               std::span<const SpanPoint> points,
                                               const Progress& progress) const {
    return misfit(problem, &unknowns, points, progress);
}

} // namespace selvage
