// The exact product of two integer matrices, on workers that may lie, fail or stall. A lost reply
// is rebuilt from a few others. docs/linear.md is its manual.
#include <CLI/CLI.hpp>
#include <algorithm>
#include <chrono>
#include <iostream>
#include <memory>
#include <numeric>
#include <random>
#include <string>

#include <intcodes/intcodes.hpp>

#include "../common/matrix_reader.hpp"
#include "../common/options.hpp"
#include "../common/staging.hpp"
#include "shard_product.hpp"

namespace examples {
namespace {

namespace ic = intcodes;

struct arguments {
  std::string a;
  std::string b;
  std::size_t workers = 20;
  std::size_t locality = 4;
  std::size_t distance = 4;
  std::size_t lie = 0;
  std::size_t fail = 0;
  std::size_t stall = 0;
  std::size_t seed = 1;
};

/// On every entry of A, and of A B.
Int bound_for(const matrix& a, const matrix& b) {
  std::vector<Int> largest(b.rows, 1);
  for (std::size_t k = 0; k < b.values.size(); ++k) {
    Int& top = largest[b.places[k] / b.columns];
    top = std::max<Int>(top, abs(b.values[k]));
  }
  std::vector<Int> sums(a.rows);
  for (std::size_t k = 0; k < a.values.size(); ++k)
    sums[a.places[k] / a.columns] += abs(a.values[k]) * largest[a.places[k] % a.columns];
  return *std::max_element(sums.begin(), sums.end());
}

std::vector<conduct> cast_roles(const arguments& given) {
  std::vector<conduct> roles(given.lie, conduct::lies);
  roles.insert(roles.end(), given.fail, conduct::fails);
  roles.insert(roles.end(), given.stall, conduct::stalls);
  roles.resize(given.workers, conduct::honest);
  std::mt19937_64 random(given.seed);
  for (std::size_t w = roles.size(); w > 1; --w)
    std::swap(roles[w - 1], roles[static_cast<std::size_t>(random() % w)]);
  return roles;
}

/// What every worker runs. It holds B, and is given its shard of A.
struct product_job {
  std::shared_ptr<const by_columns> b;
  std::vector<conduct> roles;

  residues operator()(const ic::task& task, ic::view<std::uint64_t> shard) const {
    fail_or_stall(roles[task.worker]);
    residues reply = multiply(shard, *b, task.prime);
    if (roles[task.worker] == conduct::lies) {
      for (std::uint64_t& x : reply) x = (x + 1) % task.prime;
    }
    return reply;
  }
};

/// A, encoded and ready to be handed out.
struct encoded_product {
  ic::linear_code<> code;
  Int bound;
  std::size_t rows;        // of A
  std::size_t block_rows;  // of a block of A, and so of a shard and of a reply
  residues shards;

