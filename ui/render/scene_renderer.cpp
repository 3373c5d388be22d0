#include "ui/render/scene_renderer.h"

#include "ui/render/layer_actor.h"

#include <QOffscreenSurface>
#include <QOpenGLContext>
#include <QOpenGLFunctions>

#include <vtkCamera.h>
#include <vtkCullerCollection.h>
#include <vtkGenericOpenGLRenderWindow.h>
#include <vtkLight.h>
#include <vtkMatrix4x4.h>
#include <vtkOpenGLRenderer.h>
#include <vtkSmartPointer.h>

#include <cstring>
#include <list>
#include <stdexcept>

namespace selvage {
namespace {

constexpr int largestTile = 4096;
/// OpenGL drops a marker whose centre is off the tile, so tiles overlap by more than a marker's radius.
constexpr int tileOverlap = 64;
/// How far each step of a layer's lift moves it towards the eye: a part for the gap between two
/// tessellations of one surface, relative to the scene's diagonal, and a part in pixels.
constexpr double liftPerDiagonal = 1e-4;
constexpr double liftInPixels = 0.15;

vtkNew<vtkMatrix4x4> toVtk(const Eigen::Matrix4d& matrix) {
    vtkNew<vtkMatrix4x4> copy;
    copy->DeepCopy(Eigen::Matrix4d(matrix.transpose()).data());
    return copy;
}

/// Moves points towards the eye along their lines of sight, which leaves their places in the picture alone.
Eigen::Matrix4d liftOf(const Layer& layer, const Shot& shot, double diagonal) {
    const Camera& camera = shot.camera;
    const double pixel = camera.pixelLength(shot.logicalSize());
    const bool marker = layer.primitive != Primitive::Triangles && layer.primitive != Primitive::Lines;
    const double lift =
        layer.lift * (liftPerDiagonal * diagonal + liftInPixels * pixel) + (marker ? layer.width * pixel : 0);
    Eigen::Affine3d motion(Eigen::Translation3d(lift * camera.axes.col(2)));
    if (camera.perspective) {
        motion = Eigen::Translation3d(camera.eye()) *
                 Eigen::Scaling(std::max(0.9, 1 - lift / camera.distance())) *
                 Eigen::Translation3d(-camera.eye());
    }
    return motion.matrix();
}

/// Stretches one tile of a picture over the whole of clip space.
Eigen::Matrix4d cropTo(const QRect& tile, QSize whole) {
    Eigen::Matrix4d crop = Eigen::Matrix4d::Identity();
    crop(0, 0) = static_cast<double>(whole.width()) / tile.width();
    crop(1, 1) = static_cast<double>(whole.height()) / tile.height();
    crop(0, 3) = (whole.width() - 2.0 * tile.x() - tile.width()) / tile.width();
    crop(1, 3) = (2.0 * tile.y() + tile.height() - whole.height()) / tile.height();
    return crop;
}

void addCameraLight(vtkRenderer& renderer, const Vec3& from, double intensity) {
    vtkNew<vtkLight> light;
    light->SetLightTypeToCameraLight();
    light->SetPosition(from.data());
    light->SetIntensity(intensity);
    renderer.AddLight(light);
}

/// Blends see-through layers as they come. VTK's own pass for them does not leave premultiplied colours on a
/// transparent ground.
class BlendingRenderer : public vtkOpenGLRenderer {
public:
    BlendingRenderer() { InitializeObjectBase(); }
    void DeviceRenderTranslucentPolygonalGeometry(vtkFrameBufferObjectBase* /*target*/) override {
        UpdateTranslucentPolygonalGeometry();
    }
};

} // namespace

struct SceneRenderer::State {
    QOpenGLContext context;
    vtkNew<vtkGenericOpenGLRenderWindow> window;
    vtkSmartPointer<vtkRenderer> renderer = vtkSmartPointer<vtkRenderer>::Take(new BlendingRenderer);
    std::list<LayerActor> actors;

