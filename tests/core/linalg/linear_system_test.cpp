#include "core/linalg/linear_system.h"

#include "core/linalg/low_rank.h"
#include "core/platform/parallel.h"
#include "tests/core/linalg/panel_matrix.h"

#include <QTest>

#include <numeric>
#include <random>

using namespace selvage;
using Eigen::MatrixXd;
using Eigen::MatrixXf;
using Eigen::VectorXd;
using test::PanelMatrix;

namespace {

MatrixXd noise(int rows, int columns, unsigned seed) {
    std::mt19937 generator(seed);
    std::normal_distribution<double> normal;
    return MatrixXd::NullaryExpr(rows, columns, [&] { return normal(generator); });
}

double relativeError(const MatrixXd& actual, const MatrixXd& expected) {
    return (actual - expected).norm() / expected.norm();
}

/// Given entries, with points along a line.
class TableMatrix : public BlockMatrix {
public:
    explicit TableMatrix(MatrixXf entries) : entries_(std::move(entries)) {
        for (int i = 0; i < entries_.rows(); ++i) {
            points_.emplace_back(-i, 0, 0);
            supports_.emplace_back(points_.back());
        }
    }
    [[nodiscard]] int components() const override { return 1; }
    [[nodiscard]] const std::vector<Vec3>& points() const override { return points_; }
    [[nodiscard]] const std::vector<Box3>& supports() const override { return supports_; }
    [[nodiscard]] FloatBlock block(std::span<const int> points,
                                   std::span<const int> functions) const override {
        return entries_(points, functions);
    }
    void widenSupport(int function) { supports_[function].extend(points_.front()).extend(points_.back()); }

private:
    MatrixXf entries_;
    std::vector<Vec3> points_;
    std::vector<Box3> supports_;
};

/// One that may be compressed roughly, but for the blocks of overlapping functions.
class GramMatrix : public TableMatrix {
public:
    using TableMatrix::TableMatrix;
    [[nodiscard]] bool hasSmoothRows() const override { return false; }
    [[nodiscard]] float tolerance() const override { return 1e-2F; }
    [[nodiscard]] float mostBlockError() const override { return 1e-5F; }
};

MatrixXf decayingEntries(int size) {
    return MatrixXf::NullaryExpr(size, size, [](Eigen::Index i, Eigen::Index j) {
        return 1 / static_cast<float>(1 + std::abs(i - j));
    });
}

std::unique_ptr<LinearSystem> factored(const PanelMatrix& matrix, Storage storage) {
    std::unique_ptr<LinearSystem> system = assemble(matrix, {}, storage);
    system->factor(matrix.correction(*system), {});
    return system;
}

const PanelMatrix::Shape smallBeam{{8, 1, 1}, {24, 3, 3}};

void addStorageRows() {
    QTest::addColumn<Storage>("storage");
    QTest::newRow("dense") << Storage::Dense;
    QTest::newRow("hierarchical") << Storage::Hierarchical;
}

} // namespace

class LinearSystemTest : public QObject {
    Q_OBJECT
private slots:
    void onlyTheBlocksOfOverlappingFunctionsAreHeldToTheLimit() {
        constexpr int size = 1024;
        const MatrixXf entries = decayingEntries(size) + 1e-5F * noise(size, size, 4).cast<float>();
        GramMatrix matrix(entries);
        const auto errorOf = [&](const BlockMatrix& stored) {
            const MatrixXd first = MatrixXd::Identity(size, 1);
            return (assemble(stored, {}, Storage::Hierarchical)->applyIntegrals(first) -
                    entries.col(0).cast<double>())
                .norm();
        };
        QCOMPARE_GT(errorOf(matrix), 1e-4);
        matrix.widenSupport(0);
        QCOMPARE_LT(errorOf(matrix), 1e-5);
    }

    void compressionMeetsItsTolerance() {
        for (unsigned seed = 0; seed < 20; ++seed) {
            const VectorXd sizes = VectorXd::LinSpaced(60, 0, -15).array().exp();
            const MatrixXd left = noise(70 + 9 * static_cast<int>(seed), 60, seed) * sizes.asDiagonal();
            const LowRank given{left.cast<float>(), noise(90, 60, seed + 100).cast<float>()};
            const LowRank result = recompress(given, {.relativeError = 1e-3F});
            const auto entries = [](const LowRank& matrix) {
                return MatrixXd(
                    product(matrix.left, Form::Plain, matrix.right, Form::Transposed).cast<double>());
            };
            QCOMPARE_LT(relativeError(entries(result), entries(given)), 1.5e-3);
            // The sizes fall to a thousandth at the 27th.
            QCOMPARE_LT(result.rank(), 36);
        }
    }

    void coarseCompressionKeepsPreservedVectors() {
        const LowRank given{noise(80, 40, 1).cast<float>(), noise(80, 40, 2).cast<float>()};
        const MatrixXf preserved = noise(80, 1, 3).normalized().cast<float>();
        const LowRank result = recompress(given, {.relativeError = 0.8F, .preserved = preserved});
        QCOMPARE_LT(result.rank(), 30);
        QVERIFY(result.times(Form::Plain, preserved).isApprox(given.times(Form::Plain, preserved), 1e-4F));
    }

