#include "core/adapt/policy.h"
#include "core/solve.h"
#include "tests/core/shapes.h"
#include "tests/core/studies.h"

#include <QTest>

using namespace selvage;
using namespace selvage::studies;

class SketchTest : public QObject {
    Q_OBJECT

    const Model model_ = shapes::box({60, 10, 10});
    const Study study_ = steel({on({0}, ConditionType::Fixed), on({1}, ConditionType::Force, Vec3(1, 2, 3))});
    const RefinementPolicy sketching_{.mostUnsketched = 0};

private slots:
    void aSketchComesFirstAndChangesNoAnswer() {
        std::vector<Summary> shown;
        const auto onPass = [&](const Solution& pass) { shown.push_back(pass.summary); };
        const Summary plain = solve(study_, model_).summary;
        const Summary sketched = solve(study_, model_, {}, {.onPass = onPass, .policy = &sketching_}).summary;

        QCOMPARE(sketched.history.size(), plain.history.size() + 1);
        QCOMPARE_LT(shown.at(0).unknowns, plain.history.front().unknowns);
        QCOMPARE_GT(shown.at(0).estimatedError, plain.history.front().estimatedError);
        QCOMPARE(sketched.unknowns, plain.unknowns);
        QCOMPARE(sketched.estimatedError, plain.estimatedError);
        QCOMPARE(sketched.history.back().peak, plain.history.back().peak);
        QCOMPARE(sketched.history.back().peakUncertainty, plain.history.back().peakUncertainty);
    }
};

QTEST_APPLESS_MAIN(SketchTest)
#include "sketch_test.moc"
