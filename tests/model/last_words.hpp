// A note that is printed if the program dies.
#pragma once

#include <string>

namespace test::model {

/// While one exists, a fatal signal or a sanitizer's report is accompanied by the latest note.
class last_words {
 public:
  last_words();
  last_words(const last_words&) = delete;
  last_words& operator=(const last_words&) = delete;
  ~last_words();

  static void set(const std::string& note);
  static std::string get();
};

}  // namespace test::model
