#pragma once

#include <gtest/gtest.h>

#include <cstdlib>
#include <filesystem>

namespace kiln::cli {

/// Gives each test an empty folder.
class InScratchFolder : public testing::Test {
 protected:
  void SetUp() override { ASSERT_NE(mkdtemp(folder.data()), nullptr); }
  void TearDown() override { std::filesystem::remove_all(folder); }

  std::string folder = testing::TempDir() + "kiln-XXXXXX";
};

}  // namespace kiln::cli
