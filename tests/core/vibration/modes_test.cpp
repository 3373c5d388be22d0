#include "core/geometry/volume_samples.h"
#include "core/results/field_evaluator.h"
#include "core/results/safety_verdict.h"
#include "core/solve.h"
#include "tests/core/closed_shells.h"
#include "tests/core/shapes.h"
#include "tests/core/studies.h"
#include "tests/core/turned_shapes.h"
#include "tests/refusal.h"

#include <QTest>

#include <numbers>
#include <random>

namespace selvage {

using namespace studies;
using enum ConditionType;

class ModesTest : public QObject {
    Q_OBJECT

    static constexpr double density = 7.85e-9;
    static constexpr double pi = std::numbers::pi;

    static Study vibrating(std::vector<Condition> conditions, int modes) {
        Study study = steel(std::move(conditions));
        study.material.density = density;
        study.modes = modes;
        return study;
    }

    static Condition massOn(int face, double mass, const std::optional<Vec3>& at = {}) {
        Condition condition = on({face}, Mass, Vec3::Zero(), mass);
        condition.at = at;
        return condition;
    }

    /// The closed form is within the stated uncertainty, which meets the accuracy. `slack` is the form's own
    /// error.
    static bool isRight(const char* what, const ModeResult& mode, double exact, double slack = 5e-4) {
        return mode.uncertainty <= 0.01 && near(what, mode.frequency, exact, mode.uncertainty + slack);
    }

    /// Of an increasing function.
    static double rootOf(const std::function<double(double)>& function, double low, double high) {
        for (int step = 0; step < 60; ++step) {
            (function((low + high) / 2) < 0 ? low : high) = (low + high) / 2;
        }
        return low;
    }

private slots:
    void aBlobsResponseBalancesIt() {
        std::mt19937 random(7);
        std::uniform_real_distribution<double> share(0.5, 2);
        const BlobField field{
            Eigen::MatrixXd::NullaryExpr(8, BlobField::columns, [&] { return share(random); })};
        const Medium medium{.stiffness = 3, .poisson = 0.3};
        const Vec3 point(0.3, 1.1, 2);
        const double step = 1e-4;
        Vec3 divergence = Vec3::Zero();
        Mat3 gradient;
        for (int c = 0; c < 3; ++c) {
            const BoundaryValue ahead = field.response(medium, point + step * Vec3::Unit(c), Vec3::Unit(c));
            const BoundaryValue behind = field.response(medium, point - step * Vec3::Unit(c), Vec3::Unit(c));
            divergence += (ahead.dual - behind.dual) / (2 * step);
            gradient.col(c) = (ahead.primary - behind.primary) / (2 * step);
        }
        QVERIFY((divergence + field.at(point)).norm() < 1e-6 * field.at(point).norm());
        const Vec3 normal = Vec3(1, 2, 2) / 3;
        const Vec3 hooke =
            (4.5 * gradient.trace() * Mat3::Identity() + 3 * (gradient + gradient.transpose())) * normal;
        QVERIFY((field.response(medium, point, normal).dual - hooke).norm() < 1e-6 * hooke.norm());
    }

    void samplesLieInAThinTubeAndAddUpToIt() {
        double volume = 0;
        for (const VolumeSample& sample :
             sampleVolume(shapes::tube(50, 0.5, 80), std::array{0, 1, 2, 3}, 4000)) {
            volume += sample.volume;
            QVERIFY(std::abs(sample.position.head<2>().norm() - 50) < 0.52);
        }
        QVERIFY(near("volume of a tube", volume, 2 * pi * 50 * 0.5 * 80, 0.03));
    }

    /// Lamb's five torsional modes, and the five spheroidal ones that follow at a Poisson's ratio of 0.3.
    void aFreeBallRepeatsItsFrequencies() {
        const Solution ball = solve(vibrating({}, 10), shapes::sphere(50));
        const double unit = std::sqrt(shearModulus / density) / (2 * pi * 50);
        for (int k = 0; k < 10; ++k) {
            QVERIFY(isRight("a ball", ball.summary.modes.at(k), (k < 5 ? 2.5011 : 2.6463) * unit));
            QVERIFY(ball.summary.modes[k].effectiveMass.norm() < 1e-4);
        }
        QCOMPARE(ball.variants.size(), 10U);
        QVERIFY(ball.summary.warnings.empty() && !safetyVerdict(ball));
    }

    /// Only the inside moves: the first root of j1, in torsion, is the second frequency of a ball that is
    /// held all over.
    void aBallThatIsHeldAllOverVibratesInside() {
        const Solution ball = solve(vibrating({on({0}, Fixed)}, 6), shapes::sphere(50));
        const double torsion = 4.49341 * std::sqrt(shearModulus / density) / (2 * pi * 50);
        for (int k = 3; k < 6; ++k) {
            QVERIFY(isRight("a held ball", ball.summary.modes.at(k), torsion));
        }
        const FieldEvaluator inside(ball.variants[5]);
        double largest = 0;
        for (const auto& value : inside.at(std::array{Vec3(23, 0, 0), Vec3(0, 23, 0), Vec3(0, 0, 23)})) {
            largest = std::max(largest, value.value().displacement.norm());
        }
        QVERIFY(largest > 0.75 && largest < 1.05);
    }

    void aMassBouncesOnItsBed_data() {
        QTest::addColumn<bool>("atAPoint");
        QTest::newRow("spread") << false;
        QTest::newRow("at a point") << true;
    }