    void stage(const Shot& shot, double diagonal);
    void renderTile(const QRect& kept, const Eigen::Matrix4d& projection, QImage& image);
};

void SceneRenderer::State::stage(const Shot& shot, double diagonal) {
    std::list<LayerActor> unused = std::exchange(actors, {});
    for (const Layer& layer : shot.scene.layers) {
        if (std::ranges::all_of(layer.patches,
                                [](const SharedPatch& patch) { return patch->indices.empty(); })) {
            continue;
        }
        const auto held =
            std::ranges::find_if(unused, [&](const LayerActor& old) { return old.holds(layer); });
        if (held != unused.end()) {
            actors.splice(actors.end(), unused, held);
        } else {
            renderer->AddActor(actors.emplace_back(layer).actor());
        }
        actors.back().restyle(layer, shot.scale);
        actors.back().actor()->SetUserMatrix(toVtk(liftOf(layer, shot, diagonal)));
    }
    for (const LayerActor& old : unused) {
        renderer->RemoveActor(old.actor());
    }
    vtkCamera& camera = *renderer->GetActiveCamera();
    camera.SetParallelProjection(static_cast<vtkTypeBool>(!shot.camera.perspective));
    camera.SetPosition(shot.camera.eye().data());
    camera.SetFocalPoint(shot.camera.focus.data());
    camera.SetViewUp(shot.camera.axes.col(1).data());

    // Lines have width, so a slanting surface must give way by as much or it would bury half of each.
    context.functions()->glEnable(GL_POLYGON_OFFSET_FILL);
    context.functions()->glPolygonOffset(static_cast<float>(shot.scale), 1);
}

void SceneRenderer::State::renderTile(const QRect& kept, const Eigen::Matrix4d& projection, QImage& image) {
    const QRect tile = kept.adjusted(-tileOverlap, -tileOverlap, tileOverlap, tileOverlap) & image.rect();
    renderer->GetActiveCamera()->SetExplicitProjectionTransformMatrix(
        toVtk(cropTo(tile, image.size()) * projection));
    window->SetSize(tile.width(), tile.height());
    window->Render();
    vtkNew<vtkUnsignedCharArray> pixels;
    window->GetRGBACharPixelData(0, 0, tile.width() - 1, tile.height() - 1, 0, pixels);
    for (int y = kept.top(); y <= kept.bottom(); ++y) {
        const vtkIdType first = vtkIdType{tile.bottom() - y} * tile.width() + kept.left() - tile.left();
        std::memcpy(image.scanLine(y) + 4 * kept.left(), pixels->GetPointer(4 * first), 4 * kept.width());
    }
}

SceneRenderer::SceneRenderer(QOffscreenSurface& surface) : state_(std::make_unique<State>()) {
    QOpenGLContext& context = state_->context;
    context.setFormat(surface.requestedFormat());
    if (!context.create() || !context.makeCurrent(&surface) || context.format().version() < qMakePair(3, 2)) {
        throw std::runtime_error("Drawing needs OpenGL 3.2, which this display lacks. Install its graphics "
                                 "driver, or Mesa's software one (the package libgl1-mesa-dri).");
    }
    vtkGenericOpenGLRenderWindow& window = *state_->window;
    window.SetIsCurrent(true);
    window.SetSupportsOpenGL(1);
    window.SetReadyForRendering(true);
    window.SetOwnContext(0);
    window.SetFrameBlitModeToNoBlit();
    window.SwapBuffersOff();
    window.SetMultiSamples(4);
    window.OpenGLInit();
    window.AddRenderer(state_->renderer);

    vtkRenderer& renderer = *state_->renderer;
    renderer.SetBackground(0, 0, 0);
    renderer.SetBackgroundAlpha(0);
    renderer.GetCullers()->RemoveAllItems();
    renderer.GetActiveCamera()->UseExplicitProjectionTransformMatrixOn();
    addCameraLight(renderer, {-0.25, 0.8, 0.7}, 0.62);
    addCameraLight(renderer, {0.05, 0, 1}, 0.58);
}

SceneRenderer::~SceneRenderer() {
    state_->window->Finalize();
}

QImage SceneRenderer::render(const Shot& shot) {
    QImage image(shot.pixels, QImage::Format_RGBA8888_Premultiplied);
    if (image.isNull()) {
        throw std::runtime_error("There is not enough memory for the picture. Choose a smaller size.");
    }
    image.fill(Qt::transparent);
    const Box3 bounds = shot.scene.bounds();
    if (!bounds.isEmpty()) {
        state_->stage(shot, bounds.diagonal().norm());
        const Eigen::Matrix4d projection = shot.camera.projection(shot.logicalSize(), bounds);
        constexpr int step = largestTile - 2 * tileOverlap;
        for (int y = 0; y < image.height(); y += step) {
            for (int x = 0; x < image.width(); x += step) {
                state_->renderTile(QRect(x, y, step, step) & image.rect(), projection, image);
            }
        }
    }
    image.convertTo(QImage::Format_ARGB32_Premultiplied);
    return image;
}

} // namespace selvage
