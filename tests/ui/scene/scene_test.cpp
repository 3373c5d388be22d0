#include "tests/core/shapes.h"
#include "tests/ui/window_driver.h"
#include "ui/render/picture.h"
#include "ui/scene/model_scenes.h"
#include "ui/scene/section_mesh.h"

#include <QApplication>
#include <QTest>

#include <numbers>
#include <random>

namespace selvage {
namespace {

/// Each segment falls short of the next, as those of separate faces do.
void addGappyCircle(std::vector<Vec2>& contour, double radius) {
    constexpr int segments = 180;
    for (int i = 0; i < segments; ++i) {
        for (const double step : {0.0, 0.9999}) {
            const double angle = 2 * std::numbers::pi * (i + step) / segments;
            contour.emplace_back(radius * std::cos(angle), radius * std::sin(angle));
        }
    }
}

double areaOf(const SectionMesh& mesh) {
    double area = 0;
    for (const auto& [a, b, c] : mesh.triangles) {
        const Vec2 first = mesh.points[b] - mesh.points[a];
        const Vec2 second = mesh.points[c] - mesh.points[a];
        area += (first.x() * second.y() - first.y() * second.x()) / 2;
    }
    return area;
}

/// The mean difference of two pictures' lightness, from 0 to 255.
double differenceOf(const QImage& first, const QImage& second) {
    double sum = 0;
    for (int y = 0; y < first.height(); ++y) {
        for (int x = 0; x < first.width(); ++x) {
            sum += std::abs(qGray(first.pixel(x, y)) - qGray(second.pixel(x, y)));
        }
    }
    return sum / (first.width() * first.height());
}

} // namespace

class SceneTest : public QObject {
    Q_OBJECT

private slots:
    void raysPassThroughWhatIsProjected() {
        std::mt19937 random(7);
        std::uniform_real_distribution<double> unit(-1, 1);
        const QSizeF size(900, 500);
        for (int trial = 0; trial < 200; ++trial) {
            Camera camera{.halfHeight = 2, .perspective = trial % 2 == 0};
            const Vec3 point(unit(random), unit(random), unit(random));
            camera.orbit(3 * unit(random), 3 * unit(random), point / 2);
            const QPointF pixel = camera.project(point, size);
            const Ray ray = camera.rayThrough(pixel, size);
            QVERIFY((point - ray.origin).cross(ray.direction).norm() < 1e-12);
            camera.zoom(1.5, point);
            QVERIFY(QLineF(pixel, camera.project(point, size)).length() < 1e-9);
        }
    }

    void sectionsCoverThickAndThinWalls() {
        for (const double inner : {0.3, 0.9, 0.995}) {
            for (const int samples : {250, 6000}) {
                std::vector<Vec2> contour;
                addGappyCircle(contour, 1);
                addGappyCircle(contour, inner);
                const double exact = std::numbers::pi * (1 - inner * inner);
                QVERIFY(std::abs(areaOf(meshSection(contour, std::nullopt, samples)) / exact - 1) < 0.01);
            }
        }
    }

    void sectionsSurroundAVoid() {
        std::vector<Vec2> contour;
        const Box2 surroundings(Vec2(-3, -2), Vec2(3, 2));
        QVERIFY(std::abs(areaOf(meshSection(contour, surroundings, 500)) - 24) < 1e-9);
        addGappyCircle(contour, 1);
        QVERIFY(std::abs(areaOf(meshSection(contour, surroundings, 500)) - (24 - std::numbers::pi)) < 0.01);
    }

    void aConstantFieldHasOneColor() {
        for (const double value : {0.0, -3.0, 1e9}) {
            const ColorScale scale{.low = value, .high = value + 1e-9 * std::abs(value), .bands = 12};
            QCOMPARE(scale.at(0), scale.at(1));
        }
        QVERIFY(ColorScale().at(0) != ColorScale().at(1));
    }

    /// The larger is drawn in tiles, and its lines and text must have grown with it.
    void an8kPictureIsASmallOneEnlarged() {
        RenderThread renderer;
        const Scene scene = setupScene(shapeOf(shapes::cylinder(10, 8)), {}, {}, lightTheme());
        const QImage small = pictureOf(fittedShot(scene, {}, {1280, 720}), renderer, lightTheme());
        const QImage large = pictureOf(fittedShot(scene, {}, {7680, 4320}), renderer, lightTheme());
        const QImage blank = pictureOf(fittedShot({}, {}, {1280, 720}), renderer, lightTheme());
        QCOMPARE(large.size(), QSize(7680, 4320));
        QVERIFY(differenceOf(small, blank) > 8);
        QVERIFY(differenceOf(small, large.scaled(small.size(), Qt::IgnoreAspectRatio,
                                                 Qt::SmoothTransformation)) < 0.2);
    }

    void aModelFarFromTheOriginLooksTheSame() {
        RenderThread renderer;
        const auto draw = [&](const Model& model) {
            return pictureOf(fittedShot(setupScene(shapeOf(model), {}, {}, lightTheme()), {}, {640, 480}),
                             renderer, lightTheme());
        };
        const Model near = shapes::cylinder(10, 8);
        QVERIFY(differenceOf(draw(near),
                             draw(transformed(near, Eigen::Affine3d(Eigen::Translation3d(4e8, -7e8, 1e6))))) <
                0.2);
    }
};

} // namespace selvage

QTEST_MAIN(selvage::SceneTest)
#include "scene_test.moc"
