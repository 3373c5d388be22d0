#pragma once

#include <map>
#include <string>
#include <string_view>

namespace selvage {

// OpenCASCADE's readers are shown plain ASCII. These bring the other letters of names round them.

/// A byte of a STEP file, as letters that the reader passes on unchanged.
[[nodiscard]] std::string escapedByte(char byte);

/// A name from the STEP reader with those bytes restored, as tidyName() leaves it.
[[nodiscard]] std::string stepName(std::string_view read);

/// An IGES record has no room for escapes, so each such letter becomes '_' and is kept here by its place.
class IgesLetters {
public:
    /// A record as the reader gets it, and the bytes that each of its replaced columns had.
    void add(std::string_view record, const std::map<std::size_t, std::string>& letters);

    /// A name that the reader found in the label or the parameters of the entity with this directory number,
    /// with its letters restored, as tidyName() leaves it.
    [[nodiscard]] std::string restored(int entity, std::string_view read) const;

private:
    struct EntityText {
        std::string plain;
        std::map<std::size_t, std::string> letters;
    };
    int directoryLines_ = 0;
    /// Only those that can hold a name are kept whole.
    std::map<int, EntityText> entities_;
};

/// In UTF-8, without control characters or blanks at its ends. Bytes that are not UTF-8 are read as Latin-1.
/// Empty if it is only what an exporter writes for no name.
[[nodiscard]] std::string tidyName(std::string_view bytes);

} // namespace selvage
