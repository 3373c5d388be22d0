#include "core/formulation/coupling_space.h"

#include "core/basis/span_polynomial.h"
#include "core/formulation/mortar_points.h"
#include "core/formulation/rigid_faces.h"
#include "core/platform/dense_solve.h"
#include "core/platform/parallel.h"

#include <map>

namespace selvage {
namespace {

/// The values of some functions at a point.
struct ShapeValues {
    std::span<const int> indices;
    Eigen::VectorXd values;
};

/// One point's part in a matrix of CoupledFace: the face's functions times the multipliers' shapes times a
/// vector.
struct MortarTerm {
    ShapeValues own;
    ShapeValues carried;
    int firstMultiplier = 0;
    Vec3 vector = Vec3::Zero();
};

struct GapRow {
    GapRule rule = GapRule::Closed;
    double weight = 1;
    double share = 1;
    double scale = 1;
    double penalty = 1;
    double compliance = 0;
    double unloadedGap = 0;
    double moved = 0;
    Eigen::RowVectorXd rigid;
};

/// As if it were not cut: a sliver carries the extended functions of its neighbours.
double widthOf(const Span& span) {
    return uncutSize(span.size, span.box, span.frame).minCoeff();
}

class CouplingBuilder {
public:
    CouplingBuilder(const Problem& problem, const Discretization& basis)
        : problem_(problem), couplings_(*problem.couplings), basis_(basis),
          size_(problem.medium.components()), tractions_(basis.faces.size()), readings_(basis.faces.size()) {}

    CouplingSpace build() && {
        for (const SurfaceCoupling& coupling : couplings_.surfaces) {
            addSurface(coupling);
        }
        for (const BoltCoupling& bolt : couplings_.bolts) {
            space_.tensions.push_back(static_cast<int>(rows_.size()));
            for (const BoltSpring& spring : bolt.springs) {
                addSpring(bolt, spring);
            }
        }
        space_.faces.resize(basis_.faces.size());
        parallelFor(std::ssize(space_.faces), [&](int f) { space_.faces[f] = faceOf(f); });
        tabulatePoints();
        return std::move(space_);
    }

private:
    [[nodiscard]] ShapeValues shapesAt(int face, int span, const Vec2& uv) const {
        const Span& own = basis_.faces[face].spans[span];
        return {own.shapes.indices, own.shapes.polynomials.transpose() *
                                        spanTerms(basis_.faces[face].grid.degree(), own.frame, uv)};
    }

    [[nodiscard]] GapRow emptyRow() const {
        return {.rigid = Eigen::RowVectorXd::Zero(std::ssize(problem_.freeMotions))};
    }

    /// Adds the displacement of a point along a vector to a gap. Rigid motions are read at `pivot`, so that
    /// those which both sides share open no gap.
    void read(GapRow& row, const FacePoint& point, int span, const Vec3& pivot, const Vec3& vector,
              MortarTerm term) {
        const Face& face = problem_.model->faces[point.face];
        const Constraint& constraint = problem_.constraints[point.face];
        const Vec3 normal = face.surface.normal(point.uv);
        term.own = shapesAt(point.face, span, point.uv);
        term.vector = row.weight * constraint.freePart(normal) * vector;
        readings_[point.face].push_back(std::move(term));
        row.moved +=
            vector.dot(constraint.heldPart(normal) * problem_.prescribed(point.face, pivot, normal).primary);
        for (const RigidMotion& settlement : problem_.settlements) {
            row.moved += settlement.body == face.body ? vector.dot(settlement.at(pivot)) : 0;
        }
        for (int k = 0; k < row.rigid.size(); ++k) {
            const RigidMotion& motion = problem_.freeMotions[k];
            row.rigid[k] += motion.body == face.body ? vector.dot(motion.at(pivot)) : 0;
        }
    }

    void addRow(GapRow row, const MortarTerm& term) {
        for (int j = 0; j < term.carried.values.size(); ++j) {
            entries_.emplace_back(std::ssize(rows_), term.firstMultiplier + term.carried.indices[j],
                                  term.carried.values[j]);
        }
        rows_.push_back(std::move(row));
    }

