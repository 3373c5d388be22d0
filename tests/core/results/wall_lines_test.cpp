#include "core/results/wall_lines.h"
#include "tests/refusal.h"

using namespace selvage;

namespace {

/// A field that depends on x alone.
PointValues along(const std::function<std::optional<FieldValue>(double)>& field) {
    return [field](std::span<const Vec3> points) {
        std::vector<std::optional<FieldValue>> values;
        for (const Vec3& point : points) {
            values.push_back(field(point.x()));
        }
        return values;
    };
}

FieldValue hoop(double stress, int part = 0) {
    return {.stress = stress * Stress::Unit(1), .part = part};
}

LineResult across(double from, double to, const PointValues& values) {
    return wallLines({.lines = {{"wall", {from, 0, 0}, {to, 0, 0}}}}, values).at(0);
}

} // namespace

class WallLinesTest : public QObject {
    Q_OBJECT

private slots:
    void aLinearStressIsAllMembraneAndBending() {
        const PointValues linear = along([](double x) { return hoop(10 - 2 * x); });
        const LineResult line = across(1, 4, linear);
        QCOMPARE(line.membrane[1], 5.0);
        QCOMPARE(line.bending[1], 3.0);
        QCOMPARE(across(4, 1, linear).bending[1], -3.0);
        QCOMPARE(line.points.back().x(), 4.0);
        QCOMPARE(line.values.front().stress[1], 8.0);
    }

    void aNotchsPeakIsIntegrated() {
        constexpr double depth = 0.002;
        const LineResult line = across(0, 1, along([](double x) { return hoop(1 + std::exp(-x / depth)); }));
        QVERIFY(std::abs(line.membrane[1] - 1 - depth) < 1e-5);
        QVERIFY(std::abs(line.bending[1] - 3 * depth + 6 * depth * depth) < 1e-5);
    }

    void aJointIsFoundWhereverItLies() {
        for (const double joint : {0.03, 0.2501, 0.3, 0.495, 0.5, 0.77}) {
            const LineResult line =
                across(0, 1, along([&](double x) { return x < joint ? hoop(1) : hoop(0, 1); }));
            QVERIFY(std::abs(line.membrane[1] - joint) < 2e-4);
            QVERIFY(std::abs(line.bending[1] - 3 * joint * (1 - joint)) < 5e-4);
        }
    }

    void aLineMustLieInTheMaterial() {
        const PointValues holed =
            along([](double x) { return x > 0.405 && x < 0.42 ? std::nullopt : std::optional(hoop(1)); });
        VERIFY_REFUSED(across(0, 1, holed), "\"wall\" leaves the material");
        VERIFY_REFUSED(across(1, 1, holed), "\"wall\" has no length");
    }
};

QTEST_APPLESS_MAIN(WallLinesTest)
#include "wall_lines_test.moc"
