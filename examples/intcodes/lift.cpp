// The verb `lift`: the result of replies in files.
#include <algorithm>
#include <filesystem>

#include "../common/progress.hpp"
#include "kept_replies.hpp"
#include "reply_pool.hpp"
#include "reply_reader.hpp"

namespace examples {
namespace {

namespace fs = std::filesystem;

struct reply_file {
  std::string path;
  bool in_folder = false;
  bool whole = false;
};

/// So that job-2 comes before job-10.
bool comes_before(const reply_file& a, const reply_file& b) {
  return a.path.size() != b.path.size() ? a.path.size() < b.path.size() : a.path < b.path;
}

std::vector<reply_file> files_in(const std::vector<std::string>& paths) {
  std::vector<reply_file> files;
  for (const std::string& path : paths) {
    std::error_code error;
    if (path == "-" || !fs::is_directory(path, error)) {
      files.push_back({path});
      continue;
    }
    const bool kept = fs::exists(fs::path(path) / kept_replies::command_file, error);
    const auto first = std::ssize(files);
    for (const fs::directory_entry& file : fs::directory_iterator(path, error)) {
      if (!file.path().filename().string().starts_with('.') && file.is_regular_file())
        files.push_back({file.path().string(), true, kept});
    }
    if (error) throw bad_input(path + ": cannot be opened: " + error.message());
    std::sort(files.begin() + first, files.end(), comes_before);
  }
  return files;
}

bool can_be_read_again(const std::string& path) {
  std::error_code ignored;
  return path != "-" && (fs::is_regular_file(path, ignored) || fs::is_directory(path, ignored));
}

}  // namespace

std::size_t read_replies(const std::vector<std::string>& paths, key_table& keys, reply_pool& pool,
                         bool warn) {
  const std::vector<reply_file> files = files_in(paths);
  progress_line progress;
  reply given;
  for (std::size_t k = 0; k < files.size(); ++k) {
    line_reader lines(files[k].path);
    try {
      for (reply_reader reader(lines, keys); reader.next(given);) {
        pool.add(given, k, files[k].whole);
        // The library drops the residues of the entries that it has found, so this saves memory.
        if (!pool.has_result() && pool.search_is_due()) pool.settle();
        progress.show(progress_bar(100 * (k + 1) / files.size()) + " of the files read");
      }
    } catch (const no_reply& error) {
      if (!files[k].in_folder) throw;
      progress.wipe();
      if (warn) std::cerr << error.what() << "; the file is left out\n";
    }
  }
  return files.size();
}

int lift_files(const std::vector<std::string>& paths, const result_arguments& wanted) {
  key_table keys;
  std::optional<reply_pool> pool(wanted);
  read_replies(paths, keys, *pool);
  pool->settle();
  // A job that was run again may have left a wrong file beside the right one.
  reply_pool::choices other = pool->other_choices();
  if (!pool->has_result() && !other.empty() &&
      std::all_of(paths.begin(), paths.end(), can_be_read_again)) {
    pool.emplace(wanted, std::move(other));
    read_replies(paths, keys, *pool, false);
    pool->settle();
  }
  return pool->report(keys);
}

}  // namespace examples
