#include "core/geometry/box_tree.h"

#include <QTest>

#include <random>

using namespace selvage;

class BoxTreeTest : public QObject {
    Q_OBJECT
private slots:
    void findsWhatTryingEveryBoxFinds() {
        std::mt19937 random(3);
        const auto anyBox = [&] {
            const auto any = [&] { return std::uniform_real_distribution(0.0, 1.0)(random); };
            const Vec3 corner{any(), any(), any()};
            return Box3(corner, corner + any() * Vec3{any(), any(), any()} / 3);
        };
        for (const int count : {0, 1, 9, 500}) {
            std::vector<Box3> boxes(count);
            std::ranges::generate(boxes, anyBox);
            const BoxTree tree(boxes);
            for (int trial = 0; trial < 50; ++trial) {
                const Box3 box = anyBox();
                std::vector<int> expected;
                for (int k = 0; k < count; ++k) {
                    if (boxes[k].intersects(box)) {
                        expected.push_back(k);
                    }
                }
                QCOMPARE(tree.meeting(box), expected);
            }
        }
    }
};

QTEST_APPLESS_MAIN(BoxTreeTest)
#include "box_tree_test.moc"
