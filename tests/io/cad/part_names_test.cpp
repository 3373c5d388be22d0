#include "tests/io/cad/cad_files.h"
#include "tests/io/cad/iges_file.h"

#include <QRegularExpression>
#include <QStringEncoder>
#include <QTest>

using namespace selvage;

namespace {

QStringList namesIn(const std::string& bytes) {
    QStringList names;
    for (const Part& part : importModel(cad::fileWith(bytes), {.parts = true}).parts) {
        names << QString::fromStdString(part.name);
    }
    return names;
}

/// Gives the records of a type these names in turn, in place of their first `strings` strings.
std::string renamed(const std::string& step, const QString& type, int strings,
                    const QList<QByteArray>& names) {
    QString text = QString::fromLatin1(step.c_str());
    const QRegularExpression record("= " + type + "\\(" + QString("'[^']*',\\s*").repeated(strings));
    qsizetype from = 0;
    for (const QByteArray& name : names) {
        const QRegularExpressionMatch match = record.match(text, from);
        text.replace(match.capturedStart(), match.capturedLength(),
                     "= " + type + "(" + ("'" + QString::fromLatin1(name) + "',").repeated(strings));
        from = match.capturedStart() + 1;
    }
    return text.toLatin1().toStdString();
}

std::string twoBlocks() {
    return cad::exported(cad::compound({cad::box({0, 0, 0}, {1, 1, 1}), cad::box({1, 0, 0}, {3, 1, 1})}));
}

} // namespace

class PartNamesTest : public QObject {
    Q_OBJECT

private slots:
    void stepNamesComeInAnyScript() {
        const std::string one = cad::exported(cad::box({0, 0, 0}, {1, 1, 1}));
        const std::vector<std::pair<QByteArray, QString>> spellings{
            {"Pin''s head", "Pin's head"},  {R"(\X2\8EF853D7\X0\ 2)", "軸受 2"},
            {R"(\X4\0001F529\X0\)", "🔩"},  {R"(Geh\X\E4use)", "Gehäuse"},
            {R"(Geh\S\duse)", "Gehäuse"},   {"Geh\xE4use", "Gehäuse"},
            {"Крышка 軸受", "Крышка 軸受"}, {"NONE", ""}};
        for (const auto& [written, name] : spellings) {
            QCOMPARE(namesIn(renamed(one, "PRODUCT", 2, {written})), QStringList{name});
        }
        const QByteArray wide = QStringEncoder(QStringEncoder::Utf16LE, QStringEncoder::Flag::WriteBom)(
            QString::fromStdString(renamed(one, "PRODUCT", 2, {"軸受"})));
        QCOMPARE(namesIn(wide.toStdString()), QStringList{"軸受"});
    }

    void aProductOfOneSolidNamesItBest() {
        QCOMPARE(namesIn(twoBlocks()), (QStringList{"", ""}));
        const std::string solids = renamed(twoBlocks(), "MANIFOLD_SOLID_BREP", 1, {"Extrude1", "Rib"});
        QCOMPARE(namesIn(renamed(solids, "PRODUCT", 2, {"Pump", "Housing", ""})),
                 (QStringList{"Housing", "Rib"}));
        QCOMPARE(namesIn(renamed(twoBlocks(), "PRODUCT", 2, {"Pump", "", "Lid"})),
                 (QStringList{"Pump", "Lid"}));
    }

    void igesNamesComeFromLabelsAndSubfigures() {
        cad::IgesFile file;
        file.group(file.box({0, 0, 0}, {1, 1, 1}), {.label = "Вал"});
        // The label has a column for each letter, as after a change of encoding, and this name one for each
        // byte.
        const std::string name = "Крышка, левая";
        const std::string blank(name.size(), '?');
        const double lid = file.subfigure(blank, file.box({2, 0, 0}, {3, 1, 1}));
        file.add(408, 0, std::vector<double>{lid, 0, 0, 0, 1});
        file.box({4, 0, 0}, {5, 1, 1}, {.label = "KEY"});
        file.box({6, 0, 0}, {7, 1, 1});
        QCOMPARE(namesIn(cad::with(file.text(), blank, name)),
                 (QStringList{"Вал", QString::fromStdString(name), "KEY", ""}));
    }
};

QTEST_APPLESS_MAIN(PartNamesTest)
#include "part_names_test.moc"
