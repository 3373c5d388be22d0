#pragma once

#include "io/cad/foreign_letters.h"

#include <cstdint>
#include <filesystem>
#include <string>

namespace selvage {

inline constexpr std::uintmax_t maxCadFileMegabytes = 500;

enum class CadFormat { Step, Iges };

/// A CAD file as its standard has it: plain ASCII with line feeds.
struct CadText {
    CadFormat format;
    std::string text;
    IgesLetters letters;
};

/// Tells the format from the content, whatever the extension, encoding and compression. Throws InputError if
/// the file is missing, empty, too large, of another kind or cut short.
[[nodiscard]] CadText readCadText(const std::filesystem::path& file);

/// The file's name in quotation marks, for messages.
[[nodiscard]] inline std::string quotedName(const std::filesystem::path& file) {
    return '"' + (file.has_filename() ? file.filename() : file).string() + '"';
}

} // namespace selvage
