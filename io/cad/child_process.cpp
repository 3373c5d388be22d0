#include "io/cad/child_process.h"

#include <array>
#include <cerrno>
#include <clocale>
#include <csignal>
#include <cstring>
#include <locale>
#include <optional>
#include <system_error>

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace selvage {
namespace {

enum class MessageKind : std::uint64_t { Progress, Result, InputError, Failure };

struct MessageHeader {
    MessageKind kind;
    double fraction;
    std::size_t size;
};

constexpr int pipeInChild = 3;

void sendToParent(MessageKind kind, std::string_view text, double fraction = 0) {
    const MessageHeader header{kind, fraction, text.size()};
    for (std::string_view rest :
         {std::string_view(reinterpret_cast<const char*>(&header), sizeof header), text}) {
        while (!rest.empty()) {
            const ssize_t written = write(pipeInChild, rest.data(), rest.size());
            if (written < 0 && errno != EINTR) {
                _exit(1);
            }
            rest.remove_prefix(std::max<ssize_t>(written, 0));
        }
    }
}

/// Cuts the child off from the parent's files, signal handlers and locale.
void isolateChild(int pipe) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    dup2(pipe, pipeInChild);
    const int nowhere = open("/dev/null", O_WRONLY);
    dup2(nowhere, STDOUT_FILENO);
    dup2(nowhere, STDERR_FILENO);
    closefrom(pipeInChild + 1);
    for (const int signal : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGINT, SIGTERM, SIGHUP}) {
        std::signal(signal, SIG_DFL);
    }
    const rlimit noCoreFile{0, 0};
    setrlimit(RLIMIT_CORE, &noCoreFile);
    std::locale::global(std::locale::classic());
    std::setlocale(LC_ALL, "C");
}

[[noreturn]] void runAsChild(const std::function<std::string(const Progress&)>& work, int pipe) {
    isolateChild(pipe);
    try {
        const Progress progress([](std::string_view stage, double fraction) {
            sendToParent(MessageKind::Progress, stage, fraction);
        });
        sendToParent(MessageKind::Result, work(progress));
    } catch (const InputError& error) {
        sendToParent(MessageKind::InputError, error.what());
    } catch (const std::bad_alloc&) {
        sendToParent(MessageKind::Failure, "ran out of memory");
    } catch (const std::exception& error) {
        sendToParent(MessageKind::Failure, std::string("failed (") + error.what() + ")");
    } catch (...) {
        sendToParent(MessageKind::Failure, "failed");
    }
    // The parent's destructors and buffered output are not the child's to run.
    _exit(0);
}

/// A running child, which does not outlive this object.
class Child {
public:
    explicit Child(const std::function<std::string(const Progress&)>& work) {
        std::array<int, 2> ends{};
        if (pipe2(ends.data(), O_CLOEXEC) != 0) {
            throw std::system_error(errno, std::generic_category(), "Cannot start the import");
        }
        id_ = fork();
        if (id_ == 0) {
            runAsChild(work, ends[1]);
        }
        const int error = errno;
        close(ends[1]);
        pipe_ = ends[0];
        if (id_ < 0) {
            close(pipe_);
            throw std::system_error(error, std::generic_category(), "Cannot start the import");
        }
    }
    Child(const Child&) = delete;
    Child& operator=(const Child&) = delete;
    ~Child() {
        close(pipe_);
        if (id_ > 0) {
            kill(id_, SIGKILL);
            reap();
        }
    }

    /// Fills the buffer, watching for a cancel, a crash and a hang.
    void receive(char* buffer, std::size_t size, const Progress& progress,
                 std::chrono::milliseconds patience) {
        constexpr std::chrono::milliseconds tick(20);
        // Counted in ticks rather than by the clock, so that a suspended machine is not taken for a hang.
        std::chrono::milliseconds waited(0);
        while (size > 0) {
            progress.throwIfCancelled();
            pollfd request{pipe_, POLLIN, 0};
            if (poll(&request, 1, tick.count()) <= 0) {
                waited += tick;
                if (waited > patience) {
                    throw ChildFailure("stopped responding");
                }
                continue;
            }
            const ssize_t count = read(pipe_, buffer, size);
            if (count == 0) {
                const int status = reap();
                const bool killed = WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL;
                throw ChildFailure(killed ? "was killed, probably for want of memory" : "crashed");
            }
            buffer += std::max<ssize_t>(count, 0);
            size -= std::max<ssize_t>(count, 0);
        }
    }

private:
    int reap() {
        int status = 0;
        while (waitpid(id_, &status, 0) < 0 && errno == EINTR) {
        }
        id_ = 0;
        return status;
    }

    pid_t id_ = 0;
    int pipe_ = -1;
};

} // namespace

std::string runInChildProcess(const std::function<std::string(const Progress&)>& work,
                              const Progress& progress, std::chrono::milliseconds patience) {
    Child child(work);
    while (true) {
        MessageHeader header{};
        child.receive(reinterpret_cast<char*>(&header), sizeof header, progress, patience);
        std::string text(header.size, '\0');
        child.receive(text.data(), text.size(), progress, patience);
        switch (header.kind) {
        case MessageKind::Progress:
            progress.report(text, header.fraction);
            break;
        case MessageKind::Result:
            return text;
        case MessageKind::InputError:
            throw InputError(text);
        case MessageKind::Failure:
            throw ChildFailure(text);
        }
    }
}

} // namespace selvage
