#include "core/basis/interpolation.h"
#include "core/study/units.h"
#include "core/verify/paper/cube_study.h"
#include "core/verify/paper/interpolation_study.h"
#include "core/verify/paper/paper_studies.h"
#include "core/verify/paper/scheme_comparison.h"
#include "tests/core/shapes.h"

#include <QFile>
#include <QTest>

#include <algorithm>

using namespace selvage;

namespace {

bool agrees(double value, double expected, double tolerance) {
    return std::abs(value - expected) <= tolerance * std::abs(expected);
}

double largest(const DataTable& table, std::string_view column) {
    return std::ranges::max(table.numbers(column));
}

double spread(const DataTable& table, std::string_view column) {
    return largest(table, column) / std::ranges::min(table.numbers(column));
}

/// A row of one of the paper's tables, which print six digits.
struct PublishedRow {
    int degree;
    double condition;
    double error;
};
constexpr double printedDigits = 5e-6;

} // namespace

class PaperStudiesTest : public QObject {
    Q_OBJECT

private slots:
    void everyRouteGivesTheAppendixWeights() {
        const DataTable table = runPaperStudy(PaperStudy::Weights, {});
        for (const char* route : {"interpolation", "direct", "indirect", "blossom"}) {
            const DataTable rows = table.where("route", route);
            QCOMPARE(rows.numbers("stable"), (std::vector{1.0, 2.0, 3.0}));
            const std::vector<double> weights = rows.numbers("weight");
            QVERIFY(agrees(weights[0], 2, 1e-13) && agrees(weights[1], -1.5, 1e-13) &&
                    agrees(weights[2], 0.5, 1e-13));
        }
    }

    void theUntrimmedIntervalGivesThePublishedTable() {
        for (const PublishedRow row :
             {PublishedRow{2, 2.5, 1.98946e-2}, {3, 4.30981, 5.73360e-3}, {4, 7.93821, 1.75000e-3}}) {
            const UnivariateBasis basis(trimmedInterval(row.degree, paperSpans, 1), Stabilization::Extended);
            QVERIFY(agrees(basis.conditionNumber(), row.condition, printedDigits));
            QVERIFY(agrees(basis.interpolationError(intervalTarget), row.error, printedDigits));
        }
    }

    /// The published errors are those of five Gauss points a span; converged ones differ by up to 0.7%.
    void theUntrimmedSquareGivesThePublishedTable() {
        const std::array converged{2.10824e-4, 4.48897e-5, 7.71221e-6};
        for (const PublishedRow row :
             {PublishedRow{2, 6.25, 2.10822e-4}, {3, 18.57448, 4.48755e-5}, {4, 63.01519, 7.65653e-6}}) {
            const SquareInterpolation square({row.degree});
            QVERIFY(agrees(conditionNumber(square.basis()), row.condition, printedDigits));
            QVERIFY(agrees(square.error(5), row.error, printedDigits));
            QVERIFY(agrees(square.error(), converged.at(row.degree - 2), printedDigits));
        }
    }

    /// The reference was computed independently, with SciPy.
    void theTrimmedIntervalMatchesTheReference() {
        QFile file(SELVAGE_SOURCE_DIR "/tests/core/data/interpolation-1d.csv");
        QVERIFY(file.open(QFile::ReadOnly));
        const QList<QByteArray> columns = file.readLine().trimmed().split(',');
        int rows = 0;
        for (; !file.atEnd(); ++rows) {
            const QList<QByteArray> expected = file.readLine().trimmed().split(',');
            const DataTable table =
                intervalStudy({{expected[1].toDouble()}, expected[0].toInt(), Stabilization::Extended});
            for (int c = 0; c < columns.size(); ++c) {
                QVERIFY2(agrees(table.numbers(columns[c].toStdString()).at(0), expected[c].toDouble(), 1e-6),
                         expected.join(',') + ": " + columns[c]);
            }
        }
        QCOMPARE(rows, 30);
    }

    void extensionBoundsTheConditionOfTheInterval() {
        const DataTable table = runPaperStudy(PaperStudy::Interpolation1d, {});
        for (const auto& [degree, bound] : {std::pair(2.0, 3), {3.0, 6}, {4.0, 20}}) {
            const DataTable rows = table.where("degree", degree);
            QVERIFY(largest(rows.where("scheme", "extended"), "condition") < bound);
            QVERIFY(largest(rows.where("scheme", "conventional"), "condition") > 1e8);
        }
    }

    /// The face basis and the univariate one share only the blossom, so each checks the other.
    void theSquareIsTheProductOfTwoIntervals() {
        const PaperOptions options{{0.500001, 0.6, 0.8, 0.99}, {}, Stabilization::Extended};
        const std::vector<double> interval = intervalStudy(options).numbers("condition");
        const std::vector<double> square = squareStudy(options).numbers("condition");
        QCOMPARE(square.size(), 12U);
        for (std::size_t row = 0; row < square.size(); ++row) {
            QVERIFY(agrees(square[row], interval[row] * interval[row], 1e-8));
        }
        QVERIFY(largest(squareStudy({{0.500001}, 2, Stabilization::None}), "condition") > 1e16);
    }

