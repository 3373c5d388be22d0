#include "core/analysis/resources.h"

#include "core/parallel.h"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <optional>
#include <string>

namespace selvage {
namespace {

/// The number after `key` in a file, or its first number if the key is empty.
std::optional<double> numberIn(const std::string& file, const std::string& key) {
    std::ifstream stream(file);
    for (std::string word; !key.empty() && stream >> word && word != key;) {
    }
    unsigned long long number = 0;
    return stream >> number ? std::optional(static_cast<double>(number)) : std::nullopt;
}

/// The folder of this process's control group.
std::string controlGroup() {
    std::ifstream stream("/proc/self/cgroup");
    for (std::string line; std::getline(stream, line);) {
        if (line.starts_with("0::")) {
            return "/sys/fs/cgroup" + line.substr(3);
        }
    }
    return "/sys/fs/cgroup";
}

} // namespace

double availableMemory() {
    constexpr double kilobyte = 1024;
    // OpenBLAS maps a buffer for each thread on first use, and never returns if that fails.
    const double blasBuffers = (threadCount() + 1) * 135e6;
    double available =
        static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
    if (const auto free = numberIn("/proc/meminfo", "MemAvailable:")) {
        available = *free * kilobyte;
    }
    for (const auto& [resource, key] : {std::pair{RLIMIT_AS, "VmSize:"}, std::pair{RLIMIT_DATA, "VmData:"}}) {
        if (rlimit limit{}; getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
            const double used = numberIn("/proc/self/status", key).value_or(0) * kilobyte;
            available = std::min(available, static_cast<double>(limit.rlim_cur) - used - blasBuffers);
        }
    }
    if (const auto limit = numberIn(controlGroup() + "/memory.max", "")) {
        available =
            std::min(available, *limit - numberIn(controlGroup() + "/memory.stat", "anon").value_or(0));
    }
    return std::max(available, 0.0);
}

double peakMemoryMb() {
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return static_cast<double>(usage.ru_maxrss) / 1024;
}

} // namespace selvage
