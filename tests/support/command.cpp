#include "command.hpp"

namespace test {

std::string read_file(const std::filesystem::path& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + path.string());
  std::ostringstream text;
  text << file.rdbuf();
  return text.str();
}

std::vector<std::string> lines_of(const std::string& text) {
  std::vector<std::string> lines;
  std::istringstream stream(text);
  for (std::string line; std::getline(stream, line);) lines.push_back(line);
  return lines;
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size()) {
    text.replace(at, from.size(), to);
  }
  return text;
}

std::vector<std::string> saved_forms(const std::string& text) {
  const auto widened = [&](std::string out, const std::string& unit) {
    for (const char c : replaced(text, "\n", "\r\n")) out += replaced(unit, "x", std::string(1, c));
    return out;
  };
  using namespace std::string_literals;
  return {"\xEF\xBB\xBF" + text,
          replaced(text, "\n", "\r\n"),
          replaced(text, "\n", "\r"),
          replaced(text, "\n", "  \n\n"),
          replaced(text, " ", "\t"),
          replaced(text, " ", "\xC2\xA0"),
          text.substr(0, text.size() - 1),
          widened("\xFF\xFE", "x\0"s),
          widened("\xFE\xFF", "\0x"s),
          widened("", "x\0"s),
          widened("", "\0x"s),
          widened("\xFF\xFE\0\0"s, "x\0\0\0"s)};
}

command_test::command_test() : folder_(testing::TempDir() + "intcodes-XXXXXX") {
  if (mkdtemp(folder_.data()) == nullptr) throw std::runtime_error("no scratch folder");
}

command_test::~command_test() { std::filesystem::remove_all(folder_); }

void command_test::write(const std::string& name, const std::string& text) const {
  std::ofstream(folder_ + "/" + name, std::ios::binary) << text;
}

command_test::outcome command_test::run(const std::string& line, const std::string& input) const {
  write("in", input);
  const std::string all = "cd '" + folder_ + "' && PATH='" INTCODES_EXAMPLES_DIR "':$PATH && (" +
                          line + ") <in >out 2>err";
  const int status = std::system(all.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read_file(folder_ + "/out"),
          read_file(folder_ + "/err")};
}

void command_test::expect_output(const std::string& line, const std::string& input,
                                 const std::string& out, int status) const {
  const outcome got = run(line, input);
  EXPECT_EQ(got.out, out) << line << " on " << testing::PrintToString(input) << ": " << got.err;
  EXPECT_EQ(got.status, status) << line << ": " << got.err;
}

void command_test::expect_refusal(const std::string& line, const std::string& input,
                                  const std::string& cause) const {
  const outcome got = run(line, input);
  EXPECT_EQ(got.status, 2) << line << " on " << input.substr(0, 200);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, cause, got.err);
}

}  // namespace test
