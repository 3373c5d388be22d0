#include "core/geometry/integration_cells.h"
#include "core/results/totals.h"
#include "core/solve.h"
#include "tests/core/shapes.h"

#include <QTest>

#include <cmath>

namespace selvage {

class ReactionsTest : public QObject {
    Q_OBJECT

    static constexpr double length = 100;
    static constexpr double side = 10;
    /// With no Poisson effect a clamp does not hinder the section, and Timoshenko's beam holds up to it.
    static constexpr double young = 200000;
    /// E I / (k G A L^2), with k = 5/6 and G = E / 2.
    static constexpr double shearShare = side * side / (5 * length * length);

    enum BeamFace { Root, Tip, Front, Back, Bottom, Top };

    static Condition on(std::initializer_list<int> faces, Condition condition) {
        for (const int face : faces) {
            condition.faces.emplace_back(FaceById{face + 1});
        }
        return condition;
    }

    static Solution solveBeam(std::vector<Condition> conditions, DiscretizationSettings settings = {}) {
        settings.peakAccuracy.reset();
        return solve({.material = {.young = young, .poisson = 0},
                      .conditions = std::move(conditions),
                      .discretization = settings},
                     shapes::box({length, side, side}));
    }

    /// The plain integrals of a solution's fields.
    static Totals integrated(const Solution& solution) {
        std::vector<std::vector<std::vector<Cell>>> cells(solution.faces.size());
        for (std::size_t f = 0; f < cells.size(); ++f) {
            const Face& face = solution.model->faces[f];
            for (const SpanField& span : solution.faces[f].spans) {
                cells[f].push_back(integrationCells(face, TrimmedRegion(face.loops), span.box));
            }
        }
        const auto loading = std::make_shared<Loading>(
            applyConditions(solution.study, solution.model, Vec3(length, side, side) / 2));
        return totalsOf({loading, solution.faces, std::move(cells)}, solution.study);
    }

    /// About the y axis through the middle of the section at x.
    static double bendingAt(double x, const FaceReaction& reaction) {
        return (reaction.moment - Vec3(x, side / 2, side / 2).cross(reaction.force)).y();
    }

    static bool isNear(double value, double exact, double tolerance) {
        qInfo("%.6g against %.6g", value, exact);
        return std::abs(value / exact - 1) <= tolerance;
    }

    static void verifyFacesAddUp(const ConditionResult& support) {
        FaceReaction sum;
        for (const FaceReaction& face : support.faces) {
            sum = {0, sum.force + face.force, sum.moment + face.moment};
        }
        QVERIFY(sum.force.isApprox(support.force, 1e-8) && sum.moment.isApprox(support.moment, 1e-8));
    }

private slots:
    void splitsAProppedCantilever() {
        const Solution solution = solveBeam({on({Root}, {.type = ConditionType::Fixed}),
                                             on({Tip}, {.type = ConditionType::Displacement,
                                                        .displacement = {std::nullopt, std::nullopt, 0.0}}),
                                             on({Top}, {.type = ConditionType::Pressure, .scalar = 1})});
        const std::vector<ConditionResult>& results = solution.summary.conditions;
        const double load = length * side;
        const double prop = load * (1.0 / 8 + shearShare / 2) / (1.0 / 3 + shearShare);
        QCOMPARE(results[0].faces.size(), 1);
        QCOMPARE(results[1].faces.at(0).face, Tip);
        QVERIFY(results[2].faces.empty());
        QVERIFY(isNear(results[1].faces[0].force.z(), prop, 0.01));
        QVERIFY(isNear(results[0].faces[0].force.z(), load - prop, 0.01));
        QVERIFY(isNear(bendingAt(0, results[0].faces[0]), (prop - load / 2) * length, 0.02));
        verifyFacesAddUp(results[0]);
        verifyFacesAddUp(results[1]);
    }