    /// A polynomial pressure projection, after Dohrmann and Bochev: what a span's traction has beyond a
    /// linear one meets a compliance of its own. Without it the traction would oscillate to make up every
    /// error of the displacements.
    void stabilize(std::span<const MortarPoint> points, int firstMultiplier, double scale,
                   const SurfaceCoupling& coupling) {
        const Span& span = basis_.faces[points.front().face].spans[points.front().span];
        Eigen::MatrixXd shapes(points.size(), span.shapes.indices.size());
        Eigen::MatrixXd linear(points.size(), 3);
        for (int q = 0; const MortarPoint& point : points) {
            const Vec2 local = (point.at.uv - span.frame.center()).cwiseQuotient(span.frame.sizes());
            linear.row(q) = std::sqrt(point.at.weight) * Vec3(1, local.x(), local.y());
            shapes.row(q++) =
                std::sqrt(point.at.weight) * shapesAt(point.face, point.span, point.at.uv).values;
        }
        shapes -= linear * solveSymmetric(linear.transpose() * linear, linear.transpose() * shapes);
        const double compliance = 1 / penaltyOf(coupling, problem_, widthOf(span)) - coupling.compliance;
        const Eigen::MatrixXd block = compliance * scale * shapes.transpose() * shapes;
        for (int k = 0; k < block.size(); ++k) {
            stabilization_.emplace_back(firstMultiplier + span.shapes.indices[k % block.rows()],
                                        firstMultiplier + span.shapes.indices[k / block.rows()], block(k));
        }
    }

    void addSurface(const SurfaceCoupling& coupling) {
        const std::vector<MortarPoint> carrying =
            mortarPointsOf(couplings_, coupling, coupling.faces, basis_);
        const std::vector<MortarPoint> loaded = mortarPointsOf(couplings_, coupling, coupling.others, basis_);
        std::map<int, double> scales;
        double area = 0;
        for (const MortarPoint& point : carrying) {
            scales[point.face] += point.at.weight;
            area += point.at.weight;
        }
        for (auto& [f, scale] : scales) {
            scale = penaltyOf(coupling, problem_, std::sqrt(scale / basis_.faces[f].unknownCount()));
        }
        const bool bonded = coupling.type == JointType::Bonded;
        for (int component = 0; component < (bonded ? size_ : 1); ++component) {
            std::map<int, int> firsts;
            for (const int f : coupling.faces) {
                firsts[f] = std::exchange(multipliers_, multipliers_ + basis_.faces[f].unknownCount());
            }
            const auto directionAt = [&](const Vec3& normal) {
                return bonded ? Vec3(Vec3::Unit(component)) : Vec3(-normal);
            };
            for (const auto& [f, span, at, opposite, oppositeSpan] : carrying) {
                const Vec3 direction = directionAt(at.normal);
                const ShapeValues shapes = shapesAt(f, span, at.uv);
                const MortarTerm term{shapes, shapes, firsts[f], at.weight * scales[f] * direction};
                tractions_[f].push_back(term);
                GapRow row{!opposite.facing                      ? GapRule::Open
                           : coupling.type == JointType::Contact ? GapRule::OneWay
                                                                 : GapRule::Closed,
                           at.weight,
                           at.weight / area,
                           scales[f],
                           penaltyOf(coupling, problem_, widthOf(basis_.faces[f].spans[span])) / scales[f],
                           coupling.compliance * scales[f],
                           -opposite.gap * at.normal.dot(direction),
                           0,
                           emptyRow().rigid};
                read(row, {f, at.uv}, span, at.position, direction, term);
                if (oppositeSpan >= 0) {
                    read(row, opposite.on, oppositeSpan, at.position, -direction, term);
                }
                addRow(std::move(row), term);
            }
            for (auto first = carrying.begin(), end = first; first != carrying.end(); first = end) {
                end = std::find_if(first, carrying.end(), [&](const MortarPoint& point) {
                    return point.face != first->face || point.span != first->span;
                });
                stabilize({first, end}, firsts[first->face], scales[first->face], coupling);
            }
            for (const auto& [f, span, at, opposite, oppositeSpan] : loaded) {
                if (const int carrier = opposite.on.face; opposite.facing) {
                    tractions_[f].push_back({shapesAt(f, span, at.uv),
                                             shapesAt(carrier, oppositeSpan, opposite.on.uv), firsts[carrier],
                                             -at.weight * scales[carrier] * directionAt(opposite.normal)});
                }
            }
        }
    }

