#include "core/analysis/field_evaluator.h"
#include "core/analysis/solve.h"
#include "core/spelling.h"
#include "io/atomic_file.h"
#include "io/cad_import.h"
#include "io/csv_file.h"
#include "io/report.h"
#include "io/result_archive.h"
#include "io/study_file.h"
#include "io/text/encoding.h"
#include "tests/refusal.h"

#include <QTemporaryDir>

using namespace selvage;

class ResultFilesTest : public QObject {
    Q_OBJECT

    static void verifyPulledBar(const Solution& solution) {
        const FieldValue inside = FieldEvaluator(solution).at(std::array{Vec3(150, 1, 2)})[0].value();
        QVERIFY(std::abs(inside.displacement.x() / 0.015 - 1) < 5e-3);
        QVERIFY(std::abs(inside.stress[0] / 21 - 1) < 5e-3);
        QVERIFY(std::abs(solution.summary.conditions.at(0).force.x() / -2100 - 1) < 5e-3);
    }

    std::filesystem::path data_ = SELVAGE_SOURCE_DIR "/tests/io/data";
    QTemporaryDir scratch_;
    std::filesystem::path file_ = scratch_.filePath("output").toStdString();
    SavedResult bar_;

private slots:
    void initTestCase() {
        bar_ = {solve(readStudy(data_ / "pulled-bar.json"), importModel(data_ / "bar.step")),
                fingerprintOf(data_ / "bar.step")};
    }

    void savedResultsReadBackExactly() {
        writeResult(bar_, file_);
        const SavedResult read = readResult(file_);
        QVERIFY(formatResult(read) == formatResult(bar_));
        const std::array points{Vec3(30, 5, 1), Vec3(120, 1, 2)};
        const auto before = FieldEvaluator(bar_.solution).at(points);
        const auto after = FieldEvaluator(read.solution).at(points);
        for (std::size_t i = 0; i < points.size(); ++i) {
            QVERIFY(after[i].value().stress.isApprox(before[i].value().stress, 1e-12));
        }
        verifyPulledBar(read.solution);
    }

    /// Saved from pulled-bar.json in format version 1, which must stay readable.
    void readsVersionOne() {
        const SavedResult stored = readResult(data_ / "pulled-bar-v1.selvage-result");
        QVERIFY(stalenessOf(stored, bar_.solution.study, bar_.cadFile) == Staleness::Fresh);
        verifyPulledBar(stored.solution);
    }

    void marksStaleResults() {
        Study study = bar_.solution.study;
        study.model = "../elsewhere/bar.step";
        QVERIFY(stalenessOf(bar_, study, bar_.cadFile) == Staleness::Fresh);
        writeFileAtomically(file_,
                            replaced(readWholeFile(data_ / "bar.step", maxStudyBytes), "200.", "201."));
        QVERIFY(stalenessOf(bar_, study, fingerprintOf(file_)) == Staleness::ModelChanged);
        study.conditions[2].vector.x() += 1;
        QVERIFY(stalenessOf(bar_, study, bar_.cadFile) == Staleness::StudyChanged);
    }

    void refusesDamagedResults() {
        const std::string bytes = formatResult(bar_);
        const std::string body = archiveResult(bar_);
        for (std::size_t at = 0; at < body.size(); at += 97) {
            std::string flipped = bytes;
            flipped[at] ^= 4;
            VERIFY_REFUSED(parseResult(flipped), "the study again");
            VERIFY_REFUSED(parseResult(bytes.substr(0, at)), "the study again");
            VERIFY_REFUSED(restoreResult(body.substr(0, at)), "damaged");
        }
        SavedResult unsound = bar_;
        unsound.solution.faces[0].spans[0].polynomials.resize(2, 3);
        VERIFY_REFUSED(parseResult(formatResult(unsound)), "damaged");
    }