    /// One support clamps both ends, so equilibrium says nothing of the split. The load grows evenly from
    /// nothing at the root.
    void splitsOneSupportAmongItsFaces() {
        const double load = length * side;
        const Solution solution =
            solveBeam({on({Root, Tip}, {.type = ConditionType::Fixed}),
                       on({Top}, {.type = ConditionType::Pressure, .scalar = 1}),
                       on({Top}, {.type = ConditionType::Moment, .vector = {0, load * length / 6, 0}})});
        const ConditionResult& ends = solution.summary.conditions[0];
        const double shift = load * (1.0 / 5 + 2 * shearShare) / (1 + 12 * shearShare);
        const double skew = shift * length / 2 - load * length / 12;
        QVERIFY(isNear(ends.faces.at(0).force.z(), load / 2 - shift, 0.02));
        QVERIFY(isNear(ends.faces.at(1).force.z(), load / 2 + shift, 0.02));
        QVERIFY(isNear(bendingAt(0, ends.faces[0]), skew - load * length / 12, 0.02));
        QVERIFY(isNear(bendingAt(length, ends.faces[1]), skew + load * length / 12, 0.02));
        verifyFacesAddUp(ends);
    }

    void aRollersFacesTakeOnlyTheirNormalForces() {
        const Solution solution = solveBeam({on({Root, Front, Bottom}, {.type = ConditionType::Roller}),
                                             on({Tip}, {.type = ConditionType::Pressure, .scalar = 3}),
                                             on({Back}, {.type = ConditionType::Pressure, .scalar = 2}),
                                             on({Top}, {.type = ConditionType::Pressure, .scalar = 1})},
                                            {.size = 25});
        const std::vector<FaceReaction>& faces = solution.summary.conditions[0].faces;
        QVERIFY(faces.at(0).force.isApprox(Vec3(3 * side * side, 0, 0), 1e-4));
        QVERIFY(faces.at(1).force.isApprox(Vec3(0, 2 * side * length, 0), 1e-4));
        QVERIFY(faces.at(2).force.isApprox(Vec3(0, 0, side * length), 1e-4));
    }

    void splitsAFlowAmongItsFaces() {
        const Solution solution =
            solve({.physics = Physics::Potential,
                   .material = {.conductivity = 1},
                   .conditions = {on({Root, Tip}, {.type = ConditionType::Potential}),
                                  on({Top}, {.type = ConditionType::Flux, .scalar = 1})}},
                  shapes::box({length, side, side}));
        const ConditionResult& ends = solution.summary.conditions[0];
        QVERIFY(isNear(ends.faces.at(0).flow, -length * side / 2, 0.005));
        QVERIFY(isNear(ends.faces.at(0).flow + ends.faces.at(1).flow, ends.flow, 1e-12));
    }

    void theImbalanceIsThatOfThePlainIntegrals() {
        Solution solution = solveBeam({on({Root}, {.type = ConditionType::Fixed}),
                                       on({Tip}, {.type = ConditionType::Force, .vector = {500, 0, 0}})},
                                      {.size = 25});
        QVERIFY(integrated(solution).imbalance < 1e-3);
        solution.faces[Root].reactionScale *= 0.9;
        QVERIFY(isNear(integrated(solution).imbalance, 0.1, 0.01));
    }

    void aCantileverBalancesBeforeAnyCorrection() {
        const std::vector conditions{on({Root}, {.type = ConditionType::Fixed}),
                                     on({Tip}, {.type = ConditionType::Force, .vector = {0, 0, -100}})};
        const double coarse = integrated(solveBeam(conditions, {.degree = 1, .size = 25})).imbalance;
        const double refined = integrated(solveBeam(conditions)).imbalance;
        qInfo("%.3g on a coarse basis, %.3g after refinement", coarse, refined);
        QVERIFY(refined < 0.03 && refined < coarse / 3);
    }
};

} // namespace selvage

QTEST_APPLESS_MAIN(selvage::ReactionsTest)
#include "reactions_test.moc"
