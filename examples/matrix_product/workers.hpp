// Threads that each multiply their shard by B modulo their prime, and that may misbehave.
#pragma once

#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <memory>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

#include <intcodes/core/residue_map.hpp>
#include <intcodes/detail/limbs/word_modulus.hpp>

#include "../common/matrix.hpp"

namespace examples {

using residues = std::vector<std::uint64_t>;

enum class conduct { honest, lies, fails, stalls };

/// Dense, row by row.
inline std::vector<Int> entries_of(const matrix& a, std::size_t rows) {
  std::vector<Int> entries(rows * a.columns);
  for (std::size_t k = 0; k < a.places.size(); ++k) entries[a.places[k]] += a.values[k];
  return entries;
}

/// shard * b modulo the prime.
inline residues multiply(const residues& shard, const matrix& b, std::uint64_t prime) {
  const intcodes::residue_map<> map({prime});
  const intcodes::detail::word_modulus p(prime);
  residues factors(b.values.size());
  for (std::size_t k = 0; k < factors.size(); ++k) map.reduce(b.values[k], {&factors[k], 1});
  const std::size_t rows = shard.size() / b.rows;
  residues product(rows * b.columns);
  for (std::size_t k = 0; k < factors.size(); ++k) {
    const std::size_t inner = b.places[k] / b.columns;
    const std::size_t column = b.places[k] % b.columns;
    for (std::size_t i = 0; i < rows; ++i) {
      std::uint64_t& sum = product[i * b.columns + column];
      sum = p.add(sum, p.mul(shard[i * b.rows + inner], factors[k]));
    }
  }
  return product;
}

/// The reply of each worker; empty for one that failed or was left behind. Once no more than
/// `spare` are missing, the others get as long again.
inline std::vector<residues> run_workers(const residues& shards, const residues& primes,
                                         const std::shared_ptr<const matrix>& b,
                                         const std::vector<conduct>& roles, std::size_t spare) {
  struct mailbox {
    std::mutex mutex;
    std::condition_variable arrived;
    std::vector<residues> replies;
    std::size_t answered = 0;
    std::size_t ended = 0;
  };
  const std::size_t n = primes.size();
  const auto box = std::make_shared<mailbox>();
  box->replies.resize(n);
  const auto start = std::chrono::steady_clock::now();
  const std::size_t size = shards.size() / n;
  for (std::size_t w = 0; w < n; ++w) {
    residues shard(shards.data() + w * size, shards.data() + (w + 1) * size);
    std::thread([box, b, w, shard = std::move(shard), prime = primes[w], role = roles[w]] {
      if (role == conduct::stalls) std::this_thread::sleep_for(std::chrono::hours(1));
      residues reply = role == conduct::fails ? residues() : multiply(shard, *b, prime);
      for (std::uint64_t& x : reply) x = role == conduct::lies ? (x + 1) % prime : x;
      const std::scoped_lock lock(box->mutex);
      box->answered += reply.empty() ? 0U : 1U;
      ++box->ended;
      box->replies[w] = std::move(reply);
      box->arrived.notify_all();
    }).detach();
  }
  std::unique_lock lock(box->mutex);
  box->arrived.wait(lock, [&] { return box->answered + spare >= n; });
  const auto patience = std::chrono::steady_clock::now() - start + std::chrono::milliseconds(300);
  box->arrived.wait_for(lock, patience, [&] { return box->ended == n; });
  return box->replies;
}

}  // namespace examples
