// The yardstick for weighted parsing: a plain Viterbi CKY over a trie of right-hand sides. It keeps
// the best score of each item, and builds neither forest nor tree.
//
// Input, with symbols and words as numbers:
//   w WEIGHT LHS WORD | r WEIGHT LHS N RHS... | s START N WORD...
// Output for each sentence: its best weight and the CPU seconds taken.

#include <algorithm>
#include <ctime>
#include <iostream>
#include <limits>
#include <map>
#include <vector>

namespace {

constexpr double kNothing = -std::numeric_limits<double>::infinity();

class Cky {
 public:
  void add_word(double weight, size_t symbol, size_t word) {
    symbols_ = std::max(symbols_, symbol + 1);
    lexicon_[word].emplace_back(symbol, weight);
  }

  void add_rule(double weight, size_t symbol, const std::vector<size_t>& daughters) {
    symbols_ = std::max(symbols_, symbol + 1);
    size_t prefix = 0;
    for (const size_t daughter : daughters) prefix = extend(prefix, daughter);
    trie_[prefix].completes.emplace_back(symbol, weight);
  }

  double parse(size_t start, const std::vector<size_t>& words) {
    const size_t length = words.size();
    chart_.assign(length, std::vector<Cell>(length + 1));
    for (size_t to = 1; to <= length; ++to) {
      for (size_t from = to; from-- > 0;) {
        Cell& cell = chart_[from][to];
        cell.symbols.assign(symbols_, kNothing);
        if (to == from + 1) {
          for (const auto& [symbol, weight] : lexicon_[words[from]]) cell.symbols[symbol] = weight;
        }
        combine(from, to);
        close_under_unary_rules(cell);
      }
    }
    return chart_[0][length].symbols[start];
  }

 private:
  using Scored = std::pair<size_t, double>;
  struct Prefix {
    std::vector<std::pair<size_t, size_t>> next;  // symbol, longer prefix
    std::vector<Scored> completes;                // left-hand side, weight
  };
  struct Cell {
    std::vector<double> symbols;
    std::vector<Scored> prefixes;
  };

  size_t extend(size_t prefix, size_t symbol) {
    for (const auto& [known, longer] : trie_[prefix].next) {
      if (known == symbol) return longer;
    }
    trie_[prefix].next.emplace_back(symbol, trie_.size());
    trie_.emplace_back();
    return trie_.size() - 1;
  }

  void combine(size_t from, size_t to) {
    best_.assign(trie_.size(), kNothing);
    for (size_t split = from + 1; split < to; ++split) {
      const std::vector<double>& right = chart_[split][to].symbols;
      for (const auto& [prefix, score] : chart_[from][split].prefixes) {
        for (const auto& [symbol, longer] : trie_[prefix].next)
          best_[longer] = std::max(best_[longer], score + right[symbol]);
      }
    }
    Cell& cell = chart_[from][to];
    for (size_t prefix = 0; prefix < trie_.size(); ++prefix) {
      if (best_[prefix] == kNothing) continue;
      if (!trie_[prefix].next.empty()) cell.prefixes.emplace_back(prefix, best_[prefix]);
      for (const auto& [symbol, weight] : trie_[prefix].completes)
        cell.symbols[symbol] = std::max(cell.symbols[symbol], best_[prefix] + weight);
    }
  }

  void close_under_unary_rules(Cell& cell) const {
    for (bool changed = true; changed;) {
      changed = false;
      for (const auto& [daughter, prefix] : trie_[0].next) {
        for (const auto& [symbol, weight] : trie_[prefix].completes) {
          if (cell.symbols[daughter] + weight <= cell.symbols[symbol]) continue;
          cell.symbols[symbol] = cell.symbols[daughter] + weight;
          changed = true;
        }
      }
    }
    for (const auto& [symbol, prefix] : trie_[0].next) {
      if (cell.symbols[symbol] > kNothing) cell.prefixes.emplace_back(prefix, cell.symbols[symbol]);
    }
  }

  std::vector<Prefix> trie_ = std::vector<Prefix>(1);
  std::map<size_t, std::vector<Scored>> lexicon_;
  size_t symbols_ = 0;
  std::vector<std::vector<Cell>> chart_;
  std::vector<double> best_;
};

template <class T = size_t>
T read() {
  T value{};
  std::cin >> value;
  return value;
}

std::vector<size_t> read_list() {
  std::vector<size_t> list(read());
  for (size_t& element : list) element = read();
  return list;
}

}  // namespace

int main() {
  Cky cky;
  std::cout << std::fixed;
  for (char kind = 0; std::cin >> kind;) {
    if (kind == 's') {
      const size_t start = read();
      const std::vector<size_t> words = read_list();
      const std::clock_t before = std::clock();
      const double weight = cky.parse(start, words);
      const double seconds = static_cast<double>(std::clock() - before) / CLOCKS_PER_SEC;
      std::cout << weight << ' ' << seconds << '\n';
      continue;
    }
    const auto weight = read<double>();
    const size_t symbol = read();
    if (kind == 'w') {
      cky.add_word(weight, symbol, read());
    } else {
      cky.add_rule(weight, symbol, read_list());
    }
  }
}
