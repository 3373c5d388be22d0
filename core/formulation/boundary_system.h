#pragma once

#include "core/formulation/face_field.h"
#include "core/formulation/problem.h"
#include "core/formulation/rigid_faces.h"
#include "core/formulation/weak_modes.h"
#include "core/kernel/face_unknowns.h"
#include "core/linalg/linear_system.h"
#include "core/linalg/team.h"
#include "core/quadrature/active_set.h"
#include "core/quadrature/precision.h"
#include "core/quadrature/quadrature_tolerance.h"
#include "core/quadrature/unit_frame.h"

#include <limits>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace selvage {

class CoupledEquations;
struct Boundary;
struct BoundaryElements;
struct InnerPoint;
struct KnownFields;
struct Samples;
struct TrialSpace;

/// Asks for Galerkin equations in place of collocation.
struct Weighting {
    QuadratureTolerance exactness;
    ActiveSet active;
    /// The amplification factor that the part is expected to have. The less it is, the more the matrix is
    /// compressed.
    double amplification = std::numeric_limits<double>::infinity();
    /// If not empty, each face's FaceUnknowns::reactionScale. With those of another system, the unknowns of
    /// both mean the same.
    std::vector<double> reactionScales;
    /// If set, the matrix is made for this looser tolerance: `exactness` is tighter only for the slopes on
    /// narrow spans, and the residual corrects those.
    std::optional<QuadratureTolerance> forField;
};

/// A point of a face's span.
struct SpanPoint {
    int face = 0;
    int span = 0;
    Vec2 uv;
};

/// Some loads, and the unknowns of their solution if those are to count.
struct LoadedField {
    const Problem* problem = nullptr;
    const Eigen::VectorXd* unknowns = nullptr;
};

/// The boundary integral equation of one discretisation and one set of supports, ready for any loads.
///
/// At each point x it reads: the integral of U t - T (u - r) is u(x) outside a void and zero inside a body,
/// where r is the rigid motion that u has at x. Taking off the translation leaves no free term and no
/// principal value. Taking off the rotation too matters on slender parts, which rotate far more than they
/// strain.
///
/// On a curved face the basis holds a rotation only nearly. The solution is taken to be the spline plus what
/// that lacks of each span's own rotation, and residuals are of this field.
class BoundarySystem {
public:
    /// Only the problem's model, media, constraints and free motions are used. The team must outlive it.
    BoundarySystem(const Problem& problem, Discretization discretization,
                   Precision precision = Precision::Standard, const Team& team = Team::alone());
    BoundarySystem(const Problem& problem, Discretization discretization, const Weighting& weighting,
                   const Team& team = Team::alone());
    ~BoundarySystem();
    BoundarySystem(const BoundarySystem&) = delete;
    BoundarySystem& operator=(const BoundarySystem&) = delete;

    void assemble(const Progress& progress);
    /// After assemble().
    void factor(const Progress& progress);
    /// In place of both: something that solves its equations well enough for a defect correction.
    void solveBy(std::unique_ptr<LinearSystem> linear) { linear_ = std::move(linear); }
    /// After assemble(), and before factor(). It needs a dense matrix, and is for collocation only.
    [[nodiscard]] double conditionNumber() const;
    /// After factor().
    [[nodiscard]] LinearSystem& linear() const { return *linear_; }
    [[nodiscard]] const Team& team() const { return *team_; }

    [[nodiscard]] const Discretization& discretization() const { return discretization_; }
    [[nodiscard]] const TrialSpace& space() const { return *space_; }
    [[nodiscard]] const Model& model() const { return *model_; }
    [[nodiscard]] const Medium& medium() const;
    [[nodiscard]] const UnitFrame& unit() const;
    /// The highest of any face.
    [[nodiscard]] int degree() const;
    [[nodiscard]] bool isGalerkin() const;
    /// That of the residuals. A Galerkin matrix's is rougher.
    [[nodiscard]] QuadratureTolerance tolerance() const;
    /// That which collocation was asked for. Galerkin equations count as fine.
    [[nodiscard]] Precision precision() const { return precision_; }
    /// Its products are then linear only to single precision.
    [[nodiscard]] bool hasUnstoredFarField() const { return unstored_; }
    [[nodiscard]] int components() const { return medium().components(); }
    /// Those of the faces' functions come first, and then the free modes of each of rigidFacesOf() the
    /// problem, and then those of its couplings.
    [[nodiscard]] int unknownCount() const;
    [[nodiscard]] int splineUnknowns() const { return components() * firstFunction_.back(); }
    /// Null unless the problem is coupled. The system then serves that problem's loads alone, and linear() is
    /// linear about their solution.
    [[nodiscard]] const CoupledEquations* coupled() const { return coupled_.get(); }
    /// After factor().
    [[nodiscard]] Eigen::VectorXd solveLoads(const Eigen::VectorXd& side, double tolerance,
                                             const Progress& progress) const;
    [[nodiscard]] int rigidUnknowns() const { return static_cast<int>(rigidMoves_.size()); }
    [[nodiscard]] const FaceUnknowns& unknownsOn(int face) const;
    [[nodiscard]] double reactionScale(int face) const { return unknownsOn(face).reactionScale; }

    /// A face's part of a vector of unknowns, with a row for each function and a column for each component.
    [[nodiscard]] Eigen::MatrixXd facePart(const Eigen::VectorXd& unknowns, int face) const;
    [[nodiscard]] FaceCoefficients coefficientsOn(int face, const Eigen::VectorXd& unknowns) const;
    [[nodiscard]] std::vector<FaceCoefficients> coefficientsOf(const Eigen::VectorXd& unknowns) const;
    void setFacePart(Eigen::VectorXd& unknowns, int face, const Eigen::MatrixXd& part) const;
    /// For each face, one for each of its spans, also those without cells.
    [[nodiscard]] std::vector<FaceField> fieldsOf(const Eigen::VectorXd& unknowns) const;

