// The intcodes command. docs/command.md and docs/intcodes.1 are its manuals.
#include <CLI/CLI.hpp>
#include <iostream>
#include <string>

#include <intcodes/json.hpp>

#include "../common/options.hpp"
#include "analyze.hpp"
#include "code_file.hpp"
#include "design.hpp"
#include "lattice_decoders.hpp"
#include "modular_options.hpp"
#include "repair.hpp"
#include "watched_file.hpp"
#include "words.hpp"

#ifndef EXAMPLES_VERSION  // CMake sets it
#define EXAMPLES_VERSION "of unknown version"
#endif

namespace examples {
namespace {

code_type load_code(const std::string& path) {
  line_reader lines(path);
  const std::string text = read_code_text(lines);
  try {
    return ic::read_code<Int, Int>(text);
  } catch (const std::invalid_argument& error) {
    throw bad_input(lines.name() + ": " + error.what());
  }
}

struct arguments {
  std::string code;
  std::string file = "-";
  std::string metric;
  bool detect_only = false;
  bool nearest = false;
  bool interleaved = false;
  bool list = false;
  std::size_t errors = 0;
  bool json = false;
  bool check = false;
  bool distribution = false;
  design_arguments wanted;
  std::uint64_t budget = ic::search_options().budget;

  [[nodiscard]] ic::decode_mode mode() const {
    if (detect_only) return ic::decode_mode::detect_only;
    if (nearest) return ic::decode_mode::nearest;
    if (metric.empty()) return ic::decode_mode::automatic;
    return metric == "hamming" ? ic::decode_mode::hamming : ic::decode_mode::weighted;
  }
};

CLI::App* add_command(CLI::App& app, arguments& given, const char* name, const char* summary,
                      const char* lines = nullptr) {
  CLI::App* command = app.add_subcommand(name, summary);
  command->add_option("CODE", given.code, "The code, as a JSON file")->required();
  if (lines != nullptr)
    command->add_option("FILE", given.file, lines + std::string(" (default: standard input)"));
  return command;
}

/// Returns the option of the distance.
CLI::Option* add_weights(CLI::App& command, design_arguments& given) {
  CLI::Option* distance =
      command.add_option("--weighted-distance", given.weighted_distance,
                         "The least product of the moduli at which two words differ");
  command
      .add_option("--weighted-locality", given.weighted_locality,
                  "A real R: the helpers of a modulus q multiply to at most q^R")
      ->needs(distance);
  return distance;
}

void add_design(CLI::App& app, design_arguments& given) {
  CLI::App* design =
      app.add_subcommand("design", "Write the best code for the requirements, as JSON");
  const auto number = [&](const char* name, std::size_t& value, const char* meaning) {
    return design->add_option(name, value, meaning)->transform(whole_number);
  };
  CLI::Option* length = number("--length", given.request.length, "Symbols in a word");
  CLI::Option* payload = number("--payload-bits", given.request.payload_bits,
                                "Bits in a message, in place of --length")
                             ->excludes(length);
  CLI::Option* locality = number("--locality", given.request.locality,
                                 "Symbols that a repair may read (default: any number)");
  CLI::Option* distance = number("--distance", given.request.distance, "Hamming distance");
  CLI::Option* bits =
      number("--bits", given.request.bits, "Bits in a symbol")->capture_default_str();
  CLI::Option* moduli = design
                            ->add_option("--moduli", given.moduli,
                                         "Your own moduli, with commas, in place of --length")
                            ->delimiter(',')
                            ->excludes(length, payload, bits);
  CLI::Option* maximal = design->add_flag("--maximal", given.maximal,
                                          "Recover every pattern of losses that the groups allow");
  CLI::Option* weighted =
      add_weights(*design, given)->needs(moduli)->excludes(distance, locality, maximal);
  CLI::Option* checks =
      design->add_option("--checks", given.checks, "A JSON file with any layout of checks")
          ->excludes(length, payload, locality, weighted);
  design->callback([distance, weighted, checks] {
    if (distance->empty() && weighted->empty() && checks->empty())
      throw CLI::RequiredError("--distance or --weighted-distance");
  });
}

void add_commands(CLI::App& app, arguments& given) {
  const char* words = "A word a line; ? is an erased symbol";
  add_command(app, given, "encode", "Turn integers into words", "An integer a line");
  add_command(app, given, "repair", "Fill in erased symbols from a few others", words)
      ->add_flag("--check", given.check, "Fail a word rather than trust a wrong symbol");

  CLI::App* decode = add_command(app, given, "decode", "Turn damaged words into integers", words);
  decode->add_flag("--json", given.json, "Write a JSON object a line, with the error positions");
  CLI::Option* metric =
      decode->add_option("--metric", given.metric, "Correct within this radius only")
          ->transform(CLI::IsMember({"weighted", "hamming"}, CLI::ignore_case));
  CLI::Option* detect =
      decode->add_flag("--detect-only", given.detect_only, "Correct nothing; fail on any error")
          ->excludes(metric);
  CLI::Option* interleaved =
      decode->add_flag("--interleaved", given.interleaved, "All lines share their faulty positions")
          ->excludes(metric, detect);
  CLI::Option* list =
      decode->add_flag("--list", given.list, "Write every message within --errors of a word")
          ->excludes(metric, detect, interleaved);
  decode->add_flag("--nearest", given.nearest, "Also correct beyond the radius, where that is safe")
      ->excludes(metric, detect, interleaved, list);
  list->needs(decode->add_option("--errors", given.errors, "The radius of --list")
                  ->transform(whole_number)
                  ->needs(list));

  CLI::App* analyze =
      add_command(app, given, "analyze", "Show parameters, helper sets, bounds and survival");
  analyze->add_flag("--json", given.json, "Write one JSON object");
  analyze->add_flag("--distribution", given.distribution,
                    "Also count the pairs of words at each distance");

  CLI::App* bound = app.add_subcommand("bound", "Write the most words that such a code can have");
  bound->add_option("--moduli", given.wanted.moduli, "The moduli, with commas")
      ->delimiter(',')
      ->required();
  add_weights(*bound, given.wanted)->required();
  for (CLI::App* command : {analyze, bound}) {
    command->add_option("--budget", given.budget, "Search steps, about 10^8 a second")
        ->transform(whole_number)
        ->capture_default_str();
  }

  add_design(app, given.wanted);
}

int run(const std::string& command, const arguments& given) {
  if (command == "design") return design(given.wanted);
  if (command == "bound") return bound(given.wanted, given.budget);
  if (command == "analyze")
    return analyze(load_code(given.code), given.budget, given.json, given.distribution);
  if (given.code == "-" && given.file == "-")
    throw bad_input("CODE and FILE cannot both be standard input");
  const code_type code = load_code(given.code);
  const auto watched = watched_file::open(given.file);
  const std::string name = given.file == "-" ? "standard input" : given.file;
  line_reader input = watched ? line_reader(*watched, name, std::cerr) : line_reader(given.file);
  if (command == "encode") return encode(code, input);
  if (command == "repair") return repair(code, input, given.check);
  if (given.interleaved) return interleaved_decoder(code, input, given.json).run();
  if (given.list) return decode_lists(code, input, given.errors, given.json);
  return decode(code, input, given.mode(), given.json);
}

int parse_and_run(int argc, char** argv) {
  CLI::App app("Error-correcting codes over the integers.", "intcodes");
  app.footer("Exit status: 0 done; 1 some word failed, or no result yet; 2 bad input.");
  app.set_version_flag("--version", "intcodes " EXAMPLES_VERSION);
  app.require_subcommand(1);
  arguments given;
  add_commands(app, given);
  modular_verbs modular(app);
  try {
    app.parse(modular.take_command(argc, argv), argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  }
  if (const std::optional<int> status = modular.perform()) return *status;
  return run(app.get_subcommands().front()->get_name(), given);
}

}  // namespace
}  // namespace examples

int main(int argc, char** argv) try {
  std::ios::sync_with_stdio(false);
  examples::at_exit.dismissed = true;
  const int status = examples::parse_and_run(argc, argv);
  if (!std::cout.flush()) throw examples::bad_input("standard output: cannot be written");
  return status;
} catch (const std::exception& error) {
  std::cerr << "intcodes: " << error.what() << '\n';
  return 2;
}
