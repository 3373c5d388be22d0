#include "ui/render/virtual_display.h"

#include "ui/application.h"

#include <xcb/xcb.h>

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <memory>
#include <stdexcept>

namespace selvage {
namespace {

using Connection = std::unique_ptr<xcb_connection_t, void (*)(xcb_connection_t*)>;

constexpr int serverStartMilliseconds = 30000;

/// Runs in the child of a fork, where only system calls are safe.
[[noreturn]] void becomeServer(int announcement, const char* announcementText) {
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    fcntl(announcement, F_SETFD, 0);
    const int nowhere = open("/dev/null", O_RDWR);
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
        dup2(nowhere, stream);
    }
    // Pictures are drawn off screen, so the screen's own size does not matter.
    execlp("Xvfb", "Xvfb", "-displayfd", announcementText, "-screen", "0", "64x64x24", "-nolisten", "tcp",
           "-noreset", nullptr);
    _exit(1);
}

} // namespace

bool hasDisplay() {
    // DISPLAY is often left over from a session that has ended, and Qt would abort on it.
    Connection connection(xcb_connect(nullptr, nullptr), xcb_disconnect);
    if (xcb_connection_has_error(connection.get()) != 0) {
        return false;
    }
    // A server with no desktop restarts when its last client leaves, and drops those that come meanwhile.
    static Connection kept(nullptr, xcb_disconnect);
    kept = std::move(connection);
    return true;
}

VirtualDisplay::VirtualDisplay() {
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0) {
        throw std::runtime_error("Xvfb could not be started: too many files are open.");
    }
    const std::string announcement = std::to_string(ends[1]);
    server_ = fork();
    if (server_ == 0) {
        becomeServer(ends[1], announcement.c_str());
    }
    close(ends[1]);
    // The server picks a free display, and writes its number and a newline once it is ready.
    pollfd waiting{ends[0], POLLIN, 0};
    char digit = 0;
    while (poll(&waiting, 1, serverStartMilliseconds) > 0 && read(ends[0], &digit, 1) == 1 && digit != '\n') {
        name_ += digit;
    }
    close(ends[0]);
    if (digit != '\n') {
        stop();
        throw std::runtime_error(
            "There is no display to draw on, and Xvfb did not start. Install the package "
            "xvfb, or set DISPLAY.");
    }
}

VirtualDisplay::~VirtualDisplay() {
    stop();
}

void VirtualDisplay::stop() const {
    if (server_ > 0) {
        kill(server_, SIGTERM);
        waitpid(server_, nullptr, 0);
    }
}

} // namespace selvage