    /// The rollers leave only the bounce, and the block is far stiffer than its bed.
    void aMassBouncesOnItsBed() {
        QFETCH(const bool, atAPoint);
        const double block = density * 20 * 20 * 10;
        const Study study =
            vibrating({on({4}, Spring, Vec3::Zero(), 2), on({0, 2}, Roller),
                       massOn(5, 3 * block, atAPoint ? std::optional(Vec3(10, 10, 30)) : std::nullopt)},
                      1);
        const Solution solution = solve(study, shapes::box({20, 20, 10}));
        const ModeResult& bounce = solution.summary.modes.at(0);
        QVERIFY(isRight("a mass on a bed", bounce, std::sqrt(2 * 400 / (4 * block)) / (2 * pi), 2e-3));
        QVERIFY(near("its effective mass", bounce.effectiveMass.z(), 1, 0.005));
        QVERIFY(near("its shape",
                     FieldEvaluator(solution).at(std::array{Vec3(5, 5, 5)})[0].value().displacement.z(), 1,
                     0.01));
    }

    /// With no Poisson effect and rollers all round, it is a rod: Z1 cot(k1 L) = Z2 tan(k2 L).
    void aBarOfTwoMaterialsHasItsClosedForm() {
        const Model box = shapes::box({30, 10, 10});
        Study study = vibrating({on({0}, Fixed), on({2, 3, 4, 5, 8, 9, 10, 11}, Roller)}, 1);
        study.material.poisson = 0;
        study.bodies = {{BodyById{2}, {.young = 70000, .poisson = 0, .density = 2.7e-9}}};
        const double root = std::sqrt(young / density);
        const double tip = std::sqrt(70000 / 2.7e-9);
        const double exact = rootOf(
            [&](double omega) {
                return 2.7e-9 * tip * std::tan(omega * 30 / tip) -
                       density * root / std::tan(omega * 30 / root);
            },
            1, pi / 2 * tip / 30);
        const Solution bar = solve(study, shapes::assembly({box, shapes::moved(box, {30, 0, 0})}));
        QVERIFY(isRight("a bar of two materials", bar.summary.modes.at(0), exact / (2 * pi)));
    }

    void aRodMovesEightOverPiSquaredOfItsMass() {
        Study study = vibrating({on({0}, Fixed), on({2, 3, 4, 5}, Roller), on({1}, Force, {1, 0, 0})}, 2);
        study.material.poisson = 0;
        const Summary rod = solve(study, shapes::box({60, 10, 10})).summary;
        for (int k = 0; k < 2; ++k) {
            QVERIFY(isRight("a rod", rod.modes.at(k), (2 * k + 1) * std::sqrt(young / density) / (4 * 60)));
            QVERIFY(std::abs(rod.modes[k].effectiveMass.x() - 8 / std::pow((2 * k + 1) * pi, 2)) < 0.005);
        }
        QVERIFY(mentions(rod.warnings.at(0), "Ignored: \"force 3\""));
    }

    /// The fin has a two-thousandth of the mass. A clamped strip is stiffer than it, since its root gives.
    void aSmallFinOnAHeavyBlockIsNotSkipped() {
        const Model finned = shapes::prism(
            {{0, 0}, {60, 0}, {60, 20}, {66, 20}, {66, 20.2}, {60, 20.2}, {60, 40}, {0, 40}}, 12);
        Study study = vibrating({on({7}, Fixed)}, 2);
        study.material.poisson = 0;
        study.discretization.accuracy = 0.03;
        const Summary summary = solve(study, finned).summary;
        const double strip = 3.516 / (2 * pi * 36) * 0.2 * std::sqrt(young / (12 * density));
        QVERIFY(summary.modes.at(0).effectiveMass.z() > 0.5);
        QVERIFY(near("a fin", summary.modes.at(1).frequency, 0.98 * strip, 0.04));
        // By plane finite elements. The block's own next mode has 0.61.
        QCOMPARE_LT((summary.modes[1].effectiveMass - Vec3(0, 0.00106, 0)).norm(), 1e-3);
    }

    void aMassHasWeight() {
        Study study = steel({on({4}, Fixed), massOn(5, 2e-3, Vec3(30, 10, 10))});
        study.material.density = density;
        study.discretization.peakAccuracy.reset();
        QVERIFY(warns(solve(study, shapes::box({20, 20, 10})), "loads nothing"));
        study.gravity = {0, 0, -9810};
        const ConditionResult weight = solve(study, shapes::box({20, 20, 10})).summary.conditions.at(1);
        QVERIFY(near("weight", weight.force.z(), -19.62, 1e-6));
        QVERIFY(near("its moment", weight.moment.y(), 30 * 19.62, 1e-6));
    }

    void refusesWhatCannotVibrate() {
        Study study = vibrating({}, 51);
        VERIFY_REFUSED(validate(study), "from 1 to 50");
        study.modes = 6;
        study.domain = Domain::Exterior;
        VERIFY_REFUSED(validate(study), "no natural frequencies");
        study.domain = Domain::Interior;
        study.material.density.reset();
        VERIFY_REFUSED(validate(study), "no \"density\"");
        VERIFY_REFUSED(validate(vibrating({massOn(0, -1)}, 1)), "mass");
    }
};

} // namespace selvage

QTEST_GUILESS_MAIN(selvage::ModesTest)
#include "modes_test.moc"
