#pragma once

#include "app/solve_command.h"

namespace selvage {

using RankCommand = std::function<int(const Options&, const Job&)>;

/// The whole of main() on one rank. An error is printed once, and ends every rank. If `drawingProgram` is
/// set, a command that has to draw is handed to the program of that name.
[[nodiscard]] int runJob(int argc, char** argv, const char* drawingProgram, const RankCommand& run);

} // namespace selvage
