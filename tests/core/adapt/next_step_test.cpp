#include "core/adapt/next_step.h"
#include "core/adapt/peak_goal.h"

#include <QTest>

#include <random>
#include <vector>

namespace selvage {

class NextStepTest : public QObject {
    Q_OBJECT

    static PassRecord galerkin(int unknowns, double excess, double magnification = 10) {
        return {.method = {QuadratureTolerance{10}},
                .unknowns = unknowns,
                .excess = excess,
                .magnification = magnification};
    }

    static Decision after(const std::vector<PassRecord>& passes, const LoopRules& rules = {}) {
        return decide(passes, rules);
    }

private slots:
    void aGivenBasisIsKept() { QCOMPARE(after({galerkin(1000, 50)}, {.fixed = true}).step, Step::KeepFixed); }

    void aNarrowSpanAtAPeakTightensTheIntegrals() {
        PassRecord pass = galerkin(1000, 0.9);
        pass.wantsMore = true;
        const QuadratureTolerance plain = after({pass}).method.exactness.value();
        pass.narrowest = 1e-5;
        const QuadratureTolerance tight = after({pass}).method.exactness.value();
        QCOMPARE_GT(tight.efolds, plain.efolds);
        QVERIFY(tight.doubled && !plain.doubled);
    }

    void aNarrowSpanLeavesTheMatrixAloneUntilTheFieldIsAccurate() {
        PassRecord pass = galerkin(1000, 5);
        const QuadratureTolerance plain = after({pass}).method.ofMatrix().value();
        pass.narrowest = 1e-5;
        const Method method = after({pass}).method;
        QCOMPARE_GT(method.exactness.value().efolds, plain.efolds);
        QVERIFY(method.ofMatrix() == plain);
    }

    void anAccuratePassEndsUnlessAPeakAsksForMore() {
        PassRecord pass = galerkin(1000, 0.9);
        QCOMPARE(after({pass}).step, Step::Finish);
        pass.wantsMore = true;
        QCOMPARE(after({pass}).step, Step::Focus);
        QVERIFY(std::isinf(after({pass}).aim));
    }

    void aPeakGetsGalerkinEquationsEvenAfterCollocation() {
        const PassRecord atPoints{.unknowns = 1000, .excess = 0.5, .wantsMore = true};
        QVERIFY(after({atPoints}).method.exactness);
        QVERIFY(!after({atPoints}, {.mayUseGalerkin = false}).method.exactness);
        QVERIFY(!after({atPoints}, {.settlesPeak = false}).method.exactness);
    }

    void aPartThatMagnifiesNothingGoesToPointsUnlessItHasJointsOrAPeakToSettle() {
        const PassRecord pass = galerkin(1000, 10, 0.1);
        QVERIFY(!after({pass}, {.settlesPeak = false}).method.exactness);
        QVERIFY(after({pass}, {.mayCollocate = false, .settlesPeak = false}).method.exactness);
        QVERIFY(after({pass}).method.exactness);
    }

    void aStepFromFarOffMayBeLonger() {
        QCOMPARE(after({galerkin(1000, 3)}).growth, 1);
        QCOMPARE_GT(after({galerkin(1000, 20)}).growth, 1);
        QCOMPARE_LT(after({galerkin(1000, 1000)}).growth, 2);
    }

    void moreIsAskedOnceARefinementHasFallenShort() {
        QCOMPARE_LT(after({galerkin(1000, 10), galerkin(2000, 3)}).aim, after({galerkin(1000, 10)}).aim);
    }

    void aNearMissTakesAShortStepOnTheSameFactors() {
        const Decision near = after({galerkin(1000, 10), galerkin(2000, 1.1)});
        const Decision far = after({galerkin(1000, 10), galerkin(2000, 5)});
        QVERIFY(near.keepsFactors && !far.keepsFactors);
        QVERIFY(far.aim < near.aim && near.aim < 1);
        QCOMPARE(after({galerkin(1000, 10), galerkin(2000, 1.1)}, {.maySolveLocally = false}).aim, far.aim);
        PassRecord rough = galerkin(2000, 1.1);
        rough.drift = 0.2;
        QVERIFY(!after({galerkin(1000, 10), rough}).keepsFactors);
    }

    void aWireGetsDoublePrecision() {
        PassRecord pass = galerkin(1000, 10, 1e6);
        // Rough integrals cannot vouch for so large a magnification.
        QVERIFY(!after({pass}).method.exactness->doubled);
        pass.method.exactness->efolds = 13;
        QVERIFY(after({pass}).method.exactness->doubled);
    }

    void aMatrixThatWasTooRoughIsMadeAgainOnTheSameBasis() {
        PassRecord pass = galerkin(1000, 10);
        pass.drift = 0.01;
        QCOMPARE(after({pass}).step, Step::Refine);
        QCOMPARE(after({pass}).method.exactness->efolds, 10);
        pass.drift = 1;
        QCOMPARE(after({pass}).step, Step::Tighten);
        QVERIFY(after({pass}).method.exactness->efolds > 12);
    }

    void anEstimateThatMayBeNoiseGetsTighterIntegralsBeforeAFinerBasis() {
        PassRecord pass = galerkin(1000, 20, 1e6);
        pass.fieldError = 0.14;
        pass.drift = 0.01;
        QCOMPARE(after({pass}).step, Step::Refine);
        pass.drift = 0.1;
        QCOMPARE(after({pass}).step, Step::Tighten);
        pass.magnification = 10;
        QCOMPARE(after({pass}).step, Step::Refine);
    }

    void thinWallsAtPointsStartAgainOnceAndAreConfirmedOnce() {
        const auto atPoints = [](double error) {
            return PassRecord{.unknowns = 1000, .excess = error / 0.007, .fieldError = error};
        };
        QCOMPARE(after({atPoints(3)}).step, Step::FitWalls);
        QCOMPARE(after({atPoints(3)}, {.interior = false}).step, Step::Refine);
        QCOMPARE(after({atPoints(3), atPoints(1)}).step, Step::Refine);
        QCOMPARE(after({atPoints(3), atPoints(0.005)}).step, Step::Refine);
        QCOMPARE(after({atPoints(3), atPoints(0.005), atPoints(0.004)}).step, Step::Finish);
        QCOMPARE(after({atPoints(0.1), atPoints(0.005)}).step, Step::Finish);
    }

    void onlyAPeakThatKeepsRisingSteeplyIsGivenUp() {
        // A singular stress of the order r^-0.5, on spans that halve.
        QVERIFY(growsWithoutBound(std::vector{10.0, 10.0, 14.1, 20.0, 28.3}));
        QVERIFY(!growsWithoutBound(std::vector{10.0, 14.1, 20.0}));
        QVERIFY(!growsWithoutBound(std::vector{10.0, 18.0, 26.0, 29.0}));
        QVERIFY(!growsWithoutBound(std::vector{10.0, 25.0, 8.0, 12.0, 17.0}));
    }

    void everyHistoryComesToAnEnd() {
        std::mt19937 random(7);
        std::uniform_real_distribution<double> excess(1.01, 100);
        for (int trial = 0; trial < 200; ++trial) {
            std::vector<PassRecord> passes{galerkin(500, excess(random))};
            while (after(passes).step == Step::Refine) {
                passes.push_back(galerkin(passes.back().unknowns + 400, excess(random)));
                QVERIFY(passes.size() < 20);
            }
            QCOMPARE(after(passes).step, Step::GiveUp);
        }
    }
};

} // namespace selvage

QTEST_APPLESS_MAIN(selvage::NextStepTest)
#include "next_step_test.moc"