    /// For each face, the rotation of each span, of which the field makes up what the spline lacks.
    [[nodiscard]] std::vector<std::vector<Vec3>> rotationsOf(const Eigen::VectorXd& unknowns) const;
    /// Visits each cell's Gauss points, of an order that exceeds its face's degree by `surplus`.
    void
    forEachGaussPoint(int surplus,
                      const std::function<void(int face, int span, const QuadraturePoint&)>& visit) const;

    [[nodiscard]] Eigen::VectorXd rightHandSide(const Problem& problem, const Progress& progress) const {
        return tested({{&problem}}, progress).front();
    }
    /// What the equations make of a solution's residual, as a right-hand side.
    [[nodiscard]] Eigen::VectorXd defect(const Problem& problem, const Eigen::VectorXd& unknowns,
                                         const Progress& progress) const {
        return tested({{&problem, &unknowns}}, progress).front();
    }
    /// Either of those for several loads, which share their sweeps. All have unknowns, or none.
    [[nodiscard]] std::vector<Eigen::VectorXd> tested(const std::vector<LoadedField>& fields,
                                                      const Progress& progress) const;
    /// Adds how far some unknowns, or none, are from the weak modes' levels and the rigid faces' loads.
    [[nodiscard]] Eigen::VectorXd withLevels(Eigen::VectorXd side, const Problem& problem,
                                             const Eigen::VectorXd* unknowns) const;
    /// By how much each misses the equation, with a row for each sample. With no unknowns, it is what the
    /// known data alone give.
    [[nodiscard]] std::vector<Eigen::MatrixXd> residualsAt(const Samples& samples,
                                                           const std::vector<LoadedField>& fields,
                                                           const Progress& progress) const;
    /// What small changes of the unknowns add to those. They take the matrix's rules.
    [[nodiscard]] std::vector<Eigen::MatrixXd> residualsOfChanges(const Samples& samples,
                                                                  const Problem& problem,
                                                                  const std::vector<Eigen::VectorXd>& changes,
                                                                  const Progress& progress) const;
    /// Points inside the bodies, each in the region of one of `faces`, as displacementsAt() takes them.
    [[nodiscard]] std::vector<InnerPoint> innerPoints(std::span<const Vec3> positions,
                                                      std::span<const int> faces) const;
    /// For each solution, with a row for each point. They have no uneven temperature.
    [[nodiscard]] std::vector<Eigen::MatrixXd> displacementsAt(std::span<const InnerPoint> points,
                                                               const std::vector<LoadedField>& fields,
                                                               const Progress& progress) const;

    // These three are for programs written against a release, and are defined in core/compat.
    [[nodiscard]] const Boundary& boundary() const;
    [[nodiscard]] const BoundarySystem* weighted() const;
    [[nodiscard]] std::vector<Vec3> residuals(const Problem& problem, const Eigen::VectorXd& unknowns,
                                              std::span<const SpanPoint> points,
                                              const Progress& progress) const;

private:
    BoundarySystem(const Problem& problem, Discretization discretization, const Weighting* weighting,
                   Precision precision, const Team& team);

    void addWeakModes(const Problem& problem);
    void addRigidFaces(const Problem& problem);
    [[nodiscard]] std::vector<Eigen::MatrixXd> residualsOn(const BoundaryElements& elements,
                                                           const Samples& samples,
                                                           const std::vector<LoadedField>& fields,
                                                           const Progress& progress) const;
    /// The fields must outlive it.
    [[nodiscard]] KnownFields known(std::span<const LoadedField> fields) const;

    const Team* team_;
    std::shared_ptr<const Model> model_;
    Discretization discretization_;
    Precision precision_;
    std::unique_ptr<const TrialSpace> space_;
    /// The elements of the residuals, if the matrix's are rougher.
    std::unique_ptr<const BoundaryElements> exact_;
    /// Frozen faces count too.
    std::vector<int> firstFunction_;
    bool unstored_ = false;
    double amplification_;
    std::vector<WeakMode> weakModes_;
    /// Their part of the correction.
    Correction modeTerms_;
    Correction correction_;
    std::vector<RigidFaces> rigid_;
    /// A column for each of their modes: the work of the unknown tractions on it, and the loads' factor in
    /// that equation.
    Eigen::MatrixXd rigidWork_;
    Eigen::VectorXd rigidScales_;
    /// In each, one of those modes acts alone.
    std::vector<Problem> rigidMoves_;
    std::unique_ptr<CoupledEquations> coupled_;
    std::unique_ptr<LinearSystem> linear_;
    /// What boundary() builds on first use.
    mutable std::once_flag panelsBuilt_;
    mutable std::shared_ptr<const Boundary> panels_;
};

/// Cuts a number of solutions into even runs, each of which can share one sweep. A run has its first and its
/// size.
[[nodiscard]] std::vector<std::array<int, 2>> runsPerSweep(int solutions);

/// The value of a span's unknown at a point; a potential is in the first component.
[[nodiscard]] Vec3 unknownAt(const SpanField& span, int degree, const Vec2& uv);

/// The traction or flux that a joint, a bolt or a support that only pushes exerts there.
[[nodiscard]] Vec3 contactAt(const FaceField& field, const SpanPoint& at);

/// Both fields of a solution at a point of a span. The normal points out of the domain.
[[nodiscard]] BoundaryValue solvedFields(const Problem& problem, const FaceField& field, const SpanPoint& at,
                                         const Vec3& position, const Vec3& normal);

} // namespace selvage
