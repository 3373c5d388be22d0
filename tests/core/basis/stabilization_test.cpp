#include "core/basis/degenerate_counts.h"
#include "core/basis/sparse_forms.h"
#include "core/verify/paper/face_comparison.h"
#include "core/verify/paper/interpolation_error.h"
#include "core/verify/paper/scheme_comparison.h"
#include "tests/core/shapes.h"

#include <QTest>

#include <algorithm>

using namespace selvage;
using namespace selvage::shapes;

namespace {

FaceGrid quadratics(int spans) {
    const KnotVector knots = KnotVector::uniform(2, {0, 1}, spans);
    return {{knots, knots}};
}

/// On eight spans, it ends this share of a span beyond a knot. Two columns of ten functions are degenerate.
Face strip(double overhang) {
    const double trim = (5 + overhang) / 8;
    return flatFace({polygon({{0, 0}, {trim, 0}, {trim, 1}, {0, 1}})});
}

Face plateWithHole(double radius) {
    return flatFace({polygon({{0, 0}, {1, 0}, {1, 1}, {0, 1}}), circle({0.47, 0.52}, radius, true)});
}

Face thinRing() {
    return flatFace({circle({0.5, 0.5}, 0.5), circle({0.5, 0.5}, 0.45, true)});
}

double figure(const DataTable& table, const std::string& quantity, const char* basis) {
    return table.where("Quantity", quantity).numbers(basis).at(0);
}

} // namespace

class StabilizationTest : public QObject {
    Q_OBJECT

private slots:
    void weightedEquationsGetTheSameSpaceInDistinctShapes() {
        const KnotVector knots = KnotVector::uniform(4, {0, 1}, 1);
        const Face face = flatFace({polygon({{0, 0}, {1, 0}, {0, 1}})});
        const FaceBasis plain =
            buildBasis(face, {{knots, knots}}, {Stabilization::None, PointPlacement::Interior});
        const FaceBasis distinct =
            buildBasis(face, {{knots, knots}}, {Stabilization::None, PointPlacement::Unused});
        std::vector<CollocationPoint> points;
        std::vector<double> areas;
        for (int s = 0; s < std::ssize(plain.spans); ++s) {
            for (const Cell& cell : plain.spans[s].cells) {
                for (const QuadraturePoint& point : quadrature(face.surface, cell, 8)) {
                    points.push_back({point.uv, s});
                    areas.push_back(std::abs(point.weight));
                }
            }
        }
        const auto unitShapes = [&](const FaceBasis& basis) -> SparseMatrix {
            const Eigen::MatrixXd values =
                Eigen::VectorXd::Map(areas.data(), std::ssize(areas)).cwiseSqrt().asDiagonal() *
                shapeValues(basis, points);
            return Eigen::MatrixXd(values.colwise().normalized()).sparseView();
        };
        const SparseMatrix before = unitShapes(plain);
        const SparseMatrix after = unitShapes(distinct);
        const SparseMatrix gram = after.transpose() * after;
        QCOMPARE(after.cols(), before.cols());
        QCOMPARE_GT(leastPivot(gram), 10 * leastPivot(before.transpose() * before));
        const Eigen::MatrixXd old = before;
        QCOMPARE_LT((after * solveSymmetric(gram, after.transpose() * old) - old).norm(), 1e-6);
    }

    void weightedEquationsGetNoLowShapeFromATrim() {
        const auto lowest = [](PointPlacement placement) {
            const Face face = strip(0.001);
            const FaceBasis basis = buildBasis(face, quadratics(8), {Stabilization::None, placement});
            std::vector<CollocationPoint> points;
            for (int s = 0; s < std::ssize(basis.spans); ++s) {
                for (const Cell& cell : basis.spans[s].cells) {
                    for (const QuadraturePoint& point : quadrature(face.surface, cell, 4)) {
                        points.push_back({point.uv, s});
                    }
                }
            }
            return Eigen::MatrixXd(shapeValues(basis, points)).cwiseAbs().colwise().maxCoeff().minCoeff();
        };
        QCOMPARE_LT(lowest(PointPlacement::Interior), 0.01);
        QCOMPARE_GT(lowest(PointPlacement::Unused), 0.2);
    }

    void theCountsOfAStraightTrimAreKnown() {
        const auto counts = [](Stabilization stabilization) {
            return describe(countDegenerate(buildBasis(strip(0.001), quadratics(8), {stabilization})));
        };
        QCOMPARE(counts(Stabilization::Paper), "20 degenerate functions: 20 extended");
        QCOMPARE(counts(Stabilization::Extended), "20 degenerate functions: 10 extended, 10 kept");
        QCOMPARE(counts(Stabilization::None), "20 degenerate functions: 20 kept");
    }

    void theCountsAccountForEveryDegenerateFunction() {
        DegenerateCounts all;
        for (const Face& face : {strip(0.3), plateWithHole(0.3), thinRing()}) {
            for (const ComparedBasis& compared : comparedBases) {
                const FaceBasis basis = buildBasis(face, quadratics(8), {compared.stabilization});
                const DegenerateCounts counts = countDegenerate(basis);
                QCOMPARE(counts.total(), basis.count(FunctionClass::Degenerate));
                QCOMPARE(basis.unknownCount(), basis.count(FunctionClass::Stable) + counts.kept);
                all += counts;
            }
        }
        QVERIFY(all.extended > 0 && all.kept > 0 && all.joined > 0);
    }

