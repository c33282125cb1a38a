// Runs the example programs on files in a scratch folder.
#pragma once

#include <sys/wait.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "support.hpp"

namespace test {

std::string read_file(const std::filesystem::path& path);

std::vector<std::string> lines_of(const std::string& text);

std::string replaced(std::string text, const std::string& from, const std::string& to);

/// ASCII text as editors and operating systems save it.
std::vector<std::string> saved_forms(const std::string& text);

class command_test : public testing::Test {
 protected:
  struct outcome {
    int status;
    std::string out;
    std::string err;
  };

  command_test();
  ~command_test() override;

  void write(const std::string& name, const std::string& text) const;

  /// Runs a shell line in the scratch folder, with the examples on the path.
  [[nodiscard]] outcome run(const std::string& line, const std::string& input = "") const;

  void expect_output(const std::string& line, const std::string& input, const std::string& out,
                     int status = 0) const;

  void expect_refusal(const std::string& line, const std::string& input,
                      const std::string& cause) const;

 private:
  std::string folder_;
};

}  // namespace test
