#include "ui/render/render_thread.h"

#include <exception>

namespace selvage {

RenderThread::RenderThread() {
    QSurfaceFormat format;
    format.setVersion(3, 2);
    format.setProfile(QSurfaceFormat::CoreProfile);
    // Without this, lines are one pixel wide whatever is asked for.
    format.setOption(QSurfaceFormat::DeprecatedFunctions);
    surface_.setFormat(format);
    surface_.create();
    resident_.moveToThread(&thread_);
    thread_.start();
}

RenderThread::~RenderThread() {
    QMetaObject::invokeMethod(
        &resident_, [this] { renderer_.reset(); }, Qt::BlockingQueuedConnection);
    thread_.quit();
    thread_.wait();
}

QImage RenderThread::render(const Shot& shot) {
    QImage image;
    std::exception_ptr failure;
    const auto draw = [&] {
        try {
            if (!renderer_) {
                renderer_ = std::make_unique<SceneRenderer>(surface_);
            }
            image = renderer_->render(shot);
        } catch (...) {
            failure = std::current_exception();
        }
    };
    QMetaObject::invokeMethod(&resident_, draw, Qt::BlockingQueuedConnection);
    if (failure) {
        std::rethrow_exception(failure);
    }
    return image;
}

} // namespace selvage
