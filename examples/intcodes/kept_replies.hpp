// The folder of `run --keep`. It holds a file P.txt for each prime P, as `lift` reads it, and the
// command in the file .command. A file gets its name only once it is whole and on the disk.
#pragma once

#include <fcntl.h>
#include <sys/file.h>

#include <cstdio>
#include <filesystem>
#include <mutex>
#include <sstream>

#include "../common/line_reader.hpp"
#include "key_table.hpp"
#include "launcher.hpp"
#include "reply.hpp"

namespace examples {

class kept_replies {
 public:
  static constexpr const char* command_file = ".command";

  /// Makes the folder if need be. Refuses one that is in use, or is not this command's.
  kept_replies(const std::string& folder, const std::vector<std::string>& command)
      : folder_(folder) {
    namespace fs = std::filesystem;
    std::error_code error;
    fs::create_directories(folder_, error);
    if (error) throw bad_input(folder + ": cannot be made a folder: " + error.message());
    handle_.reset(open(folder.c_str(), O_RDONLY | O_DIRECTORY));
    require_system(handle_.get() >= 0, folder);
    // A file system without locks is no reason to stop: two runs do each other no harm.
    if (flock(handle_.get(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
      throw bad_input(folder + ": another run is using this folder");

    const std::string line = as_shell_line(command);
    const fs::path record = folder_ / command_file;
    const bool resumes = fs::exists(record);
    if (resumes) require_same(record, line);
    for (const fs::directory_entry& file : fs::directory_iterator(folder_)) {
      const std::string name = file.path().filename().string();
      if (resumes && name.starts_with(unfinished)) fs::remove(file, error);
      if (!resumes && !name.starts_with('.'))
        throw bad_input(folder + ": holds files that no run stored, such as " + in_quotes(name) +
                        "; give --keep a new or empty folder");
    }
    if (!resumes) {
      new_file file(*this, command_file);
      file.write(line);
      file.publish();
    }
    for (const std::string& argument : command) {
      if (resumes && fs::is_regular_file(argument, error) &&
          fs::last_write_time(argument) > fs::last_write_time(record))
        std::cerr << "intcodes: warning: " << argument << " has changed since " << folder
                  << " was begun; if that changes the result, use a new folder\n";
    }
  }

  /// The caller holds `turn`, which guards the keys. It is let go while the disk is waited for.
  void store(const reply& given, const key_table& keys, std::unique_lock<std::mutex>& turn) const {
    new_file file(*this, std::to_string(given.prime) + ".txt");
    std::string text = "mod " + std::to_string(given.prime) + '\n';
    for (const auto& [key, residue] : given.entries) {
      text.append(keys[key]).append(1, ' ').append(std::to_string(residue)).append(1, '\n');
      if (text.size() >= 1 << 16) file.write(std::exchange(text, {}));
    }
    file.write(text);
    turn.unlock();
    file.publish();
    turn.lock();
  }

 private:
  static constexpr const char* unfinished = ".unfinished-";

  class new_file {
   public:
    new_file(const kept_replies& owner, const std::string& name)
        : folder_(owner.handle_.get()),
          path_(owner.folder_ / name),
          draft_(owner.folder_ / (unfinished + std::to_string(getpid()) + '-' + name)),
          file_(open(draft_.c_str(), O_WRONLY | O_CREAT | O_TRUNC, 0666)) {
      require(file_.get() >= 0);
    }
    ~new_file() { unlink(draft_.c_str()); }

    void write(std::string_view text) const {
      while (!text.empty()) {
        const ssize_t count = ::write(file_.get(), text.data(), text.size());
        require(count > 0);
        text.remove_prefix(static_cast<std::size_t>(count));
      }
    }

    void publish() const {
      require(fsync(file_.get()) == 0 && std::rename(draft_.c_str(), path_.c_str()) == 0);
      fsync(folder_);  // not every file system can; at worst the reply is computed again
    }

   private:
    void require(bool worked) const {
      if (!worked) require_system(false, path_.string() + ": cannot be written");
    }

    int folder_;
    std::filesystem::path path_;
    std::filesystem::path draft_;
    descriptor file_;
  };

  /// Different commands give different lines. Stored folders hold this form, so it must stay.
  static std::string as_shell_line(const std::vector<std::string>& command) {
    std::string line;
    for (const std::string& argument : command) {
      line += line.empty() ? "'" : " '";
      for (const char c : argument) line += c == '\'' ? std::string("'\\''") : std::string(1, c);
      line += '\'';
    }
    return line + '\n';
  }

  void require_same(const std::filesystem::path& record, const std::string& line) const {
    const std::ifstream file(record, std::ios::binary);
    require_system(file.is_open(), record.string());
    std::ostringstream stored;
    stored << file.rdbuf();
    if (stored.str() != line)
      throw bad_input(folder_.string() + ": holds the replies of another command; give --keep a " +
                      "new folder, or run\n" + std::string(trim(stored.str(), "\n")));
  }

  std::filesystem::path folder_;
  descriptor handle_;
};

}  // namespace examples
