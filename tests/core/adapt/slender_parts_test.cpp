#include "core/adapt/first_basis.h"
#include "core/adapt/refinement.h"
#include "core/assembly/trial_space.h"
#include "core/basis/span_polynomial.h"
#include "core/formulation/boundary_system.h"
#include "core/formulation/loads.h"
#include "core/kernel/lanes.h"
#include "core/quadrature/residuals.h"
#include "core/recovery/span_correction.h"
#include "core/solve.h"
#include "tests/core/shapes.h"
#include "tests/core/studies.h"
#include "tests/core/thin_walls.h"
#include "tests/core/turned_shapes.h"

#include <QTest>

#include <cmath>
#include <random>

using namespace selvage;
using namespace selvage::studies;

namespace {

Study bentBy(const Vec3& force) {
    Study study = steel({on({0}, ConditionType::Fixed), on({1}, ConditionType::Force, force)});
    study.discretization.peakAccuracy.reset();
    return study;
}

Problem problemOn(const Model& model) {
    return applyConditions(bentBy({1, 2, 3}), std::make_shared<Model>(model), Vec3::Zero()).problem;
}

/// By what share of itself the defect would change the matrix's own solution.
double disagreement(const Problem& problem, double size, QuadratureTolerance exactness) {
    BoundarySystem system(problem, discretize(*problem.model, {.size = size}), Weighting{exactness});
    system.assemble({});
    system.factor({});
    const Eigen::VectorXd solution = system.linear().solve(system.rightHandSide(problem, {}), 1e-8, {}).x;
    const double share =
        system.linear().solve(system.defect(problem, solution, {}), 1e-3, {}).x.norm() / solution.norm();
    qInfo("%d unknowns: %.2g", system.unknownCount(), share);
    return share;
}

} // namespace

class SlenderPartsTest : public QObject {
    Q_OBJECT
private slots:
    void thinWallsMeetTheirClosedForms() {
        for (ThinWall& wall : thinWalls(0.01)) {
            wall.study.discretization.peakAccuracy.reset();
            const Summary result = solve(wall.study, wall.model).summary;
            QCOMPARE(result.outcome, Outcome::Converged);
            QVERIFY(near(wall.name.c_str(), result.strainEnergy, wall.energy, 0.01));
        }
    }

    void theAnswerDependsOnNeitherTheAxesNorTheInstructions() {
        const Model plate = shapes::box({60, 20, 2});
        const Summary plain = solve(bentBy({0, 0, 1}), plate).summary;
        std::mt19937 generator(5);
        for (const InstructionSet set : {InstructionSet::Baseline, InstructionSet::Avx512}) {
            const auto any = [&] { return static_cast<double>(generator()) / std::mt19937::max() - 0.5; };
            const Eigen::Affine3d turn(Eigen::Quaterniond{any(), any(), any(), any()}.normalized());
            limitInstructionSet(set);
            const Summary turned = solve(bentBy(turn.linear().col(2)), transformed(plate, turn)).summary;
            QCOMPARE(turned.outcome, Outcome::Converged);
            QVERIFY(near("turned plate", turned.strainEnergy, plain.strainEnergy,
                         plain.estimatedError + turned.estimatedError));
        }
    }

    void theEstimateSeesWhatAClampLeavesUnresolved() {
        const Model beam = shapes::box({200, 10, 10});
        Study study = bentBy({0, 0, 100});
        const Summary result = solve(study, beam).summary;
        study.discretization.accuracy = 1e-3;
        const Summary fine = solve(study, beam).summary;
        for (const RefinementPass& pass : result.history) {
            QVERIFY(near("a pass of the cantilever", pass.energy, fine.strainEnergy,
                         2 * pass.estimatedError + study.discretization.accuracy));
        }
    }

    void theFirstBasisGrowsSlowlyAsAWallThins() {
        const auto firstOn = [](double thickness) {
            const Problem problem = problemOn(shapes::box({100, 100, thickness}));
            return firstBasis(problem, measure(*problem.model), classifyEdges(problem), {});
        };
        const FirstBasis block = firstOn(50);
        const FirstBasis sheet = firstOn(1);
        const FirstBasis foil = firstOn(0.1);
        QCOMPARE(block.grids[5].degree(), 2);
        QCOMPARE(sheet.grids[5].degree(), 4);
        QVERIFY(foil.grids[5].knots[0].functionCount() <= sheet.grids[5].knots[0].functionCount() + 4);
        QVERIFY(block.exactness.efolds < sheet.exactness.efolds);
    }

