#include "core/adapt/first_basis.h"
#include "core/bem/lanes.h"
#include "core/equation/collocation_system.h"
#include "core/equation/loads.h"
#include "core/solve.h"
#include "tests/core/shapes.h"
#include "tests/core/studies.h"
#include "tests/core/thin_walls.h"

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
            return firstBasis(problem, classifyEdges(problem), {});
        };
        const FirstBasis block = firstOn(50);
        const FirstBasis sheet = firstOn(1);
        const FirstBasis foil = firstOn(0.1);
        QCOMPARE(block.grids[5].degree(), 2);
        QCOMPARE(sheet.grids[5].degree(), 4);
        QVERIFY(foil.grids[5].knots[0].functionCount() <= sheet.grids[5].knots[0].functionCount() + 4);
        QVERIFY(block.exactness.efolds < sheet.exactness.efolds);
    }

    void theMatrixAndTheResidualAgree() {
        const Problem problem = problemOn(shapes::cylinder(1, 6));
        for (const Exactness exactness : {Exactness{11, false}, Exactness{17, true}}) {
            CollocationSystem system(problem, discretize(*problem.model, {.size = 3}), Weighting{exactness});
            system.assemble({});
            system.factor({});
            const Eigen::VectorXd solution =
                system.linear().solve(system.rightHandSide(problem, {}), 1e-8, {}).x;
            const Eigen::VectorXd change =
                system.linear().solve(system.defect(problem, solution, {}), 1e-3, {}).x;
            QVERIFY2(change.norm() < (exactness.doubled ? 1e-5 : 1e-3) * solution.norm(),
                     qPrintable(QString::number(change.norm() / solution.norm())));
        }
    }
};

QTEST_APPLESS_MAIN(SlenderPartsTest)
#include "slender_parts_test.moc"
