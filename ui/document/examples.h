#pragma once

#include <filesystem>
#include <span>

namespace selvage {

struct Example {
    const char* name;
    const char* title;
    const char* summary;
};

[[nodiscard]] std::span<const Example> examples();

/// Throws InputError if the examples are not installed.
[[nodiscard]] std::filesystem::path examplesFolder();

} // namespace selvage