    void theTreatmentNamesWhatWasDone() {
        const auto name = [](const Face& face, int spans, Stabilization stabilization) {
            return std::string(treatmentName(buildBasis(face, quadratics(spans), {stabilization})));
        };
        QCOMPARE(name(strip(3), 8, Stabilization::None), "untrimmed");
        QCOMPARE(name(plateWithHole(0.1), 8, Stabilization::Extended), "kept");
        QCOMPARE(name(plateWithHole(0.1), 8, Stabilization::Paper), "extended");
        QCOMPARE(name(plateWithHole(0.1), 8, Stabilization::None), "unstabilized");
        QCOMPARE(name(thinRing(), 8, Stabilization::Paper), "algebraic");
        QCOMPARE(name(thinRing(), 1, Stabilization::Paper), "kept");
    }

    void thePapersDonorsAreStableAndPreservePolynomials() {
        const Face face = plateWithHole(0.2);
        FaceGrid grid = quadratics(12);
        grid.refinements.emplace_back(Vec2(0.66, 0.5), Vec2(0.71, 0.55));
        const FaceBasis basis = buildBasis(face, grid, {Stabilization::Paper});
        QVERIFY(countDegenerate(basis).extended > 10);
        for (const BasisFunction& function : basis.functions) {
            if (function.treatment == Treatment::DonorSpan) {
                QVERIFY(std::ranges::all_of(basis.spans[function.donorSpan].splines.indices, [&](int f) {
                    return basis.functions[f].kind == FunctionClass::Stable;
                }));
            }
        }
        const auto quadratic = [](const Vec2& uv) {
            return std::pow((uv.x() - 0.2) * (1.3 - uv.y()), 2) + 1;
        };
        QVERIFY(relativeInterpolationError(face, basis, quadratic, 4) < 1e-11);
    }

    /// Where the default keeps every function, nothing else may tell it from the conventional basis.
    void turningExtensionOffLeavesTheRuleForPoints() {
        const Face face = plateWithHole(0.1);
        const FaceBasis usual = buildBasis(face, quadratics(8));
        const FaceBasis conventional = buildBasis(face, quadratics(8), {Stabilization::None});
        QVERIFY(countDegenerate(usual).kept > 0);
        QVERIFY(std::ranges::equal(usual.points, conventional.points, {}, &CollocationPoint::uv,
                                   &CollocationPoint::uv));
    }

    void aFaceIsComparedThreeWays() {
        const DataTable table = compareOnFace(strip(1e-4), quadratics(8)).table;
        QCOMPARE(figure(table, "Unknowns", "Conventional"), 80.0);
        QCOMPARE(figure(table, "Unknowns", "Paper"), 60.0);
        QCOMPARE(figure(table, "Unknowns", "Default"), 70.0);
        // A quadratic is extrapolated by one step with the weights 1, -3 and 3, and by two with 3, -8 and 6.
        QCOMPARE(figure(table, "Largest weight", "Conventional"), 0.0);
        QVERIFY(std::abs(figure(table, "Largest weight", "Paper") - 8) < 1e-9);
        QVERIFY(std::abs(figure(table, "Largest weight", "Default") - 3) < 1e-9);
        QVERIFY(figure(table, "Condition number", "Conventional") > 1e8);
        for (const char* basis : {"Paper", "Default"}) {
            QVERIFY(figure(table, "Condition number", basis) < 100);
            QVERIFY(figure(table, "Interpolation error", basis) < 1e-4);
        }
        QVERIFY(figure(table, "Interpolation error", "Default") <
                figure(table, "Interpolation error", "Paper"));
    }

    void aModelIsSolvedThreeWays() {
        const Study study{.physics = Physics::Potential, .discretization = {.size = 4}};
        const DataTable table = compareBases(study, cylinder(10, 10));
        QVERIFY(figure(table, "Unknowns", "Paper") < figure(table, "Unknowns", "Default"));
        QVERIFY(figure(table, "Unknowns", "Default") < figure(table, "Unknowns", "Conventional"));
        for (const char* basis : {"Paper", "Default"}) {
            QVERIFY(figure(table, "Condition number", basis) <
                    figure(table, "Condition number", "Conventional"));
            QVERIFY(figure(table, "True error", basis) < 0.05);
        }
    }

    /// A cube of side 10 that is 100 K warmer, on three rollers, grows by 0.01 along each axis.
    void aStudyIsComparedWithItsHeatAndItsParts() {
        Study study{.material = {.young = 1000, .poisson = 0.3, .expansion = 1e-5},
                    .discretization = {.size = 10},
                    .temperature = Temperature{.study = "heat.json"}};
        for (const int face : {1, 3, 5}) {
            study.conditions.push_back({ConditionType::Roller, "", {FaceById{face}}});
        }
        const Study heat{
            .physics = Physics::Potential,
            .material = {.conductivity = 1},
            .conditions = {{ConditionType::Potential, "", {FaceById{1}}, study.temperature->reference + 100}},
            .discretization = {.size = 10}};
        Model cube = box({10, 10, 10});
        const auto growth = [](const DataTable& table) {
            return figure(table, "Largest displacement (mm)", "Paper") / (0.01 * std::sqrt(3));
        };
        const DataTable plain = compareBases(study, cube, {}, heat);
        QVERIFY(std::abs(growth(plain) - 1) < 0.01);
        QVERIFY(figure(plain, "Condition number", "Paper") > 1);

        cube.parts = {{"cube", {0}, 1000}};
        const DataTable assembled = compareBases(study, cube, {}, heat);
        QVERIFY(std::abs(growth(assembled) - 1) < 0.01);
        QVERIFY(std::isnan(figure(assembled, "Condition number", "Paper")));
        QVERIFY(assembled.warnings.back().starts_with("The condition number is measured only"));
    }
};

QTEST_APPLESS_MAIN(StabilizationTest)
#include "stabilization_test.moc"

#include "core/basis/sparse_forms.h"
