#pragma once

#include "ui/render/render_thread.h"
#include "ui/style/theme.h"

#include <filesystem>

namespace selvage {

/// A finished picture: the layers and their annotations, on the theme's ground or on none.
[[nodiscard]] QImage pictureOf(const Shot& shot, RenderThread& renderer, const Theme& theme,
                               bool transparent = false);

/// The whole scene in a picture whose lines and text are in proportion to its size.
[[nodiscard]] Shot fittedShot(Scene scene, const Camera& camera, QSize pixels);

/// Qt's name of the format that a file's ending asks for. Throws InputError if it cannot be written.
[[nodiscard]] const char* imageFormatOf(const std::filesystem::path& file, bool transparent);
[[nodiscard]] std::string encoded(const QImage& image, const char* format);
void writePicture(const QImage& image, const std::filesystem::path& file);

} // namespace selvage
