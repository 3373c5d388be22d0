#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace selvage {

/// Replaces a file whole or not at all, keeping its permissions and any link to it. A pipe or a device is
/// simply written to. Throws InputError, naming the file and the cause.
void writeFileAtomically(const std::filesystem::path& file, std::string_view bytes);

/// Throws the InputError that writing would, as far as it can be foreseen, so that long work is not wasted.
void checkWritable(const std::filesystem::path& file);

/// Throws InputError if the file cannot be read or is longer than `maxBytes`.
[[nodiscard]] std::string readWholeFile(const std::filesystem::path& file, std::uintmax_t maxBytes);

} // namespace selvage
