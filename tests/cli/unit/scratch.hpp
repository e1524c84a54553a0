#pragma once

#include <gtest/gtest.h>

#include <filesystem>

#include "cli/process/files.hpp"

namespace kiln::cli {

/// Gives each test an empty folder.
class InScratchFolder : public testing::Test {
 protected:
  TemporaryFolder scratch;
  const std::string folder = scratch.path();
};

}  // namespace kiln::cli
