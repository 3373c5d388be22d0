#pragma once

#include <string>
#include <string_view>

namespace selvage {

/// Text in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, as UTF-8 with "\n" ending its lines.
/// The text must begin with an ASCII character if it has no mark. Bytes that are not UTF-8 are passed on.
/// Throws InputError if UTF-16 or UTF-32 is damaged.
[[nodiscard]] std::string decodeText(std::string_view bytes);

[[nodiscard]] bool isUtf8(std::string_view text);

[[nodiscard]] std::string base64(std::string_view bytes);

} // namespace selvage