    void solvesBadlyScaledRandomSystems_data() { addStorageRows(); }
    void solvesBadlyScaledRandomSystems() {
        QFETCH(Storage, storage);
        for (const int n : {1, 7, 192, 193, 450}) {
            const VectorXd scales = (2 * noise(n, 1, 1)).array().exp();
            const MatrixXf entries =
                (scales.asDiagonal() * noise(n, n, 2) * scales.reverse().asDiagonal()).cast<float>();
            const Correction correction{{{0, n - 1, 0.5}, {0, n - 1, 0.25}}, noise(n, 2, 3), noise(n, 2, 4)};
            MatrixXd sum = entries.cast<double>() + correction.left.lazyProduct(correction.right.transpose());
            sum(0, n - 1) += 0.75;

            const auto system = assemble(TableMatrix(entries), {}, storage);
            const MatrixXd stored = system->applyIntegrals(MatrixXd::Identity(n, n));
            QCOMPARE_LT(relativeError(stored, entries.cast<double>()), 2e-4);
            sum += stored - entries.cast<double>();
            system->factor(correction, {});
            const VectorXd x = noise(n, 1, 5);
            QCOMPARE_LT(relativeError(system->solve(sum * x, 1e-6, {}).x, x), 1e-6);
            QCOMPARE_LT(relativeError(system->solveTransposed(sum.transpose() * x, 1e-6, {}).x, x), 1e-6);
            QVERIFY(system->solve(VectorXd::Zero(n), 1e-6, {}).x.isZero(0));
        }
    }

    void hierarchicalAgreesWithDense_data() {
        QTest::addColumn<PanelMatrix::Shape>("shape");
        QTest::newRow("cube") << PanelMatrix::Shape{{1, 1, 1}, {11, 11, 11}};
        QTest::newRow("slender beam") << PanelMatrix::Shape{{100, 1, 1}, {100, 2, 2}};
        QTest::newRow("thin wall") << PanelMatrix::Shape{{1, 1, 0.03}, {18, 18, 1}};
        QTest::newRow("unsupported") << PanelMatrix::Shape{
            .size = {8, 1, 1}, .panels = {40, 4, 4}, .held = false};
        QTest::newRow("Laplace") << PanelMatrix::Shape{
            .size = {10, 1, 1}, .panels = {70, 7, 7}, .components = 1};
    }
    void hierarchicalAgreesWithDense() {
        QFETCH(PanelMatrix::Shape, shape);
        const PanelMatrix matrix(shape);
        const auto dense = factored(matrix, Storage::Dense);
        const auto hierarchical = factored(matrix, Storage::Hierarchical);
        const VectorXd load = matrix.endLoad();

        const LinearSolution solution = hierarchical->solve(load, 1e-5, {});
        QCOMPARE_LT(solution.iterations, 12);
        QCOMPARE_LT(relativeError(solution.x, dense->solve(load, 1e-7, {}).x), 5e-4);
        QCOMPARE_LT(relativeError(solution.x, hierarchical->solve(load, 1e-9, {}).x), 1e-5);
        const VectorXd rough = noise(matrix.unknowns(), 1, 1);
        QCOMPARE_LT(relativeError(hierarchical->solve(rough, 3e-2, {}).x, dense->solve(rough, 1e-6, {}).x),
                    3e-2);
        QCOMPARE_LT(relativeError(hierarchical->solveTransposed(load, 3e-2, {}).x,
                                  dense->solveTransposed(load, 1e-6, {}).x),
                    3e-2);
    }

    void convergesWithoutSoftModes() {
        const PanelMatrix matrix({{100, 1, 1}, {100, 2, 2}});
        const auto system = assemble(matrix, {}, Storage::Hierarchical);
        Correction correction = matrix.correction(*system);
        correction.softModes = {};
        system->factor(correction, {});
        const VectorXd load = matrix.endLoad();
        QCOMPARE_LT(relativeError(system->solve(load, 1e-5, {}).x,
                                  factored(matrix, Storage::Hierarchical)->solve(load, 1e-8, {}).x),
                    1e-5);
    }

    void solvesSystemThatNeedsDistantPivots() {
        constexpr int n = 300;
        const MatrixXf exchange = MatrixXf::Identity(n, n).rowwise().reverse();
        const auto system = assemble(TableMatrix(exchange), {}, Storage::Hierarchical);
        system->factor({}, {});
        const VectorXd b = noise(n, 1, 1);
        QCOMPARE_LT(relativeError(system->solve(b, 1e-6, {}).x, b.reverse()), 1e-5);
    }