    /// Its gap is the work of its unit tractions, which is how far its ends come together.
    void addSpring(const BoltCoupling& bolt, const BoltSpring& spring) {
        static constexpr std::array<int, 1> only{0};
        GapRow row = emptyRow();
        row.rule = &spring == bolt.springs.data() ? GapRule::OneWay : GapRule::Closed;
        row.compliance = 0.5;
        row.scale = row.compliance / spring.compliance;
        const MortarTerm term{.carried = {only, Eigen::VectorXd::Ones(1)}, .firstMultiplier = multipliers_++};
        for (const auto& [faces, load] :
             {std::pair(&bolt.head, &spring.onHead), {&bolt.nut, &spring.onNut}}) {
            for (const int f : *faces) {
                for (const MortarPoint& point : gaussPointsOn(f, *problem_.model, basis_)) {
                    const Vec3 force = point.at.weight * load->at(point.at.position, point.at.normal);
                    tractions_[f].push_back({shapesAt(f, point.span, point.at.uv), term.carried,
                                             term.firstMultiplier, row.scale * force});
                    read(row, {f, point.at.uv}, point.span, point.at.position, force, term);
                }
            }
        }
        addRow(std::move(row), term);
    }

    [[nodiscard]] Eigen::MatrixXd sumOf(const std::vector<MortarTerm>& terms, int f,
                                        const std::vector<int>& columnOf, int columns) const {
        Eigen::MatrixXd sum = Eigen::MatrixXd::Zero(size_ * basis_.faces[f].unknownCount(), columns);
        for (const MortarTerm& term : terms) {
            for (int j = 0; j < term.carried.values.size(); ++j) {
                double* const column =
                    sum.col(columnOf[term.firstMultiplier + term.carried.indices[j]]).data();
                for (int i = 0; i < term.own.values.size(); ++i) {
                    for (int c = 0; c < size_; ++c) {
                        column[size_ * term.own.indices[i] + c] +=
                            term.carried.values[j] * term.own.values[i] * term.vector[c];
                    }
                }
            }
        }
        return sum;
    }

    [[nodiscard]] SymmetricSolver gramSolverOn(int f) const {
        std::vector<Eigen::Triplet<double>> entries;
        int row = 0;
        for (const MortarPoint& point : gaussPointsOn(f, *problem_.model, basis_)) {
            const ShapeValues shapes = shapesAt(f, point.span, point.at.uv);
            for (int i = 0; i < shapes.values.size(); ++i) {
                entries.emplace_back(row, shapes.indices[i], std::sqrt(point.at.weight) * shapes.values[i]);
            }
            ++row;
        }
        SparseMatrix weighted(row, basis_.faces[f].unknownCount());
        weighted.setFromTriplets(entries.begin(), entries.end());
        return factorSymmetric(weighted.transpose() * weighted);
    }

    [[nodiscard]] CoupledFace faceOf(int f) const {
        CoupledFace face;
        std::vector<int> columnOf(multipliers_, -1);
        for (const std::vector<MortarTerm>* terms : {&tractions_[f], &readings_[f]}) {
            for (const MortarTerm& term : *terms) {
                for (const int index : term.carried.indices) {
                    if (int& column = columnOf[term.firstMultiplier + index]; column < 0) {
                        column = static_cast<int>(face.multipliers.size());
                        face.multipliers.push_back(term.firstMultiplier + index);
                    }
                }
            }
        }
        if (!face.multipliers.empty()) {
            face.gapMoments = sumOf(readings_[f], f, columnOf, std::ssize(face.multipliers));
            face.tractions = sumOf(tractions_[f], f, columnOf, std::ssize(face.multipliers));
            const SymmetricSolver solveGram = gramSolverOn(f);
            for (int c = 0; c < size_; ++c) {
                auto component =
                    face.tractions(Eigen::seqN(c, basis_.faces[f].unknownCount(), size_), Eigen::all);
                component = solveGram(component);
            }
        }
        return face;
    }

