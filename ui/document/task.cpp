#include "ui/document/task.h"

#include <cmath>

namespace selvage {

Task::Run::Run(Task& task)
    : task_(task), progress_([this](std::string_view stage, double fraction) { report(stage, fraction); }) {}

void Task::Run::deliver(std::function<void()> callback) const {
    // The run outlives this event, since the one that ends it is queued later.
    QMetaObject::invokeMethod(
        &task_,
        [this, callback = std::move(callback)] {
            if (!progress_.cancelled()) {
                callback();
            }
        },
        Qt::QueuedConnection);
}

void Task::Run::report(std::string_view stage, double fraction) {
    constexpr double visibleStep = 0.01;
    if (stage != stage_ || std::abs(fraction - fraction_) >= visibleStep) {
        stage_ = stage;
        fraction_ = fraction;
        deliver([&task = task_, text = QString::fromStdString(stage_), fraction] {
            task.stage_ = text;
            task.fraction_ = fraction;
            emit task.progressed();
        });
    }
}

Task::Task() {
    pool_.setMaxThreadCount(1);
    pool_.setExpiryTimeout(-1);
}

Task::~Task() {
    blockSignals(true);
    cancel();
    pool_.waitForDone();
}

void Task::start(Work work) {
    if (running_) {
        running_->progress_.cancel();
    }
    stage_.clear();
    fraction_ = 0;
    follow(std::move(work));
}

void Task::follow(Work work) {
    waiting_ = std::move(work);
    if (!running_) {
        launchWaiting();
    }
    emit busyChanged();
}

void Task::cancel() {
    const bool wasBusy = isBusy();
    waiting_ = nullptr;
    if (running_) {
        running_->progress_.cancel();
    }
    if (wasBusy) {
        emit busyChanged();
    }
}

bool Task::isBusy() const {
    return waiting_ || (running_ && !running_->progress_.cancelled());
}

void Task::launchWaiting() {
    running_ = std::make_shared<Run>(*this);
    pool_.start([this, run = running_, work = std::exchange(waiting_, nullptr)] {
        try {
            work(*run);
        } catch (...) {
            run->deliver([this, message = describeFailure()] { emit failed(message); });
        }
        const auto finish = [this] {
            running_.reset();
            if (waiting_) {
                launchWaiting();
            } else {
                emit busyChanged();
            }
        };
        QMetaObject::invokeMethod(this, finish, Qt::QueuedConnection);
    });
}

QString describeFailure() {
    try {
        throw;
    } catch (const std::bad_alloc&) {
        return "The computer ran out of memory. Close other programs, or ask for less accuracy.";
    } catch (const std::exception& error) {
        return QString::fromUtf8(error.what());
    } catch (...) {
        return "The work failed for an unknown reason.";
    }
}

} // namespace selvage
