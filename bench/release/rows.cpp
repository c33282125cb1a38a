// Today's library beside release 1.2: nothing may become slower, and some work has to be faster.
#include "../peer.hpp"
#include "scenario.hpp"

namespace bench {
namespace {

double target_of(const scenario& work) {
  const bool encodes_a_word =
      work.title == "one word, 60-bit, encode" || work.title == "long word, encode";
  if (encodes_a_word && work.size >= 1024) return 1.5;
  if (work.title.starts_with("n / 4 errors") && work.size >= 256) return 1.3;
  return least_speed;
}

void add_release_rows() {
  const char* const release = "intcodes 1.2";
  versions().emplace(release, "(commit 917d593)");
  const std::vector<scenario> today = todays_scenarios();
  const std::vector<scenario> past = past_scenarios();
  for (std::size_t k = 0; k < today.size(); ++k) {
    rows().push_back({"against 1.2: " + today[k].title,
                      today[k].size,
                      goal::speedup,
                      target_of(today[k]),
                      today[k].items,
                      {{"intcodes", today[k].prepare}, {release, past.at(k).prepare}}});
    rows().back().cpu_time = true;
  }
}

const bool release_rows = add_section(9, add_release_rows);

}  // namespace
}  // namespace bench