  [[nodiscard]] ic::view<std::uint64_t> shard(std::size_t worker) const {
    const std::size_t size = shards.size() / code.length();
    return {shards.data() + worker * size, size};
  }
};

encoded_product encode(const matrix& a, const matrix& b, const arguments& given) {
  if (a.columns != b.rows)
    throw bad_input("A has " + std::to_string(a.columns) + " columns, and B has " +
                    std::to_string(b.rows) + " rows");
  if (a.rows == 0 || a.columns == 0 || b.columns == 0)
    throw bad_input("a matrix has no rows or no columns");
  if (a.rows * b.columns > matrix_reader::max_cells)
    throw bad_input("the product would have more than " + std::to_string(matrix_reader::max_cells) +
                    " entries");
  const Int bound = bound_for(a, b);
  const auto code = ic::design_linear<Int>({given.workers, given.locality, given.distance, bound});
  if (!code) throw bad_input(code.error().message);
  const std::size_t block = (a.rows + code->blocks() - 1) / code->blocks();
  std::cerr << counted(code->blocks(), "block", "blocks") << " of " << counted(block, "row", "rows")
            << "; the results need " << std::ceil(ic::bits(bound + 1))
            << " bits, and the code holds " << ic::bits(code->bound() + 1) << '\n';
  return {*code, bound, a.rows, block, code->encode_batch(entries_of(a, block * code->blocks()))};
}

/// Waits for the replies, each of `size` residues, and returns the workers that sent none. Once no
/// more than `spare` are missing, those get as long again.
template <ic::executor Executor>
ic::positions collect(Executor& workers, residues& replies, std::size_t size, std::size_t spare) {
  using clock = std::chrono::steady_clock;
  constexpr std::chrono::milliseconds least_patience(300);
  const auto start = clock::now();
  auto deadline = clock::time_point::max();
  ic::positions missing(workers.workers());
  std::iota(missing.begin(), missing.end(), 0);
  for (std::size_t failed = 0; failed < missing.size() && failed <= spare;) {
    if (const auto got = workers.wait(least_patience / 10); !got) {
      if (clock::now() >= deadline) break;
    } else if (got->residues.size() == size) {
      std::copy_n(got->residues.data(), size, replies.data() + got->worker * size);
      std::erase(missing, got->worker);
    } else {
      ++failed;
    }
    if (missing.size() <= spare)
      deadline = std::min(deadline, clock::now() + (clock::now() - start) + least_patience);
  }
  workers.finish();
  return missing;
}

/// Rebuilds each reply that is missing or wrong, and checks it against the decoded product. Beside
/// each repair it reports that of a CR code, which must read enough workers to decode the whole.
void repair(const encoded_product& task, std::size_t distance, residues& replies,
            const ic::positions& lost, const std::vector<Int>& product) {
  const ic::linear_code<>& code = task.code;
  const auto primes_for = [](const Int& size) { return ic::choose_moduli(62, size).size(); };
  const std::size_t for_one = primes_for(2 * task.bound + 1);
  const std::size_t for_all =
      primes_for(pow(Int(2 * task.bound + 1), static_cast<unsigned>(code.blocks())));
  const std::size_t reply_bytes = sizeof(std::uint64_t) * replies.size() / code.length();
  for (const std::size_t w : lost) {
    const auto plan = ic::plan_repair(code.words(), {w}, lost);
    if (!plan->apply_batch(replies).empty())
      throw std::runtime_error("a repair read a wrong reply");
    std::cerr << "repair of worker " << w << " read " << listed(plan->reads()) << "\n  it moved "
              << plan->reads().size() * reply_bytes
              << " bytes; one CR code for all blocks would move " << for_all * reply_bytes << '\n';
  }
  if (replies != code.encode_batch(product)) throw std::runtime_error("a repair went wrong");

  const auto compare = [&](const char* name, std::size_t workers, std::size_t reads) {
    std::cerr << name << ": " << workers << " workers, " << 62 * workers << " bits; a repair reads "
              << reads << ", which is " << reads * reply_bytes << " bytes\n";
  };
  std::cerr << "this code: " << code.length() << " workers, " << 62 * code.length() << " bits for "
            << counted(code.blocks(), "entry", "entries") << '\n';
  compare("one CR code for all blocks", for_all + distance - 1, for_all);
  compare("a CR code for each block", (for_one + distance - 1) * code.blocks(), for_one);
}

/// Decodes and prints the product, once the workers have their shards. Returns the exit status.
template <ic::executor Executor>
int finish(const encoded_product& task, std::size_t width, const arguments& given,
           Executor& workers) {
  const std::size_t size = task.block_rows * width;
  residues replies(task.code.length() * size);
  const ic::positions missing = collect(workers, replies, size, given.distance - 1 - 2 * given.lie);
  std::vector<Int> product(task.code.blocks() * size);
  const ic::batch_report report =
      task.code.decode_batch(replies, product, missing, ic::decode_mode::hamming);
  if (!report) {
    std::cerr << "matrix_product: " << report.failed[0].why << '\n';
    return 1;
  }
  ic::positions lost;
  for (const auto& entry : report.corrected) {
    for (const std::size_t w : entry.errors) {
      if (std::find(lost.begin(), lost.end(), w) == lost.end()) lost.push_back(w);
    }
  }
  std::cerr << "wrong: " << listed(lost) << "\nmissing: " << listed(missing) << '\n';
  lost.insert(lost.end(), missing.begin(), missing.end());
  repair(task, given.distance, replies, lost, product);

  for (std::size_t k = 0; k < task.rows * width; ++k)
    std::cout << ic::to_string(product[k]) << ((k + 1) % width == 0 ? '\n' : ' ');
  at_exit.dismissed = true;
  if (!std::cout.flush()) throw bad_input("standard output: cannot be written");
  return 0;
}

int run_on_threads(const arguments& given) {
  const matrix a = read_matrix(given.a);
  matrix b = read_matrix(given.b);
  const auto task = std::make_shared<const encoded_product>(encode(a, b, given));
  const product_job job{std::make_shared<by_columns>(std::move(b)), cast_roles(given)};
  abandoned_threads threads(given.workers);
  threads.start([task, job](const ic::task& asked) {
    try {
      return ic::reply{.worker = asked.worker, .residues = job(asked, task->shard(asked.worker))};
    } catch (const std::exception&) {
      return ic::reply{.worker = asked.worker, .outcome = ic::reply::status::failed};
    }
  });
  for (std::size_t w = 0; w < given.workers; ++w) threads.submit(w, task->code.moduli()[w]);
  return finish(*task, job.b->width(), given, threads);
}

/// Every rank reads B. Only rank 0 reads A, and it sends each worker its shard.
int run_on_ranks([[maybe_unused]] arguments given) {
#ifdef EXAMPLES_WITH_MPI
  return on_ranks("matrix_product", [&](ic::mpi_executor& ranks) {
    if (given.b == "-")
      throw bad_input("under mpirun every rank reads B, so it cannot be standard input");
    given.workers = ranks.workers();
    matrix b = read_matrix(given.b);
    if (!ranks.is_coordinator()) {
      ranks.serve(product_job{std::make_shared<by_columns>(std::move(b)), cast_roles(given)});
      return 0;
    }
    std::cerr << "the workers are the " << given.workers << " ranks after the first\n";
    const encoded_product task = encode(read_matrix(given.a), b, given);
    ranks.start({});
    for (std::size_t w = 0; w < given.workers; ++w)
      ranks.submit(w, task.code.moduli()[w], task.shard(w));
    return finish(task, b.columns, given, ranks);
  });
#else
  throw bad_input("this program was built without MPI");
#endif
}

int parse_and_run(int argc, char** argv) {
  CLI::App app("The exact product of two integer matrices.", "matrix_product");
  app.footer("Exit status: 0 done; 1 the product could not be decoded; 2 bad input.");
  arguments given;
  app.add_option("A", given.a, "A Matrix Market or SMS file")->required();
  app.add_option("B", given.b, "Another")->required();
  const auto number = [&](const char* name, std::size_t& value, const char* meaning) {
    app.add_option(name, value, meaning)->transform(whole_number)->capture_default_str();
  };
  number("--workers", given.workers,
         "Threads, each with its own prime; under mpirun the ranks are the workers");
  number("--locality", given.locality, "Workers that the repair of one reads");
  number("--distance", given.distance, "Hamming distance");
  number("--lie", given.lie, "Workers that send wrong replies");
  number("--fail", given.fail, "Workers that send nothing; under mpirun they are killed");
  number("--stall", given.stall, "Workers that hang");
  number("--seed", given.seed, "Chooses which workers misbehave");
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  }
  if (2 * Int(given.lie) + given.fail + given.stall >= given.distance)
    throw bad_input("2 x --lie + --fail + --stall must be below --distance, which is " +
                    std::to_string(given.distance));
  return under_mpirun() ? run_on_ranks(given) : run_on_threads(given);
}

}  // namespace
}  // namespace examples

int main(int argc, char** argv) try {
  return examples::parse_and_run(argc, argv);
} catch (const std::exception& error) {
  std::cerr << "matrix_product: " << error.what() << '\n';
  return 2;
}
