// An executor whose workers lie, fail and stall by a seeded plan, and the residues that they send.
#pragma once

#include <map>
#include <set>

#include "../support/support.hpp"

namespace test {

enum class conduct {
  honest,
  agrees_on_a_lie,
  lies_at_random,
  lies_sometimes,
  sends_garbage,
  rejects,
  fails,
  stalls,
  diligent  // like honest, but it rejects no prime
};

/// Workers without threads. A seeded draw decides who replies next, and some are much faster.
class simulated_workers {
 public:
  using truth = std::function<word(u64 prime, bool lie)>;

  simulated_workers(std::vector<conduct> conducts, truth value, u64 seed)
      : conducts_(std::move(conducts)), value_(std::move(value)), random_(seed) {
    for (std::size_t w = 0; w < conducts_.size(); ++w)
      speeds_.push_back(random_.between(0, 3) == 0 ? 40 : 1);
  }

  [[nodiscard]] std::size_t workers() const { return conducts_.size(); }
  void start(const ic::worker_job& /*job*/) {}
  void finish() { finished = true; }
  void submit(std::size_t worker, u64 prime) {
    if (conducts_[worker] != conduct::stalls) pending_[worker] = prime;
  }

  std::optional<ic::reply> wait(std::chrono::milliseconds time) {
    if (time.count() == 0 || (pending_.empty() && ++silences_ == 1)) return std::nullopt;
    if (pending_.empty())
      throw std::runtime_error("the driver waits for workers that will never reply");
    while (true) {
      const auto next = std::next(
          pending_.begin(), static_cast<std::ptrdiff_t>(random_.between(0, pending_.size() - 1)));
      const auto [worker, prime] = *next;
      if (random_.between(1, 40) > speeds_[worker]) continue;
      pending_.erase(next);
      return act(worker, prime);
    }
  }

  void set_speeds(positions speeds) { speeds_ = std::move(speeds); }

  std::size_t bad_luck = 0;  // so many honest replies are spoiled
  std::set<u64> unlucky;
  std::vector<std::pair<std::size_t, u64>> heard;  // the worker and the prime of each reply
  std::set<std::size_t> lied;
  bool finished = false;

 private:
  ic::reply act(std::size_t worker, u64 prime) {
    const conduct way = conducts_[worker];
    const bool now = random_.between(0, 4) == 0;
    if (way == conduct::rejects || (way == conduct::honest && prime % 16 == 3))
      return {worker, ic::reply::status::rejected};
    if (way == conduct::fails && now) return {worker, ic::reply::status::failed, {}, "power cut"};
    word residues = value_(prime, way == conduct::agrees_on_a_lie);
    if (way == conduct::lies_at_random || (way == conduct::lies_sometimes && now))
      residues.back() = random_.next() % prime;
    if (way == conduct::sends_garbage) now ? residues.push_back(0) : void(residues[0] += prime);
    if (residues != value_(prime, false)) {
      lied.insert(worker);
    } else if (unlucky.size() < bad_luck && random_.between(0, 3) == 0) {
      unlucky.insert(prime);
      if (now) residues = value_(prime, true);
      if (residues == value_(prime, false)) ++residues[random_.between(0, residues.size() - 1)];
      for (u64& residue : residues) residue %= prime;
    }
    heard.emplace_back(worker, prime);
    return {worker, ic::reply::status::done, residues};
  }

  std::vector<conduct> conducts_;
  truth value_;
  generator random_;
  int silences_ = 0;
  positions speeds_;
  std::map<std::size_t, u64> pending_;
};

inline u64 modulo(const Int& x, u64 p) {
  const u64 size = integer_modulus(Int(abs(x)), p);
  return x < 0 && size != 0 ? p - size : size;
}

inline u64 fraction_modulo(const Int& a, const Int& b, u64 p) {
  return modulo(a * Int(powm(b, p - 2, Int(p))), p);
}

}  // namespace test