    void compressionKeepsQuadraticFields() {
        const PanelMatrix matrix({{20, 1, 1}, {40, 2, 2}});
        VectorXd bending(matrix.unknowns());
        for (int i = 0; i < std::ssize(matrix.points()); ++i) {
            const Vec3& p = matrix.points()[i];
            bending.segment<3>(3 * i) << -p.x() * p.z(), 0, p.x() * p.x() / 2;
        }
        QCOMPARE_LT(relativeError(assemble(matrix, {}, Storage::Hierarchical)->applyIntegrals(bending),
                                  assemble(matrix, {}, Storage::Dense)->applyIntegrals(bending)),
                    2e-7);
    }

    void largeMatrixIsSampled() {
        const PanelMatrix matrix({.size = {40, 1, 1}, .panels = {250, 6, 6}, .components = 1});
        const auto system = assemble(matrix, {}, Storage::Hierarchical);
        const int n = matrix.unknowns();
        QCOMPARE_LT(matrix.pairsComputed(), 0.35 * n * n);

        std::vector<int> all(n);
        std::iota(all.begin(), all.end(), 0);
        const std::vector<int> rows{0, 100, n / 3, n / 2, n - 1};
        const VectorXd x = noise(n, 1, 1);
        QCOMPARE_LT(
            relativeError(system->applyIntegrals(x)(rows, 0), matrix.block(rows, all).cast<double>() * x),
            1e-4);
    }

    void wideSupportIsNotMissedBySampling() {
        constexpr int n = 2048;
        MatrixXf entries = decayingEntries(n);
        for (int row = 5; row < n; row += 300) {
            entries(row, 0) = 1;
        }
        TableMatrix matrix(entries);
        matrix.widenSupport(0);
        const MatrixXd column =
            assemble(matrix, {}, Storage::Hierarchical)->applyIntegrals(VectorXd::Unit(n, 0));
        QCOMPARE_LT(relativeError(column, entries.col(0).cast<double>()), 1e-3);
    }

    void roughRowsAreComputedInFull() {
        constexpr int n = 2048;
        const MatrixXf entries = noise(n, 1, 1).cast<float>().asDiagonal() * decayingEntries(n);
        const VectorXd x = VectorXd::Ones(n);
        QCOMPARE_LT(
            relativeError(assemble(TableMatrix(entries), {}, Storage::Hierarchical)->applyIntegrals(x),
                          entries.cast<double>() * x),
            1e-4);
    }

    void resultIsTheSameOnAnyThreads_data() { addStorageRows(); }
    void resultIsTheSameOnAnyThreads() {
        QFETCH(Storage, storage);
        const PanelMatrix matrix(smallBeam);
        std::vector<VectorXd> results;
        for (const int threads : {1, 3, 0}) {
            setThreadCount(threads);
            results.push_back(factored(matrix, storage)->solve(matrix.endLoad(), 1e-5, {}).x);
        }
        QVERIFY(results[0] == results[1]);
        QVERIFY(results[0] == results[2]);
    }

    void cancelsInEveryStage_data() { addStorageRows(); }
    void cancelsInEveryStage() {
        QFETCH(Storage, storage);
        const PanelMatrix matrix(smallBeam);
        for (const std::string_view target : {"Assembling", "Factorising", "Solving"}) {
            Progress progress([&](std::string_view stage, double) {
                if (stage == target) {
                    progress.cancel();
                }
            });
            const auto run = [&] {
                const auto system = assemble(matrix, progress, storage);
                system->factor(matrix.correction(*system), progress);
                return system->solve(matrix.endLoad(), 1e-10, progress);
            };
            QVERIFY_THROWS_EXCEPTION(Cancelled, run());
        }
    }

    void unsolvableSystemIsAnError_data() { addStorageRows(); }
    void unsolvableSystemIsAnError() {
        QFETCH(Storage, storage);
        constexpr int n = 100;
        const auto solve = [&](const MatrixXf& entries) {
            const auto system = assemble(TableMatrix(entries), {}, storage);
            system->factor({}, {});
            return system->solve(noise(n, 1, 2), 1e-5, {});
        };
        MatrixXf entries = noise(n, n, 1).cast<float>();
        entries.row(3) = entries.row(70);
        QVERIFY_THROWS_EXCEPTION(SolveError, solve(entries));
        entries(3, 50) = std::numeric_limits<float>::quiet_NaN();
        QVERIFY_THROWS_EXCEPTION(SolveError, solve(entries));
        QVERIFY_THROWS_EXCEPTION(SolveError, solve(MatrixXf::Zero(n, n)));
    }

    void conditionNumberIsInTheOneNorm() {
        // The sum is the identity with (2, 3) in the rest of its first row; its inverse has (-2, -3).
        const TableMatrix identity(MatrixXf::Identity(3, 3));
        QCOMPARE(conditionNumber(identity, {{{0, 1, 2}}, VectorXd::Unit(3, 0), 3 * VectorXd::Unit(3, 2)}),
                 16.0);
        QVERIFY(std::isinf(conditionNumber(identity, {{{1, 1, -1}}})));
    }
};

QTEST_APPLESS_MAIN(LinearSystemTest)
#include "linear_system_test.moc"