    void tabulatePoints() {
        // Two faces that are both held would otherwise leave their pressure open.
        constexpr double leastCompliance = 1e-9;
        const auto column = [&](double GapRow::*member) {
            return Eigen::VectorXd::NullaryExpr(std::ssize(rows_),
                                                [&](Eigen::Index q) { return rows_[q].*member; })
                .eval();
        };
        GapPoints& points = space_.points;
        points.shapes.resize(std::ssize(rows_), multipliers_);
        points.shapes.setFromTriplets(entries_.begin(), entries_.end());
        space_.stabilization.resize(multipliers_, multipliers_);
        space_.stabilization.setFromTriplets(stabilization_.begin(), stabilization_.end());
        points.weights = column(&GapRow::weight);
        points.penalties = column(&GapRow::penalty);
        points.compliances = column(&GapRow::compliance).cwiseMax(leastCompliance);
        space_.shares = column(&GapRow::share);
        space_.scales = column(&GapRow::scale);
        space_.unloadedGaps = column(&GapRow::unloadedGap);
        space_.load.gaps = space_.unloadedGaps + column(&GapRow::moved);
        space_.load.pressures.setZero(std::ssize(rows_));
        space_.rigidGaps.resize(std::ssize(rows_), std::ssize(problem_.freeMotions));
        for (const GapRow& row : rows_) {
            space_.rigidGaps.row(std::ssize(space_.load.rules)) = row.rigid;
            space_.load.rules.push_back(row.rule);
        }
    }

    const Problem& problem_;
    const Couplings& couplings_;
    const Discretization& basis_;
    int size_;
    int multipliers_ = 0;
    /// For each face.
    std::vector<std::vector<MortarTerm>> tractions_;
    std::vector<std::vector<MortarTerm>> readings_;
    std::vector<GapRow> rows_;
    std::vector<Eigen::Triplet<double>> entries_;
    std::vector<Eigen::Triplet<double>> stabilization_;
    CouplingSpace space_;
};

} // namespace

Eigen::MatrixXd CouplingSpace::tractionOn(int face, const Eigen::VectorXd& multipliers,
                                          int components) const {
    const CoupledFace& own = faces[face];
    if (own.multipliers.empty()) {
        return {};
    }
    const Eigen::VectorXd coefficients = own.tractions * Eigen::VectorXd(multipliers(own.multipliers));
    return coefficients.reshaped(components, coefficients.size() / components).transpose();
}

Eigen::RowVectorXd CouplingSpace::workOn(const RigidMotion& motion, const Problem& problem,
                                         const Discretization& basis) const {
    Eigen::RowVectorXd work = Eigen::RowVectorXd::Zero(points.multipliers());
    for (int f = 0; f < std::ssize(faces); ++f) {
        if (const Face& face = problem.model->faces[f];
            face.body == motion.body && !faces[f].multipliers.empty()) {
            const Eigen::MatrixX3d moments =
                weighedByFunctions(face, basis.faces[f],
                                   [&](const QuadraturePoint& point) { return motion.at(point.position); });
            const Eigen::VectorXd listed =
                moments.leftCols(problem.medium.components()).transpose().reshaped();
            work(faces[f].multipliers) += listed.transpose() * faces[f].tractions;
        }
    }
    return work;
}

CouplingSpace couplingSpaceOf(const Problem& problem, const Discretization& basis) {
    return CouplingBuilder(problem, basis).build();
}

} // namespace selvage