    void halvingALongSpanMakesThePapersKink() {
        const DataTable table = runPaperStudy(PaperStudy::NonUniform, {});
        for (const double degree : {2.0, 3.0, 4.0}) {
            const DataTable fixed = table.where("degree", degree).where("variant", "fixed");
            const DataTable adaptive = table.where("degree", degree).where("variant", "adaptive");
            const std::vector<double> knots = adaptive.numbers("knot");
            const std::vector<double> with = adaptive.numbers("condition");
            const std::vector<double> without = fixed.where("trim", 0.8).numbers("condition");
            const auto same = std::mismatch(with.rbegin(), with.rend(), without.rbegin()).first;
            const std::size_t kink = with.rend() - same - 1;
            QVERIFY(agrees(knots.at(kink), 0.56, 1e-9));
            QVERIFY(with[kink] < without[kink] / 2);
            // Next to a knot that nearly coincides, the donor is 99 times shorter than its neighbour.
            QVERIFY(with[1] < without[1] / 10);
            QVERIFY(spread(fixed.where("trim", 0.51), "condition") <
                    spread(fixed.where("trim", 0.8), "condition") / 20);
        }
    }

    void optionsThatMeanNothingAreRefused() {
        QCOMPARE(findPaperStudy("Non_Uniform").study, PaperStudy::NonUniform);
        QVERIFY_THROWS_EXCEPTION(InputError, (void)findPaperStudy("sphere"));
        QVERIFY_THROWS_EXCEPTION(InputError, (void)runPaperStudy(PaperStudy::Weights, {.degree = 3}));
        QVERIFY_THROWS_EXCEPTION(InputError, (void)runPaperStudy(PaperStudy::Cube, {.trims = {0.7}}));
        QVERIFY_THROWS_EXCEPTION(InputError, (void)runPaperStudy(PaperStudy::Cube, {.degree = 6}));
        for (const PaperStudy study : {PaperStudy::Interpolation1d, PaperStudy::Interpolation2d}) {
            for (const double trim : {1.01, -1.0, std::nan("")}) {
                QVERIFY_THROWS_EXCEPTION(InputError, (void)runPaperStudy(study, {.trims = {trim}}));
            }
        }
    }

    void theCubeConvergesAtOrderDegreePlusOne_data() {
        QTest::addColumn<int>("degree");
        for (const int degree : {1, 2, 3}) {
            QTest::addRow("degree %d", degree) << degree;
        }
    }

    void theCubeConvergesAtOrderDegreePlusOne() {
        QFETCH(int, degree);
        const DataTable table = cubeStudy({.degree = degree}, {}, {6, 8});
        for (const char* physics : {"potential", "elasticity"}) {
            const DataTable rows = table.where("physics", physics);
            for (const char* model : {"untrimmed", "trimmed", "oblique"}) {
                // Only a lower bound: on knots this coarse the error falls faster than it does in the limit.
                const double order = rows.where("model", model).numbers("order").back();
                QVERIFY2(order > degree + 0.6,
                         qPrintable(QString("%1, %2: %3").arg(physics, model).arg(order)));
            }
            QVERIFY(rows.where("model", "trimmed").numbers("ratio").at(1) < 2);
        }
    }

    void theTunnelIsReproducedWithThePapersBasis() {
        PaperOptions options{.size = 4};
        options.loadTunnel = [](const Progress&) {
            return StudyWithModel{
                {.domain = Domain::Exterior,
                 .material = {.young = 1000, .poisson = 0.3},
                 .conditions =
                     {{ConditionType::Pressure, "gas", {FaceById{1}, FaceById{2}, FaceById{3}}, 1}}},
                shapes::cylinder(10, 10)};
        };
        const auto unknowns = [&](std::optional<Stabilization> stabilization) {
            options.stabilization = stabilization;
            return runPaperStudy(PaperStudy::Tunnel, options).numbers("unknowns").at(0);
        };
        const double published = unknowns({});
        QCOMPARE(published, unknowns(Stabilization::Paper));
        QVERIFY(published < unknowns(Stabilization::Extended));
    }

    void aSliverHardlyChangesTheConditionOfTheCube() {
        for (const Physics physics : {Physics::Potential, Physics::Elasticity}) {
            const auto condition = [&](double overhang, Stabilization stabilization) {
                return cubeConditionNumber({CubeKind::Trimmed, physics, 2, 4, overhang, stabilization});
            };
            // The second is 1e-10 past a knot, and the third as far short of the next.
            const auto [least, most] = std::minmax({condition(0.7, Stabilization::Extended),
                                                    condition(4e-10, Stabilization::Extended),
                                                    condition(1 - 5e-10, Stabilization::Extended)});
            QVERIFY(most < 10 * least);
            QVERIFY(condition(4e-10, Stabilization::None) > 1e12 * most);
        }
    }

    void bothSchemesAreComparedOnTheSameKnots() {
        const Model cylinder = shapes::cylinder(10, 10);
        Study study{
            .physics = Physics::Potential, .material = {.conductivity = 2}, .discretization = {.size = 4}};
        const auto value = [](const DataTable& table, const std::string& quantity, const char* column) {
            return table.where("Quantity", quantity).numbers(column).at(0);
        };
        const DataTable verified = compareSchemes(study, cylinder);
        QVERIFY(value(verified, "Unknowns", "Ratio") > 1);
        QVERIFY(value(verified, "Condition number", "Ratio") > 10);
        QVERIFY(value(verified, "True error", "Extended") > 0);

        // One unit of temperature over the height drives a flow of conductivity times area over height.
        study.conditions = {{ConditionType::Potential, "cold", {FaceById{2}}, 0},
                            {ConditionType::Potential, "hot", {FaceById{3}}, 1}};
        const DataTable solved = compareSchemes(study, cylinder);
        const std::string flow =
            "Flow through hot (" + std::string(unitLabel(Dimension::Flow, study.units)) + ")";
        QVERIFY(agrees(value(solved, flow, "Extended"), 20 * M_PI, 1e-3));
        QVERIFY(value(solved, "Condition number", "Ratio") > 10);
    }
};

QTEST_APPLESS_MAIN(PaperStudiesTest)
#include "paper_studies_test.moc"