    void neverOverwritesNewerResults() {
        constexpr std::size_t versionByte = 16;
        std::string newer = formatResult(bar_);
        ++newer[versionByte];
        writeFileAtomically(file_, newer);
        VERIFY_REFUSED(readResult(file_), "newer Selvage");
        VERIFY_REFUSED(writeResult(bar_, file_), "newer Selvage");
        QVERIFY(readWholeFile(file_, newer.size()) == newer);
    }

    void namesStayTextInASpreadsheet() {
        for (const std::string name :
             {"=1+1", "+A1", "-2", "@SUM(A1)", "\t=1", " =1", "007", "1/2", "Mar 1", "TRUE", "＝1"}) {
            QCOMPARE(csvText(name), "\"'" + name + "\"");
        }
        QCOMPARE(csvText("tip, \"A\""), R"("tip, ""A""")");
        QCOMPARE(csvText("marker 1"), "\"marker 1\"");
        QCOMPARE(csvText("Öse"), "\"Öse\"");
    }

    void csvHoldsEveryFieldAtEveryPoint() {
        writeCsv(bar_.solution, file_);
        const QStringList lines =
            QString::fromStdString(readWholeFile(file_, maxStudyBytes)).trimmed().split('\n');
        const QStringList header = lines[0].split(',');
        QVERIFY(lines.size() > 50);
        QVERIFY(lines[1].startsWith("\"tip\",,200,-5,-5,"));
        for (const QString& line : lines.mid(1)) {
            const QStringList cells = line.split(',');
            QCOMPARE(cells.size(), header.size());
            const auto number = [&](const char* heading) {
                return cells.value(header.indexOf(heading), "nan").toDouble();
            };
            QVERIFY(std::abs(number("displacement_x [mm]") - 1e-4 * number("x [mm]")) < 1e-4);
            QVERIFY(std::abs(number("safety_factor") - 10) < 0.1);
        }
    }

    void namesStayTextInTheReport() {
        const std::string name = "<i x='1'>&\"";
        Solution solution = bar_.solution;
        solution.study.model = solution.study.material.name = solution.study.conditions[0].name = name;
        solution.summary.probes[0].name = solution.summary.conditions[0].name = name;
        solution.summary.warnings = {name};
        const QString html =
            QString::fromStdString(formatReport(solution, std::array{ReportPicture{name, "PNG!"}}));
        QVERIFY(!html.contains("<i "));
        VERIFY_CONTAINS(html, "<h1>&lt;i x=&#39;1&#39;&gt;&amp;&quot;</h1>");
        VERIFY_CONTAINS(html, "src=\"data:image/png;base64,UE5HIQ==\"");
        VERIFY_CONTAINS(html, "(2100, 0, 0) N");
        QVERIFY(!html.contains("http"));
    }

    void theReportSaysWhenNotToTrustIt() {
        Solution solution = bar_.solution;
        solution.summary.outcome = Outcome::OutOfMemory;
        solution.summary.estimatedError = 0.03;
        solution.summary.history = {{.unknowns = 100, .estimatedError = 0.2, .peak = 30},
                                    {.unknowns = 900, .estimatedError = 0.03, .peak = 40}};
        solution.summary.peakIsSingular = true;
        solution.study.material.yield = 20;
        const QString html = QString::fromStdString(formatReport(solution, {}));
        VERIFY_CONTAINS(html, "NOT CONVERGED: the estimated error is 3%, above the target of 1%");
        VERIFY_CONTAINS(html, "singular, so it grows with refinement");
        VERIFY_CONTAINS(html, "changed by 25% in the last pass");
        VERIFY_CONTAINS(html, "exceeds the yield strength");
        QCOMPARE(html.count("<circle"), 2);
    }

    void base64AgreesWithQts() {
        for (std::string bytes; bytes.size() < 20; bytes += static_cast<char>(37 * bytes.size())) {
            QCOMPARE(base64(bytes), QByteArray::fromStdString(bytes).toBase64().toStdString());
        }
    }
};

QTEST_APPLESS_MAIN(ResultFilesTest)
#include "result_files_test.moc"
