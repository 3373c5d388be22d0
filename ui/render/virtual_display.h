#pragma once

#include <sys/types.h>

#include <string>

namespace selvage {

/// An Xvfb server that lasts as long as this object, and never longer than the process.
class VirtualDisplay {
public:
    /// Throws std::runtime_error if the server does not start.
    VirtualDisplay();
    ~VirtualDisplay();
    VirtualDisplay(const VirtualDisplay&) = delete;
    VirtualDisplay& operator=(const VirtualDisplay&) = delete;

    /// The value for DISPLAY.
    [[nodiscard]] const std::string& name() const { return name_; }

private:
    void stop() const;

    pid_t server_ = -1;
    std::string name_ = ":";
};

} // namespace selvage
