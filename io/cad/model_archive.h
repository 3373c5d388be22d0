#pragma once

#include "core/geometry/model.h"

#include <string>
#include <string_view>

namespace selvage {

/// The model as bytes, exactly, behind a signature and a format version.
[[nodiscard]] std::string archiveModel(const Model& model);

/// Throws InputError if the bytes are damaged or of a newer format. Any bytes at all may be given.
[[nodiscard]] Model restoreModel(std::string_view bytes);

} // namespace selvage
