// The parts of modular_program.hpp that are no templates, so that CLI11 is compiled once.
#include "modular_program.hpp"

#include <CLI/CLI.hpp>
#include <iostream>
#include <random>

#include "options.hpp"

namespace examples {

std::optional<int> parse(const program_help& help, int argc, char** argv, command_line& given) {
  CLI::App app(help.description, help.name);
  given.files.resize(help.files.size());
  for (std::size_t k = 0; k < given.files.size(); ++k) {
    const auto& [name, meaning] = help.files[k];
    app.add_option(name, given.files[k], meaning + "; - for standard input")->required();
  }
  const auto number = [&](const char* name, std::size_t& value, std::size_t least,
                          const char* meaning) {
    constexpr std::size_t most = 1000;
    app.add_option(name, value, meaning)->transform(whole_number)->check(CLI::Range(least, most));
  };
  number("--workers", given.workers, 1, "Threads; under mpirun the ranks are the workers");
  number("--lie", given.lie, 0, "Workers that send wrong residues");
  number("--fail", given.fail, 0, "Workers that fail; under mpirun they are killed");
  number("--stall", given.stall, 0, "Workers that never reply");
  number("--faulty", given.faulty, 0, "Allow for so many liars, and stage none; at least --lie");
  std::size_t unlucky = 0;
  number("--unlucky", unlucky, 0,
         "Allow for so many primes with wrong residues; by default none in a proof from a bound, "
         "and otherwise as many as show up");
  std::string journal;
  app.add_option("--journal", journal, "A file that keeps each reply, and to resume from");
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  }
  if (app.count("--unlucky") != 0) given.unlucky = unlucky;
  if (app.count("--journal") != 0) given.journal = journal;
  given.faulty = std::max(given.faulty, given.lie);
  return std::nullopt;
}

// Stored journals hold this text, so it must stay as it is. The hash is FNV-1a.
std::string job_name(const std::string& title, const matrix& a) {
  std::uint64_t hash = 0xCBF29CE484222325;
  for (const std::size_t k : row_by_row(a)) {
    for (const char c : std::to_string(a.places[k]) + ' ' + ic::to_string(a.values[k]) + '\n')
      hash = (hash ^ static_cast<unsigned char>(c)) * 0x100000001B3;
  }
  return title + ", input " + std::to_string(hash);
}

int print(const std::string& program, const ic::result<std::string>& text) {
  if (!text) {
    std::cerr << program << ": " << text.error() << '\n';
    return 1;
  }
  at_exit.dismissed = true;
  if (!(std::cout << *text << std::flush)) throw bad_input("standard output: cannot be written");
  return 0;
}

// Each of these forms has over ten million primes of 62 bits.
ic::prime_supply random_primes() {
  std::random_device device;
  return {.one_modulo = 2 * std::uniform_int_distribution<std::uint64_t>(1 << 28, 1 << 29)(device)};
}

}  // namespace examples
