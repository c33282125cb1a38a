// The reduced row echelon form of any matrix over the rationals, on workers that may lie, fail or
// stall. docs/matrices.md is its manual.
//
// Nobody knows in advance which entries of the form are nonzero, or how long they are. So a worker
// sends pairs of a key and a residue, and the goal has an exact check in place of a bound.
#include "../common/modular_program.hpp"
#include "../common/rational_matrix.hpp"
#include "exact_check.hpp"
#include "sparse_elimination.hpp"

namespace examples {

class rref {
 public:
  using residues = ic::sparse_vector<std::uint64_t>;

  explicit rref(const std::vector<std::string>& files)
      : read_(read_rational_matrix(files[0])), a_(read_.scaled) {}

  [[nodiscard]] std::string name() const { return job_name("rref of " + size(), read_.scaled); }

  [[nodiscard]] residues modulo(const ic::task& task) const {
    return sparse_elimination(a_, task.prime, task.stop).reduced_form();
  }

  /// It changes an entry, and invents one.
  static void falsify(residues& form, std::uint64_t prime) {
    if (!form.empty()) form.back().second = (form.back().second + 1) % prime;
    form.emplace_back(form.empty() ? 0 : form.back().first + 1, 1);
  }

  ic::result<std::string> answer(const auto& job, ic::compute_options options,
                                 ic::executor auto& workers, run_report& report) const {
    describe_input();
    // A prime that divides a minor of A can give other pivots. Random primes hardly ever do.
    options.primes = random_primes();
    ic::unknown_shape<echelon_form> goal;
    goal.check = [this](const echelon_form& r) {
      return is_echelon_form_of(a_, r, ic::choose_moduli(62, 2, {}, random_primes())[0]);
    };
    const auto got = ic::compute(goal, job, job.given.without_bound(options), workers);
    if (!got) return got.error();
    report(*got);
    std::cerr << "rank " << rank_of(got->value) << '\n';
    return lines_of(got->value);
  }

 private:
  [[nodiscard]] std::string size() const {
    return std::to_string(read_.scaled.rows) + " by " + std::to_string(read_.scaled.columns);
  }

  void describe_input() const {
    std::cerr << size() << ", with "
              << counted(read_.scaled.values.size(), "nonzero entry", "nonzero entries") << '\n';
    if (!read_.first_decimal.empty()) {
      std::cerr << "decimals, such as " << read_.first_decimal
                << ", are read as the exact fractions that they spell\n";
    }
  }

  [[nodiscard]] std::string lines_of(const echelon_form& r) const {
    std::string text;
    for (const auto& [key, value] : r) {
      text.append(std::to_string(row_of(key) + 1)).append(" ");
      text.append(std::to_string(a_.columns[column_of(key)] + 1)).append(" ");
      text.append(written(value)).append("\n");
    }
    return text;
  }

  rational_matrix read_;
  sparse_rows a_;
};

}  // namespace examples

int main(int argc, char** argv) {
  return examples::run<examples::rref>(
      {"rref",
       "The reduced row echelon form of a Matrix Market or SMS file, over the rationals. An entry "
       "may be p/q, or a decimal, which is read as the exact fraction that it spells.",
       {{"A", "Any matrix"}}},
      argc, argv);
}
