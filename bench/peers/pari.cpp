// PARI's product trees, its Chinese remaindering from nothing, and its rational reconstruction.
#include "../fraction_peer.hpp"
#include "../table.hpp"

#include <pari/pari.h>

namespace bench {
namespace {

void start_pari() {
  if (avma == 0) pari_init_opts(std::size_t{1} << 30, 0, INIT_DFTm | INIT_noINTGMPm);
}

GEN to_pari(const word& values) {
  GEN list = cgetg(static_cast<long>(values.size()) + 1, t_VECSMALL);
  std::copy(values.begin(), values.end(), list + 1);
  return list;
}

// The inputs and the trees stay on PARI's stack for the whole run. Results are copied off it.
class pari_trees final : public plain_contestant {
 public:
  explicit pari_trees(const workload& given) : plain_contestant(given) {
    start_pari();
    moduli_ = to_pari(work.moduli);
    tree_ = ZV_producttree(moduli_);
    inverses_ = ZV_chinesetree(moduli_, tree_);
    for (std::size_t b = 0; b < words.size(); ++b) {
      inputs_.push_back(strtoi(work.numbers[b].str().c_str()));
      residues_.push_back(to_pari(work.words[b]));
    }
  }

  void encode() override {
    for (std::size_t b = 0; b < words.size(); ++b) {
      const pari_sp top = avma;
      std::copy_n(Z_ZV_mod_tree(inputs_[b], moduli_, tree_) + 1, words[b].size(), words[b].begin());
      set_avma(top);
    }
  }

  void decode() override {
    for (std::size_t b = 0; b < words.size(); ++b) {
      const pari_sp top = avma;
      GEN x = ZV_chinese_tree(residues_[b], moduli_, tree_, inverses_);
      const long size = lgefint(x) - 2;
      mp_limb_t* limbs = mpz_limbs_write(numbers[b].backend().data(), size + 1);
      for (long j = 0; j < size; ++j) limbs[j] = static_cast<mp_limb_t>(*int_W(x, j));
      mpz_limbs_finish(numbers[b].backend().data(), size);
      set_avma(top);
    }
  }

 private:
  GEN moduli_;
  GEN tree_;
  GEN inverses_;
  std::vector<GEN> inputs_;
  std::vector<GEN> residues_;
};

pass single_lifts(const std::vector<workload>& pool) {
  start_pari();
  std::vector<std::pair<GEN, GEN>> inputs;
  for (const workload& work : pool) {
    const auto [residues, moduli] =
        inputs.emplace_back(to_pari(work.words[0]), to_pari(work.moduli));
    const pari_sp top = avma;
    check(
        equalii(ZV_chinese(residues, moduli, nullptr), strtoi(work.numbers[0].str().c_str())) != 0,
        "ZV_chinese");
    set_avma(top);
  }
  return [inputs] {
    for (const auto& [residues, moduli] : inputs) {
      const pari_sp top = avma;
      ZV_chinese(residues, moduli, nullptr);
      set_avma(top);
    }
  };
}

pass fractions_one_by_one(const fraction_workload& work) {
  start_pari();
  const auto from = [](const mpz& x) {
    GEN size = strtoi(mpz(abs(x)).str().c_str());
    return x < 0 ? negi(size) : size;
  };
  GEN moduli = to_pari(work.primes);
  GEN tree = ZV_producttree(moduli);
  GEN inverses = ZV_chinesetree(moduli, tree);
  GEN product = gmael(tree, lg(tree) - 1, 1);
  GEN bound = from(work.bound);
  std::vector<GEN> words(work.values.size());
  for (std::size_t j = 0; j < words.size(); ++j)
    words[j] = to_pari(column_of(work.rows, words.size(), j));
  const auto run = [=, &work](bool verify) {
    for (std::size_t j = 0; j < words.size(); ++j) {
      const pari_sp top = avma;
      GEN above = nullptr;
      GEN below = nullptr;
      GEN x = ZV_chinese_tree(words[j], moduli, tree, inverses);
      check(Fp_ratlift(x, product, bound, bound, &above, &below) != 0, "Fp_ratlift");
      check(!verify || (equalii(above, from(work.values[j].numerator)) != 0 &&
                        equalii(below, from(work.values[j].denominator)) != 0),
            "PARI's fractions");
      set_avma(top);
    }
  };
  run(true);
  return [run] { run(false); };
}

const bool fractions_installed = (pari_fractions().one_by_one = fractions_one_by_one, true);

const bool single_lifts_installed = single_lift_peers().emplace("PARI", single_lifts).second;

const bool installed =
    install<pari_trees>("PARI", std::to_string(PARI_VERSION_CODE >> 16) + "." +
                                    std::to_string(PARI_VERSION_CODE >> 8 & 255));

}  // namespace
}  // namespace bench
