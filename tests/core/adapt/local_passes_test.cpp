#include "core/adapt/refinement.h"
#include "tests/core/shapes.h"

#include <QTest>

#include <algorithm>

using namespace selvage;

class LocalPassesTest : public QObject {
    Q_OBJECT

    const Model square_{{shapes::flatFace({shapes::polygon({{0, 0}, {1, 0}, {1, 1}, {0, 1}})})}};

private slots:
    void aPatchOnAThinSpanDoesNotShredItsWiderNeighbours() {
        const KnotVector even = KnotVector::uniform(3, {0, 1}, 100);
        const KnotVector graded = even.withKnots(std::vector{0.01 / 16, 0.01 / 4});
        const Discretization basis{
            {buildBasis(square_.faces[0], {{graded, KnotVector::uniform(3, {0, 1}, 40)}})}};
        const Vec2 point(0.0001, 0.51);
        Needs needs{std::vector<SpanNeed>(basis.faces[0].spans.size())};
        needs[0][basis.faces[0].spanAt(point)] = {.shrink = {4, 4}, .focus = point};

        const FaceGrid grid = refine(square_, basis, needs, 100).front();
        QCOMPARE(grid.refinements.size(), 1);
        const FaceBasis finer = buildBasis(square_.faces[0], grid);
        QCOMPARE(finer.spans[finer.spanAt(point)].level, 2);
        QCOMPARE(std::ranges::max(finer.spans, {}, &Span::level).level, 2);
    }
};

QTEST_APPLESS_MAIN(LocalPassesTest)
#include "local_passes_test.moc"
