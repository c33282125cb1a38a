// What must hold in every scene.
#pragma once

#include "scene.hpp"

namespace test::model {

/// How often each outcome was met, which shows that the draws reach them all.
using tally = std::map<std::string, std::size_t>;

/// Each word is decoded rightly or refused for a true reason, and all forms of the call agree.
void check_decoding(const subject& tried, const scene& drawn, tally& seen);

/// A plan writes the right symbols or refuses the word, and a missing plan has a true reason.
void check_repair(const subject& tried, const scene& drawn, tally& seen);

inline std::string describe(const sent_word& sent) {
  return text("message ", sent.message, ", wrong ", sent.wrong, ", received ", sent.received);
}

}  // namespace test::model
