#include "core/formulation/boundary_system.h"

#include "core/assembly/collocation_matrix.h"
#include "core/assembly/storage.h"
#include "core/basis/span_polynomial.h"
#include "core/formulation/coupled_equations.h"
#include "core/linalg/bordered_system.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <ranges>

namespace selvage {
namespace {

using ByFunction = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

std::vector<FaceUnknowns> faceUnknowns(const Problem& problem, const Discretization& discretization,
                                       std::span<const double> reactionScales) {
    std::vector<FaceUnknowns> faces;
    for (const FaceBasis& basis : discretization.faces) {
        double area = 0;
        for (const Span& span : basis.spans) {
            area += span.area;
        }
        const int f = static_cast<int>(faces.size());
        const int twin = problem.regions.count() > 1 ? problem.bondedTwin(f) : -1;
        // The softer side of a joint decides its traction, and the stiffer side its displacement.
        const auto firmness = [&](int face) { return std::pair(problem.mediumOf(face).stiffness, -face); };
        const int softer = twin >= 0 && firmness(twin) < firmness(f) ? twin : f;
        // The traction that moves a patch of one function's size by about one unit.
        faces.push_back({problem.constraints[f],
                         problem.mediumOf(softer).stiffness / std::sqrt(area / basis.unknownCount()), twin,
                         twin >= 0 && softer == f,
                         problem.couplings && !problem.couplings->ofFace[f].empty()});
        if (!reactionScales.empty()) {
            faces[f].reactionScale = reactionScales[f];
        } else if (twin >= 0 && twin < f) {
            faces[f].reactionScale = faces[twin].reactionScale;
        }
    }
    return faces;
}

/// A local pass solves for a small change between frozen surroundings, which amplify little.
QuadratureTolerance matrixTolerance(const Weighting& weighting) {
    constexpr QuadratureTolerance local{8};
    return weighting.active.isWhole() ? weighting.forField.value_or(weighting.exactness).forMatrix() : local;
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

Vec3 contactAt(const FaceField& field, const SpanPoint& at) {
    const SpanField& span = field.spans[at.span];
    Vec3 traction = Vec3::Zero();
    if (span.contact.size() > 0) {
        traction.head(span.contact.cols()) =
            span.contact.transpose() * spanTerms(field.grid.degree(), span.frame, at.uv);
    }
    return traction;
}

BoundaryValue solvedFields(const Problem& problem, const FaceField& field, const SpanPoint& at,
                           const Vec3& position, const Vec3& normal) {
    const SpanField& span = field.spans[at.span];
    BoundaryValue value = problem.fields(at.face, position, normal,
                                         unknownAt(span, field.grid.degree(), at.uv), field.reactionScale);
    value.primary += field.motion.at(position);
    value.dual += contactAt(field, at);
    return value;
}

BoundarySystem::BoundarySystem(const Problem& problem, Discretization discretization, Precision precision,
                               const Team& team)
    : BoundarySystem(problem, std::move(discretization), nullptr, precision, team) {}

BoundarySystem::BoundarySystem(const Problem& problem, Discretization discretization,
                               const Weighting& weighting, const Team& team)
    : BoundarySystem(problem, std::move(discretization), &weighting, Precision::Fine, team) {}

BoundarySystem::BoundarySystem(const Problem& problem, Discretization discretization,
                               const Weighting* weighting, Precision precision, const Team& team)
    : team_(&team), model_(problem.model), discretization_(std::move(discretization)), precision_(precision),
      firstFunction_{0}, amplification_(weighting != nullptr ? weighting->amplification : 0) {
    const bool galerkin = weighting != nullptr;
    const auto elementsFor = [&](QuadratureTolerance tolerance) {
        return makeElements(*model_, problem.medium, problem.regions, outlinesOf(discretization_), tolerance,
                            team);
    };
    if (galerkin) {
        exact_ = std::make_unique<BoundaryElements>(elementsFor(weighting->exactness));
    }
    space_ = std::make_unique<TrialSpace>(makeTrialSpace(
        *model_, discretization_,
        faceUnknowns(problem, discretization_, galerkin ? weighting->reactionScales : std::vector<double>()),
        elementsFor(galerkin ? matrixTolerance(*weighting) : toleranceFor(precision)), galerkin,
        galerkin ? weighting->active : ActiveSet()));
    for (const FaceBasis& basis : discretization_.faces) {
        firstFunction_.push_back(firstFunction_.back() + basis.unknownCount());
    }
    unstored_ = !galerkin && leavesFarFieldUnstored(splineUnknowns(), problem.medium, problem.constraints);
    if (problem.isCoupled()) {
        coupled_ = std::make_unique<CoupledEquations>(problem, *space_);
    }
    addWeakModes(problem);
    addRigidFaces(problem);
}

BoundarySystem::~BoundarySystem() = default;

int BoundarySystem::unknownCount() const {
    return splineUnknowns() + rigidUnknowns() + (coupled_ ? coupled_->unknownCount() : 0);
}

const Medium& BoundarySystem::medium() const {
    return space_->boundary.medium;
}

const UnitFrame& BoundarySystem::unit() const {
    return space_->boundary.unit;
}

int BoundarySystem::degree() const {
    return std::ranges::max(discretization_.faces | std::views::transform([](const FaceBasis& basis) {
                                return basis.grid.degree();
                            }));
}

bool BoundarySystem::isGalerkin() const {
    return space_->test.galerkin;
}

QuadratureTolerance BoundarySystem::tolerance() const {
    return (exact_ ? *exact_ : space_->boundary).tolerance;
}

const FaceUnknowns& BoundarySystem::unknownsOn(int face) const {
    return space_->faces[face];
}

void BoundarySystem::assemble(const Progress& progress) {
    linear_ = assembleEquations(*space_, unstored_, amplification_, correction_, *team_, progress);
    // A local pass leaves the rigid faces where they are.
    if (!rigidMoves_.empty() && space_->active.isWhole()) {
        Eigen::MatrixXd columns(splineUnknowns(), std::ssize(rigidMoves_));
        for (int k = 0; k < columns.cols(); ++k) {
            columns.col(k) = -rightHandSide(rigidMoves_[k], progress).head(columns.rows());
        }
        linear_ = std::make_unique<BorderedSystem>(std::move(linear_), std::move(columns), rigidWork_);
    }
    if (coupled_) {
        linear_ =
            coupled_->joinedTo(std::move(linear_), splineUnknowns() + rigidUnknowns(), *team_, progress);
    }
}

void BoundarySystem::factor(const Progress& progress) {
    linear_->factor(std::move(correction_), progress);
}

Eigen::VectorXd BoundarySystem::solveLoads(const Eigen::VectorXd& side, double tolerance,
                                           const Progress& progress) const {
    return coupled_ ? coupled_->solve(side, progress) : linear_->solve(side, tolerance, progress).x;
}

double BoundarySystem::conditionNumber() const {
    if (isGalerkin()) {
        throw std::logic_error("Only a collocation matrix has its condition number measured.");
    }
    return selvage::conditionNumber(CollocationMatrix(*space_), correction_);
}

Eigen::MatrixXd BoundarySystem::facePart(const Eigen::VectorXd& unknowns, int face) const {
    return Eigen::Map<const ByFunction>(unknowns.data() + components() * firstFunction_[face],
                                        firstFunction_[face + 1] - firstFunction_[face], components());
}

FaceCoefficients BoundarySystem::coefficientsOn(int face, const Eigen::VectorXd& unknowns) const {
    const FaceUnknowns& own = space_->faces[face];
    FaceCoefficients coefficients{facePart(unknowns, own.primaryCarrier(face))};
    if (own.twin >= 0) {
        coefficients.contact = own.contactScale() * facePart(unknowns, own.contactCarrier(face));
    } else if (coupled_) {
        coefficients.contact = coupled_->tractionOn(face, unknowns);
    }
    for (int first = splineUnknowns(); const RigidFaces& rigid : rigid_) {
        if (std::ranges::binary_search(rigid.faces, face)) {
            Eigen::Vector<double, 6> amounts = Eigen::Vector<double, 6>::Zero();
            amounts.head(rigid.freeModes) = unknowns.segment(first, rigid.freeModes);
            coefficients.motion = rigid.motion(amounts);
        }
        first += rigid.freeModes;
    }
    return coefficients;
}

std::vector<FaceCoefficients> BoundarySystem::coefficientsOf(const Eigen::VectorXd& unknowns) const {
    std::vector<FaceCoefficients> all;
    all.reserve(space_->faces.size());
    for (int f = 0; f < std::ssize(space_->faces); ++f) {
        all.push_back(coefficientsOn(f, unknowns));
    }
    return all;
}

void BoundarySystem::setFacePart(Eigen::VectorXd& unknowns, int face, const Eigen::MatrixXd& part) const {
    Eigen::Map<ByFunction>(unknowns.data() + components() * firstFunction_[face], part.rows(), components()) =
        part;
}

std::vector<FaceField> BoundarySystem::fieldsOf(const Eigen::VectorXd& unknowns) const {
    std::vector<FaceField> fields;
    for (int f = 0; f < static_cast<int>(space_->faces.size()); ++f) {
        FaceCoefficients part = coefficientsOn(f, unknowns);
        const Eigen::MatrixXd positions = unit().length * space_->positions[f];
        if (coupled_) {
            const RigidMotion motion = coupled_->motionOf(model_->faces[f].body, unknowns);
            // No support feels it, so it adds nothing to the components that hold a reaction.
            if (space_->faces[f].constraint.rigidGroup >= 0) {
                part.motion.translation += motion.translation;
                part.motion.rotation += motion.rotation;
            } else {
                part.own += (space_->ones[f] * motion.at(unit().center).transpose() +
                             positions * rotationsAt(motion.rotation))
                                .leftCols(components());
            }
        }
        FaceField field{.grid = discretization_.faces[f].grid,
                        .reactionScale = space_->faces[f].reactionScale,
                        .motion = part.motion};
        for (const Span& span : discretization_.faces[f].spans) {
            const auto onSpan = [&](const Eigen::MatrixXd& all) -> Eigen::MatrixXd {
                return all.size() > 0 ? span.shapes.polynomials * all(span.shapes.indices, Eigen::all) : all;
            };
            field.spans.push_back(
                {span.box, span.frame, onSpan(part.own), onSpan(positions), onSpan(part.contact)});
        }
        fields.push_back(std::move(field));
    }
    return fields;
}

void BoundarySystem::forEachGaussPoint(
    int surplus, const std::function<void(int, int, const QuadraturePoint&)>& visit) const {
    for (int f = 0; f < std::ssize(space_->faces); ++f) {
        const FaceBasis& basis = discretization_.faces[f];
        for (int s = 0; s < std::ssize(basis.spans); ++s) {
            for (const Cell& cell : basis.spans[s].cells) {
                for (const QuadraturePoint& point :
                     quadrature(model_->faces[f].surface, cell, basis.grid.degree() + surplus)) {
                    visit(f, s, point);
                }
            }
        }
    }
}

} // namespace selvage
