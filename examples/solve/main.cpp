// The exact solution of A x = B, on workers that may lie, fail or stall.
// docs/matrices.md is its manual.
//
// The workers send det(A) x and det(A), which are integers by Cramer's rule. For a solution of full
// size that takes half the primes that the fractions would, no prime is unlucky, and it proves a
// singular A to be so. A short solution shows much sooner in the quotients; see shortcut.hpp.
#include "../common/minors_program.hpp"
#include "shortcut.hpp"
#include "system.hpp"

namespace examples {

class solve : public minors_program {
 public:
  explicit solve(const std::vector<std::string>& files)
      : minors_program("solve", read_system(files)) {}

  ic::result<std::string> answer(const auto& job, ic::compute_options options,
                                 ic::executor auto& workers, run_report& report) const {
    const ic::bounded_vector<> goal{input().columns, minor_bound(input())};
    run_report::size(input().rows, goal.bound);
    shortcut early(input(), job.given.without_bound(options), workers.workers());
    const ic::stop_source found;
    options.stop = found.get_token();
    options.on_reply = [&early, stop = found](std::size_t worker, std::uint64_t prime,
                                              ic::view<std::uint64_t> minors) mutable {
      if (early.add(worker, prime, minors)) stop.request_stop();
    };
    const auto got = ic::compute(goal, job, options, workers);
    if (early.solution()) {
      report(*early.solution());
      return lines_of(early.solution()->value);
    }
    if (!got) return got.error();
    report(*got);
    if (!is_solution(input(), got->value)) {
      return ic::failure{ic::failure_reason::too_many_errors,
                         "the result does not satisfy A x = B: too many workers were wrong"};
    }
    if (got->value.back() == 0) {
      return ic::failure{ic::failure_reason::out_of_reach,
                         "A is singular, so the system has no unique solution"};
    }
    return lines_of(quotients(got->value));
  }
};

}  // namespace examples

int main(int argc, char** argv) {
  return examples::run<examples::solve>(
      {"solve",
       "The exact solution of A x = B, from Matrix Market or SMS files.",
       {{"A", "A square matrix"}, {"B", "One column"}}},
      argc, argv);
}
