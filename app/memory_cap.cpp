// While it is loaded, OpenBLAS maps a buffer for each thread, and retries for ever if it cannot. Under a
// tight `ulimit` the process would hang before main(), so this file refuses to start it.

#include "app/process.h"

#include <fcntl.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <array>
#include <charconv>
#include <cstdio>
#include <string_view>

namespace selvage {
namespace {

constexpr rlim_t megabyte = 1 << 20;
constexpr rlim_t blasBufferBytes = 128 * megabyte;
/// For the other libraries' start-up.
constexpr rlim_t spareBytes = 16 * megabyte;

rlim_t numberAfter(std::string_view key, std::string_view text) {
    const std::size_t at = text.find(key);
    const std::size_t digits = at == std::string_view::npos ? at : text.find_first_of("0123456789", at);
    rlim_t number = 0;
    if (digits != std::string_view::npos) {
        std::from_chars(text.begin() + digits, text.end(), number);
    }
    return number;
}

rlim_t blasThreadCount(char** environment) {
    for (; *environment != nullptr; ++environment) {
        constexpr std::string_view setting = "OMP_NUM_THREADS=";
        if (const std::string_view entry = *environment;
            entry.starts_with(setting) && numberAfter(setting, entry) > 0) {
            return numberAfter(setting, entry);
        }
    }
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
}

/// No library has been initialised yet, so this keeps to system calls and the stack.
void refuseTightMemoryCap(int /*argc*/, char** /*argv*/, char** environment) {
    for (const auto& [resource, key] : {std::pair{RLIMIT_AS, "VmSize:"}, std::pair{RLIMIT_DATA, "VmData:"}}) {
        rlimit cap{};
        if (getrlimit(resource, &cap) != 0 || cap.rlim_cur == RLIM_INFINITY) {
            continue;
        }
        std::array<char, 4096> text{};
        const int status = open("/proc/self/status", O_RDONLY);
        const rlim_t used =
            read(status, text.data(), text.size() - 1) > 0 ? 1024 * numberAfter(key, text.data()) : 0;
        close(status);
        const rlim_t needed = used + spareBytes + blasThreadCount(environment) * blasBufferBytes;
        if (cap.rlim_cur < needed) {
            dprintf(STDERR_FILENO,
                    "Error: Memory is capped at %lu MB, and Selvage needs %lu MB to start. Raise the cap "
                    "(ulimit), "
                    "or lower OMP_NUM_THREADS: each thread takes %lu MB.\n",
                    cap.rlim_cur / megabyte, needed / megabyte, blasBufferBytes / megabyte);
            _exit(exitBadInput);
        }
    }
}

[[gnu::used, gnu::section(".preinit_array")]] const auto beforeLibraries = &refuseTightMemoryCap;

} // namespace
} // namespace selvage
