#include "core/solve.h"
#include "core/study/inspection.h"
#include "io/study_file.h"
#include "tests/io/cad/random_solid.h"
#include "tests/refusal.h"

#include <QTest>

#include <numbers>

using namespace selvage;
using cad::Dice;

namespace {

/// The faces of all the parts in one heap, in any order and either way up.
Model importedAsHeap(const std::vector<TopoDS_Shape>& parts, Dice& dice, cad::Export format) {
    gp_Trsf turn;
    turn.SetRotation({gp::Origin(), dice.within(1)}, dice.between(0, 3));
    std::vector<TopoDS_Shape> faces = cad::looseFaces(cad::moved(cad::compound(parts), turn));
    for (std::size_t f = 0; f < faces.size(); ++f) {
        std::swap(faces[f], faces[f + dice.below(faces.size() - f)]);
        faces[f] = dice.below(2) == 0 ? faces[f] : faces[f].Reversed();
    }
    return cad::imported(cad::compound(faces), format);
}

TopoDS_Shape rod(double radius, double from, double to) {
    return cad::cylinder({{0, 0, from}, gp::DZ()}, radius, to - from);
}

struct Heap {
    const char* name;
    std::vector<TopoDS_Shape> parts;
    double volume;
};

} // namespace

class TouchingPartsTest : public QObject {
    Q_OBJECT

private slots:
    void looseFacesBecomeThePartsThatTheyBound() {
        const TopoDS_Shape block = cad::box({0, 0, 0}, {10, 10, 10});
        const TopoDS_Shape core = cad::box({3, 3, 3}, {7, 7, 7});
        const TopoDS_Shape hollow = cad::cut(block, core);
        const std::vector<Heap> heaps{
            {"end to end", {block, cad::box({10, 0, 0}, {25, 10, 10})}, 2500},
            {"along an edge", {block, cad::box({10, 10, 0}, {20, 20, 10})}, 2000},
            {"at a corner", {block, cad::box({10, 10, 10}, {20, 20, 20})}, 2000},
            {"a step", {block, cad::box({0, 0, 10}, {5, 10, 14})}, 1200},
            {"flush at a corner", {block, cad::box({0, 0, 10}, {5, 4, 15})}, 1100},
            {"overlapping", {block, cad::box({5, 0, 0}, {20, 10, 10})}, 2000},
            {"brickwork",
             {block, cad::box({10, 0, 0}, {20, 10, 10}), cad::box({0, 0, 10}, {5, 10, 20}),
              cad::box({5, 0, 10}, {15, 10, 20}), cad::box({15, 0, 10}, {20, 10, 20})},
             4000},
            {"stacked rods", {rod(5, 0, 10), rod(5, 10, 14), rod(5, 14, 20)}, 500 * std::numbers::pi},
            {"a pin in a bush",
             {cad::cut(rod(5, 0, 10), rod(2, 0, 10)), rod(2, 0, 10)},
             250 * std::numbers::pi},
            {"halves round a cavity",
             {cad::cut(hollow, cad::box({0, 0, 5}, {10, 10, 10})),
              cad::cut(hollow, cad::box({0, 0, 0}, {10, 10, 5}))},
             936},
            {"a core in a cavity", {hollow, core}, 1000}};
        Dice dice(4);
        for (const Heap& heap : heaps) {
            for (const cad::Export format : {cad::Export::IgesFaces, cad::Export::Step}) {
                const Model model = importedAsHeap(heap.parts, dice, format);
                QVERIFY2(model.solids == std::ssize(heap.parts) && cad::hasVolume(model, heap.volume, 1e-5),
                         heap.name);
                const Inspection inspection = inspect(model, discretize(model, DiscretizationSettings()));
                QVERIFY2(inspection.faults.empty(), heap.name);
            }
        }
    }

    void randomStacksOfCubesKeepEveryCube() {
        for (unsigned seed = 1; seed <= 6; ++seed) {
            Dice dice(seed);
            std::vector<TopoDS_Shape> cubes;
            for (int i = 0; i < 27; ++i) {
                const gp_XYZ corner(i % 3, i / 3 % 3, i / 9); // NOLINT(bugprone-integer-division)
                // The first stack lacks only its middle cube, and the second is a chequerboard.
                if (seed == 1 ? i != 13 : seed == 2 ? i % 2 == 1 : dice.below(3) > 0) {
                    cubes.push_back(cad::box(corner, corner + gp_XYZ(1, 1, 1)));
                }
            }
            const Model model = importedAsHeap(cubes, dice, cad::Export::IgesFaces);
            QVERIFY2(model.solids == std::ssize(cubes) && cad::hasVolume(model, cubes.size(), 1e-5),
                     qPrintable(QString("seed %1: %2 of %3").arg(seed).arg(model.solids).arg(cubes.size())));
        }
    }

    void blocksEndToEndCarryALoad() {
        const Solution solution = solve(readStudy(cad::dataFile("touching-blocks.json")),
                                        importModel(cad::dataFile("touching.igs")));
        QVERIFY(std::abs(solution.summary.probes.at(0).value.displacement.x() / 0.00275 - 1) < 0.005);
    }

    void anImportedHollowVoidIsRefused() {
        VERIFY_REFUSED(
            solve(readStudy(cad::dataFile("island.json")), importModel(cad::dataFile("hollow.step"))),
            "island of material");
    }
};

QTEST_APPLESS_MAIN(TouchingPartsTest)
#include "touching_parts_test.moc"
