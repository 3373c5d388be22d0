#include "core/adapt/first_basis.h"
#include "core/adapt/local_pass.h"
#include "core/adapt/pass_solver.h"
#include "core/formulation/loads.h"
#include "tests/core/shapes.h"
#include "tests/core/studies.h"

#include <QTest>

#include <random>

using namespace selvage;
using namespace selvage::studies;

/// A cantilever, and the same with knots towards its clamp on the four long faces. That frees it a little,
/// and its tip is far from the change.
class TwoLevelsTest : public QObject {
    Q_OBJECT

    static constexpr int tip = 1;
    const Problem problem_ = applyConditions(steel({on({0}, ConditionType::Fixed),
                                                    on({tip}, ConditionType::Force, Vec3(1, 2, 3))}),
                                             std::make_shared<Model>(shapes::box({60, 10, 10})), Vec3::Zero())
                                 .problem;
    const LoopSettings settings_;
    const Progress progress_;
    StageSeconds seconds_;
    const PassSolver solver_{problem_, settings_, classifyEdges(problem_), seconds_, progress_};
    const Method method_{.exactness = QuadratureTolerance{11}, .amplification = 100};

    [[nodiscard]] std::vector<FaceGrid> gridsOf(double size) const {
        return plainGrids(*problem_.model, measure(*problem_.model), {.size = size});
    }

    [[nodiscard]] Discretization gradedToClamp(std::vector<FaceGrid> grids) const {
        for (int f = 2; f < 6; ++f) {
            const NurbsSurface& surface = problem_.model->faces[f].surface;
            const SurfacePoint middle = surface.evaluate(surface.domain().center());
            const int along = std::abs(middle.du.x()) > std::abs(middle.dv.x()) ? 0 : 1;
            KnotVector& knots = grids[f].knots[along];
            const bool rises = middle.tangent(along).x() > 0;
            const Interval last = knots.span(rises ? knots.spans().front() : knots.spans().back());
            knots = knots.withKnots(std::vector{last.at(rises ? 0.06 : 0.94), last.at(rises ? 0.25 : 0.75)});
        }
        return solver_.discretize(grids, method_);
    }

    static ActiveSet changedFrom(const Pass& last, const Discretization& finer) {
        return activeFor(last, finer, needsOf(last.estimate, 1, 1), 1);
    }

    static double tipGap(const Pass& one, const Pass& other) {
        return (one.system->facePart(one.unknowns, tip) - other.system->facePart(other.unknowns, tip)).norm();
    }

private slots:
    void keptFactorsGiveTheFieldAndTheEstimateOfAWholePass() {
        const Pass coarse = solver_.solve(solver_.discretize(gridsOf(5), method_), method_);
        const Discretization finer = gradedToClamp(gridsOf(5));
        const ActiveSet active = changedFrom(coarse, finer);
        QCOMPARE_LT(active.functionCount(), 0.6 * finer.functionCount());

        const Pass whole = solver_.solve(finer, method_);
        const Pass kept = solver_.solveOnTwoLevels(coarse, finer, method_, active);
        QCOMPARE_LT(whole.estimate.field, 0.7 * coarse.estimate.field);
        qInfo("left %.3g of the change", tipGap(kept, whole) / tipGap(coarse, whole));
        QCOMPARE_LT(tipGap(kept, whole), 0.2 * tipGap(coarse, whole));
        QVERIFY(near("estimate", kept.estimate.field, whole.estimate.field, 0.2));
        QCOMPARE(kept.wholeSystem(), coarse.system);

        // The transposed solve is that of the same map.
        std::mt19937 generator(3);
        std::normal_distribution<double> normal;
        const auto noise = [&] {
            return Eigen::VectorXd::NullaryExpr(kept.unknowns.size(), [&] { return normal(generator); })
                .eval();
        };
        const Eigen::VectorXd side = noise();
        const Eigen::VectorXd goal = noise();
        LinearSystem& linear = kept.system->linear();
        QVERIFY(near("adjoint", linear.solveTransposed(goal, 1e-9, {}).x.dot(side),
                     linear.solve(side, 1e-9, {}).x.dot(goal), 1e-5));
    }

    void aLargeLocalMatrixIsCompressedAndStillSolvesItsEquations() {
        const Discretization basis = solver_.discretize(gridsOf(1.7), method_);
        FaceFlags spans;
        for (int f = 0; const FaceBasis& face : basis.faces) {
            std::vector<bool>& own = spans.emplace_back(face.spans.size(), f++ != tip);
            std::fill_n(own.begin(), own.size() / 10, false);
        }
        const ActiveSet active = activeOn(basis, spans);
        QCOMPARE_GT(3 * active.functionCount(), 2500);
        BoundarySystem system(problem_, basis, Weighting{*method_.exactness, active});
        system.assemble({});
        system.factor({});
        const Eigen::VectorXd change = system.linear().solve(system.rightHandSide(problem_, {}), 1e-6, {}).x;
        QVERIFY(system.facePart(change, tip).isZero(0));
        QCOMPARE_LT(system.linear().solve(system.defect(problem_, change, {}), 1e-3, {}).x.norm(),
                    0.01 * change.norm());
    }
};

QTEST_APPLESS_MAIN(TwoLevelsTest)
#include "two_levels_test.moc"
