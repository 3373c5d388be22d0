#pragma once

#include "ui/scene/camera.h"

#include <QImage>

#include <memory>

class QOffscreenSurface;

namespace selvage {

/// What to draw, from where, and how large.
struct Shot {
    Scene scene;
    Camera camera;
    QSize pixels;
    /// Pixels for each logical pixel: it scales lines, markers and text.
    double scale = 1;

    [[nodiscard]] QSizeF logicalSize() const { return QSizeF(pixels) / scale; }
};

/// Draws a scene's layers with VTK in an OpenGL context of its own. It belongs to the thread that made it.
class SceneRenderer {
public:
    /// Throws std::runtime_error if there is no OpenGL 3.2.
    explicit SceneRenderer(QOffscreenSurface& surface);
    ~SceneRenderer();
    SceneRenderer(const SceneRenderer&) = delete;
    SceneRenderer& operator=(const SceneRenderer&) = delete;

    /// On a transparent ground. A picture larger than the graphics card allows is drawn in tiles.
    [[nodiscard]] QImage render(const Shot& shot);

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace selvage