    void aFoilAndARibbedSheetAreWallsToo() {
        const auto degreeOn = [](const Model& model, int face) {
            const Problem problem = problemOn(model);
            return firstBasis(problem, measure(*problem.model), classifyEdges(problem), {})
                .grids[face]
                .degree();
        };
        QCOMPARE(degreeOn(shapes::tube(50, 0.02, 300), 1), 4);
        const std::vector<Vec2> tee{{0, 0}, {100, 0}, {100, 1}, {52, 1}, {52, 20}, {48, 20}, {48, 1}, {0, 1}};
        QCOMPARE(degreeOn(shapes::prism(tee, 100), 0), 4);
    }

    void theMatrixAndTheResidualAgree() {
        const Problem problem = problemOn(shapes::cylinder(1, 6));
        QVERIFY(disagreement(problem, 3, {14, false}) < 1e-3);
        QVERIFY(disagreement(problem, 3, {24, true}) < 1e-5);
    }

    void theyAgreeOnACoarseShell() {
        QVERIFY(disagreement(problemOn(shapes::hemisphere(10, 0.5)), 8, {24, true}) < 1e-5);
    }

    void theyAgreeOnAMatrixThatIsCompressedPanelByPanel() {
        QVERIFY(disagreement(problemOn(shapes::cylinder(1, 6)), 0.2, {14, false}) < 1e-3);
    }

    void anOscillationIsIntegratedAsAnyFieldIs() {
        const Problem problem = problemOn(shapes::box({3, 2, 1}));
        const BoundarySystem system(problem, discretize(*problem.model, {.size = 0.5}), Weighting{{12}});
        const BoundaryElements& boundary = system.space().boundary;
        const Samples samples = residualSamplesOf(system);
        const auto fieldAt = [](const Vec3& p) {
            return Vec3(p.x() * p.y(), p.z() * p.z(), p.x() * p.x() * p.z());
        };
        Eigen::MatrixX3d values(samples.points.size(), 3);
        for (int q = 0; q < values.rows(); ++q) {
            values.row(q) = fieldAt(samples.points[q].position);
        }
        const ElementFields onElements = [&](const Element& element, const ElementGrid& grid) {
            Eigen::MatrixXd both = Eigen::MatrixXd::Zero(grid.positions.rows(), 6);
            for (int q = 0; q < both.rows(); ++q) {
                both.row(q).head<3>() = fieldAt(element.origin + Vec3(grid.positions.row(q)));
            }
            return both;
        };
        const Eigen::MatrixX3d expected = residualsOf(boundary, {onElements}, samples, system.team(), {}, "");
        QVERIFY((residualsOfOscillation(boundary, values, samples, sampledSpans(boundary, samples),
                                        system.team(), {}) -
                 expected)
                    .norm() < 1e-2 * expected.norm());
    }

    void recoveryTakesAnOscillationOffTheInnerSpans() {
        const Problem problem = problemOn(shapes::box({4, 4, 4}));
        const BoundarySystem system(problem, discretize(*problem.model, {.size = 1}), Weighting{});
        const FaceBasis& basis = system.discretization().faces[5];
        const Samples samples = residualSamplesOf(system);
        const auto oscillationAt = [&](int span, const Vec2& uv) {
            return (span % 2 == 0 ? 1 : -1) * (uv - basis.spans[span].frame.center()).prod();
        };
        std::vector<FaceResidual> faces;
        for (int f = 0; f < 6; ++f) {
            faces.push_back({samplesOnFace(system.space(), samples, f)});
            faces[f].residual.setZero(samples.countOn(f), 3);
        }
        FaceResidual& face = faces[5];
        for (int q = 0; q < face.residual.rows(); ++q) {
            face.residual.row(q).setConstant(
                oscillationAt(face.samples.points[q].span, face.samples.points[q].uv));
        }
        const SpanCorrections corrections =
            spanCorrections(faces, system, edgesByFace(classifyEdges(problem)));
        addResidualsOf({{&corrections, &faces}}, system, samples, {});
        int corrected = 0;
        for (const auto& [s, first, orders] : face.samples.cells) {
            if (const Eigen::MatrixXd& correction = corrections[5][s]; correction.size() > 0) {
                const Box2& frame = basis.spans[s].frame;
                QVERIFY(near("correction", spanTerms(2, frame, frame.max()).dot(correction.col(0)),
                             2 * oscillationAt(s, frame.max()), 1e-4));
                // The operator couples normal and tangential motion by (1 - 2 nu) / (2 - 2 nu), which is
                // left.
                const auto rows = Eigen::seqN(first, orders[0] * orders[1]);
                const double left = (face.residual + face.ofRecovery)(rows, Eigen::all).norm() /
                                    face.residual(rows, Eigen::all).norm();
                QCOMPARE_GT(left, 0.05);
                QCOMPARE_LT(left, 0.4);
                ++corrected;
            }
        }
        QCOMPARE(corrected, 4);
    }
};

QTEST_APPLESS_MAIN(SlenderPartsTest)
#include "slender_parts_test.moc"
