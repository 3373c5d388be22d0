#pragma once

#include "ui/render/scene_renderer.h"

#include <QOffscreenSurface>
#include <QThread>

namespace selvage {

/// Keeps all OpenGL work on one thread of its own, so that a slow frame never holds the window up.
/// It must be made and destroyed on the main thread.
class RenderThread {
public:
    RenderThread();
    ~RenderThread();
    RenderThread(const RenderThread&) = delete;
    RenderThread& operator=(const RenderThread&) = delete;

    /// Waits for SceneRenderer::render(), and throws what it throws. Any thread may call it.
    [[nodiscard]] QImage render(const Shot& shot);

private:
    QOffscreenSurface surface_;
    QThread thread_;
    QObject resident_;
    std::unique_ptr<SceneRenderer> renderer_;
};

} // namespace selvage
