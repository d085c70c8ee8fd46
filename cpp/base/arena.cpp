#include "base/arena.h"

namespace packsem {
namespace {

constexpr size_t kSmallestChunk = 120;  // words; small enough for malloc's thread cache
constexpr size_t kLargestChunk = size_t{1} << 21;

}  // namespace

Arena& Arena::operator=(Arena&& other) noexcept {
  std::swap(chunks_, other.chunks_);
  std::swap(chunks_in_use_, other.chunks_in_use_);
  std::swap(words_, other.words_);
  std::swap(next_, other.next_);
  std::swap(end_, other.end_);
  return *this;
}

Arena::~Arena() {
  for (const Span<uint64_t> chunk : chunks_) {
    BudgetAllocator<uint64_t>().deallocate(chunk.data(), chunk.size());
  }
}

void Arena::use_next_chunk(size_t words) {
  while (chunks_in_use_ < chunks_.size() && chunks_[chunks_in_use_].size() < words) {
    ++chunks_in_use_;
  }
  if (chunks_in_use_ == chunks_.size()) {
    const size_t size = std::max(words, std::clamp(words_, kSmallestChunk, kLargestChunk));
    // Make room first: a chunk that cannot be recorded would leak.
    if (chunks_.size() == chunks_.capacity()) chunks_.reserve(2 * chunks_.size() + 8);
    chunks_.emplace_back(BudgetAllocator<uint64_t>().allocate(size), size);
    words_ += size;
  }
  const Span<uint64_t> chunk = chunks_[chunks_in_use_++];
  next_ = chunk.begin();
  end_ = chunk.end();
}

}  // namespace packsem
